"""The choice of one coordinate, on a line that roots cut into sections and sectors. Choice 0 is the simplest."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple, TypeVar

from flint import fmpq

from verify.algebra.real import Real, Root, between, compare
from verify.search.points import complexity

T = TypeVar("T")

PIECES = 16
_SECTORS_FIRST = 12

SMALL = sorted(
    {fmpq(p, q) for p in range(-7, 12) for q in (1, 2, 3, 4, 5, 7, 10)}, key=lambda v: (complexity(v), v <= 0, v)
)
_ORDINARY = 40
_DIGITS = (2, 3, 6, 9, 13, 20, 30, 50)
SPOTS = _ORDINARY + 2 * len(_DIGITS)


class Choice(NamedTuple):
    """Which piece of the line to try first, and where in it."""

    piece: int = 0
    spot: int = 0


def candidates(cuts: list[Real], choice: Choice) -> Iterator[Real]:
    """A value in each piece that the ascending cuts make, starting with the chosen one."""
    # Positive sectors come first, as most parameters are positive.
    sectors = sorted(pairwise([None, *cuts, None]), key=lambda ends: ends[1] is not None and _below(ends[1], fmpq(0)))
    inside = (in_sector(low, high, choice.spot) for low, high in _rotated(sectors, choice.piece))
    on_cuts = _rotated(sorted(cuts, key=complexity), choice.piece)
    for values in (inside, on_cuts) if choice.piece < _SECTORS_FIRST else (on_cuts, inside):
        yield from values


def _below(first: Real, second: Real) -> bool:
    return compare(first, second) <= 0


def _rotated(items: list[T], start: int) -> list[T]:
    start %= len(items) or 1
    return items[start:] + items[:start]


def in_sector(low: Real | None, high: Real | None, spot: int) -> fmpq:
    """A rational strictly between the ends: a small one, or for the last spots one at an extreme scale."""
    if spot >= _ORDINARY:
        scale, upwards = divmod(spot - _ORDINARY, 2)
        return _near_end(low, high, bool(upwards), _DIGITS[scale])
    # The binary digits of the spot are a path down the Stern-Brocot tree of the sector.
    value = between(low, high)
    for turn in bin(spot + 1)[3:]:
        low, high = (value, high) if turn == "0" else (low, value)
        value = between(low, high)
    return value


def _near_end(low: Real | None, high: Real | None, upwards: bool, digits: int) -> fmpq:
    middle, end, scale = between(low, high), high if upwards else low, fmpq(10) ** digits
    if end is None:
        return (abs(middle) + 1) * (scale if upwards else -scale)
    if isinstance(end, Root):
        # A grid fixes the result, which the present width of the root's interval would not.
        while (end.low * scale).floor() != (end.high * scale).floor():
            end.refine()
        near = fmpq((end.low * scale).floor() + int(not upwards)) / scale
        return near if _below(middle, near) == upwards else middle
    return end + (middle - end) / scale
