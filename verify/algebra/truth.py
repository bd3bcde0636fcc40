"""The exact truth of a formula at a point, counts included, with the guards under which it stays so nearby."""

from __future__ import annotations

from functools import lru_cache
from math import inf, prod
from typing import NamedTuple
from weakref import WeakKeyDictionary

from flint import arb, ctx, fmpq

from verify.algebra.cylinder import Cell, Guards, Meter, cell_around, cover, projection, unmetered
from verify.algebra.formula import NULL, Atom, Count, Formula, Junction, Locus, conjunction, only, subformulas
from verify.algebra.point import Point
from verify.algebra.polynomial import PI
from verify.algebra.real import ball
from verify.algebra.scalar import exists, radicals, support


class Finding(NamedTuple):
    """A truth value, with the atoms and counts that force it and their guards."""

    value: bool
    reasons: tuple[Formula, ...]
    guards: Guards


class _Enough(Exception):
    """One cell alone holds as many points as were asked for."""

    def __init__(self, size: float, cell: Cell) -> None:
        self.size, self.cell = size, cell


class Judge:
    def __init__(self, meter: Meter = unmetered) -> None:
        self.meter = meter
        self._leaves: WeakKeyDictionary[Point, dict[Formula, Finding]] = WeakKeyDictionary()
        self._sizes: WeakKeyDictionary[Point, dict[tuple[Locus, bool], tuple[float, Guards]]] = WeakKeyDictionary()

    def lifted(self, point: Point) -> None:
        """Is told of each sample that a count takes."""

    def find(self, formula: Formula, point: Point) -> Finding | None:
        """None if it takes variables that the point lacks. Counts are taken only if atoms do not decide."""
        finding = self._find(formula, point, False)
        return finding if finding or not _has_count(formula) else self._find(formula, point, True)

    def _find(self, formula: Formula, point: Point, counting: bool) -> Finding | None:
        if not isinstance(formula, Junction):
            if not (formula.variables <= point.prefixes.keys() and (counting or isinstance(formula, Atom))):
                return None
            while point.level and point.name not in formula.variables:
                point = point.parent
            leaves = self._leaves.setdefault(point, {})
            return leaves.get(formula) or leaves.setdefault(formula, self.leaf(formula, point))
        findings = []
        for part in formula.parts:
            findings.append(finding := self._find(part, point, counting))
            if counting and finding and finding.value != formula.every:
                return finding
        if deciding := [finding for finding in findings if finding and finding.value != formula.every]:
            return min(deciding, key=lambda finding: _weight(finding, point.name))
        known = [finding for finding in findings if finding]
        if len(known) < len(findings):
            return None
        reasons = tuple(dict.fromkeys(reason for finding in known for reason in finding.reasons))
        return Finding(formula.every, reasons, frozenset().union(*(finding.guards for finding in known)))

    def leaf(self, formula: Formula, point: Point) -> Finding:
        """Of an atom or a count whose variables all have values."""
        if isinstance(formula, Atom):
            signs = [point.sign(factor) for factor in formula.factors]
            guards = [formula.factors[signs.index(0)]] if 0 in signs else formula.factors
            return Finding(bool(only(prod(signs)) & formula.signs), (formula,), frozenset(guards))
        assert isinstance(formula, Count)
        sizes = [self._size(locus, point, formula.threshold == 1) for locus in formula.loci]
        reached = sum(size for size, _ in sizes) >= formula.threshold
        needed = frozenset().union(*(guards for size, guards in sizes if size or not reached))
        return Finding(reached == formula.reached, (formula,), needed)

    def _size(self, locus: Locus, point: Point, one_is_enough: bool) -> tuple[float, Guards]:
        free = locus.body.variables.difference(locus.bound)
        while point.level and point.name not in free:
            point = point.parent
        if not point.prefixes.keys().isdisjoint(locus.bound):
            raise ValueError("a bound variable has a value already")
        known = self._sizes.setdefault(point, {})
        if (locus, one_is_enough) not in known:
            known[locus, one_is_enough] = self._census(locus.body, locus.bound, point, one_is_enough)
        return known[locus, one_is_enough]

    def _census(self, body: Formula, bound: tuple[str, ...], point: Point, one: bool) -> tuple[float, Guards]:
        """The number of values of the bound variables at which the body holds; if `one`, only whether it is zero."""
        if finding := self.find(body, point):
            return (0 if not finding.value else inf if bound else 1), finding.guards
        sizes: dict[Cell, float] = {}

        def visit(lifted: Point) -> Cell:
            self.lifted(lifted)
            size, guards = self._census(body, bound[1:], lifted, one)
            cell = cell_around(lifted, guards)
            sizes[cell] = size = inf if size and not cell.is_section else size
            if size == inf or (one and size):
                raise _Enough(size, cell)
            return cell

        try:
            row = cover(point, bound[0], visit)
        except _Enough as enough:
            return enough.size, projection([enough.cell], self.meter)
        # Two sections with points never merge: between them lies a sector that has none, and that lasts.
        return sum(sizes[cell] for cell in row), projection(row, self.meter)


@lru_cache(maxsize=1_000)
def _has_count(formula: Formula) -> bool:
    return any(isinstance(part, Count) for part in subformulas(formula))


def _weight(finding: Finding, name: str) -> tuple[int, bool, int, int]:
    """Few guards of low degree make a small projection, and an equation leaves few cells to look at."""
    is_equation = all(isinstance(reason, Atom) and reason.signs == NULL for reason in finding.reasons)
    degree = sum(poly.degree(name) for poly in finding.guards)
    return len(finding.reasons), not is_equation, degree, sum(map(len, finding.guards))


def closed(formula: Formula) -> Formula:
    """With each radical tied to its value, after which it is a variable like any other."""
    return conjunction([formula, *(radical.definition for radical in radicals(formula.variables))])


def with_radicals(point: Point, names: frozenset[str]) -> Point:
    """The point with the values of those radicals among the names that its coordinates determine."""
    for radical in radicals(names):
        if radical.name not in point.prefixes and radical.support <= point.prefixes.keys():
            real = Judge().find(radical.exists, point)
            assert real is not None
            point = point.lift(radical.name, point.roots(radical.equation, radical.name)[-1] if real.value else fmpq(0))
    return point


def holds(formula: Formula, point: Point, judge: Judge | None = None) -> bool:
    """Whether the formula is true at the point, for the true pi and some values of any other variables it lacks."""
    judge, point = judge or Judge(), with_radicals(point, formula.variables)
    if finding := judge.find(formula, point):
        return finding.value
    lacking = sorted(support(formula.variables).difference(point.prefixes, [PI]))
    formula = exists(lacking, formula) if lacking else formula
    precision = 64
    while True:
        with ctx.workprec(precision):
            near = point.lift(PI, arb.pi().mid().fmpq())
            inner = tuple(r for r in radicals(formula.variables) if r.name not in point.prefixes)
            body = conjunction([formula, *(radical.definition for radical in inner)])
            size, guards = judge._census(body, tuple(radical.name for radical in inner), near, True)
            # The ends of the cell are algebraic and pi is not, so some precision tells them apart.
            cell = cell_around(near, guards)
            if (not cell.low or ball(cell.low.value) < arb.pi()) and (
                not cell.high or arb.pi() < ball(cell.high.value)
            ):
                return size > 0
        precision *= 2


def is_open(formula: Formula) -> bool:
    """Whether it is made of strict inequalities, so that it holds on an open set."""
    return all(isinstance(p, Junction) or (isinstance(p, Atom) and not p.signs & NULL) for p in subformulas(formula))
