"""Planar rational vector fields: exact changes of coordinates, and evaluation on balls and series of balls."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from flint import arb, arb_series, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from verify.dynamics.flow.balls import Box, Vector, cross, require, sign

Value = TypeVar("Value", arb, arb_series)
Table = list[list[arb]]  # coefficients by power of x, then of y, highest first

ZERO = fmpq(0)


@dataclass(frozen=True, eq=False)
class Field:
    """x' = p/denominator, y' = q/denominator, in the variables x, y, mu and then one for each constant.

    The field is defined where the denominator and every polynomial of `nonzero` differ from zero.
    """

    p: fmpq_mpoly
    q: fmpq_mpoly
    denominator: fmpq_mpoly
    nonzero: tuple[fmpq_mpoly, ...]
    constants: tuple[arb, ...]

    def __hash__(self) -> int:
        return hash(self._text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and self._text == other._text

    @cached_property
    def _text(self) -> str:
        balls = [(c.mid().man_exp(), c.rad().man_exp()) for c in self.constants]
        return str((self.p, self.q, self.denominator, self.nonzero, balls))

    @staticmethod
    def of(
        numerators: Sequence[fmpq_mpoly],
        denominators: Sequence[fmpq_mpoly] | None = None,
        nonzero: Sequence[fmpq_mpoly] = (),
        constants: Sequence[arb] = (),
    ) -> "Field":
        """From polynomials of one context, whose variables are x, y, perhaps mu, and then the constants."""
        require(len(numerators) == 2 and (denominators is None or len(denominators) == 2), "the field is not planar")
        source = numerators[0].context()
        below = denominators or [source.constant(1)] * 2
        require(all(f.context() is source for f in (*numerators, *below, *nonzero)), "polynomials of two contexts")
        free = source.nvars() - len(constants)
        require(free in (2, 3), "the variables must be x, y, at most one parameter, and the constants")
        require(not any(f.is_zero() for f in below), "a denominator is zero")
        require(all(c.is_finite() for c in constants), "a constant is not finite")
        target = fmpq_mpoly_ctx.get(("x", "y", "mu", *(f"c{i}" for i in range(len(constants)))), "lex")
        images = target.gens()[:free] + target.gens()[3:]
        p, q, r, s, *guards = (f.compose(*images, ctx=target) for f in (*numerators, *below, *nonzero))
        common = r * s / r.gcd(s)
        return Field(p * (common / r), q * (common / s), common, tuple(guards), tuple(constants))

    @property
    def has_parameter(self) -> bool:
        return any(f.degrees()[2] > 0 for f in (self.p, self.q, self.denominator, *self.nonzero))

    def reversed(self) -> "Field":
        return replace(self, p=-self.p, q=-self.q)

    def at(self, mu: fmpq) -> "Field":
        """The field for one value of the parameter."""
        x, y, m = self.p.context().gens()[:3]
        return self._substituted(x, y, 0 * m + mu)

    def about(self, origin: Vector, mu: fmpq) -> "Field":
        """The field in displacements from `origin` and `mu`. Balls lose far less to cancellation in this form."""
        x, y, m = self.p.context().gens()[:3]
        return self._substituted(x + origin[0], y + origin[1], m + mu)

    def in_frame(
        self, origin: Vector, mu: fmpq, first: Vector, second: Vector, drift: Vector = (ZERO, ZERO)
    ) -> "Field":
        """The field in (u, v, m), at the point origin + u*first + v*second + m*drift and the parameter mu + m."""
        area = cross(first, second)
        require(area != 0, "the axes of a frame are parallel")
        u, v, m = self.p.context().gens()[:3]
        x, y = (origin[i] + u * first[i] + v * second[i] + m * drift[i] for i in (0, 1))
        moved = self._substituted(x, y, m + mu)
        along_first = (moved.p * second[1] - moved.q * second[0]) / area
        along_second = (moved.q * first[0] - moved.p * first[1]) / area
        return replace(moved, p=along_first, q=along_second)

    def _substituted(self, x: fmpq_mpoly, y: fmpq_mpoly, mu: fmpq_mpoly) -> "Field":
        images = (x, y, mu, *self.p.context().gens()[3:])
        p, q, denominator, *guards = (f.compose(*images) for f in (self.p, self.q, self.denominator, *self.nonzero))
        return Field(p, q, denominator, tuple(guards), self.constants)


class BallField:
    """A field with its parameter in a ball. Each result encloses the true one for all points of the arguments."""

    def __init__(self, field: Field, mu: arb) -> None:
        self._field = field
        self.has_parameter = field.has_parameter
        self._symbols = (mu, *field.constants)
        self._polynomials = (field.p, field.q, field.denominator)
        self.tables = [self._table(f) for f in self._polynomials]

    def require_defined(self, box: Box) -> None:
        for f in (self._field.denominator, *self._field.nonzero):
            require(sign(horner(self._table(f), *box)) != 0, "the field may be undefined on the way")

    def velocity(self, x: Value, y: Value) -> tuple[Value, Value]:
        p, q, denominator = (horner(table, x, y) for table in self.tables)
        zero = x * 0  # a constant polynomial evaluates to a ball, and must become a series of the right length
        scale = _reciprocal(denominator)
        return p * scale + zero, q * scale + zero

    def jacobian(self, x: Value, y: Value) -> list[list[Value]]:
        """Two rows: the derivatives by x, y and the parameter."""
        velocity = self.velocity(x, y)
        scale = _reciprocal(horner(self.tables[2], x, y))
        p, q, below = ([horner(table, x, y) for table in row] for row in self._gradients)
        return [[(top[j] - f * below[j]) * scale for j in range(3)] for top, f in zip((p, q), velocity, strict=True)]

    @cached_property
    def _gradients(self) -> list[list[Table]]:
        return [[self._table(f.derivative(j)) for j in range(3)] for f in self._polynomials]

    def _table(self, polynomial: fmpq_mpoly) -> Table:
        rows: Table = [[] for _ in range(max(polynomial.degrees()[0], 0) + 1)]
        for (i, j, *powers), coefficient in polynomial.terms():
            term = arb(coefficient)
            for symbol, power in zip(self._symbols, powers, strict=True):
                for _ in range(power):  # `**` gives nan on a ball about zero
                    term *= symbol
            rows[i] += [arb(0)] * (j + 1 - len(rows[i]))
            rows[i][j] += term
        return [row[::-1] or [arb(0)] for row in reversed(rows)]


def horner(table: Sequence[Sequence[Any]], x: Any, y: Any) -> Any:
    total = None
    for row in table:
        inner = row[0]
        for coefficient in row[1:]:
            inner = y * inner + coefficient
        total = inner if total is None else x * total + inner
    return total


def _reciprocal(value: Any) -> Any:
    leading = value[0] if isinstance(value, arb_series) else value
    require(sign(leading) != 0, "the field may be undefined on the way")
    return 1 / value
