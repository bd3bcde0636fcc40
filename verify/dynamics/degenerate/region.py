"""A region as it looks from a point."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import prod

from verify.algebra.formula import (
    FALSE,
    NEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    TRUE,
    Atom,
    Formula,
    Junction,
    Signs,
    product_condition,
    times,
)
from verify.algebra.matrix import Vector, dot, total
from verify.algebra.polynomial import ONE, Poly
from verify.algebra.scalar import Scalar, exists, support
from verify.dynamics.context import mentions
from verify.dynamics.degenerate.cases import Case, Undecided
from verify.dynamics.spectrum import just_above_zero
from verify.dynamics.values import UNKNOWN, Bounds, every, some


def is_rational(names: Sequence[str], written: Sequence[str] | frozenset[str]) -> bool:
    """Whether none of these variables stands under one of the radicals among `written`."""
    return support(set(written).difference(names)).isdisjoint(names)


@dataclass(frozen=True)
class Region:
    """A condition on the variables `names`, seen from where they have the values `base`."""

    condition: Bounds
    names: tuple[str, ...]
    base: Vector

    def judged(self, judge: Callable[[Atom], Bounds]) -> Bounds:
        """From bounds on each polynomial atom that mentions the variables."""

        def visit(part: Formula) -> Bounds:
            if not mentions(part, self.names):
                return Bounds.of(part)
            if isinstance(part, Junction):
                return (every if part.every else some)(map(visit, part.parts))
            return judge(part) if isinstance(part, Atom) and is_rational(self.names, part.variables) else UNKNOWN

        lower = visit(self.condition.lower)
        return lower if self.condition.is_exact else Bounds(lower.lower, visit(self.condition.upper).upper)

    def given(self, signs: Callable[[Poly], Signs]) -> Bounds:
        """On a set where each factor has one of these signs: the region holds all of the set, or may meet it."""

        def judge(atom: Atom) -> Bounds:
            possible = POSITIVE
            for factor in atom.factors:
                possible = times(possible, signs(factor))
            return Bounds(FALSE if possible & ~atom.signs else TRUE, TRUE if possible & atom.signs else FALSE)

        return self.judged(judge)

    def at_base(self, value: Scalar) -> Scalar:
        return value.substitute(dict(zip(self.names, self.base, strict=True)))

    @property
    def nearby(self) -> Bounds:
        """It holds a neighbourhood of the point, or may come arbitrarily close to it."""

        def judge(atom: Atom) -> Bounds:
            value = self.at_base(_product(atom))
            return Bounds(value.has(atom.signs & NONZERO), value.has(atom.signs | NULL))

        return self.judged(judge)

    @property
    def interior(self) -> Region:
        """An open part of it."""
        strict = self.judged(
            lambda atom: Bounds.of(product_condition([(f, 1) for f in atom.factors], atom.signs & NONZERO))
        )
        return Region(Bounds.of(strict.lower), self.names, self.base)

    def _for_a_direction(self, condition: Callable[[Vector], Formula]) -> Formula:
        """Some direction meets the condition. Each is scaled so that its first entry that is not zero is 1 or -1."""
        bound = [f"@towards{name}" for name in self.names]
        return some(
            exists(
                bound[k + 1 :], condition((*[Scalar.of(0)] * k, Scalar.of(s), *map(Scalar.variable, bound[k + 1 :])))
            )
            for k in range(len(bound))
            for s in (1, -1)
        ).lower

    def has_ray(self, wanted: Callable[[Vector], Formula] = lambda _: TRUE) -> Formula:
        """It holds the start of a ray from the point, in a direction that is wanted."""
        name = self.names[0]

        def holds_ray(direction: Vector) -> Formula:
            ray = {n: b + d * Scalar.variable(name) for n, b, d in zip(self.names, self.base, direction, strict=True)}
            return self.judged(lambda a: Bounds.of(just_above_zero(_product(a).substitute(ray), name, a.signs))).lower

        return self._for_a_direction(lambda direction: holds_ray(direction) & wanted(direction))

    def may_approach(self, wanted: Callable[[Vector], Formula]) -> Formula:
        """True if points of it tend to the point from a direction that is wanted, and perhaps otherwise."""

        def may_hold(atom: Atom, direction: Vector) -> Bounds:
            value, slope = Scalar.of(1), Scalar.variable(self.names[0])
            for factor in map(Scalar, atom.factors):
                gradient = [self.at_base(factor.derivative(name)) for name in self.names]
                value *= self.at_base(factor) + dot(gradient, direction) * slope
            return Bounds(FALSE, just_above_zero(value, self.names[0], atom.signs | NULL))

        return self._for_a_direction(lambda d: self.judged(lambda atom: may_hold(atom, d)).upper & wanted(d))

    def touches(self, case: Case) -> bool:
        """Whether the point is in its closure. The cheap reasons are tried before the definition."""
        nearby = self.nearby
        if case.holds(nearby.lower):
            return True
        if not case.holds(nearby.upper):
            return False
        if case.holds(self.has_ray()):
            return True
        radius = f"@radius{self.names[0]}"
        distance = total((Scalar.variable(name) - b) ** 2 for name, b in zip(self.names, self.base, strict=True))
        ball, positive = (distance - Scalar.variable(radius)).has(NEGATIVE), Scalar.variable(radius).has(POSITIVE)
        closure = self.condition.map(lambda body: ~exists([radius], positive & ~exists(self.names, body & ball)))
        if case.holds(closure.lower) != case.holds(closure.upper):
            raise Undecided
        return case.holds(closure.lower)


def _product(atom: Atom) -> Scalar:
    return Scalar(prod(atom.factors, start=ONE))
