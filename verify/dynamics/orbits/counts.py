"""Numbers of limit cycles: from below by certified cycles, from above by a census or a region that has none."""

from __future__ import annotations

from functools import cache

from flint import arb

from verify.algebra import matrix
from verify.algebra.formula import (
    FALSE,
    NONNEGATIVE,
    NONPOSITIVE,
    TRUE,
    Formula,
    Locus,
    at_least,
    conjunction,
)
from verify.dynamics.calculus import linear_part
from verify.dynamics.context import Context, rule
from verify.dynamics.equilibria import at_rest
from verify.dynamics.flow import Cycle, FlowError, evidence
from verify.dynamics.flow.balls import ends, working_precision
from verify.dynamics.orbits import replay
from verify.dynamics.orbits.numeric import Instance, box_of, replaying
from verify.dynamics.orbits.regions import lies_within
from verify.dynamics.orbits.walls import by_regions
from verify.dynamics.values import UNKNOWN, BadEvidence, Bounds, Tally, Term, Unsupported
from verify.language import Node

STABILITIES = {"cycles": (True, False), "stable_cycles": (True,), "unstable_cycles": (False,)}


@rule(*(f"{name}()" for name in STABILITIES))
def _cycles(context: Context, node: Node) -> Tally:
    place = node.args[0]
    point = context.term(place) if place.type.kind == "point" else None
    terms = [*([point] if point else []), *(context.term(arg) for arg in node.args[2:][-2:])]
    defined = conjunction(term.defined for term in terms)
    if defined == FALSE:
        return Tally(lambda _: Bounds.of(FALSE), defined=FALSE)
    # About a point that is no equilibrium nothing is decided.
    rest = at_rest(context, point) if point else TRUE
    surely, possibly, complete = list[Formula](), list[Formula](), FALSE
    if (proof := context.evidence(node)) is not None:
        instance = Instance.required(context)
        with replaying():
            data = evidence.record(proof, "cycles", "census")
            cycles = replay.cycles(instance.field, data["cycles"])
            if data["census"] is not None:
                if point is None:
                    raise BadEvidence("a census needs a point")
                census = replay.cycles(instance.field, data["census"], point, is_weak(context, point))
                complete = instance.premise & rest
                # As many distinct cycles round the point must be those of the census, with sharper enclosures.
                if sum(surrounds(context, place, cycle).lower == TRUE for cycle in cycles) < len(census):
                    cycles = census
                possibly = [counted(context, node, cycle).upper for cycle in cycles]
        surely = [instance.premise & counted(context, node, cycle).lower for cycle in cycles]

    @cache
    def reaches(threshold: int) -> Bounds:
        lower, upper = (at_least(threshold, [Locus((), body) for body in bodies]) for bodies in (surely, possibly))
        if complete != FALSE:
            return Bounds(rest & lower, ~complete | upper)
        if lower == TRUE:
            return Bounds(rest, TRUE)
        known = by_regions(context, node, threshold)
        return Bounds(rest & lower | known.lower, known.upper)

    return Tally(reaches, defined=defined)


def is_weak(context: Context, point: Term) -> bool:
    """True only if the trace at the point is zero."""
    linear = linear_part(context, point)
    return linear.defined != FALSE and not matrix.trace(linear.matrix(2))


def surrounds(context: Context, point: Node, cycle: Cycle) -> Bounds:
    try:
        return Bounds.of(TRUE if cycle.curve.winding(box_of(context.term(point))) else FALSE)
    except FlowError:
        return UNKNOWN


def counted(context: Context, node: Node, cycle: Cycle) -> Bounds:
    """Whether the cycle is one of those that the node counts."""
    place = node.args[0]
    if cycle.stable not in STABILITIES[node.text]:
        return Bounds.of(FALSE)
    if place.type.kind != "point":
        return Bounds.of(TRUE) if lies_within(context, cycle, place) else UNKNOWN
    around = surrounds(context, place, cycle)
    if not node.args[1:]:
        return around
    low, high = (context.term(arg).scalar for arg in node.args[-2:])
    with working_precision(cycle.curve.precision), replaying():
        least, most = ends(measure(context, node, cycle))
    return around & Bounds(
        (low - least).has(NONPOSITIVE) & (high - most).has(NONNEGATIVE),
        (low - most).has(NONPOSITIVE) & (high - least).has(NONNEGATIVE),
    )


def measure(context: Context, node: Node, cycle: Cycle) -> arb:
    """The quantity that the node names. Needs the cycle's working precision."""
    word = node.args[1].text
    if word in ("period", "multiplier"):
        return cycle.period if word == "period" else cycle.multiplier
    if node.args[2].text not in context.model.state:
        raise Unsupported(f"`{node.args[2].text}` is no state variable")
    least, most = cycle.curve.extent(context.model.state.index(node.args[2].text))
    return {"min": least, "max": most, "amplitude": (most - least) / 2}[word]
