"""Sums and comparisons of counts, any of which may be infinite."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, reduce

from verify.algebra.formula import FALSE, NONNEGATIVE, POSITIVE, TRUE, Formula
from verify.dynamics.values import Bounds, Tally, Term, Value, derived, every, some

# Against a number that is not constant, or another count, the cases up to here are written out. The rest is unknown.
CASES = 6
MAX_SUM = 1_000


def _none(_threshold: int) -> Bounds:
    return Bounds.of(FALSE)


def tally(value: Value) -> Tally:
    if isinstance(value, Term):
        return Tally(_none, value)
    assert isinstance(value, Tally)
    return value


def defined(value: Tally) -> Formula:
    return value.defined & value.offset.defined


def _reaches(count: Tally, threshold: int) -> Bounds:
    return Bounds.of(TRUE) if threshold <= 0 else count.at_least(threshold)


def total(values: Sequence[Value]) -> Tally:
    def add(a: Tally, b: Tally) -> Tally:
        @cache
        def at_least(threshold: int) -> Bounds:
            if _none in (a.at_least, b.at_least):
                return a.at_least(threshold) | b.at_least(threshold)
            if threshold > MAX_SUM:
                return Bounds((a.at_least(threshold) | b.at_least(threshold)).lower, at_least(MAX_SUM).upper)
            return some(_reaches(a, k) & _reaches(b, threshold - k) for k in range(threshold + 1))

        offset = derived(1, [a.offset, b.offset], lambda: [a.offset.scalar + b.offset.scalar])
        return Tally(at_least, offset, a.defined & b.defined)

    return reduce(add, map(tally, values))


def multiple(value: Value, times: int) -> Tally:
    count = tally(value)
    offset = derived(1, [count.offset], lambda: [count.offset.scalar * times])
    return Tally(lambda threshold: count.at_least(-(-threshold // times)), offset, count.defined)


def at_least(left: Tally, right: Tally) -> Bounds:
    """left >= right, where both are defined."""
    gap = derived(1, [left.offset, right.offset], lambda: [left.offset.scalar - right.offset.scalar]).scalar
    if (constant := gap.constant) is not None:
        shift = int(constant.floor())
        if right.at_least is _none:
            return _reaches(left, -shift)
        if left.at_least is _none:
            return ~_reaches(right, shift + 1)
        cases = range(max(0, shift), max(0, shift) + CASES)
        surely = some(_reaches(left, k - shift) & ~_reaches(right, k + 1) for k in cases)
        possibly = every(~_reaches(right, k + 1) | _reaches(left, k + 1 - shift) for k in (-1, *cases))
        return Bounds(surely.lower, possibly.upper)
    pairs = [(i, j) for i in range(CASES) for j in range(CASES)]
    surely = some(_reaches(left, i) & ~_reaches(right, j + 1) & (gap + (i - j)).has(NONNEGATIVE) for i, j in pairs)
    fails = some(~_reaches(left, i + 1) & _reaches(right, j) & (-gap + (j - i)).has(POSITIVE) for i, j in pairs)
    return Bounds(surely.lower, ~fails.lower)
