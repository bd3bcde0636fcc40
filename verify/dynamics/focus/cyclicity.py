"""The meaning of `cyclicity`: how many limit cycles are born from an equilibrium when some parameters move."""

from __future__ import annotations

from functools import cache

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NONZERO, NULL, Formula, disjunction
from verify.dynamics.calculus import coordinates, gradient
from verify.dynamics.context import Context, rule
from verify.dynamics.equilibria import Site, rotates
from verify.dynamics.focus.focal import earlier_vanish, where_possible
from verify.dynamics.focus.germ import Germ
from verify.dynamics.focus.plane import focal_value
from verify.dynamics.focus.unfolding import unfolds
from verify.dynamics.values import Bounds, Tally
from verify.language import Node

MAX_ORDER = 12  # focal values beyond it are not consulted


@rule("cyclicity()")
def _cyclicity(context: Context, node: Node) -> Tally:
    """Bautin: at most k cycles are born from a weak focus of order k, and k are if the trace and the first k - 1 focal
    values vary independently. An equilibrium with a regular Jacobian and no imaginary eigenvalues gives none."""
    site, names = Site.of(context, node.args[0]), list(dict.fromkeys(arg.text for arg in node.args[1:]))
    germ, family = Germ.of(context, site), Germ.of(context, site, names)
    # The field has to be analytic in the parameters too, which it is not at mu = 0 if it has abs(mu).
    free = [*context.model.state, *names]
    field = context.freeing(free).term(context.model.field)
    base = coordinates(context.model.state, site.point) | {name: context.lookup(name) for name in names}
    analytic = context.settle(gradient(field, family.names), base).defined

    @cache
    def unfolded(order: int) -> Formula:
        weak = earlier_vanish(rotates(site.linear), germ, order)
        weak = where_possible(weak, lambda: focal_value(germ, order).has(NONZERO))
        return where_possible(weak, lambda: unfolds(family, order))

    @cache
    def at_least(threshold: int) -> Bounds:
        if site.rest == FALSE or analytic == FALSE:
            return Bounds(FALSE, site.rest)
        surely = disjunction(unfolded(order) for order in range(threshold, min(len(names), MAX_ORDER) + 1))
        possibly = earlier_vanish(rotates(site.linear), germ, min(threshold, MAX_ORDER))
        return Bounds(analytic & surely, ~analytic | matrix.determinant(site.linear).has(NULL) | possibly) & site.rest

    return Tally(at_least, defined=site.point.defined)
