"""Rewrites a formula into an equivalent one, by the signs that its own parts give. It runs after every step."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache, reduce

from verify.algebra.formula import (
    ANY,
    FALSE,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    NULL,
    POSITIVE,
    TRUE,
    Atom,
    Count,
    Formula,
    Junction,
    Locus,
    Signs,
    at_least,
    conjunction,
    disjunction,
    factored_condition,
    members,
    mirrored,
    times,
)
from verify.algebra.polynomial import Poly, factorise
from verify.kernel.elimination import at_roots, can_eliminate, degenerate, equations, without

_ROUNDS = 12


@dataclass(frozen=True)
class Facts:
    """What may be assumed: the signs of some products, and some other formulas."""

    products: dict[tuple[Poly, ...], Signs] = field(default_factory=dict)
    formulas: frozenset[Formula] = frozenset()

    def plus(self, parts: Iterable[Formula]) -> Facts:
        products, formulas = dict(self.products), set(self.formulas)
        for part in parts:
            if isinstance(part, Atom):
                products[part.factors] = products.get(part.factors, ANY) & part.signs
            else:
                formulas.add(part)
        return Facts(products, frozenset(formulas))

    def without(self, names: Iterable[str]) -> Facts:
        gone = set(names)
        products = {key: signs for key, signs in self.products.items() if all(gone.isdisjoint(f.degrees) for f in key)}
        return Facts(products, frozenset(known for known in self.formulas if gone.isdisjoint(known.variables)))

    def termwise(self, factor: Poly) -> Signs:
        return _termwise(factor, tuple(self.products.get(_key(name), ANY) for name in factor.degrees))

    def signs(self, factor: Poly) -> Signs:
        return self.products.get((factor,), ANY) & self.termwise(factor)

    def excludes_zero(self, poly: Poly) -> bool:
        return bool(poly) and not any(self.signs(factor) & NULL for factor, _ in factorise(poly)[1])


@lru_cache(maxsize=5_000)
def _key(name: str) -> tuple[Poly]:
    return (Poly.variable(name),)


@lru_cache(maxsize=50_000)
def _termwise(poly: Poly, signs: tuple[Signs, ...]) -> Signs:
    """The signs of a polynomial whose monomials all agree, given those of its variables."""
    positions = [poly.ring.index[name] for name in poly.degrees]
    seen, strict = 0, False
    for index in range(len(poly)):
        exponents, term = poly.raw.monomial(index), POSITIVE if poly.raw.coefficient(index) > 0 else NEGATIVE
        for position, known in zip(positions, signs, strict=True):
            if known != POSITIVE and (power := exponents[position]):
                term = times(term, known if power % 2 else (known & NULL) | (POSITIVE if known & NONZERO else 0))
        seen, strict = seen | term, strict or not term & NULL
        if seen & NONZERO == NONZERO:
            return ANY
    return seen & NONZERO if strict else seen


NO_FACTS = Facts()


def simplify(formula: Formula, facts: Facts = NO_FACTS) -> Formula:
    """Equivalent to the formula wherever the facts hold."""
    if formula in facts.formulas or ~formula in facts.formulas:
        return TRUE if formula in facts.formulas else FALSE
    if isinstance(formula, Junction) and not formula.every:
        return ~_conjunction(~formula, facts)
    return _conjunction(formula, facts)


def _conjunction(formula: Formula, outer: Facts) -> Formula:
    """Each part is rewritten by the help of simpler parts alone, so that none vouches for itself."""
    for _ in range(_ROUNDS):
        parts = members(formula)
        units = outer.plus(part for part in parts if isinstance(part, Atom) and len(part.factors) == 1)
        everything, merged = outer.plus(parts), NO_FACTS.plus(parts).products
        if formula == FALSE or not all(everything.products.values()):
            return FALSE
        rewritten = []
        for part in parts:
            if isinstance(part, Atom):
                rewritten.append(_atom(Atom(part.factors, merged[part.factors]), outer, units))
            elif part in outer.formulas or ~part in everything.formulas:
                rewritten.append(TRUE if ~part not in everything.formulas else FALSE)
            else:
                helpers = Facts(everything.products, outer.formulas | _smaller(everything.formulas, part))
                rewritten.append(_count(part, helpers) if isinstance(part, Count) else ~_conjunction(~part, helpers))
            if rewritten[-1] == FALSE:
                return FALSE
        formula, before = conjunction(rewritten), formula
        if formula == before:
            break
    return formula


def _smaller(formulas: frozenset[Formula], part: Formula) -> frozenset[Formula]:
    return frozenset(other for other in formulas if _height(other) < _height(part))


@lru_cache(maxsize=50_000)
def _height(formula: Formula) -> int:
    if isinstance(formula, Count):
        return 1 + max(_height(locus.body) for locus in formula.loci)
    return 1 + max(map(_height, formula.parts), default=0) if isinstance(formula, Junction) else 0


def _atom(atom: Atom, outer: Facts, units: Facts) -> Formula:
    factors, signs = atom.factors, atom.signs
    if len(factors) > 1:
        known = [units.signs(factor) for factor in factors]
    else:
        known = [(outer if len(factors[0]) == 1 else units).termwise(factors[0])]
    possible = reduce(times, known) & outer.products.get(factors, ANY)
    if not possible & signs or not possible & ~signs:
        return TRUE if possible & signs else FALSE
    if len(factors) == 1:
        # `!=` stays, since under a negation it is an equation that can be solved.
        return Atom(factors, signs if signs == NONZERO else signs & possible)
    # A factor that keeps to one side of zero counts as a square, and one that is never zero as a constant.
    exponents = {}
    for factor, own in zip(factors, known, strict=True):
        signs = mirrored(signs) if own in (NEGATIVE, NONPOSITIVE) else signs
        if own not in (NEGATIVE, POSITIVE):
            exponents[factor] = 2 if own in (NONNEGATIVE, NONPOSITIVE) else 1
    return factored_condition(exponents, signs)


def _count(count: Count, facts: Facts) -> Formula:
    loci = [piece for locus in count.loci for piece in _pieces(locus.bound, locus.body, facts.without(locus.bound))]
    groups = [[locus] for locus in loci] if count.threshold == 1 else [loci]
    reached = disjunction(_reached(count.threshold, group) for group in groups)
    return reached if count.reached else ~reached


def _reached(threshold: int, loci: list[Locus]) -> Formula:
    if len(loci) != 1:
        return at_least(threshold, loci)
    bound, parts = loci[0].bound, members(loci[0].body)
    inside = [part for part in parts if not part.variables.isdisjoint(bound)]
    return conjunction(
        [*(p for p in parts if p not in inside), at_least(threshold, [Locus(bound, conjunction(inside))])]
    )


def _pieces(bound: tuple[str, ...], body: Formula, facts: Facts) -> Iterator[Locus]:
    """Loci whose sizes add up to this one's: equations are solved for bound variables, and products of them split."""
    if (body := simplify(body, facts)) == FALSE:
        return
    inner = facts.plus(members(body))
    options = [
        (poly.degree(name), not inner.excludes_zero(lead := poly.coefficients(name)[-1]), len(lead), poly, name)
        for poly in equations(body)
        for name in bound
        if can_eliminate(body, poly, name) and (poly.degree(name) == 1 or len(bound) == 1)
    ]
    choice = next((part for part in members(body) if _is_choice_of_equations(part, bound)), None)
    if options and (min(options)[:2] == (1, False) or not choice):
        *_, poly, name = min(options)
        for case in at_roots(body, poly, name):
            yield from _pieces(tuple(other for other in bound if other != name), case, facts)
        yield from _pieces(bound, degenerate(body, poly, name), facts)
    elif choice:
        first, *others = members(choice, every=False)
        rest = without(body, choice)
        yield from _pieces(bound, rest & first, facts)
        yield from _pieces(bound, rest & ~first & disjunction(others), facts)
    else:
        yield Locus(bound, body)


def _is_choice_of_equations(part: Formula, bound: tuple[str, ...]) -> bool:
    options = members(part, every=False)
    return len(options) > 1 and not part.variables.isdisjoint(bound) and all(map(equations, options))
