"""Polynomials over the rationals in named variables."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache, lru_cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

PI = "pi"  # a variable like any other here; the language lets no user declare it
MAX_READ_DEGREE = 2000
MAX_READ_ENTRIES = 1_000_000  # monomials times variables, since each monomial is stored with every exponent
_RATIONAL = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")
_POWER = re.compile(r"([^\s0-9+\-*/^][^\s+\-*/^]*)(?:\^([1-9][0-9]{0,3}))?")


def rational(value: str | Fraction) -> fmpq:
    """An exact number from `-3/4` or a Fraction. Raises ValueError on any other text."""
    if isinstance(value, Fraction):
        return fmpq(value.numerator, value.denominator)
    if not _RATIONAL.fullmatch(value):
        raise ValueError(f"not a rational number: {value[:40]!r}")
    return fmpq(value)


def sign(value: fmpq) -> int:
    return (value > 0) - (value < 0)


class Ring:
    """A FLINT context. Names are sorted, so a polynomial prints and normalises alike in every ring."""

    def __init__(self, names: tuple[str, ...]) -> None:
        self.names = names
        self.index = {name: i for i, name in enumerate(names)}
        self.context = fmpq_mpoly_ctx.get(tuple(name.encode("unicode_escape").decode() for name in names), "lex")


@cache
def _ring(names: tuple[str, ...]) -> Ring:
    return Ring(names)


def ring_of(names: Iterable[str]) -> Ring:
    return _ring(tuple(sorted(set(names))))


@cache
def _join(first: Ring, second: Ring) -> Ring:
    return ring_of(first.names + second.names)


class Poly:
    """Immutable. Operands from different rings meet in the ring of all their names."""

    __slots__ = ("_coefficients", "_degrees", "_text", "raw", "ring")

    def __init__(self, raw: fmpq_mpoly, ring: Ring) -> None:
        self.raw = raw
        self.ring = ring
        self._text: str | None = None
        self._coefficients: dict[str, list[Poly]] = {}
        self._degrees: dict[str, int] | None = None

    @staticmethod
    def of(value: Poly | fmpq | int) -> Poly:
        return value if isinstance(value, Poly) else Poly(_ring(()).context.constant(value), _ring(()))

    @staticmethod
    def variable(name: str) -> Poly:
        ring = _ring((name,))
        return Poly(ring.context.gen(0), ring)

    @staticmethod
    def from_univariate(poly: fmpq_poly, name: str) -> Poly:
        ring = _ring((name,))
        return Poly(ring.context.from_dict({(i,): c for i, c in enumerate(poly.coeffs()) if c}), ring)

    @staticmethod
    def parse(text: str) -> Poly:
        """Reads a sum of monomials as `str` writes it. Raises ValueError on anything else."""
        monomials: list[tuple[fmpq, dict[str, int]]] = []
        for monomial in text.replace(" - ", " + -").split(" + "):
            coefficient, powers = fmpq(-1 if monomial.startswith("-") else 1), dict[str, int]()
            for factor in monomial.removeprefix("-").split("*"):
                if power := _POWER.fullmatch(factor):
                    powers[power[1]] = powers.get(power[1], 0) + int(power[2] or 1)
                else:
                    coefficient *= rational(factor)
            if sum(powers.values()) > MAX_READ_DEGREE:
                raise ValueError(f"a degree above {MAX_READ_DEGREE}")
            monomials.append((coefficient, powers))
        names = {name for _, powers in monomials for name in powers}
        if len(names) * len(monomials) > MAX_READ_ENTRIES:
            raise ValueError(f"its monomials times its variables are over the limit of {MAX_READ_ENTRIES}")
        ring = ring_of(names)
        terms: dict[tuple[int, ...], fmpq] = {}
        for coefficient, powers in monomials:
            exponents = tuple(powers.get(name, 0) for name in ring.names)
            terms[exponents] = terms.get(exponents, fmpq(0)) + coefficient
        return Poly(ring.context.from_dict(terms), ring)

    def __str__(self) -> str:
        if self._text is None:
            text = str(self.raw)
            self._text = text.encode().decode("unicode_escape") if "\\" in text else text
        return self._text

    __repr__ = __str__

    def __hash__(self) -> int:
        return hash(self._text or str(self))

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Poly) and str(self) == str(other))

    def __lt__(self, other: Poly) -> bool:
        """A fixed order, short polynomials first, so that nothing depends on hash order."""
        return (len(str(self)), str(self)) < (len(str(other)), str(other))

    def __len__(self) -> int:
        return len(self.raw)

    def within(self, ring: Ring) -> fmpq_mpoly:
        """The FLINT polynomial in a ring that has all of its variables."""
        return self.raw if ring is self.ring else self.raw.project_to_context(ring.context)

    def _meet(self, other: Poly | fmpq | int) -> tuple[fmpq_mpoly, fmpq_mpoly, Ring]:
        if not isinstance(other, Poly):
            return self.raw, self.ring.context.constant(other), self.ring
        ring = self.ring if self.ring is other.ring else _join(self.ring, other.ring)
        return self.within(ring), other.within(ring), ring

    def __add__(self, other: Poly | fmpq | int) -> Poly:
        a, b, ring = self._meet(other)
        return Poly(a + b, ring)

    def __sub__(self, other: Poly | fmpq | int) -> Poly:
        a, b, ring = self._meet(other)
        return Poly(a - b, ring)

    def __mul__(self, other: Poly | fmpq | int) -> Poly:
        a, b, ring = self._meet(other)
        return Poly(a * b, ring)

    def __truediv__(self, other: Poly | fmpq | int) -> Poly:
        """Exact division; FLINT raises if there is a remainder."""
        a, b, ring = self._meet(other)
        return Poly(a / b, ring)

    def __neg__(self) -> Poly:
        return Poly(-self.raw, self.ring)

    def __pow__(self, exponent: int) -> Poly:
        return Poly(self.raw**exponent, self.ring)

    def gcd(self, other: Poly) -> Poly:
        a, b, ring = self._meet(other)
        return Poly(a.gcd(b), ring)

    @property
    def degrees(self) -> dict[str, int]:
        """The variables that occur, in sorted order, each with its degree."""
        if self._degrees is None:
            self._degrees = {n: int(d) for n, d in zip(self.ring.names, self.raw.degrees(), strict=True) if d > 0}
        return self._degrees

    def degree(self, name: str) -> int:
        return self.degrees.get(name, 0)

    @property
    def is_constant(self) -> bool:
        return self.raw.is_constant()

    @property
    def leading(self) -> fmpq:
        """The coefficient of the first monomial: for a constant, its value."""
        return self.raw.leading_coefficient()

    def terms(self) -> Iterator[tuple[dict[str, int], fmpq]]:
        for exponents, coefficient in self.raw.terms():
            yield {n: int(e) for n, e in zip(self.ring.names, exponents, strict=True) if e}, coefficient

    def coefficients(self, name: str) -> list[Poly]:
        """The coefficients of name^0, name^1, ... up to the degree."""
        if name not in self.degrees:
            return [self]
        if name not in self._coefficients:
            self._coefficients[name] = self._split(name)
        return list(self._coefficients[name])

    def _split(self, name: str) -> list[Poly]:
        index, rest, found = self.ring.index[name], self.raw, []
        for _ in range(self.degrees[name] + 1):
            lowest = rest.subs({index: fmpq(0)})
            found.append(Poly(lowest, self.ring))
            rest = (rest - lowest) / self.ring.context.gen(index)
        return found

    def univariate(self) -> fmpq_poly:
        """The dense form of a polynomial with at most one variable."""
        (degree,) = self.degrees.values() or (0,)
        dense = [fmpq(0)] * (degree + 1)
        for exponents, coefficient in self.raw.terms():
            dense[int(sum(exponents))] = coefficient
        return fmpq_poly(dense)

    def derivative(self, name: str) -> Poly:
        return Poly(self.raw.derivative(self.ring.index[name]), self.ring) if name in self.degrees else ZERO

    def at(self, values: Mapping[str, fmpq]) -> Poly:
        known: dict[str | int, fmpq] = {self.ring.index[n]: values[n] for n in self.degrees if n in values}
        return Poly(self.raw.subs(known), self.ring) if known else self

    def compose(self, images: Mapping[str, Poly]) -> Poly:
        """Simultaneous substitution."""
        used = {name: images[name] if name in images else Poly.variable(name) for name in self.degrees}
        if images.keys().isdisjoint(used):
            return self
        ring = ring_of(name for image in used.values() for name in image.degrees)
        arguments = [used.get(name, ZERO).within(ring) for name in self.ring.names]
        return Poly(self.raw.compose(*arguments, ctx=ring.context), ring)

    def cleared(self, name: str, numerator: Poly, denominator: Poly) -> Poly:
        """The value at name = numerator/denominator, times denominator^degree."""
        *lower, result = self.coefficients(name)
        scale = ONE
        for coefficient in reversed(lower):
            scale *= denominator
            result = result * numerator + coefficient * scale
        return result

    def pseudo_remainder(self, divisor: Poly, name: str) -> tuple[Poly, int]:
        """(r, k) with r = c^k * self modulo the divisor, whose leading coefficient in `name` is c."""
        *lower, lead = divisor.coefficients(name)
        rest, steps = self.coefficients(name), 0
        while len(rest) > len(lower):
            if top := rest.pop():
                rest, steps = [c * lead for c in rest], steps + 1
                for i, coefficient in enumerate(lower, len(rest) - len(lower)):
                    rest[i] -= top * coefficient
        return from_coefficients(rest, name), steps

    def trimmed(self) -> Poly:
        """The same polynomial in the ring of just its variables."""
        ring = _ring(tuple(self.degrees))
        return Poly(self.within(ring), ring)


ZERO, ONE = Poly.of(0), Poly.of(1)


def from_coefficients(coefficients: list[Poly], name: str) -> Poly:
    result, variable = ZERO, Poly.variable(name)
    for coefficient in reversed(coefficients):
        result = result * variable + coefficient
    return result


@lru_cache(maxsize=20_000)
def factorise(poly: Poly) -> tuple[fmpq, tuple[tuple[Poly, int], ...]]:
    """A constant and the irreducible factors, each primitive with a positive first coefficient."""
    if poly.is_constant:
        return poly.leading, ()
    constant, factors = poly.raw.factor()
    return constant, tuple(sorted((Poly(raw, poly.ring).trimmed(), int(power)) for raw, power in factors))


def factors_of(poly: Poly) -> list[Poly]:
    return [factor for factor, _ in factorise(poly)[1]]


@lru_cache(maxsize=5_000)
def resultant(first: Poly, second: Poly, name: str) -> Poly:
    """The determinant of Sylvester's matrix, at the true degrees in `name`."""
    ring = ring_of([*first.degrees, *second.degrees, name])
    return Poly(first.within(ring).resultant(second.within(ring), ring.index[name]), ring)


@lru_cache(maxsize=5_000)
def discriminant(poly: Poly, name: str) -> Poly:
    """Of a polynomial in which `name` occurs."""
    return Poly(poly.raw.discriminant(poly.ring.index[name]), poly.ring)
