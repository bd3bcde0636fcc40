"""Terms and conditions as a paper would print them: factors that are positive, and bounds on one parameter."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from verify.algebra.formula import (
    FALSE,
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    SYMBOLS,
    TRUE,
    Atom,
    Formula,
    Junction,
    condition,
    conjunction,
    junction,
    members,
    mirrored,
    polynomials,
)
from verify.algebra.polynomial import PI, Poly, factorise
from verify.algebra.scalar import Scalar, radicals, support
from verify.analysis.domain import Domain, weight

# How many more characters `K < d/(1 - d)` may take than `K*d + d > K`.
_SOLVED_BONUS = 8
_CASES = 6


@dataclass(frozen=True)
class Writer:
    """Conditions are solved for one of `preferred` where they can be, and equations for one of `parameters`."""

    domain: Domain
    parameters: Sequence[str]
    preferred: Sequence[str] = ()

    def term(self, value: Scalar) -> str:
        if not (value := self._tidied(value)):
            return "0"
        (top, above), (bottom, below) = factorise(value.numerator), factorise(value.denominator)
        scale, factors = top / bottom, [*above, *((poly, -power) for poly, power in below)]
        for index, (poly, power) in enumerate(factors):
            if len(poly) > 1 and not self.domain.signs(poly) & POSITIVE:
                factors[index], scale = (-poly, power), scale * (-1) ** abs(power)
        for index, (poly, power) in enumerate(factors):
            is_difference = len({c > 0 for _, c in poly.terms()}) > 1
            if scale < 0 and power % 2 and is_difference and self.domain.signs(poly) & NEGATIVE:
                factors[index], scale = (-poly, power), -scale
        if scale == 1 and [power for _, power in factors] == [1]:
            return self._sum(factors[0][0])
        upper, lower = (
            [str(number)] * (number != 1) + [self._power(p, k * side) for p, k in factors if k * side > 0]
            for number, side in ((abs(scale.p), 1), (scale.q, -1))
        )
        divisor = f"/({'*'.join(lower)})" if len(lower) > 1 else "/" + lower[0] if lower else ""
        return "-" * (scale < 0) + ("*".join(upper) or "1") + divisor

    def _tidied(self, value: Scalar) -> Scalar:
        """With squares of known sign taken out of roots, and no root in a denominator that is a number."""
        for radical in radicals(value.names):
            outside = Scalar.of(1)
            for side, poly in ((1, radical.radicand.numerator), (-1, radical.radicand.denominator)):
                for factor, power in factorise(poly)[1] if radical.index == 2 else ():
                    if power > 1 and (signs := self.domain.signs(factor)) in (POSITIVE, NEGATIVE):
                        outside *= Scalar(factor if signs == POSITIVE else -factor) ** (side * (power // 2))
            if outside.constant != 1:
                value = value.substitute({radical.name: outside * (radical.radicand / outside**2).root(2)})
        below = Scalar(value.denominator)
        if not below.support and len(found := radicals(below.names)) == 1 and found[0].index == 2:
            conjugate = below.substitute({found[0].name: -Scalar.variable(found[0].name)})
            return Scalar(value.numerator) * conjugate / (below * conjugate)
        return value

    def point(self, coordinates: Sequence[Scalar]) -> str:
        written = ", ".join(map(self.term, coordinates))
        return f"({written})" if len(coordinates) > 1 else written

    def _power(self, poly: Poly, exponent: int) -> str:
        return (f"({self._sum(poly)})" if len(poly) > 1 else self._sum(poly)) + f"^{exponent}" * (exponent > 1)

    def _sum(self, poly: Poly) -> str:
        text = ""
        for powers, c in sorted(poly.terms(), key=lambda term: (term[1] < 0, bool(radicals(term[0])))):
            factors = [self._symbol(name) + f"^{k}" * (k > 1) for name, k in powers.items()]
            text += (" - " if c < 0 else " + ") + "*".join([str(abs(c))] * (abs(c) != 1 or not factors) + factors)
        return "0" if not text else text[3:] if text[1] == "+" else "-" + text[3:]

    def _symbol(self, name: str) -> str:
        if not (found := radicals([name])):
            return "pi" if name == PI else name
        radicand, index = self.term(found[-1].radicand), found[-1].index
        return f"sqrt({radicand})" if index == 2 else f"root({radicand}, {index})"

    def condition(self, formula: Formula) -> str:
        """Begins with whatever makes its roots real, since a formula is read from the left."""
        guards = [
            self.domain.simplified(radical.exists)
            for radical in radicals(formula.variables)
            if not self.domain.allows(formula & ~radical.exists)
        ]
        if (slope := self._slope(formula)) != TRUE:
            within = replace(self, domain=self.domain.given(slope))
            rest = within._formula(conjunction([*guards, within.domain.simplified(formula)]), within_and=True)
            return f"{self._formula(slope, within_and=True)} and {rest}".removesuffix(" and true")
        return self._formula(conjunction([*guards, formula]))

    def _slope(self, formula: Formula) -> Formula:
        """What the formula implies, and the domain does not, that lets it be solved for a preferred parameter."""
        for poly, name in product(polynomials(formula), self.preferred):
            if poly.degree(name) == 1 and not radicals(poly.degrees):
                slope = poly.coefficients(name)[1]
                signs = self.domain.given(formula).signs(slope)
                if signs in (POSITIVE, NEGATIVE) and (guard := self.domain.simplified(condition(slope, signs))) != TRUE:
                    return guard
        return TRUE

    def cases(self, formula: Formula) -> tuple[str, ...]:
        """Conditions whose union is this one, with no choice of equations left in any."""
        choices = [members(_split(part), every=False) for part in members(formula)]
        found = [conjunction(choice) for choice, _ in zip(product(*choices), range(_CASES + 1), strict=False)]
        if not 1 < len(found) <= _CASES:
            return (self.condition(formula),)
        return tuple(self.condition(short) for case in found if (short := self.domain.simplified(case)) != FALSE)

    def _formula(self, formula: Formula, within_and: bool = False) -> str:
        if formula in (TRUE, FALSE):
            return "true" if formula == TRUE else "false"
        if isinstance(formula := _split(formula), Atom):
            return self._atom(formula)
        assert isinstance(formula, Junction)
        parts = sorted(formula.parts, key=lambda part: (weight(part)[0], not _is_equation(part), weight(part)))
        text = (" and " if formula.every else " or ").join(self._formula(part, formula.every) for part in parts)
        return f"({text})" if within_and and not formula.every else text

    def _atom(self, atom: Atom) -> str:
        if len(atom.factors) > 1:
            return f"{'*'.join(self._power(poly, 1) for poly in atom.factors)} {SYMBOLS[atom.signs]} 0"
        poly = atom.factors[0]
        plus = Poly.of(0)
        for powers, c in poly.terms():
            if c > 0:
                plus += _monomial(powers) * c
        sides = f"{self._sum(plus)} {SYMBOLS[atom.signs]} {self._sum(plus - poly)}"
        options = [(2, len(sides) + _SOLVED_BONUS, sides)]
        for name, text in self._solved(poly, atom.signs):
            rank = 0 if name in self.preferred else 1 if atom.signs == NULL and name in self.parameters else 2
            options.append((rank, len(text), text))
        return min(options, key=lambda option: option[:2])[2]

    def _solved(self, poly: Poly, signs: int) -> Iterator[tuple[str, str]]:
        roots = [radical.name for radical in radicals(poly.degrees)]
        for name, degree in reversed(poly.degrees.items()):
            if degree == 1 and name not in (*roots, *support(roots), PI):
                rest, slope = poly.coefficients(name)
                known = self.domain.signs(slope)
                if known in (POSITIVE, NEGATIVE) or (known == NONZERO and signs in (NULL, NONZERO)):
                    relation = SYMBOLS[signs if known & NONNEGATIVE else mirrored(signs)]
                    yield name, f"{name} {relation} {self.term(Scalar(-rest, slope))}"


def _monomial(powers: dict[str, int]) -> Poly:
    monomial = Poly.of(1)
    for name, power in powers.items():
        monomial *= Poly.variable(name) ** power
    return monomial


def _is_equation(formula: Formula) -> bool:
    return isinstance(formula, Atom) and formula.signs == NULL


def _split(formula: Formula) -> Formula:
    if isinstance(formula, Atom) and formula.signs in (NULL, NONZERO):
        return junction(formula.signs == NONZERO, [condition(poly, formula.signs) for poly in formula.factors])
    return formula
