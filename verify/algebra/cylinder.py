"""Cells of a line over a point, and the polynomials that keep a row of them in shape when the point moves.

Throughout, a set of irreducible polynomials *guards* a fact about a point if the fact holds on every connected analytic
submanifold through the point on which each of them has a constant Lazard valuation (and so a constant sign).
docs/certificates.md states the theorems that are used.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from verify.algebra.point import Point
from verify.algebra.polynomial import Poly, discriminant, factors_of, resultant
from verify.algebra.real import Real, between, compare

Guards = frozenset[Poly]
# Is told of each resultant before it is computed; a search gives up by raising an exception from it.
Meter = Callable[[Poly, Poly, str], None]


def unmetered(_first: Poly, _second: Poly, _name: str) -> None:
    return None


class End(NamedTuple):
    value: Real
    poly: Poly


@dataclass(frozen=True, eq=False)
class Cell:
    """The root (a section) or open interval (a sector) around a point's last coordinate. None is an infinite end."""

    point: Point
    guards: Guards
    low: End | None
    high: End | None
    is_section: bool


def cell_around(point: Point, guards: Guards) -> Cell:
    low: End | None = None
    high: End | None = None
    for poly in sorted((p for p in guards if point.name in p.degrees), key=lambda p: (p.degree(point.name), p)):
        for root in point.parent.roots(poly, point.name):
            side = compare(root, point.value)
            if side == 0:
                return Cell(point, guards, End(root, poly), End(root, poly), True)
            if side < 0 and (low is None or compare(root, low.value) > 0):
                low = End(root, poly)
            elif side > 0 and (high is None or compare(root, high.value) < 0):
                high = End(root, poly)
    return Cell(point, guards, low, high, False)


def is_covering(row: Sequence[Cell], dense: bool) -> bool:
    """Whether the cells, from left to right, cover the line; if `dense`, finitely many points may be missed."""
    if not row or row[0].low is not None or row[-1].high is not None:
        return False
    for left, right in pairwise(row):
        if left.high and right.low:
            gap = compare(right.low.value, left.high.value)
            if gap > 0 or (gap == 0 and not (dense or left.is_section or right.is_section)):
                return False
    return True


def projection(row: Sequence[Cell], meter: Meter = unmetered) -> Guards:
    """Guards, for the point below, that each cell lasts, that its guards hold on it, and that neighbours still meet."""
    base, name = row[0].point.parent, row[0].point.name
    pairs = {(left.high.poly, right.low.poly) for left, right in pairwise(row) if left.high and right.low}
    found: set[Poly] = set()
    for cell in row:
        if cell.low and cell.high:
            pairs.add((cell.low.poly, cell.high.poly))
        for poly in cell.guards:
            if name not in poly.degrees:
                found.add(poly)
                continue
            if apart := _kept_apart(cell, poly, meter):
                found.update(factors_of(apart))
                continue
            pairs.add((poly, poly))
            # No root lies inside the cell, so one can enter only across the end on its own side.
            roots = base.roots(poly, name)
            if roots and cell.low and compare(roots[0], cell.low.value) <= 0:
                pairs.add((poly, cell.low.poly))
            if roots and cell.high and compare(roots[-1], cell.high.value) >= 0:
                pairs.add((poly, cell.high.poly))
    for first, second in sorted({(min(pair), max(pair)) for pair in pairs}):
        for poly in _eliminants(base, name, first, second, meter):
            found.update(factors_of(poly))
    return frozenset(found)


def _kept_apart(cell: Cell, poly: Poly, meter: Meter) -> Poly | None:
    """The resultant with a section's polynomial, if it is not zero below: then `poly` has no zero on the section."""
    if not (cell.is_section and cell.low and cell.point.parent.level) or poly == cell.low.poly:
        return None
    first, second = sorted((poly, cell.low.poly))
    meter(first, second, cell.point.name)
    apart = resultant(first, second, cell.point.name)
    return apart if all(map(cell.point.parent.sign, factors_of(apart))) else None


def _eliminants(base: Point, name: str, first: Poly, second: Poly, meter: Meter) -> Iterable[Poly]:
    if not base.level:
        return
    coefficients = [poly.coefficients(name) for poly in {first: None, second: None}]
    yield from (c[-1] for c in coefficients)
    # Where no leading coefficient vanishes, Lazard's trailing coefficients are not needed.
    if any(base.sign(c[-1]) == 0 for c in coefficients):
        yield from (c[0] for c in coefficients)
    if first != second or first.degree(name) > 1:
        meter(first, second, name)
        yield resultant(first, second, name) if first != second else discriminant(first, name)


def _is_below(low: Real | None, high: Real | None) -> bool:
    return low is None or high is None or compare(low, high) < 0


def cover(base: Point, name: str, visit: Callable[[Point], Cell], dense: bool = False) -> list[Cell]:
    """A covering row of the cells that `visit` finds around samples. Rational samples come first, as they are cheap.

    An irrational sample is always the upper end of the cell before it in the row.
    """
    cells: list[Cell] = []
    gaps: list[tuple[Real | None, Real | None]] = [(None, None)]
    while gaps:
        cells.append(cell := visit(base.lift(name, between(*gaps[-1]))))
        gaps, before = [], gaps
        for low, high in before:
            if cell.low and _is_below(low, cell.low.value):
                gaps.append((low, cell.low.value if _is_below(cell.low.value, high) else high))
            if cell.high and _is_below(cell.high.value, high):
                gaps.append((cell.high.value if _is_below(low, cell.high.value) else low, high))

    row = [_farthest([cell for cell in cells if cell.low is None])]
    while end := row[-1].high:
        onward = [cell for cell in cells if cell.high is None or compare(cell.high.value, end.value) > 0]
        reach = 0 if dense or row[-1].is_section else -1
        fitting = [cell for cell in onward if cell.low is None or compare(cell.low.value, end.value) <= reach]
        fitting = fitting or [c for c in cells if c.is_section and compare(c.point.value, end.value) == 0]
        row.append(_farthest(fitting) if fitting else visit(base.lift(name, end.value)))
    return row


def _farthest(cells: list[Cell]) -> Cell:
    best = cells[0]
    for cell in cells[1:]:
        if best.high and (cell.high is None or compare(cell.high.value, best.high.value) > 0):
            best = cell
    return best
