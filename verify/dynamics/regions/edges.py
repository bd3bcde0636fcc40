"""Equilibria of the flow to which no orbit from a given set tends, and the invariant lines that they lie on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

from verify.algebra.formula import (
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    TRUE,
    Formula,
    condition,
    conjunction,
    disjunction,
    product_condition,
)
from verify.algebra.matrix import Vector, total
from verify.algebra.polynomial import ZERO, Poly
from verify.algebra.scalar import Scalar, exists
from verify.dynamics.regions import offers
from verify.dynamics.regions.bounded import definite, form
from verify.dynamics.regions.offers import Reader, items, record, require
from verify.dynamics.regions.plane import Plane, cross, exact_quotient
from verify.dynamics.regions.shapes import sides


@dataclass(frozen=True)
class Edges:
    """The walls of a set: the p of its conjuncts p > 0 that are linear and invariant."""

    plane: Plane
    region: Formula

    @cached_property
    def walls(self) -> dict[Poly, Poly]:
        """Each with its cofactor."""
        lines = [p for p, strict in sides(self.plane, self.region) if strict and self.plane.degree(p) == 1]
        return {line: k for line in lines if (k := self.plane.cofactor(line)) is not None}

    @cached_property
    def inside(self) -> Formula:
        return conjunction(condition(wall, POSITIVE) for wall in self.walls)

    @cached_property
    def source(self) -> Formula:
        return condition(self.plane.determinant, POSITIVE) & condition(self.plane.divergence, POSITIVE)

    def sparse(self) -> Formula:
        """Each wall has finitely many equilibria: one side of the field does not vanish all along it."""
        return conjunction(self._moves_on(wall) for wall in self.walls)

    def _moves_on(self, wall: Poly) -> Formula:
        cases = [conjunction(condition(slope, NULL) for slope in self.plane.gradient(wall))]
        for name, slope in zip(self.plane.names, self.plane.gradient(wall), strict=True):
            if slope:
                rests = (side.pseudo_remainder(wall, name)[0] for side in self.plane.field)
                cases.append(condition(slope, NONZERO) & disjunction(map(self.plane.nontrivial, rests)))
        return disjunction(cases)

    def repelling(self, reader: Reader, proof: object) -> Formula:
        """Sufficient, at an equilibrium, for no other orbit in the set's closure and off the walls to tend to it.

        An equilibrium that passes lies on a wall, or is hyperbolic.
        """
        data = record(proof, optional=("saddles", "gauges"))
        cases = [*map(self._transversal, self.walls), self.source]
        cases += [self._corner(p, q) for p, q in permutations(self.walls, 2)]
        cases += [self._gauge(reader, gauge) for gauge in items(data.get("gauges", []))]
        return disjunction([*cases, *([self._saddle_outside()] if offers.flag(data, "saddles") else [])])

    def _transversal(self, wall: Poly) -> Formula:
        """Nearby p'/p is positive, so p does not tend to zero."""
        rate = self.walls[wall]
        for other in self.walls:
            while rate and (quotient := exact_quotient(rate, other)) is not None:
                rate = quotient
        return condition(wall, NULL) & condition(rate, POSITIVE)

    def _corner(self, p: Poly, q: Poly) -> Formula:
        """Where p'/p = a*p + b*q + ... with a > 0, and q'/q < 0, p*exp(-c*q) grows nearby if c is large."""
        normal = self.plane.gradient(q)
        slope = [(cross(self.plane.gradient(f), normal), 1) for f in (self.walls[p], p)]
        at = conjunction(condition(f, NULL) for f in (p, q, self.walls[p]))
        return at & condition(self.walls[q], NEGATIVE) & product_condition(slope, POSITIVE)

    def _saddle_outside(self) -> Formula:
        """A saddle whose two stable directions each leave the closure of the set at once."""
        plane = self.plane
        names = [f"{plane.names[0]}@{letter}" for letter in "uvw"]
        u, v, value = map(Poly.variable, names)

        def slope(poly: Poly) -> Poly:
            dx, dy = plane.gradient(poly)
            return dx * u + dy * v

        eigen = conjunction(condition(slope(f) - value * z, NULL) for f, z in zip(plane.field, (u, v), strict=True))
        inward = conjunction(
            condition(p, NONZERO) | condition(slope(p), NONNEGATIVE) for p, _ in sides(plane, self.region)
        )
        unit = condition(u * u - 1, NULL) | (condition(u, NULL) & condition(v * v - 1, NULL))
        stable = exists(names, unit & eigen & condition(value, NEGATIVE) & inward)
        return condition(plane.determinant, NEGATIVE) & ~stable

    def _gauge(self, reader: Reader, proof: object) -> Formula:
        """p*exp(h) is zero at the point and grows nearby: the lowest terms of its logarithmic rate are positive."""
        plane, data = self.plane, record(proof, "at", "wall", "exponent")
        point: Vector = tuple(map(reader.constant, items(data["at"], 2)))
        wall, exponent = reader.poly(data["wall"]), reader.function(data["exponent"])
        require(wall in self.walls and not plane.moves(exponent.denominator), "not a wall, or not a polynomial")
        shift = {name: Scalar.variable(name) + entry for name, entry in zip(plane.names, point, strict=True)}
        rate = total([Scalar(self.walls[wall]), plane.rate(exponent)]).substitute(shift)
        local = rate.numerator * rate.denominator
        lowest = form(plane, local, (1, 1), min(map(sum, plane.monomials(local)), default=0)) if local else ZERO
        cone = TRUE
        for other in self.walls:
            cone &= plane.at(condition(other, NONZERO), point) | condition(form(plane, other, (1, 1), 1), NONNEGATIVE)
        there = plane.is_at(point) & condition(wall, NULL) & condition(exponent.denominator, NONZERO)
        # The quantifiers below bind the state's names again, so the state enters only through `there`.
        return there & _renamed(plane, lowest, cone)


def _renamed(plane: Plane, homogeneous: Poly, cone: Formula) -> Formula:
    names = (f"{plane.names[0]}@x", f"{plane.names[1]}@y")
    images = tuple(map(Scalar.variable, names))
    other = Plane(names, plane.field, plane.scale, plane.domain)
    moved = homogeneous.compose({old: Poly.variable(new) for old, new in zip(plane.names, names, strict=True)})
    return definite(other, moved, plane.at(cone, images))
