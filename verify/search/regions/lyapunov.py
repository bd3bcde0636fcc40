"""The usual Lyapunov functions, each up to sign: energies, Volterra's and Harrison's integrals, quadratic forms."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from verify.algebra.formula import Formula
from verify.algebra.matrix import Vector, total
from verify.algebra.polynomial import ZERO, Poly
from verify.algebra.scalar import Scalar
from verify.dynamics.regions.plane import Plane
from verify.search.regions.landmarks import biomasses, centres, moving_factors, place
from verify.search.regions.trial import Trial

NOTHING = Scalar(ZERO)


@dataclass(frozen=True)
class Candidate:
    """The function plus the integral of each slope along its own coordinate."""

    function: Scalar
    slopes: tuple[Scalar, Scalar] = (NOTHING, NOTHING)

    def __mul__(self, factor: int) -> Candidate:
        return Candidate(self.function * factor, (self.slopes[0] * factor, self.slopes[1] * factor))

    def rate(self, plane: Plane) -> Scalar:
        parts = (slope * Scalar(side) for slope, side in zip(self.slopes, plane.field, strict=True))
        return plane.rate(self.function) + total(parts)

    def integrated(self, plane: Plane) -> tuple[Scalar, list[tuple[Poly, Scalar]]] | None:
        """As A - sum of c*log(z) over the coordinates z, if it has that form."""
        function, logarithms = self.function, []
        for slope, name, z in zip(self.slopes, plane.names, plane.coordinates, strict=True):
            cleared = slope * Scalar(z)
            if plane.moves(cleared.denominator):
                return None
            pole, *rest = (Scalar(c, cleared.denominator) for c in cleared.numerator.coefficients(name))
            function += total(c * Scalar(z**k) / k for k, c in enumerate(rest, 1))
            logarithms += [(z, -pole)] if pole else []
        return function, logarithms


def integral(value: Scalar, name: str) -> Scalar:
    """Of a polynomial in the variable, from 0."""
    z = Poly.variable(name)
    return total(Scalar(c * z**k, value.denominator * k) for k, c in enumerate(value.numerator.coefficients(name), 1))


def candidates(trial: Trial, region: Formula) -> Iterator[Candidate]:
    plane, (x, y) = trial.plane, map(Scalar, trial.plane.coordinates)
    if hint := trial.hint("lyapunov"):
        yield Candidate(hint)
    yield from map(Candidate, (x, y, x + y, x - y, x * x + y * y))
    # A total that obeys a law of its own tends to an invariant line.
    for rate in (plane.rate(y + x * weight).numerator for weight in biomasses(plane)):
        lines = (f for f in moving_factors(plane, rate) if plane.degree(f) == 1 and f.degrees.keys() >= {*plane.names})
        yield from (Candidate(Scalar(line * line)) for line in lines if plane.cofactor(line) is not None)
    for point in dict.fromkeys([*centres(trial, region), (NOTHING, NOTHING)]):
        for family in (_energy, _separable, _quadratic):
            with suppress(ZeroDivisionError):
                yield from family(plane, point)
    if not plane.moves(plane.scale) and plane.gradient(plane.field[0])[1] == plane.gradient(plane.field[1])[0]:
        on_axis = Scalar(plane.field[1]).substitute({plane.names[0]: NOTHING})
        yield Candidate(integral(Scalar(plane.field[0]), plane.names[0]) + integral(on_axis, plane.names[1]))


def _sides(plane: Plane) -> tuple[Scalar, Scalar]:
    return Scalar(plane.field[0], plane.scale), Scalar(plane.field[1], plane.scale)


def _energy(plane: Plane, point: Vector) -> Iterator[Candidate]:
    """The Hamiltonian of the part of the field that turns about the point."""
    (f, g), (x, y) = _sides(plane), plane.names
    for sign in (-1, 1):
        yield Candidate(NOTHING, (g.substitute({y: point[1]}) * sign, f.substitute({x: point[0]})))


def _separable(plane: Plane, point: Vector) -> Iterator[Candidate]:
    """Slopes that start as (x - x*) and as (y - y*)*J12/J21, so that the mixed terms of V' cancel, or add up."""
    (f, g), (x, y) = _sides(plane), plane.names
    ratio = place(plane, f.derivative(y), point) / place(plane, g.derivative(x), point)
    across = _slopes(x, point[0], g.substitute({y: point[1]}) * ratio, f.derivative(y).substitute({y: point[1]}), 1)
    down = _slopes(y, point[1], f.substitute({x: point[0]}), g.derivative(x).substitute({x: point[0]}), ratio)
    for u, v, sign in product(across, down, (-1, 1)):
        yield Candidate(NOTHING, (u, v * sign))


def _slopes(name: str, value: Scalar, top: Scalar, bottom: Scalar, scale: Scalar | int) -> list[Scalar]:
    z = Scalar.variable(name)
    volterra = [(z - value) * value / z * scale] if value else []
    return list(dict.fromkeys([*volterra, *([top / bottom] if bottom else []), (z - value) * scale]))


def _quadratic(plane: Plane, point: Vector) -> Iterator[Candidate]:
    """Its rate under the linear part is a multiple of the squared distance from the point."""
    (a, b), (c, d) = ([place(plane, side.derivative(name), point) for name in plane.names] for side in _sides(plane))
    u, v = (Scalar(z) - value for z, value in zip(plane.coordinates, point, strict=True))
    yield Candidate(u * u + v * v)
    yield Candidate((a * d - b * c) * (u * u + v * v) + (d * u - b * v) ** 2 + (c * u - a * v) ** 2)


def falling(trial: Trial, region: Formula) -> Iterator[tuple[Candidate, Scalar]]:
    """The candidates, with a sign, whose rates seem never to be positive in the region at some sample."""
    for candidate in dict.fromkeys(candidates(trial, region)):
        rate = candidate.rate(trial.plane)
        signs = {sample.sign(rate, region) for sample in trial.samples} - {None}
        for sign in (1, -1):
            if -sign in signs or signs == {0}:
                yield candidate * sign, rate * sign
