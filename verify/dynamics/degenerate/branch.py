"""Functions along the solutions of equations to which the implicit function theorem applies."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial
from typing import NamedTuple

from verify.algebra import matrix
from verify.algebra.scalar import Scalar
from verify.dynamics.degenerate.cases import Case, Undecided
from verify.dynamics.focus.germ import Germ

MAX_ORDER = 25


class Leading(NamedTuple):
    """The first term of a series that is not zero."""

    order: int
    coefficient: Scalar


class Branch:
    """Equations, zero at the germ's base, solved for as many of its variables. Valid where `minor` is not zero there.

    Nothing is expanded: the solutions have tangent fields made of cofactors, and these differentiate along them.
    """

    def __init__(self, germ: Germ, equations: Sequence[Scalar], unknowns: Sequence[str]) -> None:
        self.germ = germ
        self.equations = [Scalar(equation.numerator) for equation in equations]
        self.unknowns = unknowns
        block = tuple(tuple(equation.derivative(name) for name in unknowns) for equation in self.equations)
        self.minor = matrix.determinant(block) if block else Scalar.of(1)
        self._adjugate = matrix.adjugate(block) if block else ()

    def derivative(self, function: Scalar, name: str) -> Scalar:
        """`minor` times the total derivative in a variable that is no unknown."""
        push = [equation.derivative(name) for equation in self.equations]
        gradient = [function.derivative(unknown) for unknown in self.unknowns]
        return self.minor * function.derivative(name) - matrix.dot(
            gradient, [matrix.dot(r, push) for r in self._adjugate]
        )

    def leading(self, case: Case, function: Scalar, name: str, start: int) -> Leading | None:
        """Of a function that is known to vanish to order `start` in this variable. None if it vanishes throughout."""
        derived = Scalar(function.numerator)
        for order in range(1, MAX_ORDER + 1):
            derived = self.derivative(derived, name)
            if order < start:
                continue
            if not case.vanishes(value := self.germ.at_base(derived)):
                return Leading(order, value / self._scale(function, order))
            if not case.reduced(derived) or self._shares_a_factor(case, function):
                return None
        raise Undecided

    def following(self, function: Scalar, name: str, first: Leading) -> Scalar:
        """The coefficient of the next power after the function's first term."""
        offset = Scalar.variable(name) - self.germ.base[self.germ.names.index(name)]
        rest = function - first.coefficient * offset**first.order
        derived = Scalar(rest.numerator)
        for _ in range(first.order + 1):
            derived = self.derivative(derived, name)
        return self.germ.at_base(derived) / self._scale(rest, first.order + 1)

    def _scale(self, function: Scalar, order: int) -> Scalar:
        """The numerator's derivative over the function's coefficient, where those of lower order vanish."""
        at_base = self.germ.at_base
        return at_base(Scalar(function.denominator)) * at_base(self.minor) ** order * factorial(order)

    def _shares_a_factor(self, case: Case, function: Scalar) -> bool:
        """An equation has a gradient at the base, so a factor of it that is zero there has all its zeros nearby."""
        top = case.reduced(Scalar(function.numerator)).numerator
        common = (top.gcd(case.reduced(equation).numerator) for equation in self.equations)
        return any(case.vanishes(self.germ.at_base(Scalar(factor))) for factor in common)
