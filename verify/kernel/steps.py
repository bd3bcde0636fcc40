"""What the steps of a proof do to a formula. If what comes out has no solution, then what went in has none."""

from __future__ import annotations

from flint import arb, ctx, fmpq

from verify.algebra.formula import (
    NEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Atom,
    Count,
    Formula,
    condition,
    members,
    polynomials,
    product_condition,
    rewrite,
    subformulas,
    substitute,
)
from verify.algebra.interpolation import eliminant
from verify.algebra.polynomial import ONE, PI, Poly
from verify.kernel.elimination import equations, without
from verify.kernel.errors import Rejected, require

MAX_NEW = 100
MAX_PI_BITS = 100_000


def reduced(formula: Formula, equation: Poly, name: str) -> Formula:
    """Where the leading coefficient of one of its equations is not zero: the rest of the formula modulo that one."""
    *_, lead = equation.coefficients(name)
    degree, kept = equation.degree(name), Atom((equation,), NULL)

    def change(atom: Atom) -> Formula:
        remainders = [f.pseudo_remainder(equation, name) if f.degree(name) >= degree else (f, 0) for f in atom.factors]
        odd = sum(steps for _, steps in remainders) % 2 if atom.signs not in (NULL, NONZERO) else 0
        return product_condition([*((remainder, 1) for remainder, _ in remainders), (lead, odd)], atom.signs)

    return condition(lead, NONZERO) & kept & rewrite(without(formula, kept), [name], change, equation.degrees)


def with_resultant(formula: Formula, pair: list[Poly], name: str) -> Formula:
    """The resultant is a combination of the two polynomials, so it is zero where they are, whatever their degrees."""
    require(
        len(pair) == 2 and set(pair) <= set(equations(formula)), "a resultant is of two equations that are conjuncts"
    )
    require(all(name in poly.degrees for poly in pair), "an equation does not have that variable")
    return formula & condition(eliminant(pair[0], pair[1], name), NULL)


def names_in(formula: Formula) -> set[str]:
    """The free and the bound variables."""
    counts = [part for part in subformulas(formula) if isinstance(part, Count)]
    return {*formula.variables, *(name for count in counts for locus in count.loci for name in locus.bound)}


def _require_new(names: list[str], formula: Formula) -> None:
    is_plain = all(name[:1] == "$" and name[1:].isascii() and name[1:].isalnum() for name in names)
    require(is_plain and len(set(names)) == len(names), "new variables are distinct, and written like $t1")
    require(names_in(formula).isdisjoint(names), "a new variable is in use already")
    earlier = sum(name[0] == "$" for name in formula.variables)
    require(earlier + len(names) <= MAX_NEW, f"more new variables are in use than the limit of {MAX_NEW}")


def defined(formula: Formula, name: str, numerator: Poly, denominator: Poly) -> Formula:
    """With a new variable that is the quotient wherever the quotient exists."""
    _require_new([name], formula)
    require(formula.variables >= {*numerator.degrees, *denominator.degrees}, "a definition has a stray variable")
    return formula & (condition(denominator, NULL) | condition(denominator * Poly.variable(name) - numerator, NULL))


def opened(formula: Formula, count: Formula, names: list[str]) -> Formula:
    """With new variables for a point that a conjunct says there is."""
    if not (isinstance(count, Count) and count.reached and len(count.loci) == 1 and count in members(formula)):
        raise Rejected("only a conjunct that says that a locus has points can be opened")
    _require_new(names, formula)
    bound, body = count.loci[0].bound, count.loci[0].body
    require(len(names) == len(bound), "each bound variable needs one new variable")
    for old, new in zip(bound, names, strict=True):
        body = substitute(body, old, Poly.variable(new), ONE)
    return without(formula, count) & body


def scaled(formula: Formula, name: str, weights: dict[str, int]) -> Formula:
    """With a positive variable set to 1, where multiplying each variable by c^weight changes no sign for any c > 0."""
    require(Atom((Poly.variable(name),), POSITIVE) in members(formula), "the variable is not known to be positive")
    require(weights.get(name) and PI not in weights, "the scaling must move the variable, and leave pi")
    for poly in polynomials(formula):
        totals = {sum(weights.get(v, 0) * power for v, power in powers.items()) for powers, _ in poly.terms()}
        require(len(totals) == 1, "a polynomial is not homogeneous in these weights")
    return substitute(formula, name, ONE, ONE)


def with_pi(formula: Formula, low: fmpq, high: fmpq) -> Formula:
    bits = max(low.height_bits(), high.height_bits())
    require(bits <= MAX_PI_BITS, f"a bound on pi is over the limit of {MAX_PI_BITS} bits")
    with ctx.workprec(64 + 2 * bits):
        require(arb(low) < arb.pi() < arb(high), "pi is not between these bounds")
    return formula & condition(Poly.variable(PI) - low, POSITIVE) & condition(Poly.variable(PI) - high, NEGATIVE)
