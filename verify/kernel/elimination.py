"""Removes a variable by an equation of degree one or two in it."""

from __future__ import annotations

from functools import lru_cache
from math import prod

from verify.algebra.formula import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Atom,
    Count,
    Formula,
    condition,
    conjunction,
    members,
    product_condition,
    rewrite,
    subformulas,
    substitute,
)
from verify.algebra.polynomial import ONE, ZERO, Poly


def equations(formula: Formula) -> list[Poly]:
    """The polynomials that a conjunct says are zero."""
    return [p.factors[0] for p in members(formula) if isinstance(p, Atom) and p.signs == NULL and len(p.factors) == 1]


def without(formula: Formula, *dropped: Formula) -> Formula:
    return conjunction(part for part in members(formula) if part not in dropped)


def can_eliminate(formula: Formula, equation: Poly, name: str) -> bool:
    if equation.degree(name) != 2:
        return equation.degree(name) == 1
    return not any(isinstance(part, Count) and name in part.variables for part in subformulas(formula))


def degenerate(formula: Formula, equation: Poly, name: str) -> Formula:
    """The formula where the leading coefficient of one of its equations is zero."""
    lead = equation.coefficients(name)[-1]
    tail = equation - lead * Poly.variable(name) ** equation.degree(name)
    return condition(lead, NULL) & condition(tail, NULL) & without(formula, Atom((equation,), NULL))


@lru_cache(maxsize=256)
def at_roots(formula: Formula, equation: Poly, name: str) -> tuple[Formula, ...]:
    """Elsewhere: a formula without the variable for each root of the equation. A double root is in the first alone."""
    *lower, a = equation.coefficients(name)
    rest = without(formula, Atom((equation,), NULL))
    if len(lower) == 1:
        return (condition(a, NONZERO) & substitute(rest, name, -lower[0], a),)
    c, b = lower
    square = b * b - a * c * 4

    def at_root(side: int) -> Formula:
        return rewrite(rest, [name], lambda atom: _at_surd(atom, name, -b, side, square, a * 2), equation.degrees)

    real = [condition(square, NONNEGATIVE) & at_root(1), condition(square, POSITIVE) & at_root(-1)]
    return tuple(condition(a, NONZERO) & case for case in real)


def _at_surd(atom: Atom, name: str, centre: Poly, side: int, square: Poly, scale: Poly) -> Formula:
    """Weispfenning's virtual substitution of (centre + side*sqrt(square))/scale."""
    if atom.signs & NULL:
        return ~_at_surd(Atom(atom.factors, NONZERO & ~atom.signs), name, centre, side, square, scale)
    moving = prod((factor for factor in atom.factors if name in factor.degrees), start=ONE)
    # By Horner's rule, scale^degree times the value is p + q*sqrt(square).
    p, q, power = ZERO, ZERO, ONE
    for coefficient in reversed(moving.coefficients(name)):
        p, q, power = p * centre + q * square * side + coefficient * power, p * side + q * centre, power * scale
    norm = p * p - q * q * square
    others = [(factor, 1) for factor in atom.factors if name not in factor.degrees]
    if atom.signs == NONZERO:
        is_zero = product_condition([(p, 1), (q, 1)], NONPOSITIVE) & condition(norm, NULL)
        return product_condition(others, NONZERO) & ~is_zero
    p_agrees, q_agrees = (
        product_condition([*others, (scale, moving.degree(name) % 2), (part, 1)], atom.signs) for part in (p, q)
    )
    return (p_agrees & condition(norm, POSITIVE)) | (q_agrees & (p_agrees | condition(norm, NEGATIVE)))
