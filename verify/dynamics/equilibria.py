"""Equilibria, and the types that the linear part decides."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NEGATIVE, NONNEGATIVE, NULL, POSITIVE, Formula
from verify.algebra.matrix import Matrix
from verify.dynamics import spectrum
from verify.dynamics.arithmetic import determinant
from verify.dynamics.calculus import linear_part
from verify.dynamics.context import Context, rule
from verify.dynamics.sets import placed
from verify.dynamics.values import UNKNOWN, Bounds, Term, Truth, derived, vanishes
from verify.language import Node


def field_at(context: Context, point: Term) -> Term:
    return placed(context, context.model.state, point.entries).term(context.model.field)


def at_rest(context: Context, point: Term) -> Formula:
    """The field is defined and zero at the point."""
    if point.defined == FALSE:
        return FALSE
    field = field_at(context, point)
    return field.defined & vanishes(field.entries)


@dataclass(frozen=True)
class Site:
    """A point of the model. `linear` is the Jacobian there, and means something where `smooth` holds."""

    point: Term
    rest: Formula
    smooth: Formula
    linear: Matrix

    @staticmethod
    def of(context: Context, node: Node) -> Site:
        point = context.term(node)
        jacobian = linear_part(context, Term(point.entries) if point.defined != FALSE else point)
        return Site(point, at_rest(context, point), jacobian.defined, jacobian.matrix(len(point.entries)))

    def having(self, test: Callable[[Matrix], Bounds | Formula]) -> Truth:
        """The point is an equilibrium and passes the test. Where the field has no derivative, that is unknown."""
        if self.rest == FALSE:
            return Truth.of(FALSE, self.point.defined)
        passes = UNKNOWN if self.smooth == FALSE else Bounds.of(test(self.linear))
        return Truth.of(Bounds(self.smooth & passes.lower, ~self.smooth | passes.upper) & self.rest, self.point.defined)


@rule("equilibrium()")
def _equilibrium(context: Context, node: Node) -> Truth:
    point = context.term(node.args[0])
    return Truth.of(at_rest(context, point), point.defined)


@rule("det()", "trace()")
def _invariant(context: Context, node: Node) -> Term:
    term, (kind, shape) = context.term(node.args[0]), node.args[0].type
    square = linear_part(context, term) if kind == "point" else term
    if node.text == "det":
        return determinant(square, shape[0])
    return derived(1, [square], lambda: [matrix.trace(square.matrix(shape[0]))])


@rule("sink()", "source()")
def _sink(context: Context, node: Node) -> Truth:
    return Site.of(context, node.args[0]).having(spectrum.all_decay if node.text == "sink" else spectrum.all_grow)


@rule("saddle()")
def _saddle(context: Context, node: Node) -> Truth:
    return Site.of(context, node.args[0]).having(lambda linear: spectrum.mixed(linear, context.fresh("@w")))


@rule("stable_node()", "unstable_node()", "stable_focus()", "unstable_focus()")
def _node_or_focus(context: Context, node: Node) -> Truth:
    stability, shape = node.text.split("_")

    def test(linear: Matrix) -> Formula:
        trace, det = matrix.trace(linear), matrix.determinant(linear)
        kind = (trace * trace - det * 4).has(NONNEGATIVE if shape == "node" else NEGATIVE)
        return det.has(POSITIVE) & trace.has(NEGATIVE if stability == "stable" else POSITIVE) & kind

    return Site.of(context, node.args[0]).having(test)


def rotates(linear: Matrix) -> Formula:
    """In the plane: the eigenvalues are imaginary and not zero."""
    return matrix.trace(linear).has(NULL) & matrix.determinant(linear).has(POSITIVE)


@rule("imaginary_pair()")
def _imaginary_pair(context: Context, node: Node) -> Truth:
    return Site.of(context, node.args[0]).having(rotates)
