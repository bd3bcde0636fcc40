"""Ball helpers, and the one error of this package.

A comparison of balls is true only if it holds for every pair of their points, so each test here and in the other
files is written in the positive: a negated comparison proves nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from flint import arb, arb_mat, ctx, fmpq, fmpz

Box = tuple[arb, arb]
Vector = tuple[fmpq, fmpq]

MAX_ORDER = 48


class FlowError(Exception):
    """The evidence is malformed, or does not prove what it should."""


def require(condition: bool, failure: str) -> None:
    if not condition:
        raise FlowError(failure)


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Set flint's global precision and series length, and put both back afterwards."""
    saved = ctx.prec, ctx.cap
    ctx.prec, ctx.cap = bits, MAX_ORDER + 2
    try:
        yield
    finally:
        ctx.prec, ctx.cap = saved


def plus_minus(size: arb | fmpq) -> arb:
    """A ball about zero that contains `size` and its negative."""
    return arb(0, 1) * size


def between(low: arb | fmpq, high: arb | fmpq) -> arb:
    return arb(low).union(arb(high))


def sign(ball: arb) -> int:
    """The sign common to all points of the ball; 0 if there is none."""
    return 1 if ball > 0 else -1 if ball < 0 else 0


def strictly_inside(inner: arb, outer: arb) -> bool:
    # Arb lets a ball that is not finite contain everything, and a point contain itself in its interior.
    return bool(outer.is_finite() and outer.rad() > 0 and outer.contains_interior(inner))


def tiny() -> arb:
    """Padding that gives an enclosure an interior and stands well above the rounding errors."""
    return arb(fmpq(1, 2 ** (3 * ctx.prec // 4)))


def near(ball: arb) -> fmpq:
    """A dyadic number of bounded length close to the midpoint."""
    require(abs(ball) < 2**256, "an enclosure has blown up")
    mantissa, exponent = ball.mid().man_exp()
    shift = int(exponent) + ctx.prec
    scaled = int(mantissa) << shift if shift >= 0 else int(mantissa) >> min(-shift, 4 * ctx.prec)
    return fmpq(scaled, 2**ctx.prec)


def ends(ball: arb) -> Vector:
    """Rational bounds below and above a ball."""
    require(abs(ball) < 2**256, "an enclosure has blown up")
    slack = fmpq(1, fmpz(2) ** ctx.prec)
    low, high = near(ball.lower()) - slack, near(ball.upper()) + slack
    return low, high


def column(first: arb | fmpq, second: arb | fmpq) -> arb_mat:
    return arb_mat([[first], [second]])


def columns(first: Vector, second: Vector) -> arb_mat:
    return arb_mat([[first[0], second[0]], [first[1], second[1]]])


def cross(first: Vector, second: Vector) -> fmpq:
    return first[0] * second[1] - first[1] * second[0]


def inverse(first: Vector, second: Vector) -> arb_mat:
    """The matrix that gives a vector's coordinates in the basis `first`, `second`."""
    area = cross(first, second)
    require(area != 0, "the axes of a frame are parallel")
    return arb_mat([[second[1] / area, -second[0] / area], [-first[1] / area, first[0] / area]])
