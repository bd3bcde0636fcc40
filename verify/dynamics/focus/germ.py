"""The model near a point: its partial derivatives there, each computed when it is first asked for."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from math import factorial

from verify.algebra.matrix import Matrix, Vector, adjugate, determinant, dot, total, transpose
from verify.algebra.polynomial import ONE, Poly
from verify.algebra.scalar import Scalar
from verify.dynamics.context import Context
from verify.dynamics.equilibria import Site


@dataclass(frozen=True)
class Germ:
    """A field in the variables `names`, which take the values `base`. It means something where its site is smooth,
    and there it is analytic. Names beyond the field's dimension are parameters."""

    rates: Vector
    names: tuple[str, ...]
    base: Vector
    _functions: dict[tuple[int, ...], Vector] = field(default_factory=dict, compare=False, repr=False)
    _values: dict[tuple[int, ...], Vector] = field(default_factory=dict, compare=False, repr=False)

    @staticmethod
    def of(context: Context, site: Site, parameters: Sequence[str] = ()) -> Germ:
        names = [*context.model.state, *parameters]
        rates = context.freeing(names).term(context.model.field).entries
        base = (*site.point.entries, *(context.lookup(name).scalar for name in parameters))
        return Germ(rates, tuple(map(context.fresh, names)), base)

    def mapped(self, rewrite: Callable[[Scalar], Scalar]) -> Germ:
        """With equal values put in for the variables that stay fixed."""
        return Germ(tuple(map(rewrite, self.rates)), self.names, tuple(map(rewrite, self.base)))

    def at_base(self, function: Scalar) -> Scalar:
        return function.substitute(dict(zip(self.names, self.base, strict=True)))

    def partial(self, *positions: int) -> Vector:
        """The field's derivative in the variables at these positions, at the base point."""
        key = tuple(sorted(positions))
        if key not in self._values:
            self._values[key] = tuple(map(self.at_base, self._function(key)))
        return self._values[key]

    def _function(self, key: tuple[int, ...]) -> Vector:
        if key and key not in self._functions:
            self._functions[key] = tuple(rate.derivative(self.names[key[-1]]) for rate in self._function(key[:-1]))
        return self._functions[key] if key else self.rates

    def jacobian(self, *positions: int) -> Matrix:
        """The Jacobian matrix, or its derivative in the variables at these positions."""
        return transpose(tuple(self.partial(*positions, column) for column in range(len(self.rates))))

    def drift(self, position: int) -> Vector:
        """How fast a regular equilibrium moves with the parameter at this position."""
        linear, push = self.jacobian(), self.partial(position)
        divisor = determinant(linear)
        return tuple(-dot(row, push) / divisor for row in adjugate(linear))

    def taylor(self, i: int, j: int) -> Vector:
        """In the plane: the coefficients of X^i Y^j."""
        return tuple(entry / (factorial(i) * factorial(j)) for entry in self.partial(*[0] * i, *[1] * j))


def divergence(rates: Vector, names: Sequence[str]) -> Scalar:
    return total(rate.derivative(name) for rate, name in zip(rates, names, strict=True))


def common_denominator(functions: Iterable[Scalar]) -> Poly:
    common = ONE
    for function in functions:
        common *= function.denominator / function.denominator.gcd(common)
    return common


def size(value: Scalar) -> int:
    """A measure by which to choose between two ways to the same value."""
    return len(value.numerator) + len(value.denominator)
