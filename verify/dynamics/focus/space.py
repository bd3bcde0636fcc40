"""A pair of eigenvalues i*omega, -i*omega in any dimension. Here w is omega^2, and no root of it is ever taken."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from verify.algebra import matrix
from verify.algebra.matrix import Matrix
from verify.algebra.scalar import Scalar
from verify.dynamics.focus.germ import Germ, size
from verify.dynamics.spectrum import Characteristic

NOUGHT = Scalar.of(0)


@dataclass(frozen=True)
class Complex:
    """real + i*omega*imaginary."""

    real: Scalar
    imaginary: Scalar
    w: Scalar

    def __add__(self, other: Complex) -> Complex:
        return Complex(self.real + other.real, self.imaginary + other.imaginary, self.w)

    def __mul__(self, other: Complex | Scalar | int) -> Complex:
        if not isinstance(other, Complex):
            return Complex(self.real * other, self.imaginary * other, self.w)
        a, b, c, d = self.real, self.imaginary, other.real, other.imaginary
        return Complex(a * c - b * d * self.w, a * d + b * c, self.w)

    @property
    def conjugate(self) -> Complex:
        return Complex(self.real, -self.imaginary, self.w)

    @property
    def norm(self) -> Scalar:
        return self.real * self.real + self.imaginary * self.imaginary * self.w


Column = Sequence[Complex]


def on_axis(coefficients: Sequence[Scalar], w: Scalar, multiple: int = 1) -> Complex:
    """A polynomial, highest coefficient first, at multiple*i*omega."""
    real, imaginary = NOUGHT, NOUGHT
    for coefficient in coefficients:
        real, imaginary = coefficient - imaginary * w * multiple, real * multiple
    return Complex(real, imaginary, w)


def deflated(a: Characteristic, w: Scalar) -> Characteristic:
    """The quotient by z^2 + w: the polynomial of the other eigenvalues."""
    quotient: Characteristic = []
    for k, coefficient in enumerate(a[:-2]):
        quotient.append(coefficient - quotient[k - 2] * w if k >= 2 else coefficient)
    return quotient


def _adjugate(linear: Matrix, others: Characteristic, w: Scalar, multiple: int) -> list[list[Complex]]:
    """adj(z - linear) at z = multiple*i*omega, where the characteristic polynomial is (z^2 + w) * others."""
    layers = [matrix.identity(len(linear))]
    for high, low in list(zip([*others, NOUGHT], [NOUGHT, NOUGHT, *others], strict=False))[1:]:
        layers.append(matrix.shifted(matrix.product(linear, layers[-1]), high + low * w))
    span = range(len(linear))
    return [[on_axis([layer[i][j] for layer in layers], w, multiple) for j in span] for i in span]


def first_coefficient(germ: Germ, w: Scalar) -> Scalar:
    """omega times Kuznetsov's l1, where the pair is simple and no other eigenvalue is 0 or 2*i*omega.

    His formula is Re <p, K q>/2 with K v = C(v, q, q*) - 2 B(v, A^-1 B(q, q*)) + B(q*, (2 i omega - A)^-1 B(v, q)).
    That is Re trace(projection K)/2, with the projection on q along the other eigenvectors. K is proportional to
    |q|^2, so it may be summed over columns of the projection, and no entry has to be told from zero.
    """
    linear, span, zero = germ.jacobian(), range(len(germ.rates)), Complex(NOUGHT, NOUGHT, w)
    others = deflated(matrix.characteristic(linear), w)
    projection, resolvent, inverse = (_adjugate(linear, others, w, multiple) for multiple in (1, 2, 0))
    # The three adjugates are still to be divided by these.
    slope = on_axis(others, w) * on_axis([Scalar.of(2), NOUGHT], w)
    doubled, determinant = on_axis(others, w, 2) * (w * -3), others[-1] * w

    def form(*vectors: Column) -> list[Complex]:
        """B or C."""
        total = [zero for _ in span]
        for positions in product(span, repeat=len(vectors)):
            if any(derivative := germ.partial(*positions)):
                weight = vectors[0][positions[0]]
                for vector, position in zip(vectors[1:], positions[1:], strict=True):
                    weight *= vector[position]
                total = [t + weight * d if d else t for t, d in zip(total, derivative, strict=True)]
        return total

    def dot(row: Column, vector: Column) -> Complex:
        return sum((a * b for a, b in zip(row, vector, strict=True)), zero)

    columns = list(zip(*projection, strict=True))
    sure = [q for q in columns if any(entry.real.constant or entry.imaginary.constant for entry in q)]
    direct, mean, harmonic, length = zero, zero, zero, NOUGHT
    for q in [min(sure, key=lambda q: sum(size(e.real) + size(e.imaginary) for e in q))] if sure else columns:
        conjugate = [entry.conjugate for entry in q]
        length += matrix.total(entry.norm for entry in q)
        steady = form(q, conjugate)
        steady = [dot(row, steady) for row in inverse]
        for j, p in enumerate(projection):
            v = [Complex(Scalar.of(int(i == j)), NOUGHT, w) for i in span]
            forced = form(v, q)
            direct += dot(p, form(v, q, conjugate))
            mean += dot(p, form(v, steady))
            harmonic += dot(p, form(conjugate, [dot(row, forced) for row in resolvent]))
    total = direct + mean * (Scalar.of(2) / determinant) + harmonic * doubled.conjugate * doubled.norm**-1
    return (total * slope.conjugate).real / slope.norm / length / 2
