"""The characteristic orbits of a polynomial field at the origin, those that reach it with a limiting direction.

The first quadrant is blown up along all edges of the field's Newton polygon at once (Bruno; Brunella and Miari). Each
edge becomes a piece of the divisor, and each vertex a corner, at which the field has an eigenvalue that is not zero.
A singular point inside a piece is blown up again, unless it has such an eigenvalue too.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from verify.algebra.formula import FALSE, NEGATIVE, NONZERO, NULL, POSITIVE, TRUE, Formula, conjunction, disjunction
from verify.algebra.matrix import Vector, total
from verify.algebra.polynomial import factors_of
from verify.algebra.scalar import Scalar, exists
from verify.dynamics.degenerate.cases import Case
from verify.dynamics.degenerate.manifold import CentreManifold
from verify.dynamics.degenerate.newton import Pair, Piece, Polygon, monomials, reflected
from verify.dynamics.focus.germ import Germ

MAX_DEPTH = 6
_ZERO, _ONE = Scalar.of(0), Scalar.of(1)


@dataclass(frozen=True)
class Orbits:
    """For each value of the bound variables at which `where` holds: one orbit if `single`, else a fan of them."""

    outward: Formula
    single: Formula
    tangent: Vector = (_ONE, _ZERO)  # of a single orbit
    where: Formula = TRUE
    bound: tuple[str, ...] = ()

    def some(self, condition: Formula) -> Formula:
        return exists(self.bound, self.where & condition)


@dataclass(frozen=True)
class Portrait:
    """Characteristic orbits, and whether a curve of equilibria ends at the origin. Where `complete`, that is all."""

    orbits: tuple[Orbits, ...] = ()
    rests: bool = False
    complete: Formula = TRUE

    def __add__(self, other: Portrait) -> Portrait:
        return Portrait(self.orbits + other.orbits, self.rests or other.rests, self.complete & other.complete)

    @property
    def leaving(self) -> Formula:
        return disjunction(each.some(each.outward) for each in self.orbits)

    @property
    def arriving(self) -> Formula:
        return disjunction(each.some(~each.outward) for each in self.orbits)

    @property
    def collects(self) -> Formula:
        """A fan of orbits arrives."""
        return disjunction(each.some(~each.outward & ~each.single) for each in self.orbits)

    @property
    def isolated(self) -> Formula:
        return FALSE if self.rests else self.complete


class Field(NamedTuple):
    """Two polynomials in the two variables `names`."""

    rates: Vector
    names: tuple[str, ...]

    def facing(self, piece: Piece, time: int = 1) -> Field:
        """With this quadrant as the first, or this half-axis as the positive x-axis; reversed if `time` is -1."""
        signs = (piece[0] or 1, piece[1] or 1)
        rates = tuple(reflected(r, self.names, signs) * (s * time) for r, s in zip(self.rates, signs, strict=True))
        return Field(rates, self.names) if piece[0] else Field(rates[::-1], self.names[::-1])


def logarithmic(field: Field) -> dict[Pair, Vector]:
    """The terms of x y (x'/x, y'/y). A monomial change of coordinates acts linearly on exponents and coefficients."""
    first, second = (monomials(rate, field.names) for rate in field.rates)
    points = sorted({(i, j + 1) for i, j in first} | {(i + 1, j) for i, j in second})
    return {(i, j): (first.get((i, j - 1), _ZERO), second.get((i - 1, j), _ZERO)) for i, j in points}


def half_axis(case: Case, field: Field) -> tuple[int, Portrait]:
    """On the positive x-axis: the sign of y', and if that is 0 the orbit or the equilibria that lie in the axis."""
    along, across = ([c for (_, j), c in monomials(rate, field.names).items() if j == 0] for rate in field.rates)
    if crossing := case.first_sign(across):
        return crossing, Portrait()
    motion = case.first_sign(along)
    return 0, Portrait((Orbits(_truth(motion > 0), TRUE),)) if motion else Portrait(rests=True)


def quadrant(case: Case, field: Field, depth: int = 0) -> Portrait:
    """In the open first quadrant."""
    polygon = Polygon.of(case, logarithmic(Field(tuple(map(case.reduced, field.rates)), field.names)))
    found, normals = Portrait(rests=not polygon.vertices), polygon.normals
    for k, vertex in enumerate(polygon.vertices):
        # Both sides of a corner are invariant. It is a node if the motion along them has one sense.
        sense = _turn(case, polygon, vertex, normals[k])
        if sense and sense == -_turn(case, polygon, vertex, normals[k + 1]):
            found += Portrait((Orbits(_truth(sense > 0), FALSE),))
        if k:
            found += _edge(case, polygon, normals[k], field.names, depth)
    return found


