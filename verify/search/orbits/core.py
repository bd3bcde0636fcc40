"""Finding a Lyapunov function that reaches far from an equilibrium."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import sqrt
from typing import NamedTuple

from flint import arb, fmpq

from verify.dynamics.flow import Box, Field, FlowError
from verify.dynamics.flow.core import is_positive, read_core
from verify.search.orbits.floats import Flow, cross, dot, length, middle
from verify.search.orbits.stepping import dyadic, exact, written

DEGREES = (2, 6, 12, 20)


class Reach(NamedTuple):
    distance: float  # along the ray
    proof: dict[str, object]


def find_core(field: Field, point: Box, direction: complex, weak: bool) -> Reach | None:
    """The function that reaches farthest along the ray. Needs a working precision."""
    found = []
    for function in _functions(*Flow(field).jacobian(middle(point))):
        with suppress(FlowError):
            found.append(_measured(field, point, function, direction, weak))
    return max(found, key=lambda reach: reach.distance, default=None)


def _functions(first: complex, second: complex) -> Iterator[object]:
    """From the Jacobian's columns."""
    yield from DEGREES
    # A solution of Lyapunov's equation is the form det*|v|^2 + |adjugate*v|^2; the axes are orthonormal for it.
    u, v, determinant = complex(second.imag, -first.imag), complex(-second.real, first.real), cross(first, second)
    a, b, c = determinant + dot(u, u), dot(u, v), determinant + dot(v, v)
    if a * c > b * b:
        yield written(exact(complex(-b, a) / sqrt(a * c - b * b), 20))


def _measured(field: Field, point: Box, function: object, direction: complex, weak: bool) -> Reach:
    core, centre = read_core(field, point, function), middle(point)
    margin, scale = core.margin(weak), 4 * (length(centre) or 1.0)
    radius = _greatest(lambda r: is_positive(margin, r), scale)
    rim = core.rim(radius)

    def is_inside(distance: fmpq) -> bool:
        z = core.chart.place(exact(centre + float(distance) * direction))
        return bool(abs(z) < arb(radius) and core.value(z) < rim)

    distance = float(_greatest(is_inside, scale))
    start = written(exact(centre + distance * direction))
    return Reach(distance, {"function": function, "radius": str(radius), "start": start})


def _greatest(holds: Callable[[fmpq], bool], limit: float) -> fmpq:
    """Roughly the greatest number below the limit that passes the test."""
    low = dyadic(limit, 1)
    while not holds(low):
        if (low := low / 2) < dyadic(limit) / 2**24:
            raise FlowError("the function reaches nowhere")
    for step in (low / 2, low / 4, low / 8, low / 16):
        low += step if holds(low + step) else 0
    return low
