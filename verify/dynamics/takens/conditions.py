"""What a cusp and its unfolding must satisfy, and two ways to turn such conditions into formulas."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NONZERO, NULL, TRUE, Formula, Signs, disjunction, members
from verify.algebra.matrix import Matrix, Vector
from verify.algebra.scalar import Scalar
from verify.dynamics.degenerate.cases import Case
from verify.dynamics.takens.family import Family
from verify.dynamics.takens.reduction import POWERS, second_order
from verify.dynamics.values import Bounds, vanishes


class Condition(NamedTuple):
    """On a nilpotent equilibrium. Its value may divide by what an earlier condition requires not to be zero."""

    value: Callable[[Family], Scalar]
    signs: Signs


def _square(family: Family) -> Scalar:
    return second_order(family, 2).force[2, 0]


def _obstruction(codimension: int, family: Family) -> Scalar:
    return second_order(family, POWERS[codimension] + 1).obstruction(POWERS[codimension])


def _jacobian(family: Family) -> Scalar:
    return matrix.determinant(second_order(family, POWERS[len(family.parameters)] + 1).unfolding())


def at_least(codimension: int) -> list[Condition]:
    return [Condition(_square, NONZERO), *(Condition(partial(_obstruction, k), NULL) for k in range(2, codimension))]


def exactly(codimension: int) -> list[Condition]:
    if codimension not in POWERS:
        return [Condition(lambda _: Scalar.of(0), NONZERO)]
    return [*at_least(codimension), Condition(partial(_obstruction, codimension), NONZERO)]


def unfolded(codimension: int) -> list[Condition]:
    return [*exactly(codimension), Condition(_jacobian, NONZERO)]


def critical(signs: Signs) -> list[Condition]:
    """In x' = y, y' = a x^2 + b x y, the cycle and the loop attract if a b < 0, and repel if a b > 0."""
    return [*unfolded(2), Condition(lambda family: _square(family) * _obstruction(2, family), signs)]


def invariants(linear: Matrix) -> Vector:
    """Both are zero just if the matrix is nilpotent."""
    return matrix.trace(linear), matrix.determinant(linear)


def in_turn(guard: Formula, family: Family, conditions: Sequence[Condition]) -> Formula:
    """The guard and the conditions. None is computed once that is plainly false."""
    for value, signs in conditions:
        parts = set(members(guard))
        if guard == FALSE or any(parts.issuperset(members(~part)) for part in parts):
            return FALSE
        try:
            guard &= value(family).has(signs)
        except ZeroDivisionError:  # a product of what must not be zero is zero everywhere
            return FALSE
    return guard


def at_once(linear: Matrix, family: Family, conditions: Sequence[Condition]) -> Formula:
    """A nilpotent matrix that is not zero has an entry off the diagonal, which says which variable can lead."""
    if (nilpotent := vanishes(invariants(linear))) == FALSE:
        return FALSE
    first = linear[0][1].has(NONZERO)
    guards = (first, ~first & linear[1][0].has(NONZERO))
    return nilpotent & disjunction(in_turn(guard, family.led_by(i), conditions) for i, guard in enumerate(guards))


def in_case(linear: Matrix, family: Family, conditions: Sequence[Condition], case: Case) -> Iterator[Bounds]:
    """The same within one case, whose equations are solved as they come, so that the later jets stay small."""

    def formula() -> Formula:
        if not all(map(case.vanishes, (*family.velocity(), *invariants(linear)))):
            return FALSE
        lead = next((i for i in (0, 1) if not case.vanishes(linear[i][1 - i])), None)
        if lead is None:
            return FALSE
        for position, (value, signs) in enumerate(conditions, 1):
            scalar = value(family.mapped(case.reduced).led_by(lead))
            if position == len(conditions):
                return scalar.has(signs)
            if not (case.vanishes(scalar) if signs == NULL else case.holds(scalar.has(signs))):
                return FALSE
        return TRUE

    yield Bounds.of(formula())
