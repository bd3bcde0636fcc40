"""Finding a Lyapunov function that reaches far from an equilibrium."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import sqrt

from flint import acb, arb, fmpq

from verify.dynamics.flow import Box, Field, FlowError
from verify.dynamics.flow.core import Chart, Core, is_monotone
from verify.search.orbits.floats import Flow, cross, dot, length, middle
from verify.search.orbits.stepping import dyadic, exact, written

DEGREES = (2, 6, 12, 20)


def find_core(field: Field, point: Box, direction: complex) -> tuple[float, dict[str, object]] | None:
    """How far along the ray the best of the functions reaches, and its evidence. Needs a working precision."""
    found = []
    with suppress(FlowError):
        for axes, degrees in _frames(*Flow(field).jacobian(middle(point))):
            chart = Chart(field, point, *map(exact, axes))
            for degree in degrees:
                found += _measured(chart, axes, _normal_form(chart, degree), middle(point), direction)
    return max(found, key=lambda option: option[0], default=None)


def _frames(first: complex, second: complex) -> Iterator[tuple[tuple[complex, complex], tuple[int, ...]]]:
    """From the Jacobian's columns: axes in which |z| is monotone in the linear flow, with degrees worth trying."""
    trace, determinant = first.real + second.imag, cross(first, second)
    if determinant <= 0 or not trace:
        return
    if (turning := determinant - trace * trace / 4) > 0:
        yield (1 + 0j, (first - trace / 2) / sqrt(turning)), DEGREES
    # A solution of Lyapunov's equation is the form det*|v|^2 + |adjugate*v|^2; the axes are orthonormal for it.
    u, v = complex(second.imag, -first.imag), complex(-second.real, first.real)
    a, b, c = determinant + dot(u, u), dot(u, v), determinant + dot(v, v)
    if a * c > b * b:
        yield (1 + 0j, complex(-b, a) / sqrt(a * c - b * b)), DEGREES[:1]


def _normal_form(chart: Chart, degree: int) -> dict[tuple[int, int], complex]:
    """Terms that cancel all dependence on the angle up to this degree, where the linear part turns and scales."""
    terms: dict[tuple[int, int], complex] = {}
    if degree > 2:
        # The derivative of 2 Re(z^3) begins with 3*eigenvalue*z^3, beside what |z|^2 gives.
        rate = complex((chart.derivative({(3, 0): acb(1)})[3, 0] - chart.derivative({}).get((3, 0), 0)).mid()) / 3
        for total in range(3, degree + 1):
            derivative = chart.derivative({key: acb(value) for key, value in terms.items()})
            for k in range((total + 1) // 2):
                left = complex(derivative.get((total - k, k), acb(0)).mid())
                value = -left / ((total - k) * rate + k * rate.conjugate())
                terms[total - k, k] = complex(*map(float, exact(value, 32)))
    return terms


def _measured(
    chart: Chart, axes: tuple[complex, complex], terms: dict[tuple[int, int], complex], centre: complex, way: complex
) -> list[tuple[float, dict[str, object]]]:
    core = Core(chart, {key: acb(value) for key, value in terms.items()})
    slopes, scale = core.slopes(), 4 * (length(centre) or 1.0)
    radius = _greatest(lambda r: is_monotone(slopes, r), scale)
    if radius is None:
        return []
    rim = core.rim(radius)

    def is_inside(distance: fmpq) -> bool:
        z = chart.place(exact(centre + float(distance) * way))
        return bool(abs(z) < arb(radius) and core.value(z) < rim)

    if (reach := _greatest(is_inside, 4 * float(radius) * max(map(length, axes)))) is None:
        return []
    proof = {
        "axes": [written(exact(axis)) for axis in axes],
        "terms": [[j, k, written(exact(value))] for (j, k), value in terms.items()],
        "radius": str(radius),
        "start": written(exact(centre + float(reach) * way)),
    }
    return [(float(reach), proof)]


def _greatest(holds: Callable[[fmpq], bool], limit: float) -> fmpq | None:
    """Roughly the greatest number below the limit that passes the test."""
    low = dyadic(limit, 1)
    while not holds(low):
        if (low := low / 2) < dyadic(limit) / 2**24:
            return None
    for step in (low / 2, low / 4, low / 8, low / 16):
        low += step if holds(low + step) else 0
    return low
