"""Euler's substitutions: a new variable in which an equation of degree two becomes linear, so that a root goes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from math import prod

from flint import fmpq

from verify.algebra.formula import Formula, members, polynomials
from verify.algebra.polynomial import ONE, Poly, discriminant, factorise
from verify.kernel.elimination import equations
from verify.kernel.simplify import NO_FACTS
from verify.search import moves
from verify.search.budget import resultant_size
from verify.search.prover import Prover, Tactic

_TRIED = 2
_MOST_TERMS = 60


def _square_root(poly: Poly) -> Poly | None:
    constant, factors = factorise(poly)
    if constant <= 0 or not (constant.p * constant.q).is_square() or any(power % 2 for _, power in factors):
        return None
    scale = Poly.of(fmpq((constant.p * constant.q).isqrt(), constant.q))
    return prod((f ** (power // 2) for f, power in factors), start=scale)


def _parameters(equation: Poly, name: str) -> Iterator[tuple[Poly, Poly]]:
    """Quotients to trade for the variable. On the equation, `root` squared is `square`."""
    _, middle, lead = equation.coefficients(name)
    root, square = lead * Poly.variable(name) * 2 + middle, discriminant(equation, name)
    factors = factorise(square)[1]
    outside = prod((f ** (power // 2) for f, power in factors), start=ONE)
    square /= outside * outside
    for other, degree in square.degrees.items():
        if degree == 2:
            _, b, a = square.coefficients(other)
            # With the square completed, `root` differs from a linear term by what has no `other` in it.
            if c := _square_root(a):
                line = (a * Poly.variable(other) * 2 + b) * outside
                yield from ((root * c * 2 + line * side, c * outside) for side in (1, -1))
            yield from ((root, f * outside) for f, power in factors if power % 2 and f.degree(other) == 1)


def parametrisations(prover: Prover, formula: Formula) -> Iterator[Tactic]:
    facts, polys, options = NO_FACTS.plus(members(formula)), polynomials(formula), {}
    for equation in equations(formula):
        squared = [name for name, degree in equation.degrees.items() if degree == 2]
        radicals = [name for name in squared if name.startswith("root#")]
        for name in (radicals or squared)[:2] if len(equation) <= _MOST_TERMS else ():
            for top, bottom in _parameters(equation, name):
                common = top.gcd(bottom)
                top, bottom = top / common, bottom / common
                if facts.excludes_zero(bottom) and facts.excludes_zero(top.coefficients(name)[1]):
                    size = sum(resultant_size(p, top, name) for p in polys if name in p.degrees)
                    options[name, top / abs(top.leading), bottom] = size
    for option in sorted(options, key=options.__getitem__)[:_TRIED]:
        yield partial(moves.trade, prover, formula, *option)
