"""The predicates on all the orbits that start in a region. No orbit starts where the field is undefined."""

from __future__ import annotations

from dataclasses import replace

from verify.algebra.formula import FALSE, TRUE
from verify.dynamics.context import Context, rule
from verify.dynamics.regions import fates, offers, periodic, strays
from verify.dynamics.regions.germs import Germ, leaks, reached
from verify.dynamics.regions.question import Question
from verify.dynamics.values import UNKNOWN, Bounds, Truth, Unsupported
from verify.language import Node

FATES = {
    "globally_stable": fates.converge,
    "bounded": fates.accumulate,
    "limits_in": fates.accumulate,
    "eventually": fates.settle,
    "reaches": fates.arrive,
}


@rule("invariant()")
def _invariant(context: Context, node: Node) -> Truth:
    evidence = context.evidence(node)
    order = offers.order(offers.record({} if evidence is None else evidence, optional=("order",)))
    return Truth.of(invariance(Question(context, node), order))


def invariance(question: Question, order: int) -> Bounds:
    plane = question.plane
    return ~leaks(Germ(plane, order, plane.scale), question.regions[0], plane.domain)


@rule("no_cycles()")
def _no_cycles(context: Context, node: Node) -> Truth:
    return Truth.of(Question(context, node).offered(periodic.absent, periodic.present))


@rule("nested_cycles()")
def _nested_cycles(context: Context, node: Node) -> Truth:
    """At least so many limit cycles surround the point. No claim can write this: the counts of cycles ask it."""
    question = Question(context, node)
    if question.point.defined == FALSE:
        return Truth.of(FALSE, FALSE)
    some = periodic.surrounded if node.args[1].value == 1 else lambda *_: FALSE
    return Truth.of(question.offered(some, periodic.fewer), question.point.defined)


@rule("attracting_cycle()", "repelling_cycle()")
def _two_sided_cycle(context: Context, node: Node) -> Truth:
    """A limit cycle of that stability surrounds the point. Only the counts of cycles ask this."""
    question = Question(context, node)
    if question.point.defined == FALSE:
        return Truth.of(FALSE, FALSE)
    return Truth.of(question.offered(periodic.sealed, lambda *_: FALSE), question.point.defined)


def _attracts(context: Context, node: Node) -> Bounds:
    return context.truth(replace(node, text="attractor")).true


@rule(*(f"{name}()" for name in FATES))
def _fate(context: Context, node: Node) -> Truth:
    question = Question(context, node)
    if question.point.defined == FALSE:
        return Truth.of(FALSE, FALSE)
    local = _attracts(context, node) if question.point.entries else Bounds.of(TRUE)
    try:
        whole = question.offered(FATES[node.text], strays.stray) & Bounds(TRUE, ~strays.resting(question))
    except Unsupported:
        if not question.point.entries:
            raise
        whole = UNKNOWN
    return Truth.of(local & whole, question.point.defined)


@rule("approached()")
def _approached(context: Context, node: Node) -> Truth:
    question = Question(context, node)
    if question.point.defined == FALSE:
        return Truth.of(FALSE, FALSE)
    plane, point = question.plane, question.point.entries
    drawn = plane.at(strays.sinks(plane), point) | _attracts(context, node).lower
    surely = plane.at(question.start & plane.rest, point) | (drawn & plane.at(reached(plane, question.start), point))
    # An orbit runs on through a point where the field is not zero.
    possibly = question.offered(lambda *_: FALSE, fates.avoid).upper & plane.at(plane.rest | ~plane.domain, point)
    return Truth.of(Bounds(surely, possibly), question.point.defined)
