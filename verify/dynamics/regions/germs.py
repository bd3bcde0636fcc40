"""Where an orbit is just after, or just before, it passes a point; and from that, whether a region is invariant.

Along an orbit every polynomial is analytic in time. So for a short while it has the sign of its first derivative
that is not zero, and the orbit is either wholly in a region or wholly outside it.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from verify.algebra.formula import (
    FALSE,
    NEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    TRUE,
    Atom,
    Formula,
    condition,
    conjunction,
    disjunction,
    members,
    product_condition,
)
from verify.algebra.polynomial import ONE, Poly
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.shapes import map_atoms, sides
from verify.dynamics.values import Bounds, some


class _Sign(NamedTuple):
    """A sufficient condition for each sign."""

    positive: Formula
    negative: Formula
    zero: Formula


@dataclass(frozen=True)
class Germ:
    """The flow's next moments, in the direction of time that has the sign of `clock`, by `order` derivatives."""

    plane: Plane
    order: int
    clock: Poly = ONE

    def before(self) -> Germ:
        return Germ(self.plane, self.order, -self.clock)

    def surely(self, region: Formula) -> Formula:
        """At these points the orbit is about to be in the region."""
        return map_atoms(self.plane, region, self._atom)

    def within(self, region: Formula) -> Bounds:
        return Bounds(self.surely(region), ~self.surely(~region))

    def _atom(self, atom: Atom) -> Formula:
        if all(self.plane.cofactor(factor) is not None for factor in atom.factors):
            return atom
        total = _Sign(TRUE, FALSE, FALSE)
        for sign in map(self._sign, atom.factors):
            total = _Sign(
                (total.positive & sign.positive) | (total.negative & sign.negative),
                (total.positive & sign.negative) | (total.negative & sign.positive),
                total.zero | sign.zero,
            )
        return disjunction(
            case for bit, case in zip((POSITIVE, NEGATIVE, NULL), total, strict=True) if atom.signs & bit
        )

    def _sign(self, poly: Poly) -> _Sign:
        if self.plane.cofactor(poly) is not None:
            return _Sign(condition(poly, POSITIVE), condition(poly, NEGATIVE), condition(poly, NULL))
        derivatives = [poly]
        for _ in range(self.order):
            derivatives.append(self.plane.lie(derivatives[-1]))

        def first_is(side: int) -> Formula:
            later = FALSE
            for k, value in reversed(list(enumerate(derivatives))):
                later = product_condition([(value, 1), (self.clock, k % 2)], side) | (condition(value, NULL) & later)
            return later

        return _Sign(first_is(POSITIVE), first_is(NEGATIVE), condition(poly, NULL) & self._divides(poly))

    def _divides(self, poly: Poly) -> Formula:
        """At these parameters, and near these points, poly' is a smooth multiple of poly, which so stays zero."""
        name = min((n for n in self.plane.names if n in poly.degrees), key=lambda n: len(poly.coefficients(n)[-1]))
        remainder, _ = self.plane.lie(poly).pseudo_remainder(poly, name)
        vanishes = conjunction(condition(c, NULL) for c in self.plane.monomials(remainder).values())
        return vanishes & condition(poly.coefficients(name)[-1], NONZERO) if vanishes != FALSE else FALSE


def _on_edge(plane: Plane, part: Formula) -> Formula:
    """Holds wherever the flow can change the truth of the formula."""
    changing: list[Poly] = []

    def note(atom: Atom) -> Formula:
        changing.extend(factor for factor in atom.factors if plane.cofactor(factor) is None)
        return atom

    map_atoms(plane, part, note)
    return disjunction(condition(factor, NULL) for factor in changing) & ~plane.rest


def leaks(after: Germ, region: Formula, where: Formula = TRUE) -> Bounds:
    """Some orbit leaves the region at a point of `where`.

    At the moment of leaving it is either still in the region and about to be outside, or outside and has just been in.
    At order 0 the inequalities take Nagumo's test instead, which is short however flat a tangency is.
    """
    plane, cases = after.plane, []
    for part in members(region):
        if (edge := _on_edge(plane, part)) == FALSE:
            continue
        if not after.order and (side := sides(plane, part)):
            cases.append(Bounds(FALSE, _against_nagumo(after, side[0][0])))
            continue
        # A closed set is left only in the first way, an open one only in the second.
        if not (isinstance(part, Atom) and not part.signs & NULL):
            cases.append(after.within(~part) & (edge & where & region))
        if not (isinstance(part, Atom) and part.signs & NULL):
            cases.append(after.before().within(region) & (edge & where & ~part))
    return some(case.map(plane.somewhere) for case in cases)


def _against_nagumo(after: Germ, side: Poly) -> Formula:
    """Where p = 0 is singular, or p falls on it. With no such point, neither p >= 0 nor p > 0 is ever left."""
    plane = after.plane
    singular = conjunction(condition(slope, NULL) for slope in plane.gradient(side))
    return condition(side, NULL) & (singular | product_condition([(plane.lie(side), 1), (after.clock, 1)], NEGATIVE))


def keeps(plane: Plane, region: Formula, order: int, where: Formula = TRUE) -> Formula:
    """Sufficient for the flow not to leave the region at any point of `where`."""
    return ~leaks(Germ(plane, order), region, where).upper


def reached(plane: Plane, region: Formula) -> Formula:
    """Sufficient for a point to be in the region's closure: a short ray from it, in one of 16 directions, is inside."""
    steps = [(i, j) for i in range(-2, 3) for j in range(-2, 3) if 1 in (abs(i), abs(j))]
    rays = (Germ(plane.along((Poly.of(i), Poly.of(j))), 2).surely(region) for i, j in steps)
    return region | disjunction(rays)
