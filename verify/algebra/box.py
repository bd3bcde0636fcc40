"""The signs of polynomials, and the truth of formulas, on boxes that may be unbounded and may lack their ends."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from itertools import product
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from verify.algebra.formula import ANY, NEGATIVE, NULL, POSITIVE, Atom, Formula, Junction, Signs, times
from verify.algebra.polynomial import Poly


class Span(NamedTuple):
    """An interval that is not empty. None is an infinite end."""

    low: fmpq | None = None
    high: fmpq | None = None
    has_low: bool = False
    has_high: bool = False

    def holds(self, value: fmpq) -> bool:
        is_above = self.low is None or self.low < value or (self.has_low and self.low == value)
        return is_above and (self.high is None or value < self.high or (self.has_high and self.high == value))

    def halves(self, cut: fmpq, goes_left: bool) -> tuple[Span, Span] | None:
        """The parts to the left and right of a cut, which belongs to one of them; None if either is empty."""
        if not self.holds(cut) or cut == (self.high if goes_left else self.low):
            return None
        return Span(self.low, cut, self.has_low, goes_left), Span(cut, self.high, not goes_left, self.has_high)

    @property
    def middle(self) -> fmpq:
        """One of its points, and no end unless it has only that."""
        if self.low is not None:
            return self.low + max(abs(self.low), fmpq(1)) if self.high is None else (self.low + self.high) / 2
        return fmpq(0) if self.high is None else self.high - max(abs(self.high), fmpq(1))


LINE = Span()
Box = Mapping[str, Span]  # a variable with no entry takes the whole line


def truth(formula: Formula, signs: Callable[[Poly], Signs]) -> bool | None:
    """The value that a formula has wherever each polynomial has one of its signs, or None if that does not tell."""
    if isinstance(formula, Atom):
        possible = reduce(times, map(signs, formula.factors))
        return False if not possible & formula.signs else True if not possible & ~formula.signs else None
    if not isinstance(formula, Junction):
        return None
    value: bool | None = formula.every
    for part in formula.parts:
        if (own := truth(part, signs)) is None:
            value = None
        elif own != formula.every:
            return own
    return value


def signs_on(poly: Poly, box: Box) -> Signs:
    """A set that holds each sign that the polynomial, which is not constant, takes on the box."""
    spans = tuple(box.get(name, LINE) for name in poly.degrees)
    return ANY if LINE in spans else _bernstein(poly, spans)


@lru_cache(maxsize=20_000)
def _bernstein(poly: Poly, spans: tuple[Span, ...]) -> Signs:
    """Each span is the image of [0, infinity], and the box that of an orthant, where no monomial is negative.

    On a bounded box the new coefficients are positive multiples of Bernstein's.
    """
    degrees = list(poly.degrees.values())
    terms: dict[tuple[int, ...], fmpq] = {tuple(map(int, e)): c for e, c in poly.trimmed().raw.terms()}
    for span, degree in zip(spans, degrees, strict=True):
        # The first exponent is replaced by a last one, so that in the end they are in order again.
        fibres: dict[tuple[int, ...], list[fmpq]] = {}
        for exponents, coefficient in terms.items():
            fibres.setdefault(exponents[1:], [fmpq(0)] * (degree + 1))[exponents[0]] = coefficient
        terms = {(*rest, i): c for rest, fibre in fibres.items() for i, c in enumerate(_moved(fibre, span)) if c}
    seen = {c > 0 for c in terms.values()}
    if len(seen) != 1:
        return ANY if seen else NULL
    # On a face only the monomials with the exponent 0, or the degree, are left. The least faces have the fewest.
    ends = [_ends(span, degree) for span, degree in zip(spans, degrees, strict=True)]
    is_strict = all(
        any(all(end in (None, e) for end, e in zip(face, exponents, strict=True)) for exponents in terms)
        for face in product(*ends)
    )
    return (POSITIVE if seen.pop() else NEGATIVE) | (0 if is_strict else NULL)


def _moved(coefficients: list[fmpq], span: Span) -> list[fmpq]:
    """In t, for low + t, for high - t, or for (high + low*t)/(1 + t) and times (1 + t)^degree."""
    poly = fmpq_poly(coefficients)
    if span.low is None:
        assert span.high is not None
        return poly(fmpq_poly([span.high, -1])).coeffs()
    if span.high is None:
        return poly(fmpq_poly([span.low, 1])).coeffs()
    unit = poly(fmpq_poly([span.low, span.high - span.low])).coeffs()
    return fmpq_poly([0] * (len(coefficients) - len(unit)) + unit[::-1])(fmpq_poly([1, 1])).coeffs()


def _ends(span: Span, degree: int) -> list[int | None]:
    """The exponent of t that is left at each end that the span has; None if it has neither."""
    at_low: int = 0 if span.high is None else degree
    return [*[at_low] * span.has_low, *[0] * span.has_high] or [None]
