"""Evidence for limit cycles."""

from collections.abc import Iterator
from contextlib import suppress
from math import ldexp

from flint import arb, fmpq

from verify.dynamics.flow import Field, FlowError
from verify.dynamics.flow.balls import near, require, working_precision
from verify.dynamics.flow.cycles import newton
from verify.dynamics.flow.lohner import Bundle
from verify.dynamics.flow.section import Section, cross_section
from verify.search.orbits.floats import Flow, unit
from verify.search.orbits.returns import Candidate, Ray
from verify.search.orbits.stepping import Method, dyadic, exact, march, written, written_steps

METHODS = (Method(128, 16, 46), Method(192, 26, 90), Method(320, 40, 170))
DIRECTIONS = (1 + 0j, 1j, -1 + 0j)


def locate_cycles(field: Field, centre: complex) -> Iterator[Candidate]:
    """Cycles round a point. Each crosses every ray, so another is tried only if the last was hard to read."""
    flow = Flow(field)
    for direction in DIRECTIONS:
        ray, found = Ray(flow, centre, direction), False
        for candidate in ray.candidates():
            found = True
            yield candidate
        if found or ray.is_clear:
            return


def certify_cycle(field: Field, candidate: Candidate, level: int = 0) -> dict[str, object] | None:
    """Evidence for one cycle, by the first of the methods from `level` on that is accurate enough."""
    field = field if candidate.stable else field.reversed()
    across = exact(unit(Flow(field).velocity(candidate.start)) * 1j, 8)
    section, period = Section(exact(candidate.start), across), dyadic(candidate.period)
    for rank, method in enumerate(METHODS):
        with working_precision(method.precision):
            try:
                # A lone orbit suffers no wrapping, and its Newton step doubles the digits of the start.
                if rank or level:
                    section, period, _ = _improve(field, section, fmpq(0), period, method, candidate.size)
                if rank < level:
                    continue
                radius = dyadic(ldexp(candidate.size, -2 * method.bits // 3), 1)
                better, time, steps = _improve(field, section, radius, period, method, candidate.size)
            except FlowError:
                continue
        if steps is None:
            section, period = better, time
            continue
        return _written(candidate, method, section, radius, steps)
    return None


def isolate_cycle(field: Field, candidate: Candidate, section: Section) -> tuple[fmpq, dict[str, object]]:
    """As wide a radius as can be had within which the cycle is the only one, and its evidence."""
    field, method = field if candidate.stable else field.reversed(), METHODS[0]
    for places in range(7, 30, 2):
        radius = dyadic(ldexp(candidate.size, -places), 1)
        with suppress(FlowError), working_precision(method.precision):
            if steps := _improve(field, section, radius, dyadic(candidate.period), method, candidate.size)[2]:
                return radius, _written(candidate, method, section, radius, steps)
    raise FlowError("the cycle cannot be certified")


def _written(
    candidate: Candidate, method: Method, section: Section, radius: fmpq, steps: list[fmpq]
) -> dict[str, object]:
    return {
        **method.header,
        "time": "forward" if candidate.stable else "backward",
        "section": {"point": written(section.point), "direction": written(section.direction)},
        "radius": str(radius),
        "steps": written_steps(steps),
        "inside": written(exact(candidate.inside, 30)),
    }


def _improve(
    field: Field, section: Section, radius: fmpq, period: fmpq, method: Method, size: float
) -> tuple[Section, fmpq, list[fmpq] | None]:
    """The section and period after a Newton step; and the time steps, if they prove a cycle within the radius."""
    bundle, steps = march(field, Bundle.start(section.point, section.direction, radius), period, method, size)
    crossing = cross_section(field, bundle, section)
    fixed, _ = newton(field, section, radius, bundle, crossing)
    require(abs(fixed) < size / 64, "the Newton step is too long")
    shift = near(fixed)
    period += near(crossing.delay.at(arb(shift), arb(0)))
    moved = Section(section.at(shift), section.direction)
    return moved, period, steps if abs(fixed) < arb(radius) else None
