"""Numbers of limit cycles: from below by certified cycles, from above by a region that has none."""

from __future__ import annotations

from functools import cache

from flint import arb

from verify.algebra.formula import (
    FALSE,
    NONNEGATIVE,
    TRUE,
    Formula,
    Locus,
    at_least,
    conjunction,
)
from verify.algebra.scalar import Scalar
from verify.dynamics.context import Context, rule
from verify.dynamics.equilibria import at_rest
from verify.dynamics.flow import Cycle, FlowError, check_cycles
from verify.dynamics.flow.balls import ends, working_precision
from verify.dynamics.orbits.numeric import Instance, box_of, replaying
from verify.dynamics.orbits.regions import lies_within
from verify.dynamics.orbits.walls import acyclic, acyclic_around
from verify.dynamics.values import Bounds, Tally, Unsupported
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
    surely: list[Formula] = []
    if (proof := context.evidence(node)) is not None:
        instance = Instance.required(context)
        with replaying():
            cycles = check_cycles(instance.field, proof)
        surely = [instance.premise & counted(context, node, cycle) for cycle in cycles]

    @cache
    def none() -> Formula:
        return rest & acyclic_around(context, point) if point else acyclic(context, place)

    def reaches(threshold: int) -> Bounds:
        lower = rest & at_least(threshold, [Locus((), body) for body in surely])
        return Bounds(lower, TRUE if any(body == TRUE for body in surely) else ~none())

    return Tally(reaches, defined=defined)


def counted(context: Context, node: Node, cycle: Cycle) -> Formula:
    """Where this holds, the cycle is one of those that the node counts."""
    place = node.args[0]
    if cycle.stable not in STABILITIES[node.text]:
        return FALSE
    if place.type.kind != "point":
        return TRUE if lies_within(context, cycle, place) else FALSE
    try:
        if not cycle.curve.winding(box_of(context.term(place))):
            return FALSE
    except FlowError:
        return FALSE
    if not node.args[1:]:
        return TRUE
    low, high = (context.term(arg).scalar for arg in node.args[-2:])
    with working_precision(cycle.curve.precision), replaying():
        least, most = ends(measure(context, node, cycle))
    return (Scalar.of(least) - low).has(NONNEGATIVE) & (high - most).has(NONNEGATIVE)


def measure(context: Context, node: Node, cycle: Cycle) -> arb:
    """The quantity that the node names. Needs the cycle's working precision."""
    word = node.args[1].text
    if word in ("period", "multiplier"):
        return cycle.period if word == "period" else cycle.multiplier
    if node.args[2].text not in context.model.state:
        raise Unsupported(f"`{node.args[2].text}` is no state variable")
    least, most = cycle.curve.extent(context.model.state.index(node.args[2].text))
    return {"min": least, "max": most, "amplitude": (most - least) / 2}[word]
