"""Homoclinic loops of a saddle, as one parameter runs through an interval."""

from __future__ import annotations

from flint import fmpq

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NONNEGATIVE, NONPOSITIVE, NULL, TRUE, Formula
from verify.algebra.scalar import Scalar, exists
from verify.dynamics.context import Context, rule
from verify.dynamics.equilibria import Site
from verify.dynamics.flow import FlowError, Loop, evidence
from verify.dynamics.flow.balls import sign
from verify.dynamics.orbits import replay
from verify.dynamics.orbits.numeric import Instance, moving_point, replaying
from verify.dynamics.values import Bounds, Truth
from verify.language import Node

# The sign of the trace at the saddle that each predicate goes with.
TRACES = {"homoclinic": 0, "stable_homoclinic": -1, "unstable_homoclinic": 1}


def _between(low: Scalar | fmpq, value: Scalar | fmpq, high: Scalar | fmpq) -> Formula:
    return (Scalar.of(value) - low).has(NONNEGATIVE) & (Scalar.of(high) - value).has(NONNEGATIVE)


@rule(*(f"{name}()" for name in TRACES))
def _homoclinic(context: Context, node: Node) -> Truth:
    parameter = node.args[1].text
    low, high = context.term(node.args[2]), context.term(node.args[3])
    defined = low.defined & high.defined
    if defined == FALSE:
        return Truth.of(FALSE, FALSE)
    inner, name = context.freeing([parameter]), context.fresh(parameter)
    site, mu = Site.of(inner, node.args[0]), Scalar.variable(name)
    rest = site.point.defined & site.rest
    surely, possibly = FALSE, _between(low.scalar, mu, high.scalar) & rest
    if possibly != FALSE and site.smooth != FALSE:
        linear = matrix.determinant(site.linear).has(NONPOSITIVE)
        if side := TRACES[node.text]:
            linear &= (matrix.trace(site.linear) * side).has(NONNEGATIVE) | matrix.determinant(site.linear).has(NULL)
        possibly &= ~site.smooth | linear

    if (proof := context.evidence(node)) is not None:
        instance = Instance.required(context, parameter)
        with replaying():
            data = evidence.record(proof, "kind", "mu", "proof")
            start, stop = evidence.vector(data["mu"])
            covered = _between(start, mu, stop)
            kind = evidence.choice(data["kind"], "loop", "none")
            loop = replay.loop(instance.field, site.point, name, (start, stop), data["proof"], exists=kind == "loop")
            if loop is None:
                possibly &= ~(instance.premise & covered)
            elif fits(context, node, loop):
                for other in node.args[4:]:
                    rest &= inner.term(other).defined
                within = _between(low.scalar, start, high.scalar) & _between(low.scalar, stop, high.scalar)
                surely = instance.premise & within & ~exists([name], covered & ~rest)
    return Truth.of(Bounds(surely, TRUE if surely == TRUE else exists([name], possibly)), defined)


def fits(context: Context, node: Node, loop: Loop) -> bool:
    """True only if the loop has the stability, and surrounds the point, that the node asks for."""
    side, parameter = TRACES[node.text], node.args[1].text
    if side and sign(loop.trace) != side:
        return False
    for other in node.args[4:]:
        try:
            turns = loop.winding(moving_point(context.freeing([parameter]).term(other), context.fresh(parameter)))
        except FlowError:
            return False
        if not turns or (side and not loop.inward):
            return False
    return True
