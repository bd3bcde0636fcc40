"""Real algebraic numbers: a rational, or the n-th real root of an irreducible integer polynomial."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cmp_to_key
from itertools import pairwise
from typing import TypeAlias

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from verify.algebra.polynomial import sign


class Root:
    """An irrational number. The interval (low, high) holds it and no other root, and only ever narrows."""

    def __init__(self, minimal: fmpz_poly, index: int, low: fmpq, high: fmpq) -> None:
        self.minimal = minimal
        self.index = index
        self.low, self.high = low, high
        self._key = (str(minimal), index)
        self._bits = 1
        self.ball = arb(0, "inf")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Root) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return f"root {self.index} of {self.minimal}"

    def refine(self) -> None:
        """Abbott's quadratic refinement: trust the secant for more bits each time that it was right."""
        left, right = self.minimal(self.low), self.minimal(self.high)
        step = (self.high - self.low) / 2**self._bits
        guess = self.low + (left / (left - right) * 2**self._bits).floor() * step
        for cut in (guess, guess + step):
            if self.low < cut < self.high:
                if sign(self.minimal(cut)) == sign(left):
                    self.low = cut
                else:
                    self.high = cut
        self._bits = self._bits * 2 if self.high - self.low == step else max(1, self._bits // 2)


Real: TypeAlias = fmpq | Root


def bounds(value: Real) -> tuple[fmpq, fmpq]:
    return (value.low, value.high) if isinstance(value, Root) else (value, value)


def ball(value: Real) -> arb:
    """A ball that contains the value, about as tight as the working precision."""
    if not isinstance(value, Root):
        return arb(value)
    wanted, bits = ctx.prec, 64
    while value.ball.rel_accuracy_bits() < wanted:
        while (value.high - value.low) * 2**bits > abs(value.low):
            value.refine()
        with ctx.workprec(wanted + bits + value.minimal.height_bits()):
            value.ball = _newton(arb_poly(value.minimal), arb(value.low).union(arb(value.high)), wanted)
        bits *= 2
    return value.ball


def _newton(poly: arb_poly, enclosure: arb, wanted: int) -> arb:
    """By the mean value theorem each step keeps the root. It ends once it is tight enough, or stops gaining."""
    slope = poly.derivative()
    while enclosure.rel_accuracy_bits() < wanted:
        step = enclosure.mid() - poly(enclosure.mid()) / slope(enclosure)
        if not (step.is_finite() and step.rad() * 2 < enclosure.rad()):
            break
        enclosure = step
    return enclosure


def _refine_wider(first: Real, second: Real) -> None:
    roots = [value for value in (first, second) if isinstance(value, Root)]
    max(roots, key=lambda root: root.high - root.low).refine()


def compare(first: Real, second: Real) -> int:
    if isinstance(first, Root) == isinstance(second, Root) and first == second:
        return 0
    while True:
        (a, b), (c, d) = bounds(first), bounds(second)
        if b <= c or d <= a:
            return -1 if b <= c else 1
        _refine_wider(first, second)


ascending = cmp_to_key(compare)


def _variations(coefficients: list[fmpz]) -> int:
    return sum(a != b for a, b in pairwise(c > 0 for c in coefficients if c))


def _isolate_positive(poly: fmpz_poly) -> Iterator[tuple[fmpq, fmpq]]:
    """Bisection with Descartes' rule of signs, for a polynomial with no rational or repeated root."""
    *lower, lead = coefficients = poly.coeffs()
    if not _variations(coefficients):
        return
    degree, shift = len(lower), fmpz_poly([1, 1])
    # Fujiwara's bound, rounded up to a power of two.
    bits = max(0, *((c.bit_length() - lead.bit_length()) // (degree - i) + 2 for i, c in enumerate(lower)))
    stack = [(fmpz_poly([c << (bits * i) for i, c in enumerate(coefficients)]), fmpq(0), fmpq(2**bits))]
    while stack:
        scaled, low, width = stack.pop()
        found = _variations(fmpz_poly(scaled.coeffs()[::-1])(shift).coeffs())
        if found == 1:
            yield low, low + width
        elif found:
            left = fmpz_poly([c << (degree - i) for i, c in enumerate(scaled.coeffs())])
            stack += [(left(shift), low + width / 2, width / 2), (left, low, width / 2)]


def real_roots(poly: fmpq_poly) -> list[Real]:
    """The distinct real roots of a polynomial that is not zero, in ascending order."""
    roots: list[Real] = []
    for factor, _ in poly.numer().factor()[1]:
        if factor.degree() == 1:
            roots.append(fmpq(-factor[0], factor[1]))
            continue
        negative = [(-high, -low) for low, high in _isolate_positive(factor(fmpz_poly([0, -1])))]
        intervals = [*reversed(negative), *_isolate_positive(factor)]
        roots += [Root(factor, index, *interval) for index, interval in enumerate(intervals)]
    return sorted(roots, key=ascending)


def _simplest(low: fmpq | None, high: fmpq | None) -> fmpq:
    if (low is None or low < 0) and (high is None or high > 0):
        return fmpq(0)
    if low is None or low < 0:
        assert high is not None
        return -_simplest(-high, None if low is None else -low)
    quotients = []
    while high is not None and low.floor() + 1 >= high:
        whole = low.floor()
        quotients.append(whole)
        low, high = 1 / (high - whole), None if low == whole else 1 / (low - whole)
    result = fmpq(low.floor() + 1)
    for whole in reversed(quotients):
        result = whole + 1 / result
    return result


def between(low: Real | None, high: Real | None) -> fmpq:
    """The simplest rational strictly between low < high; None is an infinite end."""
    while True:
        guess = _simplest(None if low is None else bounds(low)[0], None if high is None else bounds(high)[1])
        if isinstance(low, Root) and compare(guess, low) < 0:
            low.refine()
        elif isinstance(high, Root) and compare(guess, high) > 0:
            high.refine()
        else:
            return guess


def separators(roots: list[Real]) -> list[fmpq]:
    """A rational below, between and above ascending numbers."""
    return [between(low, high) for low, high in pairwise([None, *roots, None])]
