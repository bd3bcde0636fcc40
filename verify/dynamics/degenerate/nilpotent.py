"""Andreev's classification of planar equilibria whose linear part is nilpotent and not zero.

With x' = P, y' = Q and P_y != 0, the coordinates (x, P) give x' = y, y' = f(x) + y g(x) + O(y^2). On the curve P = 0,
f is P_y Q, and g is the divergence up to terms of the order of f. The first terms of the two decide.
"""

from __future__ import annotations

from enum import Enum, auto

from verify.algebra.formula import NEGATIVE
from verify.algebra.scalar import Scalar
from verify.dynamics.degenerate.branch import Branch, Leading
from verify.dynamics.degenerate.cases import Case, Undecided
from verify.dynamics.focus.germ import Germ, divergence


class Nilpotent(Enum):
    CUSP_OR_SADDLE_NODE = auto()
    SADDLE = auto()
    ELLIPTIC = auto()  # one elliptic and one hyperbolic sector
    ATTRACTING = auto()  # a node or a focus
    REPELLING = auto()
    MONODROMIC = auto()  # a centre, or a focus that these terms do not decide
    STABLE_CURVE = auto()  # on a curve of equilibria
    UNSTABLE_CURVE = auto()


_BY_SIGN = {-1: Nilpotent.ATTRACTING, 0: Nilpotent.MONODROMIC, 1: Nilpotent.REPELLING}


class Andreev:
    """`force` is the first term of f, or None on a curve of equilibria. The rate numbered `first` plays P."""

    def __init__(self, case: Case, germ: Germ) -> None:
        self._case, self._germ, linear = case, germ, germ.jacobian()
        self.first = next((i for i in (0, 1) if not case.vanishes(linear[i][1 - i])), -1)
        if self.first < 0:
            raise Undecided
        first, second = self.first, 1 - self.first
        self._curve = Branch(germ, [germ.rates[first]], [germ.names[second]])
        term = self._along(germ.rates[second], 2)
        self.force = term and Leading(term.order, term.coefficient * linear[first][second])

    def _along(self, function: Scalar, start: int) -> Leading | None:
        return self._curve.leading(self._case, function, self._germ.names[self.first], start)

    def _damping(self) -> Leading | None:
        return self._along(divergence(self._germ.rates, self._germ.names), 1)

    @property
    def is_saddle(self) -> bool:
        return self.force is not None and self.force.order % 2 == 1 and self._case.sign(self.force.coefficient) > 0

    def held_sides(self) -> list[int]:
        """On a curve of equilibria: the signs of y with which orbits stay near. Off the curve dy/dx = g(x) + O(y), and
        they stay if that brings them back to y = 0 in the direction in which they move."""
        if (damping := self._damping()) is None:
            return []
        return [side for side in (1, -1) if self._case.sign(damping.coefficient) * side**damping.order < 0]

    def kind(self) -> Nilpotent:
        case, force = self._case, self.force
        if force and force.order % 2 == 0:
            return Nilpotent.CUSP_OR_SADDLE_NODE
        if self.is_saddle:
            return Nilpotent.SADDLE
        if force is None:
            return Nilpotent.STABLE_CURVE if len(self.held_sides()) == 2 else Nilpotent.UNSTABLE_CURVE
        damping = self._damping()
        if damping is None or damping.order > force.order:
            return Nilpotent.MONODROMIC
        if damping.order % 2 == 0:
            # With y of weight (order of f + 1)/2, the only terms of the divergence as low as this one are odd in y.
            return _BY_SIGN[case.sign(damping.coefficient)]
        excess = 2 * damping.order + 1 - force.order
        discriminant = damping.coefficient**2 + force.coefficient * (4 * damping.order + 4)
        turns = excess > 0 or (excess == 0 and case.holds(discriminant.has(NEGATIVE)))
        if not turns:
            return Nilpotent.ELLIPTIC
        return _BY_SIGN[case.sign(self._even_damping(force, damping)) if damping.order < force.order else 0]

    def _even_damping(self, force: Leading, damping: Leading) -> Scalar:
        """After an odd first term of g: the next, once a change of x and of time has removed y^2 and made f a power.

        Without it the field would be reversible to that order, so it decides as an even first term does.
        """
        germ, (x, y) = self._germ, (self._germ.names[i] for i in (self.first, 1 - self.first))
        p, q = (germ.rates[i] for i in (self.first, 1 - self.first))
        slope = p.derivative(y)
        acceleration = p.derivative(x) * p + slope * q
        square = germ.at_base((acceleration.derivative(y) / slope).derivative(y) / slope) / 2
        skew = self._curve.following(slope * q, x, force) / force.coefficient
        change = square - skew + (skew - square * 2) * (force.order - damping.order) / (force.order + 2)
        return self._curve.following(divergence(germ.rates, germ.names), x, damping) + damping.coefficient * change
