"""Guessing a convex polygon that a separatrix enters and cannot leave."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations, islice, pairwise
from math import sqrt

from flint import fmpq

from verify.dynamics.flow import FlowError
from verify.dynamics.flow.balls import Vector, require
from verify.dynamics.flow.barriers import HalfPlane, require_trap
from verify.search.orbits.floats import Flow, State, cross, dot, length, unit
from verify.search.orbits.separatrices import Separatrix, eigenvector
from verify.search.orbits.stepping import dyadic, exact

NORMALS = (1, -1, 1j, -1j, 1 + 1j, -1 - 1j, 1 - 1j, -1 + 1j)
MAX_STATES = 400  # of the separatrix, among which a point of the trap is looked for
PROBES = [sign * 2.0**power for power in range(-6, 12) for sign in (1, -1)]

Side = tuple[complex, complex]  # an inward normal, and a point of the edge


def find_trap(
    orbit: Separatrix, mu: Vector, scale: float, suits: Callable[[list[HalfPlane]], bool] = bool
) -> tuple[State, list[HalfPlane]] | None:
    """A state of the separatrix, well inside a trap that does not hold the saddle."""
    states = [state for state in islice(orbit, MAX_STATES) if length(state.point - orbit.saddle) > scale / 16]
    for state, sides in _guesses(orbit, states, scale):
        if _depth(sides, orbit.saddle) < 0 < _depth(sides, state.point) and _inflow(orbit.flow, sides, scale):
            with suppress(FlowError):
                planes = [_half_plane(*side) for side in sides]
                require(suits(planes), "the polygon is of no use")
                require_trap(orbit.flow.field, mu, planes)
                depth = _depth(sides, state.point) / 4
                return next((s for s in states if _depth(sides, s.point) > depth), state), planes
    return None


def _depth(sides: list[Side], point: complex) -> float:
    return min(dot(normal, point - foot) for normal, foot in sides)


def _guesses(orbit: Separatrix, states: list[State], scale: float) -> Iterator[tuple[State, list[Side]]]:
    if not states:
        return
    for sides in _round_sink(orbit.flow, states[-1].point, orbit.saddle):
        if _depth(sides, states[-1].point) > 0:
            yield states[-1], sides
    # Half-planes and wedges a little behind the orbit, cut off by the axes that no orbit crosses.
    start = orbit.saddle
    axes = zip((1 + 0j, 1j), (start.real, start.imag), orbit.flow.invariant_axes, strict=True)
    walls = [(normal if place > 0 else -normal, 0j) for normal, place, invariant in axes if invariant and place]
    for normal in map(complex, NORMALS[:4]):  # an orbit that leaves its quadrant seldom comes back
        beyond = [state for state in states if dot(normal, state.point) > 0]
        if beyond and dot(normal, start) < 0:
            yield beyond[:6][-1], [(normal, 0j), *walls]
    marks = [states[0]]
    for state in states:
        if length(state.point - marks[-1].point) > length(marks[-1].point - start) / 4 and len(marks) < 96:
            marks.append(state)
    for behind, state in pairwise([*marks, states[-1]]):
        step = state.point - behind.point
        fronts = [(complex(n), behind.point) for n in NORMALS if dot(n, step) > length(step) / 8]
        flanks = [(complex(n), state.point - length(step) * n) for n in NORMALS[:4]]
        for sides in [*([front] for front in fronts), *map(list, combinations(fronts, 2))]:
            yield state, sides + walls
        for front in fronts:
            yield from ((state, [front, flank, *walls]) for flank in flanks if cross(front[0], flank[0]))


def _round_sink(flow: Flow, point: complex, saddle: complex) -> Iterator[list[Side]]:
    """Shrinking polygons about the sink that Newton's method reaches from the point, if it reaches one."""
    try:
        for _ in range(8):
            (first, second), velocity = flow.jacobian(point), flow.velocity(point)
            point -= complex(cross(velocity, second), cross(first, velocity)) / cross(first, second)
    except (FlowError, ZeroDivisionError):
        return
    trace, determinant = first.real + second.imag, cross(first, second)
    if not (trace < 0 < determinant and length(point - saddle) < 1e50):
        return
    discriminant = trace * trace - 4 * determinant
    if discriminant > 1e-3 * trace * trace:
        u, v = (eigenvector(first, second, (trace + sign * sqrt(discriminant)) / 2) for sign in (1, -1))
        corners = [u + v, v - u, -u - v, u - v]
    else:
        # In this basis the linear flow is a turn and a contraction; near a double eigenvalue, roughly so.
        u, v = 1 + 0j, (first - trace / 2) / max(sqrt(abs(discriminant)) / 2, -trace / 4)
        v = v if abs(v.imag) > 1e-6 else 1j
        circle = [unit(complex(4, k)) * turn for turn in (1, 1j, -1, -1j) for k in range(-4, 4)]
        corners = [z.real * u + z.imag * v for z in circle]
    size = length(point - saddle) / max(map(length, corners))
    for _ in range(8):
        size /= 2
        edges = pairwise([*corners, corners[0]])
        yield [(unit((b - a) * (1j if cross(a, b) > 0 else -1j)), point + size * a) for a, b in edges]


def _inflow(flow: Flow, sides: list[Side], scale: float) -> bool:
    """A cheap test at sample points of the edges, to spare the exact one."""
    for normal, foot in sides:
        for distance in PROBES:
            point = foot + distance * scale * normal * 1j
            on_edge = all(dot(n, point - p) >= 0 for n, p in sides if n != normal)
            if on_edge and flow.denominator(point) and dot(normal, flow.velocity(point)) < 0:
                return False
    return True


def _half_plane(normal: complex, point: complex) -> tuple[fmpq, fmpq, fmpq]:
    a, b = exact(normal, 16)
    return a, b, dyadic(-dot(complex(float(a), float(b)), point), 24)
