"""Sufficient conditions for some orbit of a region to go astray."""

from __future__ import annotations

from verify.algebra.formula import FALSE, NEGATIVE, NULL, POSITIVE, Formula, condition, product_condition
from verify.dynamics.orbits.regions import cycle_meeting
from verify.dynamics.regions import offers
from verify.dynamics.regions.germs import Germ, leaks, reached
from verify.dynamics.regions.offers import Reader, record
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.question import Question
from verify.dynamics.regions.segments import arrives
from verify.dynamics.regions.shapes import closure, interior


def goal(question: Question) -> Formula:
    """Where the orbits are said to end up."""
    return question.plane.is_at(question.point.entries) if question.point.entries else question.target


def resting(question: Question) -> Formula:
    """An equilibrium of the region lies off the goal."""
    plane = question.plane
    return plane.somewhere(question.start & plane.rest & ~goal(question))


def sinks(plane: Plane) -> Formula:
    decays = product_condition([(plane.divergence, 1), (plane.scale, 1)], NEGATIVE)
    return plane.domain & plane.rest & condition(plane.determinant, POSITIVE) & decays


def stray(question: Question, reader: Reader, proof: object) -> Formula:
    """Some orbit of the region never meets the goal or, if the predicate is about limits, does not tend to it."""
    plane, is_limit = question.plane, question.node.text not in ("reaches", "eventually")
    match offers.kind(proof, "sink", "cycle", "held"):
        case "sink":
            record(proof, "by")
            return plane.somewhere(sinks(plane) & interior(plane, ~goal(question)) & reached(plane, question.start))
        case "cycle":
            cycles = record(proof, "by", "cycles")["cycles"]
            return (
                cycle_meeting(question.context, question.region_nodes[0], cycles) if question.point.entries else FALSE
            )
    data = record(proof, "by", "within", optional=("order", "rising", "orbit"))
    held = reader.region(data["within"])
    holds = ~leaks(Germ(plane, offers.order(data), plane.scale), held, plane.domain).upper
    if "orbit" in data:
        # Before it comes to the set, the orbit may have met the goal.
        holds &= arrives(question, held, data["orbit"]) if question.node.text != "reaches" else FALSE
    else:
        holds &= plane.somewhere(question.start & held)
    if "rising" not in data:
        return holds & plane.nowhere((closure(plane, held) if is_limit else held & plane.domain) & goal(question))
    # The orbit is unbounded, or else the polynomial would have a greatest value on its limit set.
    level = condition(plane.lie(reader.poly(data["rising"])), NULL)
    return holds & plane.nowhere(closure(plane, held) & (level | ~plane.domain)) if is_limit else FALSE
