"""The series and their arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from flint import fmpq

from verify.algebra.polynomial import ONE, ZERO, Poly
from verify.algebra.scalar import Scalar

Exponents = tuple[int, ...]
Factor = Scalar | fmpq | int
_NOTHING, _UNIT = Scalar(ZERO), Scalar(ONE)


def _name(index: int) -> str:
    return f"@series{index}"


def sum_of_products(pairs: Iterable[tuple[Scalar, Scalar]]) -> Scalar:
    """Brought to lowest terms once, since a gcd costs more than all the rest."""
    top, bottom = ZERO, ONE
    for a, b in pairs:
        if a and b:
            up, down = a.numerator * b.numerator, ONE
            if a.denominator is not ONE or b.denominator is not ONE:
                down = a.denominator * b.denominator
            if not top:
                top, bottom = up, down
            elif down is bottom:
                top += up
            else:
                common = bottom.gcd(down)
                top, bottom = top * (down / common) + up * (bottom / common), bottom * (down / common)
    return Scalar(top, bottom) if top else _NOTHING


def _monomials(poly: Poly, names: Sequence[str]) -> Iterator[tuple[Exponents, Poly]]:
    if not names:
        yield (), poly
        return
    for power, coefficient in enumerate(poly.coefficients(names[0])):
        if coefficient:
            yield from (((power, *rest), c) for rest, c in _monomials(coefficient, names[1:]))


@dataclass(frozen=True)
class Series:
    """In `size` variables. `parts[d]` is the form of degree d; nothing is known beyond the last, of degree `order`."""

    size: int
    parts: tuple[Scalar, ...]

    @staticmethod
    def of(terms: Mapping[Exponents, Factor], size: int, order: int) -> Series:
        """From coefficients by their exponents. Those above the order are dropped."""
        pairs: list[list[tuple[Scalar, Scalar]]] = [[] for _ in range(order + 1)]
        for exponents, coefficient in terms.items():
            if sum(exponents) <= order:
                monomial = ONE
                for i, power in enumerate(exponents):
                    monomial *= Poly.variable(_name(i)) ** power
                pairs[sum(exponents)].append((Scalar.of(coefficient), Scalar(monomial)))
        return Series(size, tuple(map(sum_of_products, pairs)))

    @staticmethod
    def variables(size: int, order: int) -> tuple[Series, ...]:
        return tuple(Series.of({tuple(int(i == j) for j in range(size)): 1}, size, order) for i in range(size))

    def like(self, value: Series | Factor) -> Series:
        """A scalar as a constant series of this size and order."""
        if isinstance(value, Series):
            return value
        return Series(self.size, (Scalar.of(value), *(_NOTHING,) * self.order)[: self.order + 1])

    @property
    def order(self) -> int:
        return len(self.parts) - 1

    @property
    def valuation(self) -> int:
        """The first degree that is not zero as written, or order + 1."""
        return next((degree for degree, part in enumerate(self.parts) if part), len(self.parts))

    @property
    def constant(self) -> Scalar:
        return self.parts[0]

    def __getitem__(self, exponents: Exponents | int) -> Scalar:
        """A coefficient, as in `s[2, 1]`. Raises IndexError above the order."""
        exponents = (exponents,) if isinstance(exponents, int) else exponents
        part = self.parts[sum(exponents)]
        top = part.numerator
        for i, power in zip(range(self.size), exponents, strict=True):
            top = top.coefficients(_name(i))[power] if power <= top.degree(_name(i)) else ZERO
        return Scalar(top.trimmed(), part.denominator.trimmed())

    def terms(self) -> Iterator[tuple[Exponents, Scalar]]:
        """The coefficients that are not zero as written, by rising degree."""
        names = [_name(i) for i in range(self.size)]
        for part in filter(None, self.parts):
            for exponents, top in _monomials(part.numerator, names):
                yield exponents, Scalar(top.trimmed(), part.denominator.trimmed())

    def polynomial(self, values: Sequence[Scalar]) -> Scalar:
        """The sum of the known terms at these values of the variables."""
        images = {_name(i): value for i, value in enumerate(values)}
        return sum_of_products((part.substitute(images), _UNIT) for part in self.parts)

    def truncated(self, order: int) -> Series:
        return Series(self.size, self.parts[: max(0, order + 1)])

    def padded(self, order: int) -> Series:
        """The known terms taken for an exact polynomial, as a series of this order."""
        return Series(self.size, self.parts + (_NOTHING,) * (order - self.order)).truncated(order)

    def __add__(self, other: Series | Factor) -> Series:
        pairs = zip(self.parts, self.like(other).parts, strict=False)
        return Series(self.size, tuple(a + b if a and b else a or b for a, b in pairs))

    def __neg__(self) -> Series:
        return Series(self.size, tuple(-part if part else part for part in self.parts))

    def __sub__(self, other: Series | Factor) -> Series:
        return self + -other

    def __mul__(self, other: Series | Factor) -> Series:
        """Known as far as the factors allow, up to the higher of their orders."""
        other = self.like(other)
        return self.times(other, max(self.order, other.order))

    def times(self, other: Series, order: int) -> Series:
        """The product, up to this order at most."""
        order = min(order, self.order + other.valuation, other.order + self.valuation)
        a, b = self.padded(order).parts, other.padded(order).parts
        return Series(self.size, tuple(sum_of_products(zip(a, b[d::-1], strict=False)) for d in range(order + 1)))

    def __truediv__(self, other: Series | Factor) -> Series:
        """Divides by the divisor's constant term."""
        other, parts = self.like(other), list[Scalar]()
        lead, rest = other.constant**-1, (-other).parts[1:]
        for part in self.parts[: other.order + 1 + self.valuation]:
            parts.append(sum_of_products([(part, _UNIT), *zip(rest, reversed(parts), strict=False)]) * lead)
        return Series(self.size, tuple(parts))

    def reciprocal(self) -> Series:
        return self.like(1) / self

    def __pow__(self, exponent: int) -> Series:
        result = self.like(1)
        for _ in range(abs(exponent)):
            result *= self
        return result if exponent >= 0 else result.reciprocal()

    def relative_power(self, exponent: fmpq) -> Series:
        """(self / c)^exponent by the binomial series, where c is the constant term. Divides by c."""
        ratio, parts = (self / self.constant).parts, [_UNIT]
        for n in range(1, len(ratio)):
            steps = range(1, n + 1)
            parts.append(sum_of_products((ratio[k] * ((exponent * k - n + k) / n), parts[n - k]) for k in steps))
        return Series(self.size, tuple(parts))

    def derivative(self, index: int) -> Series:
        """In one variable. Its order is one less."""
        parts = (Scalar(part.numerator.derivative(_name(index)), part.denominator) for part in self.parts[1:])
        return Series(self.size, tuple(parts))

    def integral(self, index: int) -> Series:
        """In one variable, from zero. Its order is one more."""
        terms = {(*e[:index], e[index] + 1, *e[index + 1 :]): c / (e[index] + 1) for e, c in self.terms()}
        return Series.of(terms, self.size, self.order + 1)

    def along(self, field: Sequence[Series]) -> Series:
        """The derivative along a vector field."""
        first, *rest = (self.derivative(i).times(rate, self.order) for i, rate in enumerate(field))
        return sum(rest, first)

    def compose(self, images: Sequence[Series]) -> Series:
        """With series for the variables. They have no constant terms, and may be of another size."""
        if len(images) != self.size or any(image.constant for image in images):
            raise ValueError("composition needs a series with no constant term for each variable")
        order = min((self.order + 1) * min(s.valuation for s in images) - 1, max(s.order for s in images))
        return evaluate(self.parts, {_name(i): image for i, image in enumerate(images)}, order)


def evaluate(summands: Iterable[Scalar], images: Mapping[str, Series], order: int) -> Series:
    """A sum of polynomials in the names, whose denominators are free of them, at these series."""
    names, size = list(images), next(iter(images.values())).size

    @cache
    def power(exponents: Exponents) -> Series:
        if not any(exponents):
            return Series.of({(): 1}, size, order)
        i = max(i for i, exponent in enumerate(exponents) if exponent)
        lower = (*exponents[:i], exponents[i] - 1, *exponents[i + 1 :])
        return power(lower).times(images[names[i]], order)

    terms = [
        (Scalar(coefficient.trimmed(), summand.denominator), power(exponents))
        for summand in filter(None, summands)
        for exponents, coefficient in _monomials(summand.numerator, names)
    ]
    degrees = range(min([order, *(s.order for _, s in terms)]) + 1)
    return Series(size, tuple(sum_of_products((c, s.parts[d]) for c, s in terms) for d in degrees))
