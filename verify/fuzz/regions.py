"""Exact points of a semi-algebraic set, one coordinate after another.

Each coordinate is chosen among the pieces of its line on which the formula can still hold, so equations are solved
and not hoped for. A dead end is explained by a cylindrical projection, whose polynomials cut the earlier lines from
then on. That finds a set however thin it is.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from math import prod

from flint import fmpq

from verify.algebra.cylinder import Cell, Guards, cell_around, cover, projection
from verify.algebra.formula import NULL, Atom, Formula, conjunction, members, polynomials
from verify.algebra.point import Point
from verify.algebra.polynomial import PI, Poly
from verify.algebra.real import Real, Root, ascending, compare
from verify.algebra.scalar import radicals, support
from verify.algebra.truth import closed
from verify.fuzz.lines import Choice, candidates
from verify.kernel.witness import Values
from verify.search.budget import Budget
from verify.search.covering import MeteredJudge

# Only steers the choice. Whoever uses a point judges it with the true pi.
_NEAR_PI = fmpq(3141592653589793238462643383279502884197, 10**39)
_LEARNT_CUTS = 8


class _Reached(Exception):
    def __init__(self, point: Point) -> None:
        self.point = point


class Region:
    """The values of `names` at which `formula` holds. `landmarks` are further polynomials whose roots are tried."""

    def __init__(self, formula: Formula, names: Sequence[str], budget: Budget, landmarks: Iterable[Poly] = ()) -> None:
        self.formula, self.names, self._budget = formula, list(names), budget
        self.solved = _solved_for(formula, names)
        self._order = _with_radicals([*(name for name in names if name not in self.solved), *self.solved], formula)
        self._whole = whole = closed(formula)
        self._tests = {name: conjunction(p for p in members(whole) if name in p.variables) for name in self._order}
        self._cuts: dict[str, dict[Poly, None]] = {name: {} for name in self._order}
        self._learnt = dict.fromkeys(self._order, 0)
        self._origin = Point().lift(PI, _NEAR_PI) if PI in whole.variables else Point()
        self._judge = MeteredJudge(budget)
        self._lifts: dict[tuple[Point, Real], Point] = {}
        self.is_empty = False
        for poly in chain(polynomials(whole), landmarks):
            if last := self._last(poly):
                self._cuts[last][poly] = None

    def _last(self, poly: Poly) -> str | None:
        """The coordinate that completes the polynomial's variables, if one does."""
        names = poly.degrees.keys() - self._origin.prefixes.keys()
        return max(names, key=self._order.index) if names and names <= self._cuts.keys() else None

    def point(self, choices: Mapping[str, Choice], wishes: Values | None = None) -> Values | None:
        """The point that the choices lead to; a coordinate takes its wished value if it can. None if there is none."""
        if not self.is_empty:
            finding = self._judge.find(self._whole, self._origin)
            try:
                if not finding or finding.value:
                    self._extend(self._origin, 0, choices, wishes or {})
            except _Reached as reached:
                return {name: reached.point[name] for name in self.names}
            self.is_empty = True
        return None

    def _extend(self, point: Point, level: int, choices: Mapping[str, Choice], wishes: Values) -> Guards:
        """Raises _Reached with a whole point over this one, or returns the guards of there being none."""
        if level == len(self._order):
            raise _Reached(point)
        name = self._order[level]

        def visit(lifted: Point) -> Cell:
            guards = self._obstacle(lifted)
            return cell_around(lifted, self._extend(lifted, level + 1, choices, wishes) if guards is None else guards)

        dead: list[Cell] = []
        for value in self._values(point, name, choices.get(name, Choice()), wishes):
            if (
                not any(_has(cell, value) for cell in dead)
                and self._obstacle(lifted := self._lift(point, name, value)) is None
            ):
                dead.append(cell_around(lifted, self._extend(lifted, level + 1, choices, wishes)))

        def revisit(lifted: Point) -> Cell:
            known = next((cell for cell in dead if _has(cell, lifted.value)), None)
            return known or visit(self._lift(point, name, lifted.value))

        guards = projection(cover(point, name, revisit), self._budget.resultant)
        for poly in sorted(guards):
            if (last := self._last(poly)) and poly not in self._cuts[last] and self._learnt[last] < _LEARNT_CUTS:
                self._cuts[last][poly] = None
                self._learnt[last] += 1
        return guards

    def _values(self, point: Point, name: str, choice: Choice, wishes: Values) -> Iterator[Real]:
        if name in wishes:
            yield wishes[name]
        cuts: set[Real] = set()
        for poly in self._cuts[name]:
            self._budget.spend(weight(poly, point) + poly.degree(name) ** 2 / 4)
            cuts.update(point.roots(poly, name))
        yield from candidates(sorted(cuts, key=ascending), choice)

    def _lift(self, point: Point, name: str, value: Real) -> Point:
        # A point keeps its signs and roots, so draws that start alike share that work.
        if (point, value) not in self._lifts:
            self._lifts[point, value] = point.lift(name, value)
        return self._lifts[point, value]

    def _obstacle(self, point: Point) -> Guards | None:
        """The guards of the formula's being false here, if it already is."""
        self._budget.spend(degree(point) ** 2)
        finding = self._judge.find(self._tests[point.name], point)
        return finding.guards if finding and not finding.value else None


def degree(point: Point) -> int:
    """A bound on the degree of the point's number field."""
    return prod(value.minimal.degree() for name in point.prefixes if isinstance(value := point[name], Root))


def weight(poly: Poly, point: Point) -> float:
    """The work of putting the point into a polynomial."""
    is_rational = all(name in point.rationals or name not in point.prefixes for name in poly.degrees)
    return 0.5 + len(poly) / 100 if is_rational else (1 + len(poly) / 4) * degree(point) ** 2 / 2


def _has(cell: Cell, value: Real) -> bool:
    if cell.is_section:
        return compare(cell.point.value, value) == 0
    return (not cell.low or compare(cell.low.value, value) < 0) and (
        not cell.high or compare(value, cell.high.value) < 0
    )


def _solved_for(formula: Formula, names: Sequence[str]) -> list[str]:
    """A variable for each equation, to be chosen last: of low degree, and where possible in no earlier equation."""
    equations = [part for part in members(formula) if isinstance(part, Atom) and part.signs == NULL]
    solved: list[str] = []

    def awkwardness(equation: Atom, name: str) -> tuple[int, bool, int, int]:
        shared = sum(name in support(other.variables) for other in equations)
        is_buried = any(name in radical.support for radical in radicals(equation.variables))
        return shared, is_buried, max(factor.degree(name) for factor in equation.factors), -names.index(name)

    while options := [(e, n) for e in equations for n in names if n not in solved and n in support(e.variables)]:
        equation, name = min(options, key=lambda option: awkwardness(*option))
        equations.remove(equation)
        solved.insert(0, name)
    return solved


def _with_radicals(names: list[str], formula: Formula) -> list[str]:
    """Each radical comes as soon as its value is determined."""
    inner, order = radicals(formula.variables), list[str]()
    for coming in [[], *([name] for name in names)]:
        order += coming
        order += [r.name for r in inner if r.name not in order and r.support <= {PI, *order}]
    return order
