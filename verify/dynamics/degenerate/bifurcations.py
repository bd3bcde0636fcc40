"""Bifurcations at a simple zero eigenvalue. Their conditions are unchanged when the equation on the centre manifold is
multiplied by a function that is not zero, so they can be read from the reduced equation (Golubitsky and Schaeffer)."""

from __future__ import annotations

from collections.abc import Iterator

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NEGATIVE, NONZERO, NULL, TRUE, Formula
from verify.algebra.matrix import Matrix
from verify.dynamics import spectrum
from verify.dynamics.context import Context
from verify.dynamics.degenerate.cases import Case, Problem, by_cases
from verify.dynamics.degenerate.manifold import CentreManifold, transverse
from verify.dynamics.equilibria import Site
from verify.dynamics.focus.germ import Germ
from verify.dynamics.values import Bounds
from verify.language import Node


@by_cases("fold", "transcritical", "pitchfork")
def _steady_state(context: Context, node: Node) -> Problem:
    site, parameter = Site.of(context, node.args[0]), node.args[1].text

    def critical(linear: Matrix) -> Formula:
        others = spectrum.hyperbolic(transverse(linear), context.fresh("@w")) if len(linear) > 1 else TRUE
        return matrix.determinant(linear).has(NULL) & others

    def stages(case: Case) -> Iterator[Bounds]:
        centre = CentreManifold(case, Germ.of(context, site, [parameter]))
        yield Bounds.of(_conditions(node.text, centre, context.fresh(parameter)))

    known = site.having(lambda linear: Bounds(FALSE, critical(linear)))
    # `smooth` covers the roots of parameters too.
    premise = FALSE if FALSE in (known.value.upper, site.smooth) else site.rest & site.smooth & critical(site.linear)
    return Problem(known, premise, stages)


def _conditions(kind: str, centre: CentreManifold, mu: str) -> Formula:
    x, jet = centre.name, centre.jet
    if kind == "fold":
        return jet(mu).has(NONZERO) & jet(x, x).has(NONZERO)
    if (stays := jet(mu).has(NULL)) == FALSE:
        return FALSE
    curvature, mixed = jet(x, x), jet(x, mu)
    if kind == "transcritical":
        return stays & curvature.has(NONZERO) & (curvature * jet(mu, mu) - mixed * mixed).has(NEGATIVE)
    return stays & curvature.has(NULL) & mixed.has(NONZERO) & jet(x, x, x).has(NONZERO)
