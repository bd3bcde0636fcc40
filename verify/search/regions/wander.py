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
_RANGE = 200
_GAPS = (fmpq(1, 32), fmpq(1, 256))


def rounded(value: fmpq, digits: int = 2) -> fmpq:
    scale = fmpq(1)
    while value and abs(value) * scale < 10 ** (digits - 1):
        scale *= 10
    return (value * scale).round() / scale


@dataclass(frozen=True)
class Walk:
    """A seeded random walk in the open part of the domain."""

    domain: Formula
    names: Sequence[str]

    @staticmethod
    def of(domain: Formula, names: Sequence[str], pinned: Mapping[str, object]) -> Walk | None:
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
                if 1 < abs(value) * _RANGE < _RANGE**2 and self.admits(moved := {**here, name: value}):
                    here = moved
            yield here

    def near_hopf(self, plane: Plane, point: Vector, start: Values, number: int) -> Iterator[Values]:
        """Points where the equilibrium is a sink, close to a subcritical Hopf bifurcation."""

        def trace(values: Values) -> float:
            sample = Sample.rough(plane, values)
            place = sample.value(point[0]), sample.value(point[1])
            return sample.value(plane.divergence, place) * sample.value(plane.scale, place)

        for inside in self.points(start, number):
            for name in self.names:
                ends = (inside | {name: inside[name] * factor} for factor in (fmpq(1, 4), 4, fmpq(1, 64)))
                if trace(inside) < 0 and (outside := next((end for end in ends if trace(end) > 0), None)):
                    low, high = inside[name], outside[name]
                    for _ in range(14):
                        middle = (low + high) / 2
                        low, high = (middle, high) if trace(inside | {name: middle}) < 0 else (low, middle)
                    if _repels(Sample.rough(plane, inside | {name: low}), point):
                        away = abs(low) if low > high else -abs(low)
                        beside = (inside | {name: rounded(low + away * gap, 4)} for gap in _GAPS)
                        yield from filter(self.admits, beside)
                    break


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
