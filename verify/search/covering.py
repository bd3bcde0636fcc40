"""The complete method: conflict-driven cylindrical coverings. It ends with a solution, or with the step `cells`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from verify.algebra.cylinder import Cell, Guards, cell_around, cover, projection
from verify.algebra.formula import Formula, polynomials
from verify.algebra.point import Point
from verify.algebra.real import Real, Root
from verify.algebra.truth import Judge, is_open
from verify.kernel.cells import UPPER_END
from verify.kernel.elimination import equations
from verify.kernel.proof import Proof
from verify.kernel.references import references_in
from verify.search.budget import Budget

# Values that make a formula true, whatever its other variables are.
Solution = dict[str, Real]


class MeteredJudge(Judge):
    def __init__(self, budget: Budget) -> None:
        super().__init__(budget.resultant)
        self.budget = budget

    def lifted(self, point: Point) -> None:
        self.budget.sample(point)


class _Solved(Exception):
    def __init__(self, point: Point) -> None:
        self.point = point


def by_covering(formula: Formula, order: Sequence[str], budget: Budget, base: Point | None = None) -> Proof | Solution:
    """Over a `base` point, a proof shows only that the point cannot be extended."""
    judge, dense, start = MeteredJudge(budget), is_open(formula), base or Point()

    def refute(point: Point) -> tuple[Guards, list[Any]]:
        if finding := judge.find(formula, point):
            if finding.value:
                raise _Solved(point)
            return finding.guards, list(finding.reasons)
        above: dict[Cell, list[Any]] = {}

        def visit(lifted: Point) -> Cell:
            budget.sample(lifted)
            guards, entries = refute(lifted)
            above[cell := cell_around(lifted, guards)] = entries
            return cell

        row = cover(point, order[point.level - start.level], visit, dense)
        entries = [[UPPER_END if isinstance(c.point.value, Root) else str(c.point.value), above[c]] for c in row]
        return frozenset() if point is start else projection(row, budget.resultant), entries

    reasons: dict[Formula, int] = {}

    def numbered(entries: list[Any]) -> list[Any]:
        return [
            reasons.setdefault(entry, len(reasons)) if isinstance(entry, Formula) else [entry[0], numbered(entry[1])]
            for entry in entries
        ]

    try:
        tree = numbered(refute(start)[1])
    except _Solved as solved:
        return {name: solved.point[name] for name in solved.point.prefixes}
    names = references_in(formula)
    cited = [names[reason] for reason in reasons]
    return [{"rule": "cells", "order": list(order), "reasons": cited, "dense": dense, "cover": tree}]


def orders(formula: Formula) -> list[tuple[str, ...]]:
    """Some orders of the variables, likeliest first. The last variable of an order is the first to be projected."""
    polys, names = polynomials(formula), sorted(formula.variables)
    tied = {name for poly in equations(formula) for name in poly.degrees}

    def degrees(name: str) -> list[int]:
        return [poly.degree(name) for poly in polys if name in poly.degrees and len(poly.degrees) > 1] or [0]

    def terms(name: str) -> int:
        return sum(len(poly) for poly in polys if name in poly.degrees)

    def is_radical(name: str) -> bool:
        return name.startswith("root#") and name in tied

    by_sum = sorted(names, key=lambda name: (is_radical(name), -sum(degrees(name)), -terms(name)))
    by_greatest = sorted(names, key=lambda name: (-max(degrees(name)), -len(degrees(name)), -terms(name)))
    # Small constraints are decided early, so that most samples never reach the large ones.
    by_need = list(
        dict.fromkeys(name for poly in sorted(polys) if len(poly) > 1 for name in by_sum if name in poly.degrees)
    )
    return list(dict.fromkeys(map(tuple, [by_sum, by_greatest, dict.fromkeys(by_need + by_sum)])))
