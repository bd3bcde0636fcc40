"""The series of a scalar."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from flint import fmpq

from verify.algebra.polynomial import ONE, Poly
from verify.algebra.scalar import Scalar, radicals
from verify.algebra.series.truncated import Exponents, Series, evaluate


def expand(scalar: Scalar, images: Mapping[str, Series]) -> Series:
    """Simultaneous substitution of series for variables, under radicals too. Constant terms are allowed.

    Divides by the values at the constant terms of the denominator, and of the radicands that move, which must be
    positive under an even root.
    """
    order, moved = min(image.order for image in images.values()), dict(images)

    def quotient(value: Scalar) -> Series:
        if moved.keys().isdisjoint(value.denominator.degrees):
            return evaluate([value], moved, order)
        top, bottom = (evaluate([Scalar(poly)], moved, order) for poly in (value.numerator, value.denominator))
        return top / bottom

    for radical in radicals(scalar.names):
        if not radical.support.isdisjoint(images):
            radicand = quotient(radical.radicand)
            root = radicand.constant.root(radical.index)
            moved[radical.name] = radicand.relative_power(fmpq(1, radical.index)) * root
    return quotient(scalar)


def jet(scalar: Scalar, point: Mapping[str, Scalar], order: int) -> Series:
    """Taylor's expansion about a point. Variable i is the offset of its i-th name. Divides as `expand` does."""
    if any(not radical.support.isdisjoint(point) for radical in radicals(scalar.names)):
        offsets = Series.variables(len(point), order)
        return expand(scalar, {name: offset + point[name] for name, offset in zip(point, offsets, strict=True)})
    top, bottom = (
        Series.of(dict(_taylor(poly, list(point), point, order)), len(point), order)
        for poly in (scalar.numerator, scalar.denominator)
    )
    return top if scalar.denominator is ONE else top / bottom


def _taylor(
    poly: Poly, names: Sequence[str], point: Mapping[str, Scalar], order: int
) -> Iterator[tuple[Exponents, Scalar]]:
    """Coefficients by differentiation, whose cost does not grow with the number of monomials in the names."""
    if not names:
        # The rational coordinates are in already, and no other has been, so the substitution stays simultaneous.
        yield (), Scalar(poly.trimmed()).substitute(point)
        return
    name, value = names[0], point[names[0]].constant
    for power in range(order + 1):
        if part := poly if value is None else poly.at({name: value}):
            yield from (((power, *rest), c) for rest, c in _taylor(part, names[1:], point, order - power))
        poly = poly.derivative(name) / (power + 1)
