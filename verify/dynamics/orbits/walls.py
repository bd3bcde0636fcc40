"""What the criteria on regions say of a number of limit cycles."""

from __future__ import annotations

from fractions import Fraction

from verify.algebra.formula import FALSE
from verify.dynamics.context import Context
from verify.dynamics.values import UNKNOWN, Bounds, Unsupported
from verify.language import Node
from verify.language.signatures import FORMULA, NUMBER


def by_regions(context: Context, place: Node, threshold: int) -> Bounds:
    """At least this many limit cycles surround the point, or lie in the region."""
    try:
        if place.type.kind != "point":
            return Bounds(FALSE, ~context.truth(Node("call", (place,), "no_cycles", type=FORMULA)).true.lower)
        size = Node("number", text=str(threshold), value=Fraction(threshold), type=NUMBER)
        return context.truth(Node("call", (place, size), "nested_cycles", type=FORMULA)).value
    except Unsupported:
        return UNKNOWN
