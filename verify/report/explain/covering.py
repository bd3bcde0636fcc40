"""The cells of a cylindrical covering, each with the condition that fails on it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from verify.algebra.cylinder import Cell, End, Guards, cell_around, projection
from verify.algebra.formula import Formula
from verify.algebra.point import Point
from verify.algebra.polynomial import rational
from verify.algebra.real import Root
from verify.algebra.truth import Judge
from verify.kernel.cells import UPPER_END
from verify.kernel.references import parts_by_reference
from verify.report.explain.naming import Naming, apply
from verify.report.typeset.prose import Part, Step, listed, say

_CELLS = 24


def covering(naming: Naming, formula: Formula, step: dict[str, Any]) -> Step:
    parts, size = parts_by_reference(formula), _size(step["cover"])
    reasons = [parts[reference] for reference in step["reasons"]]
    needed = [say("The conditions used are").showing(naming.formulas(reasons))]
    order = listed(map(naming.variable, step["order"]))
    if not order:
        return say("What is left has no variable, and is false.").because([*needed, *naming.legend()])
    opening = say(
        *("Split the space along ", *order, f" into {size} cell{'s' * (size != 1)}. "),
        "What fails at a cell's sample fails on all of it, by Lazard's projection, and leaves no solution there.",
        " Only strict inequalities are used, so the walls between cells need no look." if step["dense"] else "",
    )
    if size > _CELLS and not naming.full:
        return opening.because([*needed, *naming.legend(), say("`explain --full` lists the cells.")])
    _, cells = _Cells(naming, step["order"], reasons).above(Point(), step["cover"])
    return opening.because([*cells, *naming.legend()])


def _is_leaf(entries: list[Any]) -> bool:
    return all(isinstance(entry, int) for entry in entries)


def _size(entries: list[Any]) -> int:
    return 1 if _is_leaf(entries) else sum(_size(above) for _, above in entries)


class _Cells:
    def __init__(self, naming: Naming, order: list[str], reasons: list[Formula]) -> None:
        self.naming, self.order, self.reasons, self.judge = naming, order, reasons, Judge()

    def above(self, point: Point, entries: list[Any]) -> tuple[Guards, list[Step]]:
        if _is_leaf(entries):
            return frozenset().union(*(self.judge.leaf(self.reasons[k], point).guards for k in entries)), []
        row, told = list[Cell](), list[Step]()
        for sample, rest in entries:
            end = row[-1].high if sample == UPPER_END else None
            lifted = point.lift(self.order[point.level], end.value if end else rational(sample))
            guards, inner = self.above(lifted, rest)
            row.append(cell_around(lifted, guards))
            told.append(say(*self._extent(row[-1]), *self._failing(rest)).because(inner))
        return projection(row), told

    def _failing(self, entries: list[Any]) -> list[Part]:
        if not _is_leaf(entries):
            return [":"]
        false = listed(self.naming.formulas([self.reasons[index] for index in entries]), "; ")
        return [": ", *false, " all fail." if entries[1:] else " fails."]

    def _extent(self, cell: Cell) -> Iterator[Part]:
        point, variable = cell.point, self.naming.variable(cell.point.name)
        if cell.is_section and cell.low:
            yield from ("At ", variable, " equal to ", *self._end(cell.low, point.name))
            return
        yield from ("For " if cell.low or cell.high else "For any ", variable)
        if cell.low:
            yield from (" above ", *self._end(cell.low, point.name), " and" if cell.high else "")
        if cell.high:
            yield from (" below ", *self._end(cell.high, point.name))
        relation = "~" if isinstance(point.value, Root) else "="
        yield from (" (sample ", apply(relation, variable, self.naming.real(point.value)), ")")

    def _end(self, end: End, name: str) -> list[Part]:
        *lower, lead = end.poly.coefficients(name)
        if len(lower) == 1:
            return [self.naming.quotient(-lower[0], lead)]
        return ["the root of ", self.naming.poly(end.poly), " that is here near ", self.naming.real(end.value)]
