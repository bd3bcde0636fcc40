"""Evidence that a list of cycles holds every periodic orbit round an equilibrium."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from flint import fmpq

from verify.dynamics.flow import Box, Field, FlowError
from verify.dynamics.flow.balls import Vector, require, working_precision
from verify.dynamics.flow.census import reaches_infinity
from verify.dynamics.flow.evidence import vector
from verify.dynamics.flow.field import ZERO
from verify.dynamics.flow.lohner import Bundle
from verify.dynamics.flow.section import Section
from verify.search.orbits.core import find_core
from verify.search.orbits.cycles import isolate_cycle
from verify.search.orbits.floats import Flow, length, middle, unit
from verify.search.orbits.returns import FINE, Candidate, Ray
from verify.search.orbits.separatrices import Separatrix
from verify.search.orbits.stepping import Method, dyadic, exact, march, written, written_steps
from verify.search.orbits.sweeps import find_sweep
from verify.search.orbits.traps import find_trap

METHOD = Method(128, 14, 34)
FEW_TURNS = 8  # beyond which a sweep is cheaper than the orbit, whose errors add up


@dataclass(frozen=True)
class Link:
    """An orbit of the chain, in floats."""

    start: Vector
    forward: bool
    legs: list[tuple[float, float]]  # the time and the size of each turn

    def evidence(self, field: Field, ray: Ray) -> dict[str, object]:
        field, start, legs = field if self.forward else field.reversed(), self.start, self.legs
        proof: dict[str, object] = {"time": "forward" if self.forward else "backward"}
        if len(legs) > FEW_TURNS:
            end = dyadic(legs[-3][1] - length(complex(*map(float, start)) - ray.centre), 40)
            proof["sweep"] = find_sweep(field, ray, self.forward, start, end, METHOD.precision)
            start, legs = Section(start, exact(ray.direction, 8)).at(end), legs[-2:]
        bundle, steps = Bundle.start(start), list[fmpq]()
        for time, size in legs:
            bundle, more = march(field, bundle, dyadic(time, 30), METHOD, size)
            steps += more
        return proof | {"steps": written_steps(steps)}


def find_census(
    field: Field, point: Box, candidates: Sequence[Candidate], turns: int, weak: bool = False
) -> dict[str, object] | None:
    """Gives up if an orbit of the chain would go round more often than `turns`."""
    with suppress(FlowError), working_precision(METHOD.precision):
        return _census(field, point, candidates, turns, weak)
    return None


def _census(
    field: Field, point: Box, candidates: Sequence[Candidate], turns: int, weak: bool = False
) -> dict[str, object] | None:
    centre = middle(point)
    ray = Ray(Flow(field), centre, unit(candidates[0].start - centre) if candidates else 1 + 0j)
    if (core := find_core(field, point, ray.direction, weak)) is None:
        return None
    (radius, core_proof), (first, second) = core, Flow(field).jacobian(centre)
    forward = (ray.sample(radius)[1] or 0 if weak else first.real + second.imag) > 0
    start, links, cycles, departures = vector(core_proof["start"]), [], [], []
    for candidate in sorted(candidates, key=lambda c: length(c.start - centre)):
        require(candidate.stable == forward, "a cycle has been missed")
        section, goal = Section(exact(candidate.start), exact(ray.direction, 8)), length(candidate.start - centre)
        _spiral(ray, radius, forward, turns, partial(_is_near, goal, goal / 256))  # spares the rest if it fails
        width, proof = isolate_cycle(field, candidate, section)
        links.append(
            Link(start, forward, _spiral(ray, radius, forward, turns, partial(_is_near, goal, float(width) * 0.8))[0])
        )
        cycles.append(proof)
        departures.append(width)
        start, radius, forward = section.at(width), goal + float(width), not forward
    legs, radius = _spiral(ray, radius, forward, turns, lambda _: False)
    flow = ray.flows[forward]
    tail = Separatrix("", flow, centre, flow.orbit(centre + radius * ray.direction, centre, FINE))
    if (trap := find_trap(tail, (ZERO, ZERO), radius, partial(reaches_infinity, field))) is None:
        return None
    end, sides = trap
    links.append(Link(start, forward, [*legs, (end.time or 1e-9, max(radius, length(end.point - centre)))]))
    return {
        **METHOD.header,
        "core": core_proof,
        "cycles": cycles,
        "departures": written(tuple(departures)),
        "links": [link.evidence(field, ray) for link in links],
        "trap": [written(side) for side in sides],
    }


def _is_near(goal: float, distance: float, radius: float) -> bool:
    return goal - radius < distance


def _spiral(
    ray: Ray, radius: float, forward: bool, turns: int, arrived: Callable[[float], bool]
) -> tuple[list[tuple[float, float]], float]:
    """The turns outwards from a radius, until the orbit has arrived or comes round no more; and the last radius."""
    legs: list[tuple[float, float]] = []
    while not (legs and arrived(radius)) and (states := ray.turn(radius, forward, FINE)):
        radius, before = length(states[-1].point - ray.centre), radius
        require(len(legs) < turns and radius > before, "the orbit spirals outwards too slowly")
        legs.append((states[-1].time, radius))
    return legs, radius