def _turn(case: Case, polygon: Polygon, vertex: Pair, normal: Pair) -> int:
    """The sense of the motion along one side of a corner, close to it: 1 is anticlockwise."""
    return case.first_sign(g * normal[0] - f * normal[1] for _, (f, g) in polygon.face(vertex, normal))


def _edge(case: Case, polygon: Polygon, normal: Pair, names: tuple[str, ...], depth: int) -> Portrait:
    """In the chart x = t^p w^a, y = t^q w^b, with p b - q a = 1, the edge's piece of the divisor is t = 0, w > 0."""
    p, q = normal
    b = pow(p, -1, q) or 1
    a, (t, w) = (p * b - 1) // q, map(Scalar.variable, names)
    terms = {(p * i + q * j, a * i + b * j): pair for (i, j), pair in polygon.terms.items()}
    low = min(i for i, _ in terms)

    def charted(part: dict[Pair, Vector]) -> Vector:
        """t'/t and w'/w, from these terms, over a monomial."""
        least = min(j for _, j in part)
        monomial = {(i, j): Scalar(t.numerator ** (i - low) * w.numerator ** (j - least)) for i, j in part}
        f, g = (total(pair[k] * monomial[power] for power, pair in part.items() if pair[k]) for k in (0, 1))
        return f * b - g * a, g * p - f * q

    radial, angular = charted({power: pair for power, pair in terms.items() if power[0] == low})

    def tangent(ratio: Scalar) -> Vector:
        return (_ONE, ratio) if p == q else (_ONE, _ZERO) if p < q else (_ZERO, _ONE)

    singular, bound = w.has(POSITIVE) & angular.has(NULL), names[1:]
    single = _is_saddle(angular, radial, names[1])
    found = Portrait((Orbits(radial.has(POSITIVE), single, tangent(w), singular & radial.has(NONZERO), bound),))
    roots = list(_degenerate_points(case, radial, angular, names[1])) if depth < MAX_DEPTH else []
    for root in roots:
        rates = charted(terms)
        inner = _point(case, Germ((t * rates[0], w * rates[1]), names, (_ZERO, root)), depth)
        found += replace(inner, orbits=tuple(replace(each, tangent=tangent(root)) for each in inner.orbits))
    missed = singular & radial.has(NULL) & conjunction((w - root).has(NONZERO) for root in roots)
    return found + Portrait(complete=~exists(bound, missed))


def _is_saddle(angular: Scalar, radial: Scalar, name: str) -> Formula:
    """At a zero of the angular motion: its first non-zero derivative is of odd order, and opposes the radial one."""
    options, flat = [], TRUE
    for order in range(1, angular.numerator.degree(name) + 1):
        angular = angular.derivative(name)
        if order % 2:
            options.append(flat & (angular * radial).has(NEGATIVE))
        flat &= angular.has(NULL)
    return disjunction(options)


def _degenerate_points(case: Case, radial: Scalar, angular: Scalar, name: str) -> Iterator[Scalar]:
    """Distinct positive common zeros: those from linear factors, and from common quadratic ones."""
    seen: list[Scalar] = []
    radial, angular = case.reduced(radial), case.reduced(angular)
    for factor in factors_of((angular or radial).numerator):
        if factor.degree(name) == 1 or (factor.degree(name) == 2 and radial.numerator.gcd(factor).degree(name)):
            for root in _roots(case, [Scalar(c) for c in factor.coefficients(name)]):
                is_common = case.vanishes(radial.substitute({name: root})) and case.sign(root) > 0
                if is_common and not any(case.vanishes(root - other) for other in seen):
                    seen.append(root)
                    yield root


def _roots(case: Case, coefficients: Sequence[Scalar]) -> list[Scalar]:
    if case.vanishes(coefficients[-1]):
        return []
    if len(coefficients) == 2:
        return [-coefficients[0] / coefficients[1]]
    c, b, a = coefficients
    discriminant = b * b - a * c * 4
    return [(discriminant.root(2) * s - b) / (a * 2) for s in (-1, 1)] if case.sign(discriminant) > 0 else []


def _point(case: Case, germ: Germ, depth: int) -> Portrait:
    """On the side t > 0 of a singular point of the divisor at which the radial eigenvalue is zero."""
    if across := case.sign(germ.jacobian()[1][1]):
        if (flow := CentreManifold(case, germ).flow(case)) is None:
            return Portrait(rests=True)
        motion = case.sign(flow.coefficient)
        return Portrait((Orbits(_truth(motion > 0), _truth(motion != across)),))
    shift = {germ.names[1]: Scalar.variable(germ.names[1]) + germ.base[1]}
    field = Field(tuple(rate.substitute(shift) for rate in germ.rates), germ.names)
    return sum((quadrant(case, field.facing((1, s)), depth + 1) for s in (1, -1)), half_axis(case, field)[1])


def _truth(fact: bool) -> Formula:
    return TRUE if fact else FALSE
