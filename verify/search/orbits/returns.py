"""Locating cycles round a point, as the zeros of the displacement along a ray."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from verify.search.orbits.floats import Flow, State, cross, dot, length, root

ROUGH, FINE = 1e-9, 1e-12  # tolerances of the integration
NOISE = 2e-10  # a relative displacement below this has no reliable sign
RADII = [scale * 2.0**power for power in range(-13, 9) for scale in (1, 1.4)]  # in units of the centre's size
EDGE_HALVINGS, DIP_HALVINGS = 20, 8

Sample = tuple[float, float | None]  # a radius, and the relative displacement if the orbit comes round


@dataclass(frozen=True)
class Candidate:
    """A cycle as far as floats can tell."""

    start: complex
    period: float
    stable: bool
    size: float
    inside: complex
    left: float  # the least x on it

    def resembles(self, other: "Candidate") -> bool:
        close = abs(self.period - other.period) < 1e-6 * self.period and abs(self.left - other.left) < self.size / 50
        return close and self.stable == other.stable


class Ray:
    def __init__(self, flow: Flow, centre: complex, direction: complex) -> None:
        self.flows = {True: flow, False: flow.reversed()}
        self.centre, self.direction = centre, direction
        self.is_clear = False  # after `candidates`: orbits came round, and each change of sign was a cycle

    def turn(self, radius: float, forward: bool, tolerance: float) -> list[State] | None:
        """The orbit from this distance along the ray, until it has gone once round the centre."""
        flow, states, turns, spurious = self.flows[forward], list[State](), 0, 0
        for state in flow.orbit(self.centre + radius * self.direction, self.centre, tolerance):
            states.append(state)
            if len(states) < 3 or (self._height(states[-2]) > 0) == (self._height(state) > 0):
                continue
            if self._along(state) > 0:
                hit = flow.event(states[-2], state, self._height)
                if turns and cross(self.direction, states[0].velocity) * self._height(state) > 0:
                    return [*states[:-1], hit]
                spurious += 1
            else:
                turns += 1 if self._height(state) > 0 else -1
                spurious += not turns
            if spurious > 3:  # it is going round something else
                break
        return None

    def _height(self, state: State) -> float:
        return cross(self.direction, state.point - self.centre)

    def _along(self, state: State) -> float:
        return dot(self.direction, state.point - self.centre)

    def gain(self, radius: float, forward: bool, tolerance: float = ROUGH) -> float | None:
        """The relative displacement after one turn, signed so that it is positive where the flow spirals outwards."""
        states = self.turn(radius, forward, tolerance)
        if states is None:
            return None
        change = self._along(states[-1]) / radius - 1
        return change if forward else -change

    def sample(self, radius: float) -> Sample:
        for forward in (True, False):
            if (gain := self.gain(radius, forward)) is not None:
                return radius, gain if abs(gain) > 1e3 * ROUGH else self.gain(radius, forward, FINE)
        return radius, None

    def scan(self) -> Iterator[list[Sample]]:
        """Ever more thorough lists of samples, by radius."""
        scale, samples, misses = length(self.centre) or 1.0, list[Sample](), 0
        for radius in RADII:
            samples.append(self.sample(radius * scale))
            misses = misses + 1 if samples[-1][1] is None else 0
            if len(samples) > 1 and (samples[-2][1] or 0) * (samples[-1][1] or 0) < 0:
                yield samples
            if misses > 3 and len(samples) > misses:
                break
        # Cycles hide next to a loop, where orbits stop coming round, and in close pairs, where the displacement dips.
        extra = [s for a, b in pairwise(samples) if (a[1] is None) != (b[1] is None) for s in self._edge(a, b)]
        yield (samples := sorted(dict(samples + extra).items()))
        extra = [s for triple in zip(samples, samples[1:], samples[2:], strict=False) for s in self._dip(*triple)]
        yield sorted(dict(samples + extra).items())

    def _edge(self, left: Sample, right: Sample) -> Iterator[Sample]:
        for halvings in range(EDGE_HALVINGS):
            if abs(left[1] or right[1] or 0) > (0.75 if halvings < 6 else 0.2):  # no zero can be so near
                return
            yield (between := self.sample((left[0] + right[0]) / 2))
            left, right = (between, right) if (between[1] is None) == (left[1] is None) else (left, between)

    def _dip(self, *samples: Sample) -> Iterator[Sample]:
        for _ in range(DIP_HALVINGS):
            (a, at_a), (b, at_b), (c, at_c) = samples
            if not (at_a and at_b and at_c and abs(at_b) > NOISE and at_a / at_b > 1 and at_c / at_b > 1):
                return
            left, right = self.sample((a + b) / 2), self.sample((b + c) / 2)
            yield from (left, right)
            five = (samples[0], left, samples[1], right, samples[2])
            least = min((1, 2, 3), key=lambda i: (five[i][1] or at_a) / at_b)
            samples = five[least - 1 : least + 2]

    def candidates(self) -> Iterator[Candidate]:
        """Cycles round the centre, each once, the easiest to find first."""
        found: list[float] = []
        for samples in self.scan():
            signed = [(radius, gain) for radius, gain in samples if gain is not None and abs(gain) > NOISE]
            for (a, at_a), (b, at_b) in pairwise(signed):
                is_new = at_a * at_b < 0 and not any(a <= radius <= b for radius in found)
                if is_new and (candidate := self._refine(a, b, stable=at_a > 0)):
                    found.append(length(candidate.start - self.centre))
                    yield candidate
        self.is_clear = bool(signed) and sum(a[1] * b[1] < 0 for a, b in pairwise(signed)) == len(found)

    def _refine(self, low: float, high: float, stable: bool) -> Candidate | None:
        """Time runs in the direction in which the cycle attracts."""

        def gain(radius: float) -> float | None:
            return self.gain(radius, stable, FINE)

        at_low, at_high = gain(low), gain(high)
        if at_low is None or at_high is None or at_low * at_high >= 0:
            return None
        radius = root(gain, (low, at_low), (high, at_high), 1e-11)
        states = None if radius is None else self.turn(radius, stable, FINE)
        if states is None:
            return None
        size = max(length(state.point - self.centre) for state in states)
        if length(states[-1].point - states[0].point) > 1e-7 * size:  # a jump of the return map, and no zero
            return None
        return Candidate(states[0].point, states[-1].time, stable, size, self.centre, min(s.point.real for s in states))
