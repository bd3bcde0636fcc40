"""All the periodic orbits that surround an equilibrium.

A chain of orbits leads from the equilibrium to the segment on which one certified cycle is the only periodic orbit,
from there to the next, and at last into a trap that reaches to infinity. Where orbits spiral slowly, a sweep along a
line takes their place. Any other periodic orbit round the equilibrium would have to cut this connected set. It cannot
meet a segment or a sweep, nor so an orbit that starts on one. If it met the trap it would lie in it, and the trap is
convex and does not hold the equilibrium.
"""

from collections.abc import Sequence

from flint import arb

from verify.dynamics.flow import evidence
from verify.dynamics.flow.balls import Box, Vector, require, working_precision
from verify.dynamics.flow.barriers import HalfPlane, edge, heights, read_sides, require_trap
from verify.dynamics.flow.core import check_core
from verify.dynamics.flow.cycles import Cycle, check_cycles
from verify.dynamics.flow.displacement import check_sweep
from verify.dynamics.flow.field import ZERO, Field
from verify.dynamics.flow.lohner import Bundle, carry
from verify.dynamics.flow.section import cross_section


def check_census(field: Field, point: Box, proof: object, weak: bool = False) -> tuple[Cycle, ...]:
    """Cycles among which is every periodic orbit round the point.

    That the point is an equilibrium, and if `weak` that its trace is zero, is for the caller to show.
    """
    evidence.require_small(proof)
    data = evidence.record(proof, "precision", "order", "core", "cycles", "departures", "links", "trap")
    cycles, order = check_cycles(field, data["cycles"]), evidence.order(data)
    departures = map(evidence.rational, evidence.items(data["departures"], len(cycles), len(cycles)))
    *links, escape = evidence.items(data["links"], len(cycles) + 1, len(cycles) + 1)
    with working_precision(evidence.precision(data)):
        start = check_core(field, point, data["core"], weak)
        for cycle, link, departure in zip(cycles, links, departures, strict=True):
            arrival = cross_section(*_follow(field, start, link, order), cycle.section).position.constant
            require(abs(arrival) < arb(cycle.radius), "an orbit does not end on the next cycle's segment")
            require(abs(departure) <= cycle.radius, "an orbit does not start on the last cycle's segment")
            start = cycle.section.at(departure)
        directed, end = _follow(field, start, escape, order)
        sides = read_sides(data["trap"])
        require_trap(directed, (ZERO, ZERO), sides)
        require(all(height > 0 for height in heights(sides, end.box())), "the steps do not end in the trap")
        require(any(height < 0 for height in heights(sides, point)), "the trap may hold the equilibrium")
        require(reaches_infinity(field, sides), "the trap is bounded, and meets no invariant axis")
    return cycles


def _follow(field: Field, start: Vector, link: object, order: int) -> tuple[Field, Bundle]:
    data = evidence.record(link, "time", "steps", *["sweep"] * (isinstance(link, dict) and "sweep" in link))
    if evidence.choice(data["time"], "forward", "backward") == "backward":
        field = field.reversed()
    if "sweep" in data:
        start = check_sweep(field, start, data["sweep"])
    return field, carry(field, Bundle.start(start), evidence.durations(data["steps"]), order)[0]


def reaches_infinity(field: Field, sides: Sequence[HalfPlane]) -> bool:
    """Whether a polygon that is not empty is unbounded, or meets an invariant axis, which no periodic orbit does."""
    ways = [(b * turn, -a * turn) for a, b, _ in sides for turn in (1, -1)]
    if any(all(a * x + b * y >= 0 for a, b, _ in sides) for x, y in ways):
        return True
    for along, invariant in (((ZERO, ZERO + 1), field.p.subs({"x": 0})), ((ZERO + 1, ZERO), field.q.subs({"y": 0}))):
        beside = any(a * along[0] + b * along[1] == 0 and c < 0 for a, b, c in sides)
        if invariant.is_zero() and not beside and edge(sides, (ZERO, ZERO), along):
            return True
    return False
