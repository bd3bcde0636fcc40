"""Focal values of a planar germ with any linear part, as rational functions of its Taylor coefficients.

With linear part [[a, b], [c, -a]] and frequency omega, the coordinates u = X, v = -(a X + b Y)/omega and the time
omega t make it a unit rotation. Any other linear coordinates that do so differ by a similarity, which only scales the
values. Where the trace is not zero or the determinant not positive, what is computed here means nothing.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product
from math import prod

from flint import fmpq_mpoly

from verify.algebra.matrix import Matrix, Vector
from verify.algebra.polynomial import ONE, ZERO, Poly, Ring, factorise, ring_of
from verify.algebra.scalar import Scalar, radicals
from verify.dynamics.focus.germ import Germ, size
from verify.dynamics.focus.recursion import focal_values, shifted

_CUBIC = [(n - j, j) for n in (2, 3) for j in range(n + 1)]


def traceless(linear: Matrix) -> Vector:
    """(a, b, c, omega^2), with a from the shorter of the diagonal entries."""
    (a, b), (c, d) = linear
    a = min(a, -d, key=size)
    return a, b, c, -a * a - b * c


@dataclass(frozen=True)
class Rotation:
    """The arguments of the recursion. Its k-th value, times `rate` and unit^(2k), is that of `focal_value`."""

    p: dict[int, list[fmpq_mpoly]]
    q: dict[int, list[fmpq_mpoly]]
    square: fmpq_mpoly
    ring: Ring
    rate: Scalar
    unit: tuple[Poly, Poly]  # numerator and denominator

    @staticmethod
    def of(germ: Germ, degree: int) -> Rotation:
        a, b, _, determinant = traceless(germ.jacobian())
        outside, square = square_part(determinant)  # omega = outside * w; the sign of w cancels in the end
        inside, p, q = Scalar(square), {}, {}
        for n in range(2, degree + 1):
            terms = [germ.taylor(n - j, j) for j in range(n + 1)]
            if any(map(any, terms)):
                first = _sheared([f for f, _ in terms], -a / b, -outside / b)
                second = _sheared([-a * f - b * g for f, g in terms], -a / b, -outside / b)
                p[n] = [c * inside ** ((j - 1) // 2) / outside for j, c in enumerate(first)]
                q[n] = [c * inside ** (j // 2) / determinant for j, c in enumerate(second)]
        down, up = common_scale({n: p[n] + q[n] for n in p})
        ring = ring_of([*square.degrees, *(name for n in p for c in p[n] + q[n] for name in c.names)])

        def cleared(n: int, form: list[Scalar]) -> list[fmpq_mpoly]:
            top, bottom = up ** (n - 1), down ** (n - 1)
            return [(c.numerator * top / (c.denominator * bottom)).within(ring) for c in form]

        polynomial = [{n: cleared(n, form) for n, form in side.items()} for side in (p, q)]
        return Rotation(polynomial[0], polynomial[1], square.within(ring), ring, outside * inside, (down, up))


def square_part(value: Scalar) -> tuple[Scalar, Poly]:
    """(s, r) with value = s^2 r, and r a polynomial without square factors."""
    (top, above), (bottom, below) = factorise(value.numerator), factorise(value.denominator)
    outside = Scalar(
        prod((f ** (power // 2) for f, power in above), start=ONE),
        prod((f ** ((power + 1) // 2) for f, power in below), start=ONE),
    )
    return outside, prod((f for f, power in above + below if power % 2), start=Poly.of(top / bottom))


def _sheared(form: list[Scalar], along: Scalar, across: Scalar) -> list[Scalar]:
    """The form at Y = along * X + across * Z, in X and Z."""
    return [c * across**j for j, c in enumerate(shifted(form, along))]


def common_scale(forms: dict[int, list[Scalar]]) -> tuple[Poly, Poly]:
    """A least up/down whose (n-1)-th power makes polynomials of the coefficients of degree n, as (down, up).

    Each factor of `up` divides a denominator, so it is not zero where the coefficients are defined.
    """
    common = ZERO
    for c in forms.get(2, []):
        common = common.gcd(c.numerator)
    powers = {factor: -power for factor, power in factorise(common)[1]}
    for n, c in ((n, c) for n, form in forms.items() for c in form if c):
        for factor, power in powers.items():
            while power < 0 and c.numerator.gcd(wanted := factor ** (-power * (n - 1))).degrees != wanted.degrees:
                power = powers[factor] = power + 1
        for factor, power in factorise(c.denominator)[1]:
            powers[factor] = max(powers.get(factor, 0), -(-power // (n - 1)))
    down, up = (prod((f ** (s * e) for f, e in powers.items() if s * e > 0), start=ONE) for s in (-1, 1))
    return down, up


def focal_value(germ: Germ, order: int) -> Scalar:
    """The coefficient of (u^2 + v^2)^(order+1) in the derivative of Lyapunov's function, in the model's own time.

    Raises ZeroDivisionError only if the linear part is nowhere a rotation.
    """
    # One spelling of the state, so that the value is computed once however deep the germ is met.
    state = {name: Scalar.variable(f"@state{i}") for i, name in enumerate(germ.names)}
    rates = tuple(rate.substitute(state) for rate in germ.rates)
    return _focal_value(Germ(rates, tuple(f"@state{i}" for i in range(len(state))), germ.base), order)


@lru_cache(maxsize=64)
def _focal_value(germ: Germ, order: int) -> Scalar:
    # Common factors go unseen where powers of a root are reduced, so roots of parameters are variables meanwhile.
    found = radicals(name for value in germ.rates + germ.base for name in value.names)
    roots = {r.name: f"@{r.name}" for r in found if r.support and r.support.isdisjoint(germ.names)}
    images = {root: Scalar.variable(name) for root, name in roots.items()}
    rates, base = (tuple(value.substitute(images) for value in values) for values in (germ.rates, germ.base))
    germ = Germ(rates, germ.names, base)
    value = _first_value(germ) if order == 1 else by_recursion(germ, order)
    return value.substitute({name: Scalar.variable(root) for root, name in roots.items()})


def by_recursion(germ: Germ, order: int) -> Scalar:
    system = Rotation.of(germ, 2 * order + 1)
    last = Poly(focal_values(system.p, system.q, system.square, order)[-1], system.ring)
    (down, up), rate = system.unit, system.rate
    return Scalar(last * down ** (2 * order) * rate.numerator, up ** (2 * order) * rate.denominator)


@cache
def _first_formula() -> Scalar:
    """The first value of the cubic field with a variable for each coefficient."""
    x, y, a, b, c = map(Scalar.variable, "xyabc")
    rates = [a * x + b * y, c * x - a * y]
    for k, (i, j) in product((0, 1), _CUBIC):
        rates[k] += Scalar.variable(f"f{k}{i}{j}") * x**i * y**j
    return by_recursion(Germ(tuple(rates), ("x", "y"), (Scalar.of(0),) * 2), 1)


def _first_value(germ: Germ) -> Scalar:
    """One short formula serves all germs, and needs no common denominator for their coefficients."""
    images = dict(zip("abc", traceless(germ.jacobian()), strict=False))
    images |= {f"f{k}{i}{j}": value for i, j in _CUBIC for k, value in enumerate(germ.taylor(i, j))}

    def horner(poly: Poly) -> Scalar:
        if poly.is_constant:
            return Scalar(poly)
        name, total = max(poly.degrees), Scalar.of(0)
        for coefficient in reversed(poly.coefficients(name) if images[name] else poly.coefficients(name)[:1]):
            total = total * images[name] + horner(coefficient)
        return total

    return horner(_first_formula().numerator) / horner(_first_formula().denominator)


def amplitude(linear: Matrix, covector: Vector) -> Scalar:
    """The square of the amplitude of a linear function on the orbit of the linear part on which that of X is 1."""
    (a, b, c, _), (first, second) = traceless(linear), covector
    return first * first - (first * a * 2 + second * c) * second / b
