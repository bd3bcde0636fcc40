"""What can be read off the field by factoring: its equilibria, invariant curves and carrying capacities."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from verify.algebra.formula import Formula
from verify.algebra.matrix import Vector
from verify.algebra.polynomial import Poly, factors_of
from verify.algebra.scalar import Scalar
from verify.dynamics.regions.plane import Plane
from verify.search.regions.trial import Trial


def moving_factors(plane: Plane, *polys: Poly) -> list[Poly]:
    return list(dict.fromkeys(f for poly in polys if poly for f in factors_of(poly) if plane.moves(f)))


def linear_roots(poly: Poly, name: str) -> list[Scalar]:
    factors = [factor.coefficients(name) for factor in factors_of(poly) if factor.degree(name) == 1] if poly else []
    return [Scalar(-low, high) for low, high in factors]


def place(plane: Plane, value: Scalar | Poly, point: Vector) -> Scalar:
    return Scalar.of(value).substitute(dict(zip(plane.names, point, strict=True)))


@lru_cache(maxsize=32)
def equilibria(plane: Plane) -> list[Vector]:
    """Those that are rational in the parameters, and lie on a nullcline that is a graph."""
    found: dict[Vector, None] = {}
    for own, other in (plane.field, plane.field[::-1]):
        for first, second in (plane.names, plane.names[::-1]):
            for graph in linear_roots(own, first):
                for value in linear_roots(Scalar(other).substitute({first: graph}).numerator, second):
                    with suppress(ZeroDivisionError):
                        values = {first: graph.substitute({second: value}), second: value}
                        found[values[plane.names[0]], values[plane.names[1]]] = None
    return list(found)


def centres(trial: Trial, region: Formula) -> Iterator[Vector]:
    """The predicate's own point, and the equilibria that are no saddles and seem to lie in the region."""
    own = [trial.question.point.entries] if trial.question.point.entries else []
    for point in dict.fromkeys([*own, *equilibria(trial.plane)]):
        for sample in trial.samples:
            where = sample.value(point[0]), sample.value(point[1])
            if point in own or (sample.contains(region, where) and sample.value(trial.plane.determinant, where) >= 0):
                yield point
                break


def lienard_forms(plane: Plane) -> Iterator[tuple[str, Scalar, Scalar, Scalar]]:
    """Each coordinate x that obeys x'' + f(x)*x' + g(x) = 0, with x', f and g."""
    for own, other, side in zip(plane.names, plane.names[::-1], plane.field, strict=True):
        speed, damping = Scalar(side, plane.scale), Scalar(-plane.divergence, plane.scale)
        force = -(plane.rate(speed) / Scalar(plane.scale) + damping * speed)
        if not plane.moves(plane.scale) and other not in force.support | damping.support:
            yield own, speed, damping, force


def biomasses(plane: Plane) -> list[Scalar]:
    """The weights w for which a term of the interaction cancels in the rate of y + w*x; and 1."""
    first, second = map(plane.monomials, plane.field)
    shared = sorted(first.keys() & second.keys(), key=lambda powers: (-min(powers), -sum(powers), powers))
    return list(dict.fromkeys([*(Scalar(-second[m], first[m]) for m in shared[:4]), Scalar.of(1)]))


def capacities(plane: Plane, axis: int) -> list[Scalar]:
    """The values of a coordinate at which it rests, while the other is zero or whatever the other is."""
    own, other = plane.names[axis], plane.names[1 - axis]
    rows = [row for row in plane.field[axis].coefficients(other) if row]
    return list(dict.fromkeys(root for row in rows[:1] for root in linear_roots(row, own)))


def ceilings(plane: Plane) -> list[Poly]:
    """Guesses p such that p <= 0 on every compact invariant set, up to sign."""
    values = [(z, c) for axis, z in enumerate(plane.coordinates) for c in capacities(plane, axis) if c]
    return [(Scalar(z) - c).numerator for z, c in values]
