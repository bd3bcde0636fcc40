"""Many rough samples of the domain, and the thin strips beside Hopf surfaces that they would miss."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import sqrt

from flint import fmpq

from verify.algebra.formula import NULL, Atom, Count, Formula, conjunction, members, subformulas
from verify.algebra.matrix import Vector
from verify.algebra.polynomial import Poly
from verify.dynamics.regions.plane import Plane
from verify.search.regions.samples import Sample, seems_true, with_roots

Values = dict[str, fmpq]

_FACTORS = [fmpq(p, q) for p, q in ((1, 8), (1, 3), (2, 3), (9, 10), (10, 9), (3, 2), (3, 1), (8, 1))]
_RANGE, _GREATEST = 200, 12  # values keep between 1/_RANGE and _GREATEST in size, where orbits are not stiff
_GAP = fmpq(1, 50)
_REACH = (fmpq(1, 4), fmpq(4), fmpq(1, 64))
_PLAIN = (fmpq(1), fmpq(1, 2), fmpq(1, 4), fmpq(1, 10))


def rounded(value: fmpq, digits: int = 2) -> fmpq:
    scale = fmpq(1)
    while value and abs(value) * scale < 10 ** (digits - 1):
        scale *= 10
    return fmpq((value * scale + fmpq(1, 2)).floor()) / scale


@dataclass(frozen=True)
class Walk:
    """A seeded random walk in the open part of the domain."""

    domain: Formula
    names: list[str]

    @staticmethod
    def of(domain: Formula, names: list[str], pinned: Mapping[str, object]) -> Walk | None:
        """None if the domain has a quantifier, or an equation that does not merely pin a name."""
        parts = [part for part in members(domain) if pinned.keys().isdisjoint(part.variables)]
        is_thin = any(isinstance(part, Atom) and part.signs == NULL for part in parts)
        has_count = any(isinstance(part, Count) for part in subformulas(conjunction(parts)))
        return None if is_thin or has_count or not names else Walk(conjunction(parts), names)

    def admits(self, values: Values) -> bool:
        floats = {name: float(value) for name, value in values.items()}
        return seems_true(self.domain, with_roots(floats, self.domain.variables))

    def points(self, start: Values, number: int) -> Iterator[Values]:
        chance, here = random.Random(0), start
        for _ in range(number):
            for name in [*self.names] * 2:
                value = rounded((here[name] or fmpq(1, 10)) * chance.choice(_FACTORS) * chance.choice((1, 1, 1, -1)))
                if 1 < abs(value) * _RANGE < _RANGE * _GREATEST and self.admits(moved := {**here, name: value}):
                    here = moved
            yield here

    def near_hopf(self, plane: Plane, point: Vector, start: Values, number: int) -> Iterator[Values]:
        """Points where the equilibrium is a sink, close to a subcritical Hopf bifurcation."""
        for inside, name in ((values, name) for values in self.points(start, number) for name in self.names):
            if found := self._beside(plane, point, inside, name):
                # Parameters of one size keep the cycle's period short, and make a better witness.
                for other in (other for other in self.names * 2 if other != name):
                    tries = (self._beside(plane, point, found | {other: value}, name) for value in _PLAIN)
                    found = next(filter(None, tries), found)
                yield found

    def _beside(self, plane: Plane, point: Vector, values: Values, name: str) -> Values | None:
        """Such a point, with only this parameter changed."""

        def trace(value: fmpq) -> float:
            sample = Sample.rough(plane, values | {name: value})
            place = sample.value(point[0]), sample.value(point[1])
            return sample.value(plane.divergence, place) * sample.value(plane.scale, place)

        low = values[name]
        if not trace(low) < 0 or not (high := next((low * k for k in _REACH if trace(low * k) > 0), None)):
            return None
        for _ in range(12):
            middle = (low + high) / 2
            low, high = (middle, high) if trace(middle) < 0 else (low, middle)
        beside = values | {name: rounded(low + (abs(low) if low > high else -abs(low)) * _GAP, 3)}
        if not trace(low) > trace(values[name]) / 20:  # the sign changed at a pole
            return None
        hopf = values | {name: low}
        return (
            beside if self.admits(beside) and self.admits(hopf) and _repels(Sample.rough(plane, hopf), point) else None
        )


def _repels(sample: Sample, point: Vector) -> bool:
    """Whether the first Lyapunov coefficient seems to be positive, by Kuznetsov's formula in the plane."""
    plane, place = sample.plane, (sample.value(point[0]), sample.value(point[1]))

    def derivative(poly: Poly, directions: Sequence[tuple[complex, complex]]) -> complex:
        if not directions:
            return sample.value(poly, place)
        slopes = zip(plane.gradient(poly), directions[0], strict=True)
        return sum((step * derivative(slope, directions[1:]) for slope, step in slopes), 0j)

    (a, b), (c, d) = ([sample.value(slope, place) for slope in plane.gradient(side)] for side in plane.field)
    if not (a * d - b * c > 0 and b):
        return False
    omega = sqrt(a * d - b * c)
    q, adjoint = (complex(b), complex(-a, omega)), (complex(-d, omega), complex(b))
    conjugate, norm = (q[0].conjugate(), q[1].conjugate()), adjoint[0] * q[0] + adjoint[1] * q[1]
    g20, g11, g21 = (
        sum(weight * derivative(side, directions) for weight, side in zip(adjoint, plane.field, strict=True)) / norm
        for directions in ([q, q], [q, conjugate], [q, q, conjugate])
    )
    return (1j * g20 * g11 + omega * g21).real * sample.value(plane.scale, place) > 0
