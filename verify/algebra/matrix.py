"""Vectors and matrices of scalars, without division, so that no pivot has to be told from zero."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from verify.algebra.scalar import Scalar

Vector = tuple[Scalar, ...]
Matrix = tuple[Vector, ...]


def total(terms: Iterable[Scalar]) -> Scalar:
    return sum(terms, Scalar.of(0))


def dot(first: Sequence[Scalar], second: Sequence[Scalar]) -> Scalar:
    return total(a * b for a, b in zip(first, second, strict=True) if a and b)


def identity(size: int) -> Matrix:
    return tuple(tuple(Scalar.of(int(i == j)) for j in range(size)) for i in range(size))


def transpose(matrix: Matrix) -> Matrix:
    return tuple(zip(*matrix, strict=True))


def scaled(matrix: Matrix, factor: Scalar | int) -> Matrix:
    return tuple(tuple(entry * factor for entry in row) for row in matrix)


def product(first: Matrix, second: Matrix) -> Matrix:
    columns = transpose(second)
    return tuple(tuple(dot(row, column) for column in columns) for row in first)


def shifted(matrix: Matrix, amount: Scalar) -> Matrix:
    """The matrix plus a multiple of the identity."""
    return tuple(tuple(a + amount if i == j else a for j, a in enumerate(row)) for i, row in enumerate(matrix))


def trace(matrix: Matrix) -> Scalar:
    return total(row[i] for i, row in enumerate(matrix))


def _leverrier(matrix: Matrix) -> tuple[list[Scalar], Matrix]:
    """Faddeev and LeVerrier's recursion: the characteristic coefficients, and the adjugate of the negated matrix."""
    coefficients, adjoint = [Scalar.of(1)], identity(len(matrix))
    for k in range(1, len(matrix)):
        step = product(matrix, adjoint)
        coefficients.append(-trace(step) / k)
        adjoint = shifted(step, coefficients[-1])
    return [*coefficients, -dot(matrix[0], transpose(adjoint)[0])], adjoint


def characteristic(matrix: Matrix) -> list[Scalar]:
    """[1, a1, ..., an] with det(z - matrix) = z^n + a1 z^(n-1) + ... + an."""
    return _leverrier(matrix)[0]


def determinant(matrix: Matrix) -> Scalar:
    last = characteristic(matrix)[-1]
    return -last if len(matrix) % 2 else last


def adjugate(matrix: Matrix) -> Matrix:
    return scaled(_leverrier(matrix)[1], (-1) ** (len(matrix) - 1))
