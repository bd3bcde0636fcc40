"""Whether the trace and the first focal values of a weak focus vary independently with some parameters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from math import factorial

from verify.algebra import matrix
from verify.algebra.formula import NONZERO, Formula, disjunction
from verify.algebra.matrix import Matrix, Vector
from verify.algebra.polynomial import ONE, Poly
from verify.algebra.scalar import Scalar
from verify.dynamics.focus.germ import Germ
from verify.dynamics.focus.plane import common_scale, square_part
from verify.dynamics.focus.recursion import focal_values, shifted


@dataclass(frozen=True)
class Moving:
    """A number with its derivative in each parameter. A Scalar or an integer that multiplies it is held constant."""

    value: Scalar
    slopes: Vector

    def __bool__(self) -> bool:
        return bool(self.value) or any(self.slopes)

    def __add__(self, other: Moving) -> Moving:
        return Moving(self.value + other.value, tuple(a + b for a, b in zip(self.slopes, other.slopes, strict=True)))

    def __sub__(self, other: Moving) -> Moving:
        return self + other * -1

    def __mul__(self, other: Moving | Scalar | int) -> Moving:
        if not isinstance(other, Moving):
            return Moving(self.value * other, tuple(slope * other for slope in self.slopes))
        pairs = zip(self.slopes, other.slopes, strict=True)
        return Moving(self.value * other.value, tuple(a * other.value + b * self.value for a, b in pairs))

    def __truediv__(self, other: Scalar | int) -> Moving:
        return self * (Scalar.of(1) / other)

    def __pow__(self, exponent: int) -> Moving:
        rate = self.value ** (exponent - 1) * exponent
        return Moving(self.value**exponent, tuple(slope * rate for slope in self.slopes))


def _taylor(germ: Germ, degree: int) -> dict[int, list[list[Moving]]]:
    """For each degree the two forms of the field about the equilibrium, which is continued as the parameters move."""
    linear, parameters = germ.jacobian(), range(2, len(germ.names))
    adjugate, determinant = matrix.adjugate(linear), matrix.determinant(linear)
    speeds = {k: [-matrix.dot(row, germ.partial(k)) / determinant for row in adjugate] for k in parameters}

    def coefficient(side: int, i: int, j: int) -> Moving:
        at = [0] * i + [1] * j
        gradient = [germ.partial(*at, column)[side] for column in (0, 1)]
        slopes = tuple(germ.partial(*at, k)[side] + matrix.dot(gradient, speeds[k]) for k in parameters)
        return Moving(germ.partial(*at)[side], slopes) / (factorial(i) * factorial(j))

    return {n: [[coefficient(side, n - j, j) for j in range(n + 1)] for side in (0, 1)] for n in range(1, degree + 1)}


def unfolds(germ: Germ, order: int) -> Formula:
    """At a weak focus of at least this order: implies that the trace and the earlier focal values have full rank.

    The rank does not depend on how they are scaled, nor on how they are extended to where the trace is not zero.
    """
    forms = _taylor(germ, 2 * order - 1)
    (a, b), (c, d) = forms.pop(1)
    # The coordinates of `plane.Rotation`. The factor taken out of the frequency is held constant.
    determinant = (a * a + b * c) * -1
    outside = square_part(determinant.value)[0]
    square, along, across = determinant / outside**2, a * b**-1 * -1, b**-1 * -outside
    p, q = {}, {}
    for n, (f, g) in forms.items():
        second = [(a * x + b * y) * -1 for x, y in zip(f, g, strict=True)]
        p[n] = [x * across**j * square ** ((j - 1) // 2) / outside for j, x in enumerate(shifted(f, along))]
        q[n] = [x * across**j * square ** (j // 2) * determinant**-1 for j, x in enumerate(shifted(second, along))]
    # The recursion is far quicker on polynomials, so the state and each parameter are scaled to clear denominators.
    down, up = common_scale({n: [x.value for x in p[n] + q[n]] for n in p})
    p, q = ({n: [x * Scalar(up, down) ** (n - 1) for x in form] for n, form in side.items()} for side in (p, q))
    trace = a + d
    entries = [trace, square, *(x for n in p for x in p[n] + q[n])]
    units = [_denominator(column) for column in zip(*(x.slopes for x in entries), strict=True)]

    def cleared(x: Moving) -> Moving:
        return Moving(x.value, tuple(slope * unit for slope, unit in zip(x.slopes, units, strict=True)))

    p, q = ({n: list(map(cleared, form)) for n, form in side.items()} for side in (p, q))
    rows = [x.slopes for x in (cleared(trace), *focal_values(p, q, cleared(square), order - 1))]
    minors = combinations(matrix.transpose(tuple(rows)), order)
    return Scalar(down).has(NONZERO) & disjunction(_determinant(minor).has(NONZERO) for minor in minors)


def _denominator(values: Sequence[Scalar]) -> Scalar:
    return Scalar(reduce(lambda common, x: common * (x.denominator / Poly.gcd(common, x.denominator)), values, ONE))


def _determinant(rows: Matrix) -> Scalar:
    """By minors of the first columns, whose entries are the shortest."""
    if not rows:
        return Scalar.of(1)
    others = [tuple(other[:-1] for other in rows[:i] + rows[i + 1 :]) for i in range(len(rows))]
    return matrix.total(row[-1] * _determinant(others[i]) * (-1) ** (i + len(rows) - 1) for i, row in enumerate(rows))
