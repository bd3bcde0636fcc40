"""A planar rational model as a polynomial field with the same orbits, and formulas about sets of its points."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, reduce

from verify.algebra.formula import (
    FALSE,
    NONZERO,
    NULL,
    POSITIVE,
    Atom,
    Formula,
    condition,
    conjunction,
    disjunction,
    members,
)
from verify.algebra.matrix import Vector
from verify.algebra.polynomial import ONE, ZERO, Poly
from verify.algebra.scalar import Scalar, exists, specialise, support
from verify.dynamics.context import Context, mentions
from verify.dynamics.values import Unsupported


def exact_quotient(top: Poly, bottom: Poly) -> Poly | None:
    return top / bottom if not top or (top.gcd(bottom) * bottom.leading) == bottom else None


@dataclass(frozen=True)
class Plane:
    """On the open set `domain` the model is `field` over `scale`, which is not zero there. Elsewhere it is undefined.

    "The flow" is that of `field`, in the whole plane. Where `scale` is positive it runs as the model's does.
    """

    names: tuple[str, str]
    field: tuple[Poly, Poly]
    scale: Poly
    domain: Formula

    @staticmethod
    def of(context: Context) -> Plane:
        state = context.model.state
        term, names = context.freeing(state).term(context.model.field), tuple(map(context.fresh, state))
        poles = [part for part in members(term.defined) if mentions(part, names)]
        written = term.defined.variables.union(*(entry.names for entry in term.entries))
        is_open = all(isinstance(part, Atom) and part.signs == NONZERO for part in poles)
        if not is_open or not support(written.difference(names)).isdisjoint(names):
            raise Unsupported("the global criteria need a field that is rational in the state")
        (p, r), (q, s) = ((entry.numerator, entry.denominator) for entry in term.entries)
        scale = r * s / r.gcd(s)
        return Plane((names[0], names[1]), (p * (scale / r), q * (scale / s)), scale, term.defined)

    def negated(self) -> Plane:
        """The same model, with the opposite flow."""
        return replace(self, field=(-self.field[0], -self.field[1]), scale=-self.scale)

    def reversed(self) -> Plane:
        """The model backwards in time."""
        return replace(self, field=(-self.field[0], -self.field[1]))

    def along(self, direction: tuple[Poly, Poly]) -> Plane:
        """Uniform motion in place of the model."""
        return replace(self, field=direction, scale=ONE)

    @cached_property
    def coordinates(self) -> tuple[Poly, Poly]:
        return Poly.variable(self.names[0]), Poly.variable(self.names[1])

    def gradient(self, poly: Poly) -> tuple[Poly, Poly]:
        return poly.derivative(self.names[0]), poly.derivative(self.names[1])

    def lie(self, poly: Poly) -> Poly:
        dx, dy = self.gradient(poly)
        return dx * self.field[0] + dy * self.field[1]

    def rate(self, function: Scalar) -> Scalar:
        top, bottom = function.numerator, function.denominator
        return Scalar(self.lie(top) * bottom - top * self.lie(bottom), bottom * bottom)

    def cofactor(self, poly: Poly) -> Poly | None:
        """The k with poly' = k*poly, if there is one. The flow then keeps the sign of the polynomial."""
        return exact_quotient(self.lie(poly), poly) if poly else ZERO

    @cached_property
    def divergence(self) -> Poly:
        return self.field[0].derivative(self.names[0]) + self.field[1].derivative(self.names[1])

    @cached_property
    def determinant(self) -> Poly:
        return cross(self.gradient(self.field[0]), self.gradient(self.field[1]))

    @cached_property
    def rest(self) -> Formula:
        """The equilibria of the flow. Outside `domain` they are none of the model's."""
        return conjunction(condition(side, NULL) for side in self.field)

    def forwards(self, region: Formula) -> Formula:
        """The flow runs as the model does throughout the region."""
        return self.throughout(region, condition(self.scale, POSITIVE))

    def somewhere(self, body: Formula) -> Formula:
        return exists(self.names, body)

    def nowhere(self, body: Formula) -> Formula:
        return ~exists(self.names, body)

    def throughout(self, region: Formula, conclusion: Formula) -> Formula:
        return conjunction(self.nowhere(region & ~part) for part in members(conclusion))

    def moves(self, part: Poly | Scalar | Formula) -> bool:
        """Whether it depends on the state."""
        names = part.variables if isinstance(part, Formula) else Scalar.of(part).names
        return not support(names).isdisjoint(self.names)

    def degree(self, poly: Poly) -> int:
        return max(map(sum, self.monomials(poly)), default=0)

    def monomials(self, poly: Poly) -> dict[tuple[int, int], Poly]:
        """The coefficients, as a polynomial in the state."""
        rows = enumerate(poly.coefficients(self.names[0]))
        return {(i, j): c for i, row in rows for j, c in enumerate(row.coefficients(self.names[1])) if c}

    def nontrivial(self, poly: Poly) -> Formula:
        """It is not zero in the whole plane, and so its zeros have no area."""
        return disjunction(condition(c, NONZERO) for c in sorted(self.monomials(poly).values()))

    def is_at(self, point: Vector) -> Formula:
        return conjunction((Scalar(z) - entry).has(NULL) for z, entry in zip(self.coordinates, point, strict=True))

    def at(self, formula: Formula, point: Vector) -> Formula:
        return specialise(formula, dict(zip(self.names, point, strict=True))) if formula != FALSE else FALSE


def cross(first: tuple[Poly, Poly], second: tuple[Poly, Poly]) -> Poly:
    return first[0] * second[1] - first[1] * second[0]


def product(factors: Iterable[Poly]) -> Poly:
    return reduce(Poly.__mul__, factors, ONE)
