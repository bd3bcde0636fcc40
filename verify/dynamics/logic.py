"""Comparisons and connectives. `and`, `or` and `implies` read from the left, and stop once decided."""

from __future__ import annotations

from verify.algebra.formula import FALSE, NONNEGATIVE, NONPOSITIVE, RELATIONS, TRUE
from verify.dynamics import sets, tallies
from verify.dynamics.context import Context, rule
from verify.dynamics.values import Bounds, PointSet, Term, Truth, derived, every, vanishes
from verify.language import Node


@rule("true", "false")
def _constant(_context: Context, node: Node) -> Truth:
    return Truth.of(TRUE if node.op == "true" else FALSE)


@rule("not")
def _not(context: Context, node: Node) -> Truth:
    inner = context.truth(node.args[0])
    return Truth(~inner.value, inner.defined)


@rule("and", "or", "implies")
def _junction(context: Context, node: Node) -> Truth:
    # The reading goes on past an operand of `and` that is true, past one of `or` that is false.
    goes_on: list[Bounds] = []
    defined: list[Bounds] = []
    for position, arg in enumerate(node.args):
        part = context.truth(arg)
        if part.defined.lower != TRUE:
            defined.append(~every(goes_on) | part.defined)
        goes_on.append(part.value if node.op == "and" or (node.op, position) == ("implies", 0) else ~part.value)
        if FALSE in (goes_on[-1].upper, part.defined.upper):
            break
    return Truth(every(goes_on) if node.op == "and" else ~every(goes_on), every(defined))


@rule("iff")
def _iff(context: Context, node: Node) -> Truth:
    left, right = map(context.truth, node.args)
    return Truth((~left.value | right.value) & (left.value | ~right.value), left.defined & right.defined)


def difference(left: Term, right: Term) -> Term:
    pairs = zip(left.entries, right.entries, strict=True)
    return derived(len(left.entries), [left, right], lambda: [a - b for a, b in pairs])


@rule("~")
def _rounds_to(context: Context, node: Node) -> Truth:
    term, printed, unit = map(context.term, node.args)
    error = difference(term, printed)
    within = (error.scalar + unit.scalar).has(NONNEGATIVE) & (error.scalar - unit.scalar).has(NONPOSITIVE)
    return Truth.of(within, error.defined)


@rule(*RELATIONS)
def _comparison(context: Context, node: Node) -> Truth:
    left, right = map(context.evaluate, node.args)
    if isinstance(left, Term) and isinstance(right, Term):
        gap = difference(left, right)
        if len(gap.entries) == 1:
            return Truth.of(gap.scalar.has(RELATIONS[node.op]), gap.defined)
        equal, defined = Bounds.of(vanishes(gap.entries)), gap.defined
    elif isinstance(left, PointSet) and isinstance(right, PointSet):
        defined = left.defined & right.defined
        equal = sets.subset(context, left, right) & sets.subset(context, right, left)
    else:
        a, b = tallies.tally(left), tallies.tally(right)
        defined = tallies.defined(a) & tallies.defined(b)
        if node.op not in ("=", "!="):
            weak = tallies.at_least(a, b) if node.op in (">=", "<") else tallies.at_least(b, a)
            return Truth.of(weak if node.op in (">=", "<=") else ~weak, defined)
        equal = tallies.at_least(a, b) & tallies.at_least(b, a)
    return Truth.of(equal if node.op == "=" else ~equal, defined)
