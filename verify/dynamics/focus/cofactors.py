"""Identities of polynomials, as papers state them for focal values and their resultants.

Like a resultant's degrees, these are judged in all the variables, before any of them is given a value.
"""

from __future__ import annotations

from verify.algebra.formula import FALSE, NONZERO, TRUE, members
from verify.algebra.scalar import Scalar, radicals
from verify.dynamics.calculus import is_equation
from verify.dynamics.context import Context, rule
from verify.dynamics.values import Term, Truth, Unsupported
from verify.language import Node


def _rational_function(context: Context, node: Node, operand: Node) -> Scalar:
    term = context.freeing(context.values).term(operand)
    if radicals(term.scalar.names):
        raise Unsupported(f"`{node.text}` needs a rational function, and a root remains in this term")
    if any(map(is_equation, members(term.defined))):
        raise Unsupported(f"`{node.text}` needs a term that is defined without an equation; solve it with `subs`")
    return term.scalar


@rule("cancel()")
def _cancel(context: Context, node: Node) -> Term:
    value = _rational_function(context, node, node.args[0])
    term = Term((value,), Scalar(value.denominator).has(NONZERO))
    return context.restore(term, [name for name in context.values if context.fresh(name) in value.support])


@rule("divides()")
def _divides(context: Context, node: Node) -> Truth:
    divisor, multiple = (_rational_function(context, node, operand) for operand in node.args)
    if not (divisor and multiple):
        return Truth.of(FALSE if multiple else TRUE)
    return Truth.of(TRUE if (multiple / divisor).denominator.is_constant else FALSE)
