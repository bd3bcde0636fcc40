"""Cherkas functions: a hint, the energy of a Lienard equation, or the squared distance from an equilibrium."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.algebra.formula import Formula
from verify.algebra.polynomial import Poly, factorise
from verify.algebra.scalar import Scalar
from verify.dynamics.regions.acyclic import weighted_divergence
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.shapes import hull
from verify.search.regions.dulac import written_powers
from verify.search.regions.landmarks import centres, moving_factors
from verify.search.regions.lyapunov import NOTHING, integral
from verify.search.regions.trial import Proof, Trial, written


def offers(trial: Trial, region: Formula) -> Iterator[Proof]:
    plane, filled = trial.plane, hull(trial.plane, region)
    poles = [(f, Scalar.of(-k)) for f, k in factorise(plane.scale)[1] if plane.moves(f)]
    divergence = weighted_divergence(plane, poles, NOTHING)
    for function in _functions(trial, filled):
        for s in (Scalar.of(-k) / 6 for k in (12, 6, 3, 2, 4, -6, -12)):
            proof = {"by": "dulac", "powers": written_powers(poles), "cherkas": [str(function), written(s)], "order": 3}
            rate = Scalar(plane.lie(function)) + s * Scalar(function) * divergence
            signs = {sample.sign(rate, filled) for sample in trial.samples}
            yield from (proof | {"sign": sign} for sign in (-1, 1) if sign in signs)


def _functions(trial: Trial, region: Formula) -> Iterator[Poly]:
    plane = trial.plane
    if hint := trial.hint("cherkas"):
        yield hint.numerator
    for axis in (0, 1):
        with suppress(ZeroDivisionError):
            yield from _lienard(plane, axis)
    for point in centres(trial, region):
        u, v = (Scalar(z) - value for z, value in zip(plane.coordinates, point, strict=True))
        yield (u * u + v * v).numerator


def _lienard(plane: Plane, axis: int) -> Iterator[Poly]:
    """If x'' + f(x)*x' + g(x) = 0: the level of the energy that passes through the zeros of the damping f."""
    own, other = plane.names[axis], plane.names[1 - axis]
    speed, damping = Scalar(plane.field[axis], plane.scale), Scalar(-plane.divergence, plane.scale)
    force = -(plane.rate(speed) / Scalar(plane.scale) + damping * speed)
    if plane.moves(plane.scale) or other in force.support | damping.support:
        return
    potential = integral(force, own) * 2
    for factor in moving_factors(plane, damping.numerator):
        remainder, steps = potential.numerator.pseudo_remainder(factor, own)
        if not plane.moves(remainder):
            level = Scalar(remainder, potential.denominator * factor.coefficients(own)[-1] ** steps)
            yield (speed * speed + potential - level).numerator
