"""Refutes a system by taking resultants down to one variable, and excluding each root there by boxes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from verify.algebra.formula import NULL, Atom, Formula, Junction, members, polynomials, subformulas
from verify.algebra.polynomial import Poly
from verify.kernel import steps
from verify.kernel.boxes import polynomial_reference
from verify.kernel.elimination import equations
from verify.search import moves
from verify.search.budget import Budget, OverBudget, resultant_size
from verify.search.prover import Answer, Prover, Tactic
from verify.search.strategy import first_case, solvable, with_fast_paths
from verify.search.systems.subdivision import by_boxes

_GLANCE, _BOXES, _COVERINGS = 600, 150_000, 20_000
_LOW = 12


def by_elimination(formula: Formula, budget: Budget) -> Answer:
    """A proof, or an exact solution that turned up on the way. Raises OverBudget, also if it is stuck."""
    return _Stage(frozenset(), Prover(with_fast_paths, budget)).decide(formula)


def has_equation(formula: Formula) -> bool:
    return any(isinstance(part, Atom) and part.signs == NULL for part in subformulas(formula))


@dataclass(frozen=True)
class _Stage:
    """The equations with a variable that is `gone` have had their resultants taken. They stay, for the boxes."""

    gone: frozenset[str]
    ordinary: Prover

    def decide(self, formula: Formula) -> Answer:
        return Prover(self._strategy, self.ordinary.budget).decide(formula)

    def _strategy(self, prover: Prover, formula: Formula) -> Iterator[Tactic]:
        yield partial(self._step, prover, formula)

    def _within(self, work: float, tactic: Tactic) -> Answer | None:
        try:
            with self.ordinary.budget.at_most(work):
                return tactic()
        except OverBudget:
            return None

    def _step(self, prover: Prover, formula: Formula) -> Answer | None:
        boxes = partial(by_boxes, formula, prover.budget)
        if self.gone and (proof := self._within(_GLANCE, boxes)):
            return proof
        live = sorted(poly for poly in equations(formula) if self.gone.isdisjoint(poly.degrees))
        if linear := [option for option in solvable(formula, 1) if option[0] in live]:
            afresh = Prover(_Stage(frozenset(), self.ordinary)._strategy, prover.budget)
            return moves.solve(afresh, formula, *linear[0])
        if choices := [part for part in members(formula) if isinstance(part, Junction) and has_equation(part)]:
            choice = min(choices, key=lambda part: sum(map(len, polynomials(part))))
            return moves.exclude(prover, formula, first_case(choice))
        if all(len(poly.degrees) > 1 for poly in live) and (plan := _projection(live)):
            return self._project(formula, *plan)
        cells = partial(self.ordinary.decide, formula)
        # Boxes cannot exclude a solution on the edge of the domain. Coverings can, if its degree is low.
        is_low = all(poly.raw.total_degree() <= _LOW for poly in live[:1])
        turns: list[tuple[int, Tactic]] = [(_BOXES // 30, boxes), (_BOXES, boxes)]
        if is_low:
            turns.insert(1, (_COVERINGS, cells))
        for work, tactic in turns:
            if (answer := self._within(work, tactic)) is not None:
                return answer
        return None

    def _project(self, formula: Formula, name: str, pivot: Poly, others: list[Poly]) -> Answer:
        self.ordinary.budget.spend(sum(_cost(pivot, other, name) for other in others))
        proof = []
        for other in others:
            # An earlier resultant may have settled the formula, or made one of the equations idle.
            if {pivot, other} <= set(equations(formula)):
                formula = self.ordinary.simplified(steps.with_resultant(formula, [pivot, other], name))
                pair = [polynomial_reference(pivot), polynomial_reference(other)]
                proof.append({"rule": "resultant", "equations": pair, "variable": name})
        answer = _Stage(self.gone | {name}, self.ordinary).decide(formula)
        return [*proof, *answer] if isinstance(answer, list) else answer


def _cost(first: Poly, second: Poly, name: str) -> float:
    size, m, n = resultant_size(first, second, name), first.degree(name), second.degree(name)
    return size * m * n * (1 / 12 if len({*first.degrees, *second.degrees}) == 2 else min(m, n) / 60)


def _projection(live: list[Poly]) -> tuple[str, Poly, list[Poly]] | None:
    """The cheapest variable to eliminate, the equation of least degree in it, and those to pair with that one."""
    names, plans = sorted({name for poly in live for name in poly.degrees}), []
    for name in names:
        pivot, *others = sorted((poly for poly in live if name in poly.degrees), key=lambda poly: poly.degree(name))
        if others := others[: len(names) - 1]:
            plans.append((name, pivot, others))
    return min(plans, key=lambda plan: sum(_cost(plan[1], other, plan[0]) for other in plan[2]), default=None)
