"""Finds the steps that bound the orbits of a trap: coordinate by coordinate, or by one proper function."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from verify.algebra.formula import Formula
from verify.algebra.polynomial import ONE, Poly
from verify.algebra.scalar import Scalar
from verify.dynamics.regions.bounded import Ceilings, grows
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.shapes import sides
from verify.search.regions import dulac, lyapunov
from verify.search.regions.landmarks import biomasses, lienard_forms, linear_roots
from verify.search.regions.trial import Proof, Trial, written

_MAX_STEPS = 12


def find(trial: Trial, region: Formula) -> list[Proof] | None:
    if (steps := _stepwise(trial, region)) is not None:
        return steps
    options = chain(_proper(trial, region), _damped(trial.plane))
    return next(([step] for step in options if _holds(trial, region, [], step)), None)


def _holds(trial: Trial, region: Formula, known: list[Scalar], step: Proof) -> bool:
    return trial.passes(lambda reader: Ceilings(reader, region, [*known]).step(step))


def _stepwise(trial: Trial, region: Formula) -> list[Proof] | None:
    steps: list[tuple[Scalar, Proof]] = []
    while missing := Ceilings(trial.reader(), region, known := [function for function, _ in steps]).missing:
        options = chain(_direct(trial, region, missing, known), _auxiliary(trial.plane, missing))
        for function, step in options if len(steps) < _MAX_STEPS else ():
            step = {**step, "function": written(function)}
            if function not in known and _holds(trial, region, known, step):
                steps.append((function, step))
                break
        else:
            return None
    return [step for _, step in steps]


def _tails(function: Scalar, axis: int) -> Iterator[tuple[Scalar, Proof]]:
    yield from ((function, {"by": "tail", "axis": axis, "invert": invert}) for invert in (False, True))


def _direct(
    trial: Trial, region: Formula, missing: list[Scalar], known: list[Scalar]
) -> Iterator[tuple[Scalar, Proof]]:
    plane = trial.plane
    for function in missing:
        (name,) = function.names
        slope = function.derivative(name)
        # Where a side of the region meets the axis: for a box or a triangle, that is as far as the region goes.
        on_axis = {other: 0 for other in plane.names if other != name}
        for side, _ in sides(plane, region):
            for root in linear_roots(side.at(on_axis), name):  # type: ignore[arg-type]
                yield function, {"by": "level", "level": written(root * slope)}
        for position, other in enumerate(known):
            if name in other.support and not plane.moves(weight := other.derivative(name)):
                yield function, {"by": "below", "known": position, "factor": written(slope / weight)}
        yield from _tails(function, plane.names.index(name))


def _auxiliary(plane: Plane, missing: list[Scalar]) -> Iterator[tuple[Scalar, Proof]]:
    """Sums in which the interaction cancels, such as total biomass; then reciprocals, which keep off an axis."""
    x, y = map(Scalar, plane.coordinates)
    for weight in biomasses(plane):
        for axis, function in ((1, y + x * weight), (0, x + y / weight)):
            yield from _tails(function, axis) if (x, y)[axis] in missing else ()
    for axis, z in enumerate((x, y)):
        yield from _tails(Scalar(ONE) / z, axis)


def _weights(trial: Trial, region: Formula, poly: Poly) -> list[int] | None:
    """Weights that give the highest pure powers of the two coordinates one degree, if the polynomial then grows."""
    powers = trial.plane.monomials(poly)
    across, down = (max((m[i] for m in powers if not m[1 - i]), default=0) for i in (0, 1))
    weights = [1, 1] if across == down else [down, across]
    seems = all(sample.value(poly, at) > 0 for sample in trial.samples for at in _far(sample.grid(region)))
    return weights if seems and trial.passes(lambda _: grows(trial.plane, region, poly, weights)) else None


def _far(places: list[tuple[float, float]]) -> list[tuple[float, float]]:
    return [(x * 1e4, y * 1e4) for x, y in places if max(abs(x), abs(y)) > 100]


def _proper(trial: Trial, region: Formula) -> Iterator[Proof]:
    plane = trial.plane
    for side, _ in sides(plane, region):
        if weights := _weights(trial, region, -side):
            yield {"by": "proper", "function": str(-side), "weights": weights, "level": "0"}
    for candidate in dict.fromkeys(lyapunov.candidates(trial, region)):
        if (form := candidate.integrated(plane)) is None or plane.moves(form[0].denominator):
            continue
        function, logarithms = form
        # The evidence takes a polynomial, so the function is scaled by its denominator, with either sign.
        for scale in (Scalar(function.denominator), Scalar(-function.denominator)):
            poly = (function * scale).numerator
            if weights := _weights(trial, region, poly):
                step: Proof = {"by": "proper", "function": str(poly), "weights": weights}
                if any(sample.sign(candidate.rate(plane) * scale, region) in (0, -1) for sample in trial.samples):
                    yield step | {"logarithms": dulac.written_powers([(p, c * scale) for p, c in logarithms])}
                if not logarithms and (decay := _weights(trial, region, -plane.lie(poly))):
                    yield step | {"decay": decay}


def _damped(plane: Plane) -> Iterator[Proof]:
    """For a Lienard equation, with H = ∫f - x: (x' + H)^2/2 + ∫(g + H) has the rate -x'^2 - g*H."""
    for own, speed, damping, force in lienard_forms(plane):
        shift = lyapunov.integral(damping - 1, own)
        function = (speed + shift) ** 2 / 2 + lyapunov.integral(force + shift, own)
        square = {"square": 1 - plane.names.index(own)}
        for poly in (function.numerator, -function.numerator):
            yield {"by": "proper", "function": str(poly), "weights": square, "decay": square}
