"""What the criteria on regions say of a number of limit cycles."""

from __future__ import annotations

from fractions import Fraction

from verify.algebra.formula import FALSE
from verify.dynamics.context import Context
from verify.dynamics.values import UNKNOWN, Bounds, Truth, Unsupported
from verify.language import Node
from verify.language.signatures import FORMULA, NUMBER

_TWO_SIDED = {"stable_cycles": "attracting_cycle", "unstable_cycles": "repelling_cycle"}


def by_regions(context: Context, count: Node, threshold: int) -> Bounds:
    """The count of cycles is at least this."""

    def ask(predicate: str, *args: Node) -> Truth:
        return context.truth(Node("call", args, predicate, type=FORMULA))

    place, *measure = count.args
    try:
        if place.type.kind != "point":
            return Bounds(FALSE, ~ask("no_cycles", place).true.lower)
        size = Node("number", text=str(threshold), value=Fraction(threshold), type=NUMBER)
        nested = ask("nested_cycles", place, size).value
        if measure or (count.text in _TWO_SIDED and threshold > 1):
            return Bounds(FALSE, nested.upper)
        return (
            Bounds(ask(_TWO_SIDED[count.text], place).value.lower, nested.upper) if count.text in _TWO_SIDED else nested
        )
    except Unsupported:
        return UNKNOWN
