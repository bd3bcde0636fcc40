"""Stability within a region, at a simple zero eigenvalue whose fellows all decay.

The strong stable manifold cuts a neighbourhood in two. Orbits on either side behave as the half of the centre manifold
on that side does, so what matters is whether the region reaches into a side that repels.
"""

from __future__ import annotations

from collections.abc import Iterator

from verify.algebra import matrix
from verify.algebra.formula import ANY, FALSE, NONNEGATIVE, POSITIVE, TRUE, Formula, Signs, only
from verify.algebra.polynomial import Poly
from verify.algebra.scalar import Scalar
from verify.dynamics.degenerate.cases import Case
from verify.dynamics.degenerate.manifold import CentreManifold
from verify.dynamics.degenerate.region import Region
from verify.dynamics.degenerate.verdicts import ATTRACTS, Stability


def stability(case: Case, centre: CentreManifold, region: Region, ample: bool) -> Iterator[Stability]:
    """`ample` says that the region's interior comes arbitrarily close to the point."""
    if (flow := centre.flow(case)) is None:
        yield Stability(stable=TRUE, lingers=TRUE if ample else FALSE)
        return
    side = case.sign(flow.coefficient)
    outward = [entry * side for entry in centre.projection]
    if flow.order % 2:
        crosses = (
            region.has_ray(lambda d: (matrix.dot(outward, d) ** 2).has(POSITIVE)) if side > 0 and not ample else TRUE
        )
        yield ATTRACTS if side < 0 else Stability(unstable=crosses)
        return
    yield Stability(_walled_off(case, centre, region, side))
    yield Stability(unstable=region.has_ray(lambda direction: matrix.dot(outward, direction).has(POSITIVE)))
    yield Stability(~region.may_approach(lambda direction: matrix.dot(outward, direction).has(NONNEGATIVE)))


def _walled_off(case: Case, centre: CentreManifold, region: Region, side: int) -> Formula:
    """The region keeps out of the open side that repels.

    An invariant hypersurface that cuts the centre manifold is the strong stable manifold, so its polynomial has one
    sign on that side.
    """
    germ = centre.germ

    def signs(factor: Poly) -> Signs:
        wall = Scalar(factor)
        if value := case.sign(germ.at_base(wall)):
            return only(value)
        gradient = [wall.derivative(name) for name in germ.names[: len(germ.rates)]]
        rate = case.reduced(matrix.dot(gradient, germ.rates)).numerator
        own = case.reduced(wall).numerator
        if rate.gcd(own).degrees != own.degrees:
            return ANY
        slope = case.sign(matrix.dot([germ.at_base(entry) for entry in gradient], centre.tangent))
        return only(slope * side) if slope else ANY

    return ~region.given(signs).upper
