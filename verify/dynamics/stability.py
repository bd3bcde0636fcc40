"""Stability in Lyapunov's sense, as far as the linear part decides it."""

from __future__ import annotations

from verify.algebra import matrix
from verify.algebra.matrix import Matrix
from verify.dynamics import spectrum
from verify.dynamics.context import Context, rule
from verify.dynamics.equilibria import Site
from verify.dynamics.values import Bounds, Truth, Unsupported
from verify.language import Node


@rule("attractor()", "repeller()", "unstable()")
def _stability(context: Context, node: Node) -> Truth:
    if node.args[1:]:
        raise Unsupported(f"`{node.text}` within a region is not built yet")

    def test(linear: Matrix) -> Bounds:
        linear = matrix.scaled(linear, -1) if node.text == "repeller" else linear
        stable = Bounds(spectrum.all_decay(linear), ~spectrum.some_grows(linear, context.fresh("@shift")))
        return ~stable if node.text == "unstable" else stable

    return Site.of(context, node.args[0]).having(test)
