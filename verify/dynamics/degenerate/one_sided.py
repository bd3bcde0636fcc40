"""Stability within a region, at a point whose neighbourhood has two invariant sides.

At a simple zero eigenvalue whose fellows all decay, the strong stable manifold parts them. Orbits on either side behave
as the half of the centre manifold on that side does, so what matters is whether the region reaches one that repels.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import product
from operator import le

from verify.algebra import matrix
from verify.algebra.formula import (
    ANY,
    FALSE,
    NONNEGATIVE,
    POSITIVE,
    TRUE,
    Formula,
    Signs,
    conjunction,
    disjunction,
    only,
)
from verify.algebra.polynomial import Poly
from verify.algebra.scalar import Scalar
from verify.dynamics.degenerate.cases import Case
from verify.dynamics.degenerate.manifold import CentreManifold
from verify.dynamics.degenerate.nilpotent import Andreev
from verify.dynamics.degenerate.plane import written_in
from verify.dynamics.degenerate.region import Region, is_rational
from verify.dynamics.degenerate.space import terms_of
from verify.dynamics.degenerate.verdicts import ATTRACTS, Stability
from verify.dynamics.focus.germ import Germ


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
    yield Stability(TRUE if _in_an_orthant(case, centre, region, side) else FALSE)
    yield Stability(unstable=region.has_ray(lambda direction: matrix.dot(outward, direction).has(POSITIVE)))
    yield Stability(~region.may_approach(lambda direction: matrix.dot(outward, direction).has(NONNEGATIVE)))


def _avoids(case: Case, region: Region, border: Callable[[Scalar], int]) -> Formula:
    """Near the point, the region misses a set on which each border through the point has this sign (0: any)."""

    def signs(factor: Poly) -> Signs:
        found = case.sign(region.at_base(Scalar(factor))) or border(Scalar(factor))
        return only(found) if found else ANY

    return ~region.given(signs).upper


def _divides(case: Case, factor: Scalar, value: Scalar) -> bool:
    own = case.reduced(factor).numerator
    return case.reduced(value).numerator.gcd(own).degrees == own.degrees


def _walled_off(case: Case, centre: CentreManifold, region: Region, side: int) -> Formula:
    """An invariant hypersurface that cuts the centre manifold is the strong stable manifold, so its polynomial has one
    sign on the side that repels."""
    germ = centre.germ

    def border(wall: Scalar) -> int:
        gradient = [wall.derivative(name) for name in germ.names]
        if not _divides(case, wall, matrix.dot(gradient, germ.rates)):
            return 0
        return side * case.sign(matrix.dot([germ.at_base(entry) for entry in gradient], centre.tangent))

    return _avoids(case, region, border)


def _in_an_orthant(case: Case, centre: CentreManifold, region: Region, side: int) -> bool:
    """The region lies in an invariant orthant at the point, which the repelling half of the centre manifold leaves.

    Orbits on the repelling side come arbitrarily close to that half, so none of them starts in the orthant.
    """
    germ, walls = centre.germ, dict[int, int]()

    def slope(name: str, sense: int, wall: Scalar) -> int:
        is_coordinate = wall.support.intersection(germ.names) == {name}
        return sense * case.sign(germ.at_base(wall.derivative(name))) if is_coordinate else 0

    for (k, name), sense in product(enumerate(germ.names), (1, -1)):
        if case.holds(_avoids(case, region, partial(slope, name, -sense))):
            walls[k] = sense
    if not is_rational(germ.names, written_in(germ)):
        return False
    is_left = any(case.sign(centre.tangent[k]) * side == -sense for k, sense in walls.items())
    return is_left and all(_points_inwards(case, germ, walls, k) for k in walls)


def _points_inwards(case: Case, germ: Germ, walls: Mapping[int, int], k: int) -> bool:
    """On the k-th wall, as a polynomial in the distances from the others, the rate's least terms are positive."""
    names = [germ.names[i] for i in walls]
    moved = {germ.names[i]: germ.base[i] + Scalar.variable(germ.names[i]) * (i != k) * s for i, s in walls.items()}
    rate = Scalar(germ.rates[k].numerator) / germ.at_base(Scalar(germ.rates[k].denominator))
    terms = terms_of(case.reduced(rate.substitute(moved)) * walls[k], names)
    least = (m for m in terms if not any(other != m and all(map(le, other, m)) for other in terms))
    return all(case.sign(germ.at_base(terms[powers])) > 0 for powers in least)


def beside_a_curve(case: Case, germ: Germ, point: Andreev, region: Region, ample: bool) -> Stability:
    """At a nilpotent point on a curve of equilibria, whose two sides are invariant and may differ in stability."""
    first, second = point.first, 1 - point.first
    rate = germ.rates[first]

    def border(side: int, wall: Scalar) -> int:
        if not _divides(case, wall, rate):
            return 0
        return side * case.sign(germ.at_base(wall.derivative(germ.names[second]) * rate.derivative(germ.names[second])))

    held, normal = point.held_sides(), germ.jacobian()[first]
    loose = [side for side in (1, -1) if side not in held]
    stable = conjunction(_avoids(case, region, partial(border, side)) for side in loose)
    # Opposite a side that holds its orbits, those that start very close to the curve may be held too.
    leaves = region.has_ray(lambda d: disjunction(matrix.dot(normal, d).has(only(side)) for side in loose))
    return Stability(FALSE, stable, TRUE if ample and not held else leaves, TRUE if ample else FALSE)
