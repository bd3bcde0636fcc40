"""Numbers of limit cycles: from below by certified cycles, from above by a census or a region that has none."""

from __future__ import annotations

from functools import cache

from flint import arb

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
from verify.dynamics.context import Context, rule
from verify.dynamics.equilibria import at_rest
from verify.dynamics.flow import Cycle, FlowError, evidence
from verify.dynamics.flow.balls import ends, working_precision
from verify.dynamics.orbits import replay
from verify.dynamics.orbits.numeric import Instance, box_of, replaying
from verify.dynamics.orbits.regions import lies_within
from verify.dynamics.orbits.walls import acyclic, acyclic_around
from verify.dynamics.values import UNKNOWN, BadEvidence, Bounds, Tally, Unsupported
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
                census, complete = replay.cycles(instance.field, data["census"], point), instance.premise & rest
                cycles, possibly = cycles or census, [counted(context, node, cycle).upper for cycle in census]
        surely = [instance.premise & counted(context, node, cycle).lower for cycle in cycles]

    @cache
    def none() -> Formula:
        return rest & acyclic_around(context, point) if point else acyclic(context, place)

    def reaches(threshold: int) -> Bounds:
        lower, upper = (at_least(threshold, [Locus((), body) for body in bodies]) for bodies in (surely, possibly))
        if complete != FALSE:
            return Bounds(rest & lower, ~complete | upper)
        return Bounds(rest & lower, TRUE if any(body == TRUE for body in surely) else ~none())

    return Tally(reaches, defined=defined)


def counted(context: Context, node: Node, cycle: Cycle) -> Bounds:
    """Whether the cycle is one of those that the node counts."""
    place = node.args[0]
    if cycle.stable not in STABILITIES[node.text]:
        return Bounds.of(FALSE)
    if place.type.kind != "point":
        return Bounds.of(TRUE) if lies_within(context, cycle, place) else UNKNOWN
    try:
        if not cycle.curve.winding(box_of(context.term(place))):
            return Bounds.of(FALSE)
    except FlowError:
        return UNKNOWN
    if not node.args[1:]:
        return Bounds.of(TRUE)
    low, high = (context.term(arg).scalar for arg in node.args[-2:])
    with working_precision(cycle.curve.precision), replaying():
        least, most = ends(measure(context, node, cycle))
    return Bounds(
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
