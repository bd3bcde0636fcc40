"""Values of the parameters, at which a condition is far cheaper to try than on the whole domain."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from math import nan, prod

from flint import fmpq

from verify.algebra.formula import FALSE, TRUE, Atom, Count, Formula, Junction, only
from verify.algebra.point import Point
from verify.algebra.polynomial import PI, Poly
from verify.algebra.real import ball
from verify.algebra.scalar import Scalar, radicals, specialise
from verify.dynamics.regions.plane import Plane
from verify.search.budget import OverBudget
from verify.search.decision import decide

Place = tuple[float, float]

_WORK = 3_000
_TICKS = (0.0, 0.0013, 0.017, 0.07, 0.19, 0.31, 0.47, 0.66, 0.89, 1.13, 1.7, 2.9, 6.1, 23.0, 410.0)
_GRID = [(i * x, j * y) for i in (1, -1) for j in (1, -1) for x in _TICKS for y in _TICKS]
_SPREAD = list(dict.fromkeys(_GRID[i * 337 % len(_GRID)] for i in range(len(_GRID))))
_PROBES, _MARGIN, _DEGREES = 80, 1e-6, 40


@lru_cache(maxsize=4_000)
def _is_empty(formula: Formula) -> bool:
    try:
        return isinstance(decide(formula, _WORK), list)
    except OverBudget:
        return False


@lru_cache(maxsize=1_000)
def _powers(base: float) -> list[float]:
    return [power(base, exponent) for exponent in range(_DEGREES)]


def power(base: float, exponent: int) -> float:
    """By products, which round alike on every platform."""
    return prod([base] * exponent, start=1.0)


_monomials = lru_cache(maxsize=2_000)(Plane.monomials)


@lru_cache(maxsize=20_000)
def _terms(poly: Poly) -> list[tuple[float, list[str]]]:
    return [(float(c), [name for name, e in powers.items() for _ in range(e)]) for powers, c in poly.terms()]


def evaluated(poly: Poly, values: Mapping[str, float]) -> float:
    return sum(prod([values.get(name, nan) for name in names], start=c) for c, names in _terms(poly))


def with_roots(values: Mapping[str, float], names: Iterable[str]) -> dict[str, float]:
    """With the values of the radicals among the names; `nan` for one that does not exist."""
    known = {PI: 3.141592653589793, **values}
    for root in radicals(names):
        inner = quotient(*(evaluated(p, known) for p in (root.radicand.numerator, root.radicand.denominator)))
        size = abs(inner) ** (1 / root.index)
        known[root.name] = size if inner >= 0 else -size if root.index % 2 else nan
    return known


def quotient(top: float, bottom: float) -> float:
    return top / bottom if bottom else nan


def seems_true(formula: Formula, values: Mapping[str, float]) -> bool:
    """In floating point. A quantifier is taken to hold."""
    if isinstance(formula, Junction):
        return (all if formula.every else any)(seems_true(part, values) for part in formula.parts)
    if not isinstance(formula, Atom):
        return True
    value = prod(evaluated(factor, values) for factor in formula.factors)
    return value == value and bool(only((value > 0) - (value < 0)) & formula.signs)


@dataclass(eq=False)
class Sample:
    """A point of the domain. Its irrational coordinates stay variables, tied by what is `left` of the domain."""

    plane: Plane
    exact: dict[str, fmpq]
    floats: dict[str, float]
    left: Formula
    _truths: dict[Formula, bool] = field(default_factory=dict)
    _tables: dict[Poly, list[tuple[int, int, float]]] = field(default_factory=dict)
    _grids: dict[Formula, list[Place]] = field(default_factory=dict)

    @staticmethod
    def of(plane: Plane, domain: Formula, point: Point, names: Iterable[str]) -> Sample:
        """`names` are the parameters. One that the point lacks is free to be anything."""
        values = {name: point[name] for name in point.prefixes if name.isidentifier() and name != PI}
        values = {**dict.fromkeys(names, fmpq(3, 7)), **values}
        exact = {name: value for name, value in values.items() if isinstance(value, fmpq)}
        left = TRUE if len(exact) == len(values) else specialise(domain, {n: Scalar.of(v) for n, v in exact.items()})
        return _shared(plane, tuple(exact.items()), tuple((n, float(ball(v))) for n, v in values.items()), left)

    @staticmethod
    def rough(plane: Plane, values: Mapping[str, fmpq]) -> Sample:
        return Sample(plane, dict(values), {name: float(value) for name, value in values.items()}, TRUE)

    @cached_property
    def _images(self) -> dict[str, Scalar]:
        return {name: Scalar.of(value) for name, value in self.exact.items()}

    def holds(self, formula: Formula) -> bool:
        """True if a short search proves it here."""
        if formula in (TRUE, FALSE):
            return formula == TRUE
        if isinstance(formula, Junction):
            return (all if formula.every else any)(map(self.holds, formula.parts))
        if formula not in self._truths:
            self._truths[formula] = self._decided(formula)
        return self._truths[formula]

    def _decided(self, formula: Formula) -> bool:
        return not self.belies(formula) and _is_empty(self.left & ~specialise(formula, self._images))

    def belies(self, formula: Formula, probes: int = _PROBES) -> bool:
        """Whether floating point alone shows it to be false."""
        if isinstance(formula, Junction):
            return (any if formula.every else all)(self.belies(part, probes) for part in formula.parts)
        if isinstance(formula, Atom):
            return self.contains(~formula, (0.0, 0.0), _MARGIN)
        assert isinstance(formula, Count)
        if formula.reached or formula.threshold > 1 or formula.loci[0].bound != self.plane.names:
            return False
        return any(self.contains(formula.loci[0].body, place, _MARGIN) for place in _SPREAD[:probes])

    def value(self, term: Poly | Scalar, place: Place = (0.0, 0.0)) -> float:
        if isinstance(term, Scalar):
            return quotient(self.value(term.numerator, place), self.value(term.denominator, place))
        if term not in self._tables:
            known = with_roots(self.floats, term.degrees)
            self._tables[term] = [(i, j, evaluated(c, known)) for (i, j), c in _monomials(self.plane, term).items()]
        xs, ys = _powers(place[0]), _powers(place[1])
        return sum(c * xs[i] * ys[j] for i, j, c in self._tables[term] if i < _DEGREES > j)

    def contains(self, region: Formula, place: Place, margin: float = 0) -> bool:
        """With a margin, only if every sign is clear by that much."""
        if isinstance(region, Junction):
            return (all if region.every else any)(self.contains(part, place, margin) for part in region.parts)
        if not isinstance(region, Atom):
            return not margin
        value = prod(self.value(factor, place) for factor in region.factors)
        return abs(value) >= margin and bool(only((value > 0) - (value < 0)) & region.signs)

    def grid(self, region: Formula) -> list[Place]:
        """Points that seem to lie in the region, near and far, in an order that spreads them out."""
        if region not in self._grids:
            self._grids[region] = [place for place in _SPREAD if self.contains(region, place)]
        return self._grids[region]

    def sign(self, term: Scalar, region: Formula) -> int | None:
        """The one sign that the term seems to have in the region, 0 if it seems to vanish, and None if it has both."""
        return one_sign(self.value(term, place) for place in self.grid(region))


@lru_cache(maxsize=64)
def _shared(
    plane: Plane, exact: tuple[tuple[str, fmpq], ...], floats: tuple[tuple[str, float], ...], left: Formula
) -> Sample:
    """The search comes back to the same points with more effort, and then need not evaluate anything twice."""
    return Sample(plane, dict(exact), dict(floats), left)


def one_sign(values: Iterable[float]) -> int | None:
    found = 0
    for value in values:
        side = (value > 1e-11) - (value < -1e-11)
        if side * found < 0:
            return None
        found = found or side
    return found
