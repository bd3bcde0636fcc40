"""Exact values as trees that a person would write."""

from __future__ import annotations

from fractions import Fraction

from flint import fmpq

from verify.algebra.polynomial import PI, Poly, factorise
from verify.algebra.scalar import Scalar, radicals
from verify.language import Node
from verify.repair.trees import Operand, chained, node, numeral, power, read, with_coefficient

_PLACES = 30


def _fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def decimal(value: Fraction, places: int | None = None) -> Node | None:
    """Rounded to so many places, or else exact if it can be."""
    if places is None:
        places = next((k for k in range(_PLACES) if (value * 10**k).denominator == 1), None)
        if places is None:
            return None
    scaled = round(value * Fraction(10) ** places)
    digits = str(abs(scaled)).rjust(places + 1, "0")
    text = f"{digits[:-places]}.{digits[-places:]}" if places > 0 else f"{digits}e{-places}" if places else digits
    return read("-" * (scaled < 0) + text)


def _symbol(name: str) -> Node:
    if not (found := radicals([name])):
        return node("pi") if name == PI else Node("name", text=name)
    radicand, index = factored(found[-1].radicand), found[-1].index
    return Node("call", (radicand,), "sqrt") if index == 2 else Node("call", (radicand, numeral(index)), "root")


def signed_terms(poly: Poly) -> list[Operand]:
    """Positive terms first."""
    terms = [
        (
            "+" if c > 0 else "-",
            with_coefficient(abs(_fraction(c)), [("*", power(_symbol(n), k)) for n, k in powers.items()]),
        )
        for powers, c in poly.terms()
    ]
    return sorted(terms, key=lambda term: term[0])


def factored(value: Scalar) -> Node:
    if not value:
        return numeral(0)
    (top, above), (bottom, below) = factorise(value.numerator), factorise(value.denominator)
    coefficient = _fraction(top / bottom)
    # A sign goes into a factor that has terms of both signs.
    turned = next((p for p, k in (*above, *below) if k % 2 and min(p.raw.coeffs()) < 0), None)
    if turned and coefficient < 0:
        coefficient = -coefficient
        above, below = (tuple((-p if p is turned else p, k) for p, k in side) for side in (above, below))
    upper, lower = ([("*", power(chained(signed_terms(p)), k)) for p, k in side] for side in (above, below))
    tree = with_coefficient(Fraction(coefficient.numerator), upper)
    if lower or coefficient.denominator != 1:
        return node("/", tree, with_coefficient(Fraction(coefficient.denominator), lower))
    return tree
