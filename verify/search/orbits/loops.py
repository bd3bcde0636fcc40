"""Evidence for a homoclinic loop."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import pairwise, takewhile
from math import ldexp

from flint import fmpq

from verify.dynamics.flow import Field, FlowError, Loop, MovingPoint, check_loop
from verify.dynamics.flow.balls import Vector, require, working_precision
from verify.dynamics.flow.no_loop import PAIRS
from verify.dynamics.flow.saddle import check_block
from verify.search.orbits.floats import cross, root
from verify.search.orbits.separatrices import Approach, Saddle
from verify.search.orbits.stepping import Method, dyadic, exact, written

GRIDS = (1, 4, 16)  # parts of the interval in which a change of sign is looked for, at each effort
# A method, then the binary places of the block's size and of the splitting at the two ends, relative to the loop.
ATTEMPTS = ((Method(128, 14, 38), 14, 20), (Method(128, 18, 52), 22, 30), (Method(192, 22, 66), 28, 38))

Pair = tuple[str, str]


def approach(saddle: Saddle, pair: Pair, size: float) -> Approach | None:
    return Approach.of(*(saddle.separatrix(name, size, 1e-12) for name in pair))


def locate_loops(
    field: Field, place: MovingPoint, low: fmpq, high: fmpq, effort: int
) -> Iterator[tuple[fmpq, Pair, float]]:
    """Parameters at which a pair of separatrices seems to connect, each with the slope of their splitting."""

    def value(fraction: float) -> fmpq:
        return low + (high - low) * dyadic(fraction)

    @cache
    def splitting(fraction: float, pair: Pair) -> float | None:
        with suppress(FlowError):
            saddle = Saddle(field, place, value(fraction))
            if found := approach(saddle, pair, ldexp(saddle.scale, -20)):
                return found.splitting
        return None

    def brackets(parts: int, pair: Pair) -> Iterator[tuple[float, float]]:
        for a, b in pairwise(k / parts for k in range(parts + 1)):
            # Where the separatrices stop coming near each other, close in on the edge.
            for _ in range(6 if parts > 1 else 0):
                at_a, at_b = splitting(a, pair), splitting(b, pair)
                if (at_a is None) == (at_b is None):
                    break
                between = splitting(c := (a + b) / 2, pair)
                same = between is not None and between * (at_a or at_b or 0) > 0
                a, b = (c, b) if same == (at_b is None) else (a, c)
            yield a, b

    seen: list[tuple[float, Pair]] = []
    for parts in GRIDS[: effort + 1]:
        for pair in sorted(PAIRS):
            for a, b in brackets(parts, pair):
                at_a, at_b = splitting(a, pair), splitting(b, pair)
                if at_a is None or at_b is None or at_a * at_b > 0 or any(a <= f <= b and p == pair for f, p in seen):
                    continue
                zero = root(lambda f, pair=pair: splitting(f, pair), (a, at_a), (b, at_b), 1e-12)  # type: ignore[misc]
                if zero is None or abs(splitting(zero, pair) or 0) > 1e-3 * abs(at_b - at_a):
                    continue
                seen.append((zero, pair))
                beside = zero + (b - a) / (1024 if zero < (a + b) / 2 else -1024)
                if slope := splitting(beside, pair):
                    yield value(zero), pair, abs(slope / (beside - zero) / float(high - low))


def find_loops(
    field: Field, place: MovingPoint, low: fmpq, high: fmpq, effort: int = 2
) -> Iterator[tuple[dict[str, object], Loop]]:
    """One loop after another: its evidence, and what the checker makes of it."""
    if not low < high:
        return
    for mu, pair, slope in locate_loops(field, place, low, high, effort):
        for method, small, close in ATTEMPTS:
            with suppress(FlowError):
                spread = dyadic(ldexp(Saddle(field, place, mu).scale / slope, -close), 1)
                centre = spread / 16 * (mu / spread * 16).floor()
                ends = max(low, centre - spread), min(high, centre + spread)
                proof = _evidence(field, place, ends, pair, method, small)
                yield proof, check_loop(field, place, low, high, proof)
                break


def _evidence(
    field: Field, place: MovingPoint, mu: Vector, pair: Pair, method: Method, small: int
) -> dict[str, object]:
    saddle = Saddle(field, place, (mu[0] + mu[1]) / 2)
    size = dyadic(ldexp(saddle.scale, -small), 1)
    found = approach(saddle, pair, float(size))
    if found is None:
        raise FlowError("the separatrices do not come near each other")
    block = saddle.block(mu, size)
    with working_precision(method.precision):
        meeting = found.evidence(check_block(field, place, mu, block, method.precision), method)
    inside = written(exact(_inner_point(found), 30))
    return {**method.header, "mu": written(mu), "block": block, "meeting": meeting, "inside": inside}


def _inner_point(found: Approach) -> complex:
    """The middle of the first stretch of the loop's inside on the way from its far point to the saddle."""
    out = takewhile(lambda state: state.time < found.out.time, found.unstable)
    back = takewhile(lambda state: state.time < found.back.time, found.stable)
    apex, way = found.out.point, found.unstable.saddle - found.out.point
    fractions = [1.0]
    for states in (out, back):
        for a, b in pairwise(state.point - apex for state in states):
            if cross(way, a) * cross(way, b) < 0:
                fractions.append(cross(a, b) / cross(way, b - a))
    require(way != 0, "the loop has no extent")
    return apex + way * min(fraction for fraction in fractions if fraction > 0) / 2
