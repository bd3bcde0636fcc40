"""Resultants of polynomials in two variables, from their values at integers modulo primes.

At high degrees this is many times quicker than FLINT's resultant of polynomials in several variables.
"""

from __future__ import annotations

from functools import lru_cache
from math import comb, factorial, prod

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_mat, nmod_poly

from verify.algebra.polynomial import Poly, resultant


def eliminant(first: Poly, second: Poly, name: str) -> Poly:
    """A positive multiple of the resultant of two polynomials in which `name` occurs."""
    others = {*first.degrees, *second.degrees} - {name}
    return _interpolated(first, second, name, min(others)) if len(others) == 1 else resultant(first, second, name)


@lru_cache(maxsize=64)
def _interpolated(first: Poly, second: Poly, name: str, other: str) -> Poly:
    (p, m), (q, n) = ((_rows(poly, name), poly.degree(name)) for poly in (first, second))
    # Sylvester's matrix has n rows of p and m of q, which bounds the degree and the coefficients of its determinant.
    degree = n * first.degree(other) + m * second.degree(other)
    primes = _primes(2 * _norm(p) ** n * _norm(q) ** m)
    modulus, start = prod(primes), -(degree // 2)
    units = [modulus // prime * pow(modulus // prime, -1, prime) for prime in primes]
    weights = []
    for i in range(degree + 1):
        f, g = (fmpz_poly([c(start + i) for c in rows]) for rows in (p, q))
        value = sum(unit * _sylvester(f, g, m, n, prime) for prime, unit in zip(primes, units, strict=True))
        weights.append(value * (-1) ** (degree - i) * comb(degree, i) % modulus)
    scale, half = pow(factorial(degree), -1, modulus), modulus // 2
    coefficients = [(c * scale + half) % modulus - half for c in _lagrange(weights, start)[0].coeffs()]
    return Poly.from_univariate(fmpq_poly(coefficients), other)


def _rows(poly: Poly, name: str) -> list[fmpz_poly]:
    """The coefficients in `name` of a positive multiple with integer coefficients."""
    content = fmpq(0)
    for coefficient in poly.raw.coeffs():
        content = content.gcd(coefficient)
    return [c.univariate().numer() for c in (poly / content).coefficients(name)]


def _norm(rows: list[fmpz_poly]) -> int:
    return sum(abs(int(c)) for row in rows for c in row.coeffs())


def _primes(bound: int) -> list[int]:
    """Primes of one machine word, whose product exceeds the bound."""
    primes, candidate, product = [], 2**62 - 1, 1
    while product <= bound:
        if fmpz(candidate).is_prime():
            primes.append(candidate)
            product *= candidate
        candidate -= 2
    return primes


def _sylvester(first: fmpz_poly, second: fmpz_poly, m: int, n: int, prime: int) -> int:
    """The determinant at the degrees m and n, though a leading coefficient may be zero."""
    f, g = nmod_poly(first, prime), nmod_poly(second, prime)
    if f.degree() == m and g.degree() == n:
        return int(f.resultant(g))
    padded = (([first[m - i] for i in range(m + 1)], n), ([second[n - i] for i in range(n + 1)], m))
    return int(nmod_mat([[0] * i + row + [0] * (k - 1 - i) for row, k in padded for i in range(k)], prime).det())


def _lagrange(weights: list[int], start: int) -> tuple[fmpz_poly, fmpz_poly]:
    """With h the product of the t - start - i: the sum of weights[i] * h/(t - start - i), and h."""
    if len(weights) == 1:
        return fmpz_poly(weights), fmpz_poly([-start, 1])
    half = len(weights) // 2
    (left, below), (right, above) = _lagrange(weights[:half], start), _lagrange(weights[half:], start + half)
    return left * above + right * below, below * above
