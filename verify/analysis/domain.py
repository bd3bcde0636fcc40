"""Short equivalents of a formula on a set of parameters. A question that takes too much work only costs brevity."""

from __future__ import annotations

from collections.abc import Iterator

from verify.algebra.formula import (
    ANY,
    FALSE,
    NEGATIVE,
    NULL,
    POSITIVE,
    TRUE,
    Atom,
    Formula,
    Junction,
    Signs,
    condition,
    conjunction,
    factored_condition,
    junction,
    mirrored,
    polynomials,
)
from verify.algebra.polynomial import Poly, factors_of, resultant
from verify.algebra.scalar import radicals
from verify.kernel.simplify import simplify
from verify.search import decide
from verify.search.budget import OverBudget

# The work for one question; it falls each time that it does not suffice.
_WORK = (4000, 2000, 1000, 500, 500, 200)
_CANDIDATES, _TERMS = 12, 60


class Domain:
    def __init__(self, formula: Formula, failures: list[Formula] | None = None) -> None:
        self.formula = formula
        self._failures = [] if failures is None else failures
        self._signs: dict[Poly, Signs] = {}

    def given(self, formula: Formula) -> Domain:
        return Domain(self.formula & formula, self._failures)

    def allows(self, formula: Formula) -> bool:
        """False only if the formula holds nowhere in the domain."""
        try:
            return not isinstance(decide(self.formula & formula, _WORK[min(len(self._failures), len(_WORK) - 1)]), list)
        except OverBudget:
            self._failures.append(formula)
            return True

    def signs(self, poly: Poly) -> Signs:
        """Those that the polynomial may have."""
        if poly not in self._signs:
            self._signs[poly] = sum(sign for sign in (NEGATIVE, NULL, POSITIVE) if self.allows(condition(poly, sign)))
        return self._signs[poly]

    def simplified(self, formula: Formula) -> Formula:
        """The formula must have no quantifiers."""
        formula = simplify(self._without_fixed_factors(simplify(formula)))
        if formula == FALSE or not self.allows(formula):
            return FALSE
        if formula == TRUE or not self.allows(~formula):
            return TRUE
        return self._as_conjunction(formula) or self._part_by_part(formula)

    def _without_fixed_factors(self, formula: Formula) -> Formula:
        if isinstance(formula, Junction):
            return junction(formula.every, map(self._without_fixed_factors, formula.parts))
        assert isinstance(formula, Atom)
        signs, kept = formula.signs, {}
        for factor in formula.factors:
            if self.signs(factor) == NEGATIVE:
                signs = mirrored(signs)
            elif self.signs(factor) != POSITIVE:
                kept[factor] = 1
        return factored_condition(kept, signs)

    def _as_conjunction(self, formula: Formula) -> Formula | None:
        """The fewest signs of polynomials without radicals that say the same, if there are such."""
        inside = self.given(formula)
        candidates = sorted({f for poly in polynomials(formula) for f in _radical_free(poly)}, key=_size)[:_CANDIDATES]
        implied = [condition(poly, signs) for poly in candidates if (signs := inside.signs(poly)) != ANY]
        if self.allows(conjunction(implied) & ~formula):
            return None
        for atom in reversed(list(implied)):
            rest = [other for other in implied if other is not atom]
            if not self.allows(conjunction(rest) & ~atom):
                implied = rest
        return conjunction(implied)

    def _part_by_part(self, formula: Formula) -> Formula:
        """A part matters only where the others leave the answer open."""
        if not isinstance(formula, Junction):
            return formula
        parts = sorted(formula.parts, key=weight)
        for index in reversed(range(len(parts))):
            others = junction(formula.every, parts[:index] + parts[index + 1 :])
            parts[index] = self.given(others if formula.every else ~others).simplified(parts[index])
        return junction(formula.every, parts)


def weight(formula: Formula) -> tuple[int, int]:
    return len(radicals(formula.variables)), sum(map(len, polynomials(formula)))


def _size(poly: Poly) -> tuple[int, int, str]:
    return len(poly), sum(poly.degrees.values()), str(poly)


def _radical_free(poly: Poly) -> Iterator[Poly]:
    """Polynomials whose signs may decide this one's: for a + b*sqrt(d), the factors of a, b, d and a^2 - b^2*d."""
    if len(poly) > _TERMS:
        return
    if not (found := radicals(poly.degrees)):
        yield poly
        return
    outer = found[-1]
    for part in (resultant(poly, outer.equation, outer.name), outer.radicand.numerator, *poly.coefficients(outer.name)):
        for factor in factors_of(part) if part else ():
            yield from _radical_free(factor)


def without_quantifiers(formula: Formula, instead: Formula = FALSE) -> Formula:
    """A formula that implies this one; with TRUE instead, one that follows from it."""
    if isinstance(formula, Junction):
        return junction(formula.every, (without_quantifiers(part, instead) for part in formula.parts))
    return formula if isinstance(formula, Atom) else instead
