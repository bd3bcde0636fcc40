"""What is known of a point's stability."""

from __future__ import annotations

from typing import NamedTuple

from verify.algebra.formula import FALSE, TRUE, Formula
from verify.dynamics.values import Bounds


class Stability(NamedTuple):
    """Sufficient conditions for each of four findings."""

    attracts: Formula = FALSE
    stable: Formula = FALSE
    unstable: Formula = FALSE
    lingers: Formula = FALSE  # orbits that start arbitrarily near do not tend to the point

    @staticmethod
    def either(attracts: Formula) -> Stability:
        """Of a point that is unstable unless it attracts."""
        return Stability(attracts, unstable=~attracts)

    @property
    def attractor(self) -> Bounds:
        return Bounds(self.attracts, ~(self.unstable | self.lingers))

    @property
    def instability(self) -> Bounds:
        return Bounds(self.unstable, ~(self.stable | self.attracts))


ATTRACTS, UNSTABLE = Stability.either(TRUE), Stability.either(FALSE)
NEUTRAL = Stability(stable=TRUE, lingers=TRUE)
