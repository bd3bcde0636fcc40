"""Cherkas functions: a hint, the energy of a Lienard equation, or the squared distance from an equilibrium."""

from __future__ import annotations

from collections.abc import Iterator

from verify.algebra.formula import Formula
from verify.algebra.polynomial import Poly, factorise
from verify.algebra.scalar import Scalar
from verify.dynamics.regions.acyclic import weighted_divergence
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.shapes import hull
from verify.search.regions.dulac import written_powers
from verify.search.regions.landmarks import centres, lienard_forms, moving_factors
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
    yield from _energies(plane)
    for point in centres(trial, region):
        u, v = (Scalar(z) - value for z, value in zip(plane.coordinates, point, strict=True))
        yield (u * u + v * v).numerator


def _energies(plane: Plane) -> Iterator[Poly]:
    """For a Lienard equation: the level of the energy that passes through the zeros of the damping."""
    for own, speed, damping, force in lienard_forms(plane):
        potential = integral(force, own) * 2
        for factor in moving_factors(plane, damping.numerator):
            remainder, steps = potential.numerator.pseudo_remainder(factor, own)
            if not plane.moves(remainder):
                level = Scalar(remainder, potential.denominator * factor.coefficients(own)[-1] ** steps)
                yield (speed * speed + potential - level).numerator
