"""Sufficient conditions for a point with imaginary eigenvalues to be a centre.

Such a point of an analytic field is a centre or a focus. Each condition here rules out a focus, and is an identity in
the state variables whose coefficients are conditions on the parameters.
"""

from __future__ import annotations

from collections.abc import Sequence

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NONZERO, NULL, Formula, condition, conjunction
from verify.algebra.matrix import Vector
from verify.algebra.polynomial import Poly
from verify.algebra.scalar import Scalar, support
from verify.dynamics.focus.germ import Germ, divergence
from verify.dynamics.focus.plane import traceless
from verify.dynamics.values import vanishes

Powers = Sequence[tuple[Scalar, Scalar]]  # the product of |base|^exponent


def coefficients(germ: Germ, poly: Poly) -> list[Poly]:
    """Its coefficients as a polynomial in the state variables and the radicals that move with them."""
    found = [poly]
    for name in poly.degrees:
        if not support([name]).isdisjoint(germ.names):
            found = [c for part in found for c in part.coefficients(name) if c]
    return found


def _identically_zero(germ: Germ, function: Scalar) -> Formula:
    return conjunction(condition(c, NULL) for c in coefficients(germ, function.numerator))


def gradient(germ: Germ, function: Scalar) -> Vector:
    return tuple(function.derivative(name) for name in germ.names)


def _regular(germ: Germ, functions: Sequence[Scalar]) -> Formula:
    return conjunction(germ.at_base(Scalar(function.denominator)).has(NONZERO) for function in functions)


def _darboux(germ: Germ, powers: Powers, exponential: Scalar) -> tuple[Formula, Vector]:
    """Where exp(exponential) times the powers is analytic and not zero at the point; and its logarithmic gradient."""
    if any(not exponent.support.isdisjoint(germ.names) or not base for base, exponent in powers):
        return FALSE, gradient(germ, exponential)
    slope = gradient(germ, exponential)
    for base, exponent in powers:
        slope = tuple(s + part * exponent / base for s, part in zip(slope, gradient(germ, base), strict=True))
    functions = [exponential, *(f for base, exponent in powers for f in (base, base**-1, exponent))]
    return _regular(germ, functions), slope


def has_integrating_factor(germ: Germ, powers: Powers, exponential: Scalar) -> Formula:
    """The field times this function preserves area, which no field does near a focus."""
    regular, slope = _darboux(germ, powers, exponential)
    return regular & _identically_zero(germ, divergence(germ.rates, germ.names) + matrix.dot(slope, germ.rates))


def has_first_integral(germ: Germ, powers: Powers, exponential: Scalar) -> Formula:
    """The function is constant on orbits, yet not constant. Near a focus every orbit would share the point's value."""
    regular, slope = _darboux(germ, powers, exponential)
    # Coefficients show that a function is not constant only if no radical moves with the state.
    if any(name not in germ.names and support([name]) & set(germ.names) for s in slope for name in s.names):
        return FALSE
    constant = conjunction(_identically_zero(germ, s) for s in slope)
    return regular & ~constant & _identically_zero(germ, matrix.dot(slope, germ.rates))


def is_symmetric(germ: Germ, axis: Vector) -> Formula:
    """A reflection in the line of this direction maps orbits to orbits. It would turn a spiral the other way."""
    if any(not entry.support.isdisjoint(germ.names) for entry in axis):
        return FALSE
    a, b, c, _ = traceless(germ.jacobian())
    frame = matrix.transpose((axis, (matrix.dot((a, b), axis), matrix.dot((c, -a), axis))))
    area = matrix.determinant(frame)
    flipped = tuple((first, -second) for first, second in frame)
    mirror = matrix.scaled(matrix.product(flipped, matrix.adjugate(frame)), area**-1)
    offset = [Scalar.variable(name) - value for name, value in zip(germ.names, germ.base, strict=True)]
    images = {n: value + matrix.dot(row, offset) for n, value, row in zip(germ.names, germ.base, mirror, strict=True)}
    there = tuple(rate.substitute(images) for rate in germ.rates)
    turn = matrix.determinant((there, tuple(matrix.dot(row, germ.rates) for row in mirror)))
    # The image of the axis under a rotation is independent of it, so the area is zero only if the axis is.
    return _regular(germ, axis) & ~vanishes(axis) & _identically_zero(germ, turn)


def decisive_order(germ: Germ) -> int | None:
    """How many focal values must vanish to make a centre: 3 for a quadratic field (Bautin), 5 for a linear one with
    homogeneous cubic terms (Sibirsky). None for any other field."""
    moving = {name for rate in germ.rates for name in rate.names if not support([name]).isdisjoint(germ.names)}
    if not moving <= set(germ.names) or any(moving & rate.denominator.degrees.keys() for rate in germ.rates):
        return None
    monomials = [powers for rate in germ.rates for powers, _ in rate.numerator.terms()]
    degree = max((sum(powers.get(name, 0) for name in moving) for powers in monomials), default=0)
    if degree <= 2:
        return 3
    return 5 if degree == 3 and not any(entry for j in range(3) for entry in germ.taylor(2 - j, j)) else None
