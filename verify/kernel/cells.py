"""The rule `cells`: a cylindrical covering of the whole space by cells on which the formula is false."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from verify.algebra.cylinder import Cell, Guards, cell_around, is_covering, projection
from verify.algebra.formula import Formula, Junction, conjunction, members
from verify.algebra.point import Point
from verify.algebra.truth import Judge, is_open
from verify.kernel.errors import Rejected, read, read_rational, record, require
from verify.kernel.references import parts_by_reference

UPPER_END = "end"


def check_cells(formula: Formula, step: dict[str, Any]) -> None:
    record(step, ("rule", "order", "reasons", "dense", "cover"))
    order = [read(name, str) for name in read(step["order"], list)]
    require(len(set(order)) == len(order) and formula.variables.issuperset(order), "the order is not of its variables")
    parts = parts_by_reference(formula)
    names = [read(name, str) for name in read(step["reasons"], list)]
    require(all(name in parts and not isinstance(parts[name], Junction) for name in names), "a reason is no atom")
    if dense := read(step["dense"], bool):
        # An open set that is nowhere dense is empty.
        formula = conjunction(filter(is_open, members(formula)))
    _Replay(formula, order, [parts[name] for name in names], dense).guards(Point(), step["cover"])


def _is_forced_false(formula: Formula, false: Collection[Formula]) -> bool:
    if isinstance(formula, Junction):
        return (any if formula.every else all)(_is_forced_false(part, false) for part in formula.parts)
    return formula in false


class _Replay:
    def __init__(self, formula: Formula, order: list[str], reasons: list[Formula], dense: bool) -> None:
        self.formula, self.order, self.reasons, self.dense = formula, order, reasons, dense
        self.judge = Judge()

    def guards(self, point: Point, entries: object) -> Guards:
        """That the formula is false above the point: by a list of reasons, or by a row of [sample, entries]."""
        entries = read(entries, list)
        if all(type(entry) is int for entry in entries):
            return self._leaf(point, entries)
        require(point.level < len(self.order), "a covering is deeper than its order")
        row: list[Cell] = []
        for entry in entries:
            require(len(read(entry, list)) == 2, "a cell is a sample and what lies above it")
            if entry[0] != UPPER_END:
                lifted = point.lift(self.order[point.level], read_rational(entry[0]))
            elif row and row[-1].high:
                lifted = point.lift(self.order[point.level], row[-1].high.value)
            else:
                raise Rejected("no cell ends before this sample")
            row.append(cell_around(lifted, self.guards(lifted, entry[1])))
        require(is_covering(row, self.dense), "the cells leave a gap")
        return projection(row)

    def _leaf(self, point: Point, indices: list[int]) -> Guards:
        require(all(0 <= index < len(self.reasons) for index in indices), "there is no such reason")
        reasons = [self.reasons[index] for index in indices]
        require(_is_forced_false(self.formula, reasons), "the reasons do not make the formula false")
        require(all(r.variables <= point.prefixes.keys() for r in reasons), "a reason has a variable with no value")
        findings = [self.judge.leaf(reason, point) for reason in reasons]
        require(not any(finding.value for finding in findings), "a reason is true at its sample")
        return frozenset().union(*(finding.guards for finding in findings))
