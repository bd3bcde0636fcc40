"""Stability in Lyapunov's sense: which theorem decides which kind of point."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NEGATIVE, NULL, POSITIVE, TRUE, Formula
from verify.algebra.matrix import Matrix, Vector
from verify.dynamics import spectrum
from verify.dynamics.context import Context
from verify.dynamics.degenerate import bifurcations, lyapunov, one_sided, saddles, space  # noqa: F401
from verify.dynamics.degenerate.branch import Leading
from verify.dynamics.degenerate.cases import Case, Problem, by_cases
from verify.dynamics.degenerate.manifold import CentreManifold, transverse
from verify.dynamics.degenerate.nilpotent import Andreev, Nilpotent
from verify.dynamics.degenerate.plane import Plane, Reach
from verify.dynamics.degenerate.region import Region
from verify.dynamics.degenerate.verdicts import ATTRACTS, NEUTRAL, UNSTABLE, Stability
from verify.dynamics.equilibria import Site, field_at, rotates
from verify.dynamics.focus.germ import Germ
from verify.dynamics.focus.hopf import plain_pair
from verify.dynamics.focus.plane import focal_value
from verify.dynamics.focus.space import deflated, first_coefficient
from verify.dynamics.values import UNKNOWN, Bounds, Truth
from verify.language import Node

MAX_FOCAL_ORDER = 12
_NILPOTENT = {Nilpotent.ATTRACTING: ATTRACTS, Nilpotent.STABLE_CURVE: NEUTRAL}


@by_cases("attractor", "repeller", "unstable")
def _stability(context: Context, node: Node) -> Problem:
    point = Neighbourhood(context, node)
    site = point.site

    def chosen(found: Stability) -> Bounds:
        return found.instability if node.text == "unstable" else found.attractor

    def within(case: Case) -> Iterator[Bounds]:
        yield from map(chosen, point.within(case)) if point.region.touches(case) else [Bounds.of(FALSE)]

    if node.args[1:]:
        return Problem(Truth.of(UNKNOWN, site.point.defined), site.point.defined, within)
    known = site.having(lambda _: chosen(point.by_linear_part))
    return Problem(known, site.rest & site.smooth, lambda case: map(chosen, point.around(case)))


@dataclass
class Neighbourhood:
    """The point of a predicate's node, and the field about it: reversed, if the node asks for a repeller."""

    context: Context
    node: Node

    @cached_property
    def site(self) -> Site:
        return Site.of(self.context, self.node.args[0])

    @cached_property
    def linear(self) -> Matrix:
        return matrix.scaled(self.site.linear, -1) if self.node.text == "repeller" else self.site.linear

    @cached_property
    def germ(self) -> Germ:
        germ = Germ.of(self.context, self.site)
        return (
            Germ(tuple(-rate for rate in germ.rates), germ.names, germ.base) if self.node.text == "repeller" else germ
        )

    @cached_property
    def region(self) -> Region:
        inner = self.context.freeing(self.context.model.state)
        return self._seen(inner.truth(self.node.args[1]).true if self.node.args[1:] else Bounds.of(TRUE))

    @cached_property
    def defined(self) -> Region:
        model = self.context.model
        return self._seen(Bounds.of(self.context.freeing(model.state).term(model.field).defined))

    @property
    def _starts(self) -> Region:
        """No orbit starts where the field is undefined."""
        return self._seen(self.region.condition & self.defined.condition)

    @property
    def _moves(self) -> Formula:
        """The field is defined at the point, and not zero."""
        return field_at(self.context, self.site.point).defined & ~self.site.rest

    def _seen(self, condition: Bounds) -> Region:
        return Region(condition, self.germ.names, self.germ.base)

    @cached_property
    def by_linear_part(self) -> Stability:
        grows = spectrum.some_grows(self.linear, self.context.fresh("@shift"))
        return Stability(spectrum.all_decay(self.linear), unstable=grows)

    def around(self, case: Case) -> Iterator[Stability]:
        """For all orbits near an equilibrium at which the field is smooth, beyond what its linear part shows."""
        linear = self.linear
        if self._has_centre_manifold(case):
            yield _on_centre_manifold(CentreManifold(case, self.germ).flow(case))
        elif len(linear) > 2:
            yield self._at_a_pair(case)
            if case.vanishes(matrix.determinant(linear)):
                yield Stability(unstable=space.folds(self.germ.mapped(case.reduced)))
            yield from space.stability(case, self.germ)
        elif len(linear) == 2 and case.vanishes(matrix.trace(linear)):
            if not case.vanishes(matrix.determinant(linear)):
                yield from self._weak_focus(case) if case.holds(rotates(linear)) else [UNSTABLE]
            elif not self._is_nilpotent(case):
                yield Stability(lingers=TRUE if Plane.of(case, self.germ, straight=True).on_a_curve else FALSE)
                yield from self._by_blow_up(case, ample=True)
            elif (kind := Andreev(case, self.germ).kind()) is Nilpotent.MONODROMIC:
                yield from self._by_blow_up(case, ample=True)
            else:
                yield _NILPOTENT.get(kind, UNSTABLE)

    def within(self, case: Case) -> Iterator[Stability]:
        """For the orbits from a region that touches the point."""
        region, is_planar = self.region, len(self.linear) == 2
        smooth = case.holds(self.site.smooth)
        if smooth and (not case.holds(self.site.rest) or case.holds(self.by_linear_part.attracts)):
            yield ATTRACTS if case.holds(self.site.rest) else UNSTABLE
            return
        if not smooth and case.holds(self._moves):
            return  # orbits may pass through the point, where the blow-up would have them end
        ample = (region if smooth else self._starts).interior.touches(case)
        if smooth and case.holds(self.by_linear_part.unstable):
            # What stays near lies on the centre-stable manifold, which has no interior.
            yield UNSTABLE if ample else Stability(unstable=region.has_ray(self._departs) if is_planar else FALSE)
        elif smooth and (case.holds(region.nearby.lower) or self._meets_every_turn(case, ample)):
            yield from self.around(case)
            return
        elif smooth and self._has_centre_manifold(case):
            yield from one_sided.stability(case, CentreManifold(case, self.germ), region, ample)
        elif smooth and is_planar and self._is_nilpotent(case) and (point := Andreev(case, self.germ)).force is None:
            yield one_sided.beside_a_curve(case, self.germ, point, region, ample)
        if is_planar:
            yield from self._by_blow_up(case, ample)
        if smooth:
            yield from (Stability(found.attracts, found.stable) for found in self.around(case))

    def _meets_every_turn(self, case: Case, ample: bool) -> bool:
        """Orbits wind round the point in the plane, so those from any ray speak for all."""
        turns = len(self.linear) == 2 and case.holds(rotates(self.linear))
        return turns and (ample or case.holds(self.region.has_ray()))

    def _departs(self, direction: Vector) -> Formula:
        """In the plane, with a growing mode: the direction is not tangent to the centre-stable manifold."""
        image = [matrix.dot(row, direction) for row in self.linear]
        turns = matrix.determinant((direction, tuple(image)))
        return ~turns.has(NULL) | matrix.dot(direction, image).has(POSITIVE)

    def _is_nilpotent(self, case: Case) -> bool:
        """In the plane: the linear part is nilpotent, and not zero."""
        linear = self.linear
        is_flat = case.vanishes(matrix.trace(linear)) and case.vanishes(matrix.determinant(linear))
        return is_flat and not (case.vanishes(linear[0][1]) and case.vanishes(linear[1][0]))

    def _has_centre_manifold(self, case: Case) -> bool:
        """One eigenvalue is zero, and the others have negative real parts."""
        linear = self.linear
        is_singular = case.vanishes(matrix.determinant(linear))
        return is_singular and (len(linear) == 1 or case.holds(spectrum.all_decay(transverse(linear))))

    def _weak_focus(self, case: Case) -> Iterator[Stability]:
        for order in range(1, MAX_FOCAL_ORDER + 1):
            if not case.vanishes(value := focal_value(self.germ, order)):
                yield Stability.either(value.has(NEGATIVE))
                return
            if order == 1:
                centre = self.context.truth(replace(self.node, text="centre", args=self.node.args[:1])).true.lower
                yield Stability(stable=centre, lingers=centre)

    def _at_a_pair(self, case: Case) -> Stability:
        """From dimension 3: the first Lyapunov coefficient, where all but one imaginary pair decay."""
        characteristic = matrix.characteristic(self.linear)
        pair, square = plain_pair(characteristic)
        if not case.holds(pair):
            return Stability()
        if not case.holds(spectrum.all_decay(spectrum.companion(deflated(characteristic, square)))):
            return Stability()
        first = first_coefficient(self.germ, square)
        return Stability(first.has(NEGATIVE), unstable=first.has(POSITIVE))

    def _by_blow_up(self, case: Case, ample: bool) -> Iterator[Stability]:
        reach = Reach(Plane.of(case, self.germ), self.region, self.defined)
        yield reach.stability(ample)
        yield lyapunov.by_symmetry(reach, ample)
        yield from lyapunov.by_divergence(reach, ample)
        yield from lyapunov.by_function(reach, ample)


def _on_centre_manifold(flow: Leading | None) -> Stability:
    """The reduction principle: where the other modes decay, the point is as stable as it is on the manifold."""
    if flow is None:
        return NEUTRAL
    return Stability.either(flow.coefficient.has(NEGATIVE)) if flow.order % 2 else UNSTABLE
