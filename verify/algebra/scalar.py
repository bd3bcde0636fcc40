"""Quotients of polynomials in variables and radicals: the values of terms.

A scalar stands for its term only where the term is defined. There its denominator is not zero, and each radical in it
is the true root, so that powers of radicals may be reduced. Elsewhere it means nothing, and is never consulted.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from hashlib import sha256

from flint import fmpq, fmpz

from verify.algebra import formula
from verify.algebra.formula import NONNEGATIVE, NONZERO, NULL, Formula, Signs, condition, product_condition
from verify.algebra.polynomial import ONE, ZERO, Poly, from_coefficients


class Scalar:
    """Immutable, in lowest terms. Raises ZeroDivisionError where a denominator comes out as zero."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: Poly, denominator: Poly = ONE) -> None:
        if _reducible(numerator) or _reducible(denominator):
            numerator, denominator = _lowered(numerator, denominator)
        if not denominator:
            raise ZeroDivisionError
        if not denominator.is_constant and not (common := numerator.gcd(denominator)).is_constant:
            numerator, denominator = numerator / common, denominator / common
        if (lead := denominator.leading) != 1:
            numerator, denominator = numerator / lead, denominator / lead
        self.numerator: Poly = numerator
        self.denominator: Poly = ONE if denominator.is_constant else denominator

    @staticmethod
    def of(value: Scalar | Poly | fmpq | int) -> Scalar:
        return value if isinstance(value, Scalar) else Scalar(Poly.of(value))

    @staticmethod
    def variable(name: str) -> Scalar:
        return Scalar(Poly.variable(name))

    def __repr__(self) -> str:
        return str(self.numerator) if self.denominator is ONE else f"({self.numerator})/({self.denominator})"

    def __hash__(self) -> int:
        return hash((self.numerator, self.denominator))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scalar) and (self.numerator, self.denominator) == (other.numerator, other.denominator)

    def __bool__(self) -> bool:
        """False if it is zero as written. One that is not may still vanish everywhere."""
        return bool(self.numerator)

    def __add__(self, other: Scalar | fmpq | int) -> Scalar:
        other = Scalar.of(other)
        if self.denominator is other.denominator:
            return Scalar(self.numerator + other.numerator, self.denominator)
        common = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / common, other.denominator / common
        return Scalar(self.numerator * theirs + other.numerator * mine, self.denominator * theirs)

    def __neg__(self) -> Scalar:
        return Scalar(-self.numerator, self.denominator)

    def __sub__(self, other: Scalar | fmpq | int) -> Scalar:
        return self + -other

    def __mul__(self, other: Scalar | fmpq | int) -> Scalar:
        other = Scalar.of(other)
        if self.denominator is other.denominator is ONE:
            return Scalar(self.numerator * other.numerator)
        return Scalar(self.numerator * other.numerator, self.denominator * other.denominator)

    def __truediv__(self, other: Scalar | fmpq | int) -> Scalar:
        other = Scalar.of(other)
        return Scalar(self.numerator * other.denominator, self.denominator * other.numerator)

    def __pow__(self, exponent: int) -> Scalar:
        top, bottom = self.numerator ** abs(exponent), self.denominator ** abs(exponent)
        return Scalar(top, bottom) if exponent >= 0 else Scalar(bottom, top)

    @property
    def constant(self) -> fmpq | None:
        """Its value, if that is a rational number."""
        return self.numerator.leading if self.numerator.is_constant and self.denominator is ONE else None

    @property
    def names(self) -> list[str]:
        """The variables and radicals written in it."""
        return sorted({*self.numerator.degrees, *self.denominator.degrees})

    @property
    def support(self) -> frozenset[str]:
        """The variables that it depends on, through radicals too."""
        return support(self.names)

    def has(self, signs: Signs) -> Formula:
        """That its sign is one of these."""
        return product_condition([(self.numerator, 1), (self.denominator, int(signs not in (NULL, NONZERO)))], signs)

    def derivative(self, name: str) -> Scalar:
        """Valid where no radicand that depends on the variable is zero."""
        top, bottom, total = self.numerator, self.denominator, Scalar(ZERO)
        for inner in self.names:
            if name in support([inner]):
                partial = Scalar(top.derivative(inner) * bottom - top * bottom.derivative(inner), bottom * bottom)
                if inner != name:
                    radical = _RADICALS[inner]
                    partial *= (
                        radical.radicand.derivative(name) / radical.radicand * Scalar.variable(inner) / radical.index
                    )
                total += partial
        return total

    def substitute(self, images: Mapping[str, Scalar]) -> Scalar:
        """Simultaneous substitution for variables, under radicals too."""
        moved = {name: images[name] for name in self.names if name in images}
        for name in self.names:
            if (radical := _RADICALS.get(name)) and not radical.support.isdisjoint(images):
                moved[name] = radical.radicand.substitute(images).root(radical.index)
        if not moved:
            return self
        # Homogenise in each variable whose image has a denominator, so that one composition does it all.
        top, bottom, polys = self.numerator, self.denominator, {}
        for name, image in moved.items():
            polys[name] = image.numerator
            if image.denominator is not ONE:
                polys[f"{name}#d"], scale = image.denominator, Poly.variable(f"{name}#d")
                degree = max(top.degree(name), bottom.degree(name))
                top, bottom = (
                    from_coefficients([c * scale ** (degree - i) for i, c in enumerate(p.coefficients(name))], name)
                    for p in (top, bottom)
                )
        return Scalar(top.compose(polys), bottom.compose(polys))

    def root(self, index: int) -> Scalar:
        """The greatest real root. If the index is even, its user must require that this scalar is not negative."""
        if index == 1 or not self:
            return self
        if index % 2 and self.numerator.leading < 0:
            return -(-self).root(index)
        if self.constant is not None and self.constant < 0:
            return Scalar(ZERO)
        content = fmpq(0)
        for coefficient in self.numerator.raw.coeffs():
            content = content.gcd(coefficient)
        outside = fmpq(_largest_power(content.p * content.q ** (index - 1), index), content.q)
        radicand = self / outside**index
        if radicand.constant == 1:
            return Scalar.of(outside)
        # The name comes from the content, so that it is the same in every run.
        name = "root#" + sha256(f"{index} {radicand}".encode()).hexdigest()[:12]
        radical = _RADICALS.setdefault(name, Radical(name, radicand, index, radicand.support))
        if (radical.radicand, radical.index) != (radicand, index):
            raise ValueError("two radicals have one name")
        return Scalar.variable(name) * outside


