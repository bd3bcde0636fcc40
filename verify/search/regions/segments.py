"""Follows orbits in floating point until one settles at a sink that is not the goal, and validates it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from flint import fmpq

from verify.algebra.polynomial import Poly
from verify.dynamics.flow import Field, FlowError
from verify.dynamics.flow.balls import working_precision
from verify.dynamics.flow.lohner import Bundle
from verify.dynamics.orbits.numeric import Instance
from verify.dynamics.regions.strays import goal, sinks
from verify.search.orbits.floats import Flow, State, length
from verify.search.orbits.stepping import Method, dyadic, exact, march, written_steps
from verify.search.orbits.stepping import written as written_numbers
from verify.search.regions.trial import Proof, Trial

_METHOD = Method(precision=64, order=10, bits=30)
_STARTS, _STEPS = (12, 40, 120), 300
_RADIUS = fmpq(1, 128)


def offers(trial: Trial) -> Iterator[Proof]:
    question, sample = trial.question, trial.samples[0]
    if (instance := Instance.of(question.context)) is None:
        return
    if trial.holds(trial.plane.nowhere(sinks(trial.plane) & ~goal(question))):
        return
    flow = Flow(instance.field)
    for place in sample.grid(question.start)[: _STARTS[trial.request.effort]]:
        with suppress(FlowError, ArithmeticError):
            start = complex(*map(float, exact(complex(*place), 10)))
            states, end = _followed(instance.field, start)
            if end is not None and not _is_goal(trial, end):
                radius = float(_RADIUS) * max(length(end), 1)
                time = next((s.time for s in states if length(s.point - end) < radius / 16), None)
                if time:
                    orbit = _validated(instance.field, start, time)
                    yield {"by": "held", "within": [[str(_ellipse(trial, flow, end, radius)), "<="]], "orbit": orbit}
                    return


@lru_cache(maxsize=128)
def _followed(field: Field, start: complex) -> tuple[list[State], complex | None]:
    """An orbit, and the sink that it seems to tend to."""
    flow = Flow(field)
    states = list(islice(flow.orbit(start, start - 1 - length(start), 1e-6), _STEPS))
    return states, _sink_near(flow, states[-1].point) if states else None


def _is_goal(trial: Trial, point: complex) -> bool:
    sample, own = trial.samples[0], trial.question.point.entries
    if own:
        return length(point - complex(*map(sample.value, own))) < 1e-4
    return sample.contains(goal(trial.question), (point.real, point.imag))


def _sink_near(flow: Flow, point: complex) -> complex | None:
    """By Newton's method."""
    for _ in range(8):
        (first, second), value = flow.jacobian(point), flow.velocity(point)
        det = first.real * second.imag - first.imag * second.real
        step = complex(
            value.real * second.imag - value.imag * second.real, first.real * value.imag - first.imag * value.real
        )
        point -= step / det
    return point if length(flow.velocity(point)) < 1e-10 and det > 0 > first.real + second.imag else None


def _ellipse(trial: Trial, flow: Flow, centre: complex, radius: float) -> Poly:
    """Negative within a level of the linear part's Lyapunov function, no further than `radius` from the centre."""
    first, second = flow.jacobian(centre)
    a, c, b, d = (dyadic(entry, 12) for entry in (first.real, first.imag, second.real, second.imag))
    u, v = (z - value for z, value in zip(trial.plane.coordinates, exact(centre, 24), strict=True))
    form = u * u + v * v + ((u * d - v * b) ** 2 + (u * c - v * a) ** 2) / (a * d - b * c)
    return form - dyadic(radius * radius, 4)


@lru_cache(maxsize=8)
def _validated(field: Field, start: complex, time: float) -> Proof:
    with working_precision(_METHOD.precision):
        _, steps = march(field, Bundle.start(exact(start)), dyadic(time, 8), _METHOD, max(length(start), 1))
    return {**_METHOD.header, "start": written_numbers(exact(start)), "steps": written_steps(steps)}
