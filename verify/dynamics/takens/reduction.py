"""A field with a nilpotent equilibrium, as a second-order equation, and the orbital normal form of that.

If x' = f, y' = g and df/dy is not zero, then u = x - x0 and w = f are coordinates, in which u' = w and w' = G(u, w).
Write G = p(u) + q(u) w + r(u) w^2 + s(u) w^3 + ... Everything here holds only where the point is a nilpotent
equilibrium, and drops the terms that vanish there, whether or not they are zero as written.
"""

from __future__ import annotations

from functools import cached_property, lru_cache

from verify.algebra.matrix import Matrix
from verify.algebra.scalar import Scalar
from verify.algebra.series import Exponents, Series, invert
from verify.dynamics.takens.family import Family

# For each codimension, the power l of the term x^l y that decides it. The jet of order l + 1 fixes that term.
POWERS = {2: 1, 3: 3, 4: 4}


def _from_degree(series: Series, degree: int) -> Series:
    return Series(2, (Scalar.of(0),) * degree + series.parts[degree:])


class SecondOrder:
    """The equation up to an order. Divides by df/dy."""

    def __init__(self, family: Family, order: int) -> None:
        self._family, self.order = family, order
        self._field = [_from_degree(side, 1) for side in family.jets(order)]
        f = self._field[0]
        # G starts at degree 2, so it needs one order less of the inverse map.
        self._inverse = invert([Series.variables(2, order - 1)[0], f.truncated(order - 1)])
        padded = [series.padded(order) for series in self._inverse]
        self.force = _from_degree(f.along(self._field), 2).compose(padded)

    def variation(self, parameter: str) -> Series:
        """The derivative of G in a parameter, to one order less, about the point where dp/du stays zero.

        It comes from differentiating G(u, f) = f_x f + f_y g. Divides by the coefficient of u^2.
        """
        f, push = self._field[0], self._family.jets(self.order - 1, parameter)
        change = (f.along(push) + push[0].along(self._field)).truncated(self.order - 1)
        fixed = change.compose(self._inverse) - self.force.derivative(1) * push[0].compose(self._inverse)
        return fixed - self.force.derivative(0) * (fixed[1, 0] / (self.force[2, 0] * 2))

    def _friction(self, variation: Series | None = None) -> Series:
        """(q/p)' + r q/p - 3 s, with q taken from u^2 on, in u and the size of a variation of G."""
        order = self.order - 3

        def column(start: int, power: int) -> Series:
            layers = [self.force, variation] if variation else [self.force]
            terms: dict[Exponents, Scalar] = {
                (n, k): layer[start + n, power] for k, layer in enumerate(layers) for n in range(order + 1 - k)
            }
            return Series.of(terms, 2, order)

        ratio = column(2, 1) / column(2, 0)
        return ratio.derivative(0) + (column(0, 2) * ratio - column(0, 3) * 3).truncated(order - 1)

    @cached_property
    def _sigma(self) -> Series:
        return self._friction()

    def obstruction(self, power: int) -> Scalar:
        """Where those of lower power vanish, it is zero just if the normal form lacks x^power y."""
        return self.force[1, 1] if power == 1 else self._sigma[power - 3, 0]

    def coefficient(self, power: int) -> Scalar:
        """Of x^power y in the normal form whose coordinates and time are tangent to these.

        Beyond the first it holds where that is zero, and divides by the coefficient of u^2.
        """
        force, sigma = self.force, self.obstruction(power)
        if power < 4:
            return sigma if power == 1 else force[2, 0] * sigma
        return force[2, 0] * sigma / 2 + (force[2, 0] * force[0, 2] - force[3, 0] / 4) * self.obstruction(3)

    def unfolding(self) -> Matrix:
        """A row for each of the k parameters: how it moves p(0), q(0) and the first k - 2 obstructions."""
        size, rows = len(self._family.parameters), []
        for name, _ in self._family.parameters:
            moved = self.variation(name)
            row = [moved[0, 0], moved[0, 1]]
            if size > 2:
                row.append(moved[1, 1])
            if size > 3:
                row.append(self._friction(moved)[0, 1])
            rows.append(tuple(row))
        return tuple(rows)


@lru_cache(maxsize=64)
def second_order(family: Family, order: int) -> SecondOrder:
    return SecondOrder(family, order)
