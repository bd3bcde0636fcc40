"""The curves of folds, Hopf points and homoclinic loops through a Bogdanov-Takens point of codimension 2.

Each is a graph of the first parameter over the second. Folds are the equilibria with zero determinant, and Hopf points
are among those with zero trace, so the implicit function theorem gives both with no choice of coordinates.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from verify.algebra.formula import FALSE, NONZERO
from verify.algebra.matrix import determinant
from verify.algebra.scalar import Scalar
from verify.algebra.series import Series, implicit, jet, linear_coefficients
from verify.dynamics.context import Context, rule
from verify.dynamics.takens.conditions import unfolded
from verify.dynamics.takens.cusps import fixed, pose
from verify.dynamics.takens.family import Family
from verify.dynamics.values import Term, Unsupported, derived
from verify.language import Node

# To leading order, the loop is this many times as far from the folds as the Hopf points are (Bogdanov's theorem).
LOOP = fmpq(49, 25)


class _Branches:
    """Series in the offsets of the second parameter, the first, and the two state variables."""

    def __init__(self, family: Family, order: int) -> None:
        base = dict((*family.parameters[::-1], *family.state))
        f, g = (jet(side, base, order + 1) for side in family.field)
        trace = f.derivative(2) + g.derivative(3)
        det = f.derivative(2) * g.derivative(3) - f.derivative(3) * g.derivative(2)
        # All four vanish at the point wherever a curve is defined.
        *self._rest, self.trace, self.det = ((s - s.constant).truncated(order) for s in (f, g, trace, det))

    def pivot(self) -> Scalar:
        """Not zero just if the folds are a graph. Then so are the Hopf points, which are tangent to them."""
        return determinant(tuple(row[1:] for row in linear_coefficients([*self._rest, self.det])))

    def along(self, test: Series) -> tuple[Series, ...]:
        """The first parameter and the state, along the equilibria at which the test function is zero."""
        return implicit([*self._rest, test])


def _on_branches(context: Context, node: Node, order: int, value: Callable[[_Branches], Scalar]) -> Term:
    point, *parameters = node.args[:3]
    defined = pose(context, point, parameters, unfolded(2), long=False).known.true.lower
    if defined == FALSE:
        return derived(1, [], tuple, FALSE)
    family = Family.of(context, context.term(point).entries, [parameter.text for parameter in parameters])
    pivot = derived(1, [], lambda: [_Branches(family, 1).pivot()], defined)
    return fixed(derived(1, [pivot], lambda: [value(_Branches(family, order))], pivot.scalar.has(NONZERO)))


@rule("fold_curve()", "hopf_curve()", "homoclinic_curve()")
def _curve(context: Context, node: Node) -> Term:
    order = int(node.args[3].value)
    if node.text == "homoclinic_curve" and order > 2:
        raise Unsupported("the homoclinic curve is known up to order 2")

    def value(branches: _Branches) -> Scalar:
        if node.text == "hopf_curve":
            return branches.along(branches.trace)[0][order]
        fold = branches.along(branches.det)[0][order]
        return fold if node.text == "fold_curve" else fold + (branches.along(branches.trace)[0][order] - fold) * LOOP

    return _on_branches(context, node, order, value)


@rule("hopf_side()")
def _side(context: Context, node: Node) -> Term:
    """The rate of the determinant along the equilibria of zero trace. Where that is negative they are saddles."""

    def rate(branches: _Branches) -> Scalar:
        return branches.det.compose([*Series.variables(1, 1), *branches.along(branches.trace)])[1]

    return _on_branches(context, node, 1, rate)
