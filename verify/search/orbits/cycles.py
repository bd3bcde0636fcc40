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

METHODS = (Method(128, 16, 46), Method(128, 22, 66), Method(192, 26, 90), Method(320, 40, 170))
PASSES = 3  # Newton steps with one method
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
    for method in METHODS[level:]:
        radius = least = dyadic(ldexp(candidate.size, -2 * method.bits // 3), 1)
        with suppress(FlowError), working_precision(method.precision):
            for _ in range(PASSES):
                fixed, period, steps = _newton(field, section, radius, period, method, candidate.size)
                if abs(fixed) < arb(radius):
                    return _written(candidate, method, section, radius, steps)
                section = Section(section.at(near(fixed)), across)
                radius = max(least, dyadic(4 * float(fixed.rad()), 1))
    return None


def isolate_cycle(field: Field, candidate: Candidate, section: Section) -> tuple[fmpq, dict[str, object]]:
    """As wide a radius as can be had within which the cycle is the only one, and its evidence."""
    field, method = field if candidate.stable else field.reversed(), METHODS[0]
    for places in range(7, 30, 2):
        radius = dyadic(ldexp(candidate.size, -places), 1)
        with suppress(FlowError), working_precision(method.precision):
            fixed, _, steps = _newton(field, section, radius, dyadic(candidate.period), method, candidate.size)
            if abs(fixed) < arb(radius):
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


def _newton(
    field: Field, section: Section, radius: fmpq, period: fmpq, method: Method, size: float
) -> tuple[arb, fmpq, list[fmpq]]:
    """The Newton image on the section, the period there, and the time steps taken."""
    bundle, steps = march(field, Bundle.start(section.point, section.direction, radius), period, method, size)
    crossing = cross_section(field, bundle, section)
    fixed, _ = newton(field, section, radius, bundle, crossing)
    require(abs(fixed) < size / 64, "the Newton step is too long")
    return fixed, period + near(crossing.delay.at(fixed.mid(), arb(0))), steps
