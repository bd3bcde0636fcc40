"""Covering a stretch of a ray by bands on which the displacement is positive, where orbits spiral slowly."""

from math import frexp, sqrt

from flint import fmpq

from verify.dynamics.flow import Field, FlowError
from verify.dynamics.flow.balls import Vector, require
from verify.dynamics.flow.displacement import MAX_BANDS, cleared
from verify.dynamics.flow.field import ZERO
from verify.dynamics.flow.lohner import Bundle
from verify.dynamics.flow.section import Section
from verify.search.orbits.floats import length
from verify.search.orbits.returns import FINE, Ray
from verify.search.orbits.stepping import Method, dyadic, exact, march, written, written_steps

_SPARE_BITS = 14  # of a step's accuracy, beyond the size of the displacement
_NARROWINGS = 8


def find_sweep(field: Field, ray: Ray, forward: bool, start: Vector, end: fmpq, precision: int) -> dict[str, object]:
    """From a point of the ray to `end` farther out. The field is the one in whose time orbits spiral outwards."""
    line, base = Section(start, exact(ray.direction, 8)), length(complex(*map(float, start)) - ray.centre)
    bands, reach, failures = list[object](), ZERO, 0
    width, ceiling = base / 2**14, 1 / 16  # the ceiling is relative, and comes down where a band has failed
    while reach < end:
        require(len(bands) < MAX_BANDS and failures < _NARROWINGS, "the displacement cannot be enclosed")
        radius = dyadic(width, 4)
        centre = ((reach + radius) * 2**40).floor() / fmpq(2**40)
        distance = base + float(centre)
        states = ray.turn(distance, forward, FINE) or []
        gain = length(states[-1].point - ray.centre) / distance - 1 if states else 0.0
        try:
            require(gain > 0, "the orbit does not come round farther out")
            bits = _SPARE_BITS + 2 * failures + max(-frexp(gain)[1], 4)
            method, local = Method(precision, min(bits // 2, 24), bits), Section(line.at(centre), line.direction)
            bundle = Bundle.start(local.point, local.direction, radius)
            bundle, steps = march(field, bundle, dyadic(states[-1].time, 24), method, distance)
            far, displacement = cleared(field, local, radius, bundle)
        except FlowError:
            width, ceiling, failures = width / 2, width / distance * 0.7, failures + 1
            continue
        bands.append(
            {"centre": str(centre), "radius": str(radius), "order": method.order, "steps": written_steps(steps)}
        )
        # The enclosure's excess grows at least with the square of the width.
        room = sqrt(0.4 * float(displacement.mid()) / float(displacement.rad()))
        reach, failures, ceiling = centre + far, 0, ceiling * 1.02
        width = min(width * max(0.8, min(room, 1.5)), ceiling * distance)
    return {"direction": written(line.direction), "bands": bands, "end": str(end)}
