"""Showing that no cycle surrounds a point, because none lies on its side of the axes that cycles cannot touch."""

from __future__ import annotations

from functools import cache

from verify.algebra.formula import FALSE, NEGATIVE, NULL, POSITIVE, TRUE, Formula, disjunction
from verify.algebra.scalar import Scalar, exists
from verify.dynamics.context import Context
from verify.dynamics.orbits.numeric import rational_guards
from verify.dynamics.sets import placed
from verify.dynamics.values import Term, Unsupported
from verify.language import Node
from verify.language.signatures import FORMULA, NUMBER


def acyclic(context: Context, region: Node) -> Formula:
    """Where this holds, no periodic orbit lies in the region."""
    try:
        return context.truth(_no_cycles(region)).true.lower
    except Unsupported:
        return FALSE


def acyclic_around(context: Context, point: Term) -> Formula:
    """Where this holds, no periodic orbit surrounds the point."""
    quadrant = point.entries[0].has(POSITIVE) & point.entries[1].has(POSITIVE)
    if quadrant != FALSE:
        # The second axis needs to be a wall only on the positive side of the first.
        quadrant &= disjunction(_wall(context, i, False) & _wall(context, 1 - i, True) for i in (0, 1))
    within = quadrant & acyclic(context, _quadrant(context.model.state)) if quadrant != FALSE else FALSE
    return within if within == TRUE else within | acyclic(context, _PLANE)


def _wall(context: Context, index: int, half: bool) -> Formula:
    """No periodic orbit has a point where this coordinate is zero (and the other positive, if `half`).

    Either the flow runs along all of that line, or it crosses it everywhere in one direction. In the first case a
    periodic orbit that met the line would stay on it, since the field is smooth.
    """
    name = context.fresh("@wall")
    along = Scalar.variable(name)
    point = (along, Scalar.of(0)) if index else (Scalar.of(0), along)
    field = placed(context, context.model.state, point).term(context.model.field)
    if field.defined == FALSE:
        return TRUE
    there = field.defined & (along.has(POSITIVE) if half else TRUE)
    if not _is_rational(context):
        return FALSE
    signs = (NULL, NEGATIVE, POSITIVE) if field.entries[index] else (NULL,)
    return disjunction(~exists([name], there & ~field.entries[index].has(side)) for side in signs)


def _is_rational(context: Context) -> bool:
    state = context.model.state
    field = context.freeing(state).term(context.model.field)
    return rational_guards(field, [context.fresh(name) for name in state]) is not None


_PLANE = Node("true", type=FORMULA)


@cache
def _quadrant(state: tuple[str, ...]) -> Node:
    zero = Node("number", text="0", type=NUMBER)
    sides = (Node(">", (Node("name", text=name, type=NUMBER), zero), type=FORMULA) for name in state)
    return Node("and", tuple(sides), type=FORMULA)


def _no_cycles(region: Node) -> Node:
    return Node("call", (region,), "no_cycles", type=FORMULA)
