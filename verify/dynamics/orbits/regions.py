"""Where a certified cycle lies."""

from __future__ import annotations

from collections.abc import Callable

from verify.algebra.formula import FALSE, Formula
from verify.dynamics.context import Context
from verify.dynamics.flow import Box, Cycle, FlowError
from verify.dynamics.orbits import replay
from verify.dynamics.orbits.numeric import Instance, holds_on, replaying
from verify.language import Node


def _inside(context: Context, region: Node) -> Callable[[Box], bool]:
    state = context.model.state
    formula, names = context.freeing(state).truth(region).true.lower, [context.fresh(name) for name in state]
    return lambda box: holds_on(formula, dict(zip(names, box, strict=True)))


def lies_within(context: Context, cycle: Cycle, region: Node) -> bool:
    """True only if all of the cycle is in the region."""
    try:
        cycle.curve.cover(_inside(context, region))
    except FlowError:
        return False
    return True


def meets(context: Context, cycle: Cycle, region: Node) -> bool:
    """True only if some point of the cycle is in the region."""
    return cycle.curve.visits(_inside(context, region))


def cycle_within(context: Context, region: Node, proof: object) -> Formula:
    """Where this holds, a limit cycle lies wholly in the region. `proof` is a list of cycles' evidence."""
    return _some_cycle(context, proof, lambda cycle: lies_within(context, cycle, region))


def cycle_meeting(context: Context, region: Node, proof: object) -> Formula:
    """Where this holds, a limit cycle has a point in the region, so not every orbit from there tends to a point."""
    return _some_cycle(context, proof, lambda cycle: meets(context, cycle, region))


def _some_cycle(context: Context, proof: object, test: Callable[[Cycle], bool]) -> Formula:
    instance = Instance.required(context)
    with replaying():
        return instance.premise if any(map(test, replay.cycles(instance.field, proof))) else FALSE
