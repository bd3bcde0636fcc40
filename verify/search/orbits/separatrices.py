"""A saddle and its separatrices in floating point."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice, pairwise
from math import sqrt

from flint import arb, fmpq

from verify.dynamics.flow import Field, MovingPoint
from verify.dynamics.flow.balls import Vector, near, require, working_precision
from verify.dynamics.flow.lohner import Bundle
from verify.dynamics.flow.saddle import UNSTABLE, Block
from verify.dynamics.flow.section import Section
from verify.search.orbits.floats import Flow, State, cross, dot, length, middle, unit
from verify.search.orbits.stepping import Method, dyadic, exact, march, written, written_steps

SLANT = 1 + 0.37j  # eigenvectors are oriented along this, so that a separatrix keeps its name as the parameter moves


class Saddle:
    """Raises FlowError if the point is no saddle at this value of the parameter."""

    def __init__(self, field: Field, place: MovingPoint, mu: fmpq) -> None:
        self.flow, self.place = Flow(field, mu), place
        with working_precision(128):
            self.point = middle(place(arb(mu), 128))
        require(length(self.point) < 1e50, "the point is undefined")
        first, second = self.flow.jacobian(self.point)
        trace, determinant = first.real + second.imag, cross(first, second)
        require(determinant < 0, "the point is no saddle")
        gap = sqrt(trace * trace - 4 * determinant)
        rates = (trace + gap) / 2, (trace - gap) / 2
        self.unstable, self.stable = (eigenvector(first, second, rate) for rate in rates)
        # How far from the saddle its linear part is a fair picture of the flow.
        self.scale = 2 * (1 + length(self.point))
        for axis, rate in zip((self.unstable, self.stable), rates, strict=True):
            while not self._nearly_linear(self.scale * axis, rate):
                self.scale /= 2
                require(self.scale > 1e-12, "the point is no equilibrium")

    def _nearly_linear(self, offset: complex, rate: float) -> bool:
        return all(
            self.flow.denominator(self.point + d) * self.flow.denominator(self.point) > 0
            and length(self.flow.velocity(self.point + d) - rate * d) < length(rate * d)
            for d in (offset, -offset, offset / 4)
        )

    def block(self, mu: Vector, size: fmpq) -> dict[str, object]:
        """Evidence for a block over an interval whose middle is this saddle's parameter."""
        with working_precision(128):
            before, here, after = (self.place(arb(value), 128) for value in (mu[0], self.flow.mu, mu[1]))
            drift = (middle(after) - middle(before)) if mu[0] == mu[1] else _slope(before, after, mu[1] - mu[0])
            point = (fmpq((near(ball) * 2**80).floor(), 2**80) for ball in here)
        return {
            "point": written(tuple(point)),
            "drift": written(exact(drift, 30)),
            "unstable": written(exact(self.unstable, 30)),
            "stable": written(exact(self.stable, 30)),
            "size": str(size),
        }

    def separatrix(self, name: str, size: float, tolerance: float) -> "Separatrix":
        flow, axis = (self.flow, self.unstable) if name in UNSTABLE else (self.flow.reversed(), self.stable)
        axis = complex(*map(float, exact(axis, 30)))
        start = self.point + (size if name.endswith("+") else -size) * axis
        return Separatrix(name, flow, self.point, flow.orbit(start, self.point, tolerance))


def _slope(before: tuple[arb, arb], after: tuple[arb, arb], width: fmpq) -> complex:
    return middle(((after[0] - before[0]) / width, (after[1] - before[1]) / width))


def eigenvector(first: complex, second: complex, rate: float) -> complex:
    """Of the matrix with these columns."""
    vector = max(complex(second.real, rate - first.real), complex(rate - second.imag, first.imag), key=length)
    return unit(vector if dot(vector, SLANT) > 0 else -vector)


class Separatrix:
    """Followed away from the saddle, and only as far as it is asked for."""

    def __init__(self, name: str, flow: Flow, saddle: complex, states: Iterator[State]) -> None:
        self.name, self.flow, self.saddle = name, flow, saddle
        self._source, self._known = states, list[State]()

    def __iter__(self) -> Iterator[State]:
        for index in count():
            if index == len(self._known):
                if (state := next(self._source, None)) is None:
                    return
                self._known.append(state)
            yield self._known[index]

    def apexes(self) -> Iterator[State]:
        """Where the distance from the saddle has a maximum."""
        for before, after in pairwise(self):
            if self._receding(before) > 0 >= self._receding(after):
                yield self.flow.event(before, after, self._receding)

    def _receding(self, state: State) -> float:
        return dot(state.point - self.saddle, state.velocity)

    def crossing(self, point: complex, heading: complex, after: float = 0.0) -> State | None:
        """The first crossing later than `after` of a transversal segment from `point`, square to `heading`."""

        def height(state: State) -> float:
            return dot(state.point - point, heading)

        turns = 0
        for before, later in pairwise(self):
            if before.time <= after:
                continue
            if height(before) < 0 <= height(later):
                hit = self.flow.event(before, later, height)
                between = [point + (hit.point - point) * k / 16 for k in range(17)]
                if all(self.flow.denominator(z) and dot(self.flow.velocity(z), heading) > 0 for z in between):
                    return hit
            turns += self._receding(before) > 0 >= self._receding(later)
            if turns > 3:
                break
        return None

    def march(self, block: Block, time: float, method: Method, size: float) -> tuple[Bundle, str]:
        bundle, steps = march(*block.separatrix(self.name), dyadic(time, 40), method, size, self.saddle)
        return bundle, written_steps(steps)


def section_at(state: State) -> tuple[complex, dict[str, object]]:
    """The heading of the flow, and evidence for the line through the state at right angles to it."""
    x, y = exact(unit(state.velocity), 8)
    line = Section(exact(state.point), (-y, x))
    return complex(float(x), float(y)), {"point": written(line.point), "direction": written(line.direction)}


@dataclass(frozen=True)
class Approach:
    """An unstable and a stable separatrix on one transversal segment."""

    unstable: Separatrix
    stable: Separatrix
    out: State
    back: State
    section: dict[str, object]

    @staticmethod
    def of(unstable: Separatrix, stable: Separatrix) -> "Approach | None":
        for leader, other in ((unstable, stable), (stable, unstable)):
            for apex in islice(leader.apexes(), 1):
                heading, section = section_at(apex)
                if hit := other.crossing(apex.point, -heading):
                    return Approach(unstable, stable, *((apex, hit) if leader is unstable else (hit, apex)), section)
        return None

    @property
    def size(self) -> float:
        return length(self.out.point - self.unstable.saddle)

    @property
    def splitting(self) -> float:
        """Positive if the unstable separatrix passes to the left of the stable one."""
        return cross(unit(self.out.velocity), self.out.point - self.back.point)

    def evidence(self, block: Block, method: Method) -> dict[str, object]:
        return {
            "unstable": self.unstable.name,
            "stable": self.stable.name,
            "section": self.section,
            "out": self.unstable.march(block, self.out.time, method, self.size)[1],
            "back": self.stable.march(block, self.back.time, method, self.size)[1],
        }
