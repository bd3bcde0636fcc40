"""Tactics that leave out the conjuncts that a contradiction does not need."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from verify.algebra.formula import (
    NEGATIVE,
    NULL,
    POSITIVE,
    Atom,
    Formula,
    Signs,
    members,
    mirrored,
    only,
    polynomials,
    times,
)
from verify.algebra.polynomial import Poly, factorise, sign
from verify.kernel.elimination import equations
from verify.kernel.simplify import NO_FACTS, Facts
from verify.search import moves
from verify.search.budget import OverBudget
from verify.search.covering import Solution
from verify.search.prover import Answer, Prover, Tactic

_CORES = 6


def independent_parts(prover: Prover, formula: Formula) -> Tactic | None:
    """Groups of conjuncts with no variable in common are decided apart."""
    groups: list[frozenset[str]] = []
    for part in members(formula):
        joined = [group for group in groups if group & part.variables]
        groups = [group for group in groups if group not in joined] + [part.variables.union(*joined)]
    if len(groups) < 2 or not all(groups):
        return None

    def tactic() -> Answer:
        solution: Solution = {}
        pending, share = sorted(groups, key=len), 200.0
        while pending:
            for group in list(pending):
                try:
                    with prover.budget.at_most(share if pending[1:] else prover.budget.left):
                        answer = moves.forget(
                            prover, formula, [p for p in members(formula) if not p.variables <= group]
                        )
                except OverBudget:
                    if share >= prover.budget.left or not pending[1:]:
                        raise
                    continue
                if isinstance(answer, list):
                    return answer
                solution |= answer
                pending.remove(group)
            share *= 4
        return solution

    return tactic


def known_signs(poly: Poly, facts: Facts) -> Signs:
    constant, factors = factorise(poly)
    signs = only(sign(constant))
    for factor, power in factors:
        own = facts.signs(factor)
        signs = times(signs, own if power % 2 else own & NULL | POSITIVE)
    return signs


def _holds_far_out(part: Formula, name: str, direction: int, facts: Facts) -> bool:
    if not isinstance(part, Atom):
        return False
    signs = POSITIVE
    for factor in part.factors:
        lead = known_signs(factor.coefficients(name)[-1], facts)
        signs = times(signs, mirrored(lead) if direction ** factor.degree(name) < 0 else lead)
    return not signs & NULL and signs & part.signs == signs


def idle_variable(prover: Prover, formula: Formula) -> Tactic | None:
    """A variable that meets all its conditions by being large enough constrains nothing."""
    parts = members(formula)
    for name in sorted(formula.variables):
        own = [part for part in parts if name in part.variables]
        if len(own) < len(parts) and all(isinstance(part, Atom) and part.signs & (NEGATIVE | POSITIVE) for part in own):
            facts = NO_FACTS.plus(part for part in parts if name not in part.variables)
            if any(all(_holds_far_out(part, name, way, facts) for part in own) for way in (1, -1)):
                return partial(_without_variable, prover, formula, name, own)
    return None


def _without_variable(prover: Prover, formula: Formula, name: str, own: Sequence[Formula]) -> Answer | None:
    answer = moves.forget(prover, formula, own)
    return answer if isinstance(answer, list) else moves.extended(prover, formula, answer, [name])


def unused_radicals(prover: Prover, formula: Formula) -> Iterator[Tactic]:
    """A radical that stands only in its definition can be given its value afterwards."""
    for name in sorted(formula.variables):
        own = [part for part in members(formula) if name in part.variables]
        if (
            name.startswith("root#")
            and len([p for part in own for p in polynomials(part) if name in p.degrees and len(p) > 1]) <= 1
        ):
            yield partial(_without_variable, prover, formula, name, own)
            return


def small_cores(prover: Prover, formula: Formula) -> Iterator[Tactic]:
    """A contradiction often lies among the conjuncts in the variables of one of them, or needs no equation."""
    parts = members(formula)
    spans = sorted({part.variables for part in parts if len(part.variables) > 1}, key=lambda s: (len(s), sorted(s)))
    cuts = [[part for part in parts if not part.variables <= span] for span in spans][:_CORES]
    if len(spans) > 1:
        cuts.append([Atom((poly,), NULL) for poly in equations(formula)])

    def tactic() -> Answer | None:
        for dropped in filter(None, cuts):
            if isinstance(answer := moves.forget(prover, formula, dropped), list):
                return answer
        return None

    if any(cuts):
        yield tactic
