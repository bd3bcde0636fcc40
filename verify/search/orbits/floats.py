"""Orbits in floating point. Points of the plane are complex numbers.

Only the correctly rounded operations of IEEE 754 are used, so that a search gives the same evidence everywhere.
"""

from collections.abc import Callable, Iterator
from math import sqrt
from typing import NamedTuple

from flint import arb, fmpq

from verify.dynamics.flow import Box, Field
from verify.dynamics.flow.balls import working_precision
from verify.dynamics.flow.field import ZERO, BallField, horner

SUBSTEPS = (2, 4, 6, 8)
MAX_STEPS = 1500  # tried along one orbit
ROUNDING = 4e-16
FAR = 1e8  # in units of the scale: an orbit beyond this has escaped


def cross(first: complex, second: complex) -> float:
    return first.real * second.imag - first.imag * second.real


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def length(vector: complex) -> float:
    return sqrt(dot(vector, vector))


def unit(vector: complex) -> complex:
    return vector / length(vector)


def middle(box: Box) -> complex:
    return complex(float(box[0].mid()), float(box[1].mid()))


class State(NamedTuple):
    time: float
    point: complex
    velocity: complex


class Flow:
    """A field at one value of its parameter."""

    def __init__(self, field: Field, mu: fmpq = ZERO) -> None:
        self.field, self.mu = field, mu
        with working_precision(128):
            self._balls = BallField(field, arb(mu))
        self._p, self._q, self._below = ([[float(c.mid()) for c in row] for row in t] for t in self._balls.tables)
        # Orbits come very close to an invariant axis, and their distance from it must keep its digits.
        self.invariant_axes = not any(self._p[-1]), not any(row[-1] for row in self._q)

    def reversed(self) -> "Flow":
        return Flow(self.field.reversed(), self.mu)

    def denominator(self, point: complex) -> float:
        return float(horner(self._below, point.real, point.imag))

    def velocity(self, point: complex) -> complex:
        """Raises ZeroDivisionError on a pole."""
        x, y = point.real, point.imag
        below = horner(self._below, x, y)
        return complex(horner(self._p, x, y) / below, horner(self._q, x, y) / below)

    def jacobian(self, point: complex) -> tuple[complex, complex]:
        """Its columns. Raises FlowError on a pole."""
        with working_precision(128):
            (a, b, _), (c, d, _) = self._balls.jacobian(arb(point.real), arb(point.imag))
        return middle((a, c)), middle((b, d))

    def step(self, state: State, duration: float) -> tuple[State, complex]:
        """One step of Gragg's extrapolated midpoint rule, and an estimate of its error."""
        row: list[complex] = []
        for k, count in enumerate(SUBSTEPS):
            h = duration / count
            before, shift = 0j, h * state.velocity
            for _ in range(count - 1):
                before, shift = shift, before + 2 * h * self.velocity(state.point + shift)
            above, row = row, [shift]
            for j, earlier in enumerate(above):
                ratio = count / SUBSTEPS[k - 1 - j]
                row.append(row[j] + (row[j] - earlier) / (ratio * ratio - 1))
        point = state.point + row[-1]
        return State(state.time + duration, point, self.velocity(point)), row[-1] - row[-2]

    def orbit(self, start: complex, centre: complex, tolerance: float) -> Iterator[State]:
        """States from `start` on, until the orbit rests, escapes or meets a pole.

        Errors are relative to the distance from `centre`.
        """
        side = self.denominator(start)
        if not side or start == centre or not length(velocity := self.velocity(start)) > 0:
            return
        state, limit = State(0.0, start, velocity), FAR * (1 + length(start))
        first, noise = length(start - centre) / length(velocity), self._magnitude(start)
        duration, resting = first / 64, 0
        yield state
        for _ in range(MAX_STEPS):
            try:
                later, error = self.step(state, duration)
            except ZeroDivisionError:
                return
            reach, stride = length(state.point - centre), later.point - state.point
            floor = ROUNDING * (length(centre) + min(duration, 4 * first) * noise) / tolerance
            excess, short = self._relative(error, state.point, reach + floor) / tolerance, length(stride) < reach / 2
            if not (excess < 1 and short and side * self.denominator(later.point) > 0):
                duration /= 2
                continue
            moved = self._relative(stride, state.point, reach) if self._repelled(later) else length(stride) / reach
            resting = resting + 1 if moved < 1e-7 else 0
            state = later
            yield state
            if resting > 12 or length(state.point) > limit or not length(state.point - centre) > 1e-100:
                return
            duration *= min(3.0, 0.8 / sqrt(sqrt(sqrt(excess + 1e-30))))

    def _repelled(self, state: State) -> bool:
        """Whether the orbit is leaving an invariant axis, however slowly."""
        (_, point, velocity), (left, bottom) = state, self.invariant_axes
        return (left and point.real * velocity.real > 0) or (bottom and point.imag * velocity.imag > 0)

    def _relative(self, change: complex, point: complex, reach: float) -> float:
        left, bottom = self.invariant_axes
        return max(
            abs(change.real) / (min(reach, abs(point.real) + 1e-300) if left else reach),
            abs(change.imag) / (min(reach, abs(point.imag) + 1e-300) if bottom else reach),
        )

    def _magnitude(self, point: complex) -> float:
        """The size of the terms that cancel in the velocity, to which its rounding error is proportional."""
        tables = ([[abs(c) for c in row] for row in table] for table in (self._p, self._q))
        return float(sum(horner(t, abs(point.real), abs(point.imag)) for t in tables) / abs(self.denominator(point)))

    def event(self, before: State, after: State, value: Callable[[State], float]) -> State:
        """The state between two neighbours at which `value`, of opposite signs on them, is zero."""
        duration = after.time - before.time
        found = root(lambda t: value(self.step(before, t)[0]), (0.0, value(before)), (duration, value(after)), 1e-14)
        return after if found is None else self.step(before, found)[0]


def root(
    function: Callable[[float], float | None], left: tuple[float, float], right: tuple[float, float], tolerance: float
) -> float | None:
    """Where a function changes sign between two (argument, value) pairs, by the Illinois method.

    The tolerance is relative to their distance. None if the function has no value somewhere on the way.
    """
    (a, at_a), (b, at_b) = left, right
    close = tolerance * abs(b - a)
    for _ in range(60):
        if at_a == at_b:
            break
        c = b - at_b * (b - a) / (at_b - at_a)
        if abs(c - b) <= close and abs(at_b) <= 1e-3 * min(abs(left[1]), abs(right[1])):
            return c
        if (at_c := function(c)) is None:
            return None
        a, at_a = (b, at_b) if at_c * at_b < 0 else (a, at_a / 2)
        b, at_b = c, at_c
    return b
