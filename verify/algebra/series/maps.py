"""Vectors of series as maps: linear parts, implicit functions and inverses."""

from __future__ import annotations

from collections.abc import Sequence

from verify.algebra.matrix import Matrix, adjugate, determinant
from verify.algebra.series.truncated import Series, sum_of_products


def linear_coefficients(mapping: Sequence[Series]) -> Matrix:
    """The Jacobian matrix at the origin."""
    return tuple(tuple(s[tuple(int(i == j) for j in range(s.size))] for i in range(s.size)) for s in mapping)


def transform(matrix: Matrix, vector: Sequence[Series]) -> tuple[Series, ...]:
    """A constant matrix times a vector of series."""
    columns = list(zip(*(series.parts for series in vector), strict=False))
    return tuple(
        Series(vector[0].size, tuple(sum_of_products(zip(row, column, strict=True)) for column in columns))
        for row in matrix
    )


def implicit(equations: Sequence[Series]) -> tuple[Series, ...]:
    """Solves n equations, with no constant terms, for their last n variables as series in the others.

    Divides by the determinant of their Jacobian matrix in those n variables at the origin.
    """
    free, order = equations[0].size - len(equations), min(equation.order for equation in equations)
    if any(equation.constant for equation in equations):
        raise ValueError("the origin does not solve the equations")
    matrix = tuple(row[free:] for row in linear_coefficients(equations))
    scale = determinant(matrix) ** -1
    inverse = tuple(tuple(entry * scale for entry in row) for row in adjugate(matrix))
    solution = (Series.of({}, free, 0),) * len(equations)
    for degree in range(1, order + 1):
        # Each step of the chord method fixes one more degree.
        solution = tuple(series.padded(degree) for series in solution)
        point = (*Series.variables(free, degree), *solution)
        errors = transform(inverse, [equation.truncated(degree).compose(point) for equation in equations])
        solution = tuple(series - error for series, error in zip(solution, errors, strict=True))
    return solution


def invert(mapping: Sequence[Series]) -> tuple[Series, ...]:
    """The inverse of a map that fixes the origin. Divides by the determinant of its linear part."""
    size = len(mapping)
    both = Series.variables(2 * size, min(series.order for series in mapping))
    return implicit([series.compose(both[size:]) - value for series, value in zip(mapping, both, strict=False)])
