"""The model's field near a point, with some parameters free to move from their base values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from verify.algebra.matrix import Vector
from verify.algebra.scalar import Scalar
from verify.algebra.series import Series, jet
from verify.dynamics.context import Context

Place = tuple[tuple[str, Scalar], ...]


@dataclass(frozen=True)
class Family:
    """Its expansions hold where the field is smooth at the point. `state` and `parameters` give the base values."""

    field: Vector
    state: Place
    parameters: Place

    @staticmethod
    def of(context: Context, point: Vector, parameters: Sequence[str] = ()) -> Family:
        state = context.model.state
        return Family(
            context.freeing([*state, *parameters]).term(context.model.field).entries,
            tuple((context.fresh(name), value) for name, value in zip(state, point, strict=True)),
            tuple((context.fresh(name), context.lookup(name).scalar) for name in parameters),
        )

    def led_by(self, index: int) -> Family:
        """With this state variable first."""
        return Family(self.field[::-1], self.state[::-1], self.parameters) if index else self

    def mapped(self, rewrite: Callable[[Scalar], Scalar]) -> Family:
        """With equal values put in for the variables that stay fixed."""
        state, parameters = (tuple((n, rewrite(v)) for n, v in place) for place in (self.state, self.parameters))
        return Family(tuple(map(rewrite, self.field)), state, parameters)

    def velocity(self) -> Vector:
        """The field at the point."""
        return tuple(side.substitute(dict((*self.state, *self.parameters))) for side in self.field)

    def jets(self, order: int, parameter: str | None = None) -> list[Series]:
        """In the state variables: of the field, or of its derivative in a parameter."""
        sides = [side.derivative(parameter) if parameter else side for side in self.field]
        return [jet(side.substitute(dict(self.parameters)), dict(self.state), order) for side in sides]
