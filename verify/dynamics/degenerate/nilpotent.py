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
from verify.dynamics.focus.germ import Germ


class Nilpotent(Enum):
    CUSP_OR_SADDLE_NODE = auto()
    SADDLE = auto()
    ELLIPTIC = auto()  # one elliptic and one hyperbolic sector
    ATTRACTING = auto()  # a node or a focus
    REPELLING = auto()
    MONODROMIC = auto()  # a centre, or a focus that these terms do not decide
    STABLE_CURVE = auto()  # on a curve of equilibria
    UNSTABLE_CURVE = auto()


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
        (p, q), (x, y) = self._germ.rates, self._germ.names
        return self._along(p.derivative(x) + q.derivative(y), 1)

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
            return Nilpotent.ATTRACTING if case.sign(damping.coefficient) < 0 else Nilpotent.REPELLING
        excess = 2 * damping.order + 1 - force.order
        discriminant = damping.coefficient**2 + force.coefficient * (4 * damping.order + 4)
        turns = excess > 0 or (excess == 0 and case.holds(discriminant.has(NEGATIVE)))
        return Nilpotent.MONODROMIC if turns else Nilpotent.ELLIPTIC