def _largest_power(number: fmpz, index: int) -> fmpz:
    """An integer whose index-th power divides the number: the largest, unless that takes real factoring."""
    found = fmpz(1)
    for factor, power in number.factor_smooth(12):
        base = factor.root(index)
        found *= base**power if base**index == factor else factor ** (power // index)
    return found


@dataclass(frozen=True)
class Radical:
    """A variable that is the greatest real index-th root of the radicand where that exists, and 0 elsewhere."""

    name: str
    radicand: Scalar
    index: int
    support: frozenset[str]

    @property
    def equation(self) -> Poly:
        return self.radicand.denominator * Poly.variable(self.name) ** self.index - self.radicand.numerator

    @property
    def exists(self) -> Formula:
        defined = condition(self.radicand.denominator, NONZERO)
        return defined if self.index % 2 else defined & self.radicand.has(NONNEGATIVE)

    @property
    def definition(self) -> Formula:
        """Holds for exactly one value of the radical, whatever the other variables are."""
        root = Poly.variable(self.name)
        cases = (self.exists & condition(self.equation, NULL)) | (~self.exists & condition(root, NULL))
        return cases if self.index % 2 else condition(root, NONNEGATIVE) & cases

    def reduce(self, poly: Poly) -> tuple[Poly, int]:
        return poly.pseudo_remainder(self.equation, self.name) if poly.degree(self.name) >= self.index else (poly, 0)


_RADICALS: dict[str, Radical] = {}


def _reducible(poly: Poly) -> Radical | None:
    if _RADICALS.keys().isdisjoint(poly.ring.names):
        return None
    return next((r for name, d in poly.degrees.items() if (r := _RADICALS.get(name)) and d >= r.index), None)


def _without_powers(poly: Poly) -> tuple[Poly, Poly]:
    """The polynomial as a quotient whose numerator has no power of a radical that can be reduced."""
    divisor = ONE
    while radical := _reducible(poly):
        poly, steps = radical.reduce(poly)
        divisor *= radical.radicand.denominator**steps
    return poly, divisor


def _lowered(numerator: Poly, denominator: Poly) -> tuple[Poly, Poly]:
    """Reduces powers of radicals. A denominator such as (1 + root)^3 is left as it is, unless it is a number or its
    radicals go: reduced, it would share no factor with (1 + root)^2, and every sum would double in size."""
    if _reducible(denominator):
        common = numerator.gcd(denominator)
        numerator, denominator = numerator / common, denominator / common
        lower, divisor = _without_powers(denominator)
        if support(lower.degrees) and not _RADICALS.keys().isdisjoint(lower.degrees):
            monomial = Poly(denominator.raw.term_content(), denominator.ring)
            lower, divisor = _without_powers(monomial)
            lower *= denominator / monomial
        numerator, denominator = numerator * divisor, lower
    numerator, divisor = _without_powers(numerator)
    return numerator, denominator * divisor


def support(names: Iterable[str]) -> frozenset[str]:
    """The variables behind these variables and radicals."""
    return frozenset().union(*(_RADICALS[name].support if name in _RADICALS else (name,) for name in names))


def radicals(names: Iterable[str]) -> list[Radical]:
    """The radicals among the names and under them, each after those that it is made of."""
    found: dict[str, Radical] = {}
    for name in sorted(names):
        if name in _RADICALS and name not in found:
            found.update((inner.name, inner) for inner in radicals(_RADICALS[name].radicand.names))
            found[name] = _RADICALS[name]
    return list(found.values())


def specialise(conditions: Formula, images: Mapping[str, Scalar]) -> Formula:
    """Substitution in a quantifier-free formula, under radicals too; valid where images and radicals are defined."""

    def change(atom: formula.Atom) -> Formula:
        try:
            values = [Scalar(factor).substitute(images) for factor in atom.factors]
        except ZeroDivisionError:  # a radical in it is then nowhere defined
            return formula.FALSE
        signed = int(atom.signs not in (NULL, NONZERO))
        return product_condition([p for v in values for p in ((v.numerator, 1), (v.denominator, signed))], atom.signs)

    touched = [name for name in conditions.variables if not support([name]).isdisjoint(images)]
    return formula.rewrite(conditions, touched, change, [name for image in images.values() for name in image.names])


def locus(bound: Iterable[str], body: Formula) -> formula.Locus:
    """The points at which the body holds. Radicals that move with them are bound too; each has just one value."""
    names = tuple(bound)
    inner = [radical for radical in radicals(body.variables) if not radical.support.isdisjoint(names)]
    return formula.Locus(
        (*names, *(r.name for r in inner)), formula.conjunction([body, *(r.definition for r in inner)])
    )


def exists(bound: Iterable[str], body: Formula) -> Formula:
    return formula.at_least(1, [locus(bound, body)])
