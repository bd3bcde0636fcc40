"""Sufficient conditions for all orbits of a region to have one fate."""

from __future__ import annotations

from dataclasses import replace

from verify.algebra.formula import FALSE, NEGATIVE, POSITIVE, Formula, condition, conjunction, members
from verify.dynamics.regions.germs import Germ
from verify.dynamics.regions.offers import Reader, record
from verify.dynamics.regions.question import Question
from verify.dynamics.regions.shapes import closure, interior
from verify.dynamics.regions.traps import Trap


def _caught(question: Question, reader: Reader, proof: object) -> tuple[Trap, Formula]:
    trap = Trap.read(reader, question.start, proof)
    return trap, trap.catches(question.start) & trap.holds()


def converge(question: Question, reader: Reader, proof: object) -> Formula:
    """Each tends to the point, given that the point attracts the orbits that start near it in the region."""
    data = record(proof, "trap", "bounded", "rest", "cycles", optional=("limits",))
    (trap, caught), point = _caught(question, reader, data["trap"]), question.point.entries
    plane, region = trap.plane, question.regions[0]
    # An orbit that comes near the point may have left the region by then.
    sink = plane.rest & condition(plane.determinant, POSITIVE) & condition(plane.divergence, NEGATIVE)
    if not set(members(region)) <= set(members(trap.region)):
        caught &= plane.at(sink | interior(plane, region), point) | plane.throughout(trap.region, region)
    return caught & trap.drains(data, point)


def accumulate(question: Question, reader: Reader, proof: object) -> Formula:
    """Each is bounded, and has its limit points in the target."""
    data = record(proof, "trap", "bounded", optional=("limits",))
    trap, caught = _caught(question, reader, data["trap"])
    holds, limits = trap.limits(data)
    return caught & holds & trap.plane.throughout(limits, question.target)


def settle(question: Question, reader: Reader, proof: object) -> Formula:
    """Each is in the target from some time on. A bounded orbit ends up in any open set that holds its limit set."""
    data = record(proof, "trap", optional=("bounded", "limits"))
    trap, caught = _caught(question, reader, data["trap"])
    plane, parts = trap.plane, [part for part in members(question.target) if part not in members(trap.region)]
    if "bounded" not in data:
        return caught & plane.throughout(trap.region, conjunction(parts))
    holds, limits = trap.limits(data)
    ends = (plane.throughout(limits, interior(plane, part)) | plane.throughout(trap.region, part) for part in parts)
    return caught & holds & conjunction(ends)


def arrive(question: Question, reader: Reader, proof: object) -> Formula:
    """Each comes to the target: it cannot stay in the trap and off the target, and leaves the trap only that way."""
    data = record(proof, "trap", "bounded", "rest", "cycles", optional=("limits",))
    trap, target = Trap.read(reader, question.start, data["trap"]), question.target
    exits = trap.plane.domain & (target | Germ(trap.plane, trap.order).surely(target))
    waiting = replace(trap, region=trap.region & ~target)
    return trap.catches(question.start & ~target) & trap.holds(exits) & waiting.drains(data, None)


def avoid(question: Question, reader: Reader, proof: object) -> Formula:
    """None tends to the point."""
    data = record(proof, "trap", "rest")
    (trap, caught), point = _caught(question, reader, data["trap"]), question.point.entries
    plane = trap.plane
    near = plane.is_at(point) & closure(plane, trap.region) & plane.rest
    constant = question.start if plane.at(question.start, point) != FALSE else FALSE
    return caught & plane.nowhere(near & (constant | ~trap.edges.repelling(reader, data["rest"])))
