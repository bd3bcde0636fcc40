"""Sufficient conditions for some orbit of a region to go astray."""

from __future__ import annotations

from typing import Any

from verify.algebra.formula import (
    FALSE,
    NEGATIVE,
    NONNEGATIVE,
    NULL,
    POSITIVE,
    Formula,
    condition,
    conjunction,
    product_condition,
)
from verify.algebra.scalar import Scalar
from verify.dynamics.flow import check_segment
from verify.dynamics.orbits.numeric import Instance, holds_on, replaying
from verify.dynamics.orbits.regions import cycle_meeting
from verify.dynamics.regions import offers
from verify.dynamics.regions.bounded import lyapunov_rate
from verify.dynamics.regions.germs import Germ, leaks, reached
from verify.dynamics.regions.offers import Reader, record
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.question import Question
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
    data = record(proof, "by", "within", optional=("order", "rising", "logarithms", "orbit"))
    held = reader.region(data["within"])
    holds = ~leaks(Germ(plane, offers.order(data), plane.scale), held, plane.domain).upper
    if "orbit" in data:
        # Before it comes to the set, the orbit may have met the goal.
        holds &= _arrives(question, held, data["orbit"]) if question.node.text != "reaches" else FALSE
    else:
        holds &= plane.somewhere(question.start & held)
    if "rising" not in data:
        return holds & plane.nowhere((closure(plane, held) if is_limit else held & plane.domain) & goal(question))
    return holds & _escapes(reader, held, data) if is_limit else FALSE


def _escapes(reader: Reader, held: Formula, data: dict[str, Any]) -> Formula:
    """Each orbit that stays in the set is unbounded."""
    plane, poly = reader.plane, reader.poly(data["rising"])
    closed = closure(plane, held)
    if "logarithms" not in data:
        # Else the polynomial would have a greatest value on the limit set.
        return plane.nowhere(closed & (condition(plane.lie(poly), NULL) | ~plane.domain))
    # Else the polynomial plus the sum of c*log(p) would be bounded above, though its rate stays above some ε > 0.
    logarithms = reader.powers(data["logarithms"])
    rate = lyapunov_rate(plane, Scalar(poly), [(base, -c) for base, c in logarithms])
    signs = conjunction(c.has(NONNEGATIVE) & plane.throughout(held, condition(p, POSITIVE)) for p, c in logarithms)
    return signs & plane.throughout(closed, plane.domain & (rate / Scalar(plane.scale)).has(POSITIVE))


def _arrives(question: Question, end: Formula, proof: object) -> Formula:
    """A validated orbit leads from the question's region to `end`. The parameters need values."""
    plane, instance = question.plane, Instance.required(question.context)
    with replaying():
        segment = check_segment(instance.field, proof)
    if not holds_on(end, dict(zip(plane.names, segment.end, strict=True))):
        return FALSE
    return instance.premise & plane.at(question.start, tuple(map(Scalar.of, segment.start)))
