"""The meanings of `focal`, `weak_focus` and `centre`."""

from __future__ import annotations

from collections.abc import Callable

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NONZERO, NULL, TRUE, Formula, Signs
from verify.algebra.matrix import Matrix
from verify.algebra.polynomial import PI
from verify.algebra.scalar import Scalar
from verify.dynamics.calculus import coordinates, gradient
from verify.dynamics.context import Context, rule
from verify.dynamics.equilibria import Site, rotates
from verify.dynamics.focus.fate import fate
from verify.dynamics.focus.germ import Germ
from verify.dynamics.focus.plane import amplitude, focal_value, traceless
from verify.dynamics.values import Bounds, Term, Truth, derived, vanishes
from verify.language import Node


def where_possible(conditions: Formula, further: Callable[[], Formula]) -> Formula:
    """Both. The second is built only if the first can hold, and may divide by what is not zero there."""
    try:
        return FALSE if conditions == FALSE else conditions & further()
    except ZeroDivisionError:
        return FALSE


def _with_sign(conditions: Formula, germ: Germ, order: int, signs: Signs) -> Formula:
    return where_possible(conditions, lambda: focal_value(germ, order).has(signs))


def earlier_vanish(conditions: Formula, germ: Germ, order: int) -> Formula:
    for k in range(1, order):
        conditions = _with_sign(conditions, germ, k, NULL)
    return conditions


def turning(site: Site) -> Formula:
    """Where the point is an equilibrium of the plane with imaginary eigenvalues."""
    return site.rest & site.smooth & rotates(site.linear)


@rule("focal()")
def _focal(context: Context, node: Node) -> Term:
    site, order = Site.of(context, node.args[0]), int(node.args[1].value)
    germ, defined = Germ.of(context, site), turning(site)
    if not node.args[2:]:
        return derived(1, [site.point], lambda: [focal_value(germ, order)], defined)
    normalisation, operands, scale = node.args[2].text, [site.point], Scalar.of(1)
    if node.args[3:]:
        state = context.model.state
        slope = gradient(context.freeing(state).term(node.args[3]), germ.names)
        slope = context.settle(slope, coordinates(state, site.point))
        scale = derived(1, [slope], lambda: [amplitude(site.linear, slope.entries)]).scalar
        operands, defined = [site.point, slope], defined & ~vanishes(slope.entries)
    if normalisation != "series":
        defined = earlier_vanish(defined, germ, order)
    factor = {"series": Scalar.of(1), "polar": Scalar.of(1) / 2, "displacement": Scalar.variable(PI)}[normalisation]

    def compute() -> list[Scalar]:
        return [focal_value(germ, order) * (factor / scale**order / traceless(site.linear)[-1].root(2))]

    return derived(1, operands, compute, defined)


@rule("weak_focus()")
def _weak_focus(context: Context, node: Node) -> Truth:
    site, order = Site.of(context, node.args[0]), int(node.args[1].value)

    def test(linear: Matrix) -> Formula:
        germ = Germ.of(context, site)
        return _with_sign(earlier_vanish(rotates(linear), germ, order), germ, order, NONZERO)

    return site.having(test)


@rule("centre()")
def _centre(context: Context, node: Node) -> Truth:
    site = Site.of(context, node.args[0])

    def test(linear: Matrix) -> Bounds:
        # With both eigenvalues zero the point may be a centre too, and nothing here tells.
        degenerate = Bounds(FALSE, TRUE) & vanishes([matrix.trace(linear), matrix.determinant(linear)])
        if (imaginary := rotates(linear)) == FALSE:
            return degenerate
        known = fate(Germ.of(context, site), context.evidence(node))
        return degenerate | (Bounds(known.centre, ~known.attracts & ~known.repels) & imaginary)

    return site.having(test)
