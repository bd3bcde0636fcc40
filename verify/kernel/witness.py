"""Exact points in certificates and in reports."""

from __future__ import annotations

from collections.abc import Mapping

from flint import ctx, fmpq, fmpq_poly

from verify.algebra.point import Point
from verify.algebra.polynomial import Poly
from verify.algebra.real import Real, Root, ball, compare, real_roots
from verify.kernel.errors import read, read_polynomial, read_rational, record, require

Values = Mapping[str, Real]


def read_values(data: object, variables: tuple[str, ...]) -> dict[str, Real]:
    written = read(data, dict)
    require(written.keys() <= set(variables), "the point has a variable that the statement lacks")
    return {name: _read_real(written[name], name) for name in variables if name in written}


def _read_real(value: object, name: str) -> Real:
    if isinstance(value, str):
        return read_rational(value)
    data = record(value, ("polynomial", "root"))
    poly, index = read_polynomial(data["polynomial"]), read(data["root"], int)
    require(list(poly.degrees) == [name], "a coordinate's polynomial must be in that variable alone")
    roots = real_roots(poly.univariate())
    require(1 <= index <= len(roots), "the polynomial has no such real root")
    return roots[index - 1]


def write_values(values: Values) -> dict[str, object]:
    return {
        name: {"polynomial": _minimal(v, name), "root": v.index + 1} if isinstance(v, Root) else str(v)
        for name, v in values.items()
    }


def _minimal(value: Root, name: str) -> str:
    return str(Poly.from_univariate(fmpq_poly(value.minimal), name))


def rationals(values: Values) -> dict[str, fmpq]:
    return {name: value for name, value in values.items() if not isinstance(value, Root)}


def point_of(values: Values) -> Point:
    point = Point()
    for name, value in values.items():
        point = point.lift(name, value)
    return point


def decimal(value: Real) -> str:
    with ctx.workprec(80):
        return str(ball(value).str(15, radius=False))


def shown(value: Real, name: str) -> object:
    """A rational as a string; else its polynomial, the widest decimal interval that isolates it, and a decimal."""
    if not isinstance(value, Root):
        return str(value)
    others, scale = [root for root in real_roots(fmpq_poly(value.minimal)) if root != value], 1
    while True:
        while (value.low * scale).floor() != (value.high * scale).floor():
            value.refine()
        low = fmpq((value.low * scale).floor(), scale)
        high = low + fmpq(1, scale)
        if not any(compare(low, root) < 0 < compare(high, root) for root in others):
            return {"polynomial": _minimal(value, name), "interval": [str(low), str(high)], "decimal": decimal(value)}
        scale *= 10
