"""Where the eigenvalues of a matrix lie, as conditions on its entries, in any dimension."""

from __future__ import annotations

from math import comb

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NEGATIVE, NONZERO, NULL, POSITIVE, TRUE, Formula, Signs, conjunction
from verify.algebra.matrix import Matrix
from verify.algebra.scalar import Scalar, exists

Characteristic = list[Scalar]  # [1, a1, ..., an] for z^n + a1 z^(n-1) + ... + an


def companion(characteristic: Characteristic) -> Matrix:
    """A matrix with this polynomial, of degree one or more."""
    return (tuple(-c for c in characteristic[1:]), *matrix.identity(len(characteristic) - 1)[:-1])


def hurwitz_minor(a: Characteristic, size: int) -> Scalar:
    def entry(k: int) -> Scalar:
        return a[k] if 0 <= k < len(a) else Scalar.of(0)

    return matrix.determinant(tuple(tuple(entry(2 * j - i + 1) for j in range(size)) for i in range(size)))


def _stability_tests(a: Characteristic) -> list[Scalar]:
    """Lienard and Chipart's form of the Routh-Hurwitz criterion: all roots lie to the left iff these are positive."""
    degree = len(a) - 1
    return [*a[degree:0:-2], a[1], *(hurwitz_minor(a, size) for size in range(degree - 1, 1, -2))]


def all_decay(linear: Matrix) -> Formula:
    """Every eigenvalue has a negative real part."""
    return conjunction(test.has(POSITIVE) for test in _stability_tests(matrix.characteristic(linear)))


def all_grow(linear: Matrix) -> Formula:
    return all_decay(matrix.scaled(linear, -1))


def just_above_zero(value: Scalar, name: str, signs: Signs) -> Formula:
    """A polynomial in `name` has one of these signs for all small positive values: its lowest coefficient decides."""
    result = TRUE if signs & NULL else FALSE
    for coefficient in reversed(value.numerator.coefficients(name)):
        lowest = Scalar(coefficient, value.denominator)
        result = lowest.has(signs & NONZERO) | (lowest.has(NULL) & result)
    return result


def some_grows(linear: Matrix, fresh: str) -> Formula:
    """An eigenvalue has a positive real part: some shift to the left, however small, leaves the matrix unstable."""
    a = matrix.characteristic(linear)
    degree, shift = len(linear), Scalar.variable(fresh)
    if degree <= 2:
        return ~conjunction(~coefficient.has(NEGATIVE) for coefficient in a)
    moved = [
        matrix.total(a[j] * comb(degree - j, k - j) * shift ** (k - j) for j in range(k + 1)) for k in range(degree + 1)
    ]
    return ~conjunction(just_above_zero(test, fresh, POSITIVE) for test in _stability_tests(moved))


def hyperbolic(linear: Matrix, fresh: str) -> Formula:
    """No eigenvalue is 0, or i*w with w^2 = `fresh`. By Orlando's formula such a pair makes the last minor zero."""
    a = matrix.characteristic(linear)
    if len(linear) == 1:
        return a[-1].has(NONZERO)
    square = Scalar.variable(fresh)
    parts = [matrix.total(c * (-square) ** k for k, c in enumerate(a[::-1][odd::2])) for odd in (0, 1)]
    pair = exists([fresh], square.has(POSITIVE) & parts[0].has(NULL) & parts[1].has(NULL))
    return a[-1].has(NONZERO) & (hurwitz_minor(a, len(linear) - 1).has(NONZERO) | ~pair)


def mixed(linear: Matrix, fresh: str) -> Formula:
    """Hyperbolic, with real parts of both signs."""
    if len(linear) <= 2:
        return matrix.determinant(linear).has(NEGATIVE) if len(linear) == 2 else FALSE
    return hyperbolic(linear, fresh) & ~all_decay(linear) & ~all_grow(linear)
