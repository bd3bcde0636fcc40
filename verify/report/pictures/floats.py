"""Scalars and formulas as functions of floats."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence

from verify.algebra.formula import NULL, Atom, Formula, Junction, only
from verify.algebra.polynomial import PI, Poly
from verify.algebra.scalar import Scalar, radicals

# Values by name; that of a radical is added when it is first needed.
Place = dict[str, float]
_CANCELLED = 1e-11


class Floats:
    def __init__(self, constants: Mapping[str, float]) -> None:
        self.constants = {PI: math.pi, **constants}
        self._terms: dict[Poly, list[tuple[float, list[tuple[str, int]]]]] = {}

    def terms(self, poly: Poly, place: Place) -> list[float]:
        if poly not in self._terms:
            self._terms[poly] = [(float(c), [p for p in powers.items() if p[1]]) for powers, c in poly.terms()]
        if lacking := poly.degrees.keys() - place.keys():
            for radical in radicals(lacking):
                radicand = self.value(radical.radicand, place)
                is_real = radicand >= 0 or radical.index % 2
                place[radical.name] = math.copysign(abs(radicand) ** (1 / radical.index), radicand) if is_real else 0.0
        values = []
        for value, powers in self._terms[poly]:
            for name, power in powers:
                value *= place[name] ** power
            values.append(value)
        return values

    def value(self, scalar: Scalar, place: Place) -> float:
        """`nan` at a pole."""
        return sum(self.terms(scalar.numerator, place)) / (sum(self.terms(scalar.denominator, place)) or math.nan)

    def truth(self, formula: Formula, place: Place, counted: Callable[[Formula], bool]) -> bool:
        """A sum that all but cancels is taken for zero. Counts are left to `counted`."""
        if isinstance(formula, Junction):
            return (all if formula.every else any)(self.truth(part, place, counted) for part in formula.parts)
        if not isinstance(formula, Atom):
            return counted(formula)
        sign = 1
        for factor in formula.factors:
            total = sum(terms := self.terms(factor, place))
            if abs(total) <= _CANCELLED * sum(map(abs, terms)):
                return bool(formula.signs & NULL)
            sign = sign if total > 0 else -sign
        return bool(formula.signs & only(sign))

    def planar(self, entries: Sequence[Scalar], names: Sequence[str]) -> Callable[[complex], complex]:
        """Two scalars in two variables, as a map of the complex plane."""
        (x, y), (first, second) = names, entries

        def evaluate(point: complex) -> complex:
            place = {**self.constants, x: point.real, y: point.imag}
            try:
                return complex(self.value(first, place), self.value(second, place))
            except OverflowError:
                return complex(math.nan, math.nan)

        return evaluate
