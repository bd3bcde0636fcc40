"""Changes of variable that turn inequalities into `t > 0`, after which signs can often be read off coefficients."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from verify.algebra.formula import NEGATIVE, NONPOSITIVE, NONZERO, NULL, POSITIVE, Atom, Formula, members
from verify.algebra.polynomial import ONE, Poly
from verify.kernel.simplify import NO_FACTS
from verify.search import moves
from verify.search.prover import Prover, Tactic
from verify.search.relevance import known_signs

_TRIED = 2


class _Bound(NamedTuple):
    """A polynomial, linear in the variable, that a conjunct says is positive (or, unless strict, zero)."""

    poly: Poly
    strict: bool


def _bounds(formula: Formula, name: str) -> tuple[list[_Bound], list[_Bound]]:
    """The lower and the upper bounds on a variable."""
    facts = NO_FACTS.plus(part for part in members(formula) if name not in part.variables)
    found: dict[int, list[_Bound]] = {POSITIVE: [], NEGATIVE: []}
    for part in members(formula):
        if isinstance(part, Atom) and len(part.factors) == 1 and part.signs not in (NULL, NONZERO):
            poly = part.factors[0] if part.signs & POSITIVE else -part.factors[0]
            if poly.degree(name) == 1:
                found.get(known_signs(poly.coefficients(name)[1], facts), []).append(
                    _Bound(poly, not part.signs & NULL)
                )
    return found[POSITIVE], found[NEGATIVE]


def trades(prover: Prover, formula: Formula) -> Iterator[Tactic]:
    """Variables with the most involved bounds go first, as their bounds mention the others."""
    options = []
    for name in sorted(formula.variables):
        lower, upper = _bounds(formula, name)
        for tops, bottoms in ((lower, upper), (upper, lower)):
            strict = [bound for bound in bottoms if bound.strict]
            if tops and (strict or not bottoms):
                top, bottom = _tightest(tops), _tightest(strict).poly if strict else ONE
                if len(top.poly) + len(bottom) > 2:
                    spare = (
                        sum(len(bound.poly) > 1 for bound in tops + bottoms) - (len(top.poly) > 1) - (len(bottom) > 1)
                    )
                    rank = (spare, -len({*top.poly.degrees, *bottom.degrees}), len(top.poly) + len(bottom))
                    options.append((rank, name, top, bottom))
                    break
    for _, name, top, bottom in sorted(options, key=lambda option: option[:2])[:_TRIED]:
        yield partial(moves.trade, prover, formula, name, top.poly, bottom, NONPOSITIVE if top.strict else NEGATIVE)


def _tightest(bounds: list[_Bound]) -> _Bound:
    """A guess: a bound that mentions more variables was put there because the plain ones were not enough."""
    return max(bounds, key=lambda bound: (len(bound.poly.degrees), bound.poly))
