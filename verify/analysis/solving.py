"""Solves for the equilibria by factoring, linear elimination and the quadratic formula. The rest stays implicit."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from verify.algebra.formula import NONZERO, NULL, condition
from verify.algebra.polynomial import Poly, factorise, factors_of, resultant
from verify.algebra.scalar import Scalar, radicals, support
from verify.analysis.domain import Domain


@dataclass(frozen=True)
class Branch:
    """Points that may be equilibria. State variables left in `coordinates` run over the zeros of `equations`."""

    coordinates: tuple[Scalar, ...]
    equations: tuple[Poly, ...]


class Solver:
    """`special` gathers the polynomials in the parameters at whose zeros there may be further equilibria."""

    def __init__(self, state: Sequence[str]) -> None:
        self.state = state
        self.special: list[Poly] = []

    def branches(self, field: Sequence[Scalar], domain: Domain) -> list[Branch]:
        start = {name: Scalar.variable(name) for name in self.state}
        return list(dict.fromkeys(self._solve([entry.numerator for entry in field], start, domain)))

    def _unknowns(self, poly: Poly) -> list[str]:
        return [name for name in self.state if name in support(poly.degrees)]

    def _solve(self, equations: Sequence[Poly], point: Mapping[str, Scalar], domain: Domain) -> Iterator[Branch]:
        choices = [[f for f in factors_of(poly) if domain.allows(condition(f, NULL))] for poly in equations if poly]
        if not all(choices):
            return
        for index, factors in enumerate(choices):
            if len(factors) > 1:
                others = [poly for poly in equations if poly]
                del others[index]
                for factor in sorted(factors, key=len):
                    yield from self._solve([factor, *others], point, domain.given(condition(factor, NULL)))
                    domain = domain.given(condition(factor, NONZERO))
                return
        polys = list(dict.fromkeys(factors[0] for factors in choices))
        for poly in polys:
            if not self._unknowns(poly):
                self.special += [poly] * (poly not in self.special)
                return
        yield from self._eliminate(polys, point, domain)

    def _eliminate(self, polys: list[Poly], point: Mapping[str, Scalar], domain: Domain) -> Iterator[Branch]:
        def cost(poly: Poly, name: str) -> tuple[int, ...]:
            lead = poly.coefficients(name)[-1]
            elsewhere = max(other.degree(name) for other in polys)
            involved = bool(self._unknowns(lead)), len(self._unknowns(poly)) > 1
            return poly.degree(name), *involved, elsewhere, len(lead), len(poly)

        moves = [
            (cost(poly, name), index, name)
            for index, poly in enumerate(polys)
            for name in self._unknowns(poly)
            if name not in support(radical.name for radical in radicals(poly.degrees))
            if poly.degree(name) == 1 or (poly.degree(name) == 2 and len(self._unknowns(poly)) == 1)
        ]
        if not moves:
            yield from self._without_radical(polys, point, domain)
            return
        index, name = min(moves)[-2:]
        poly, others = polys[index], polys[:index] + polys[index + 1 :]
        coefficients = poly.coefficients(name)
        lead = coefficients[-1]
        for value in _roots(coefficients):
            try:
                moved = {key: entry.substitute({name: value}) for key, entry in point.items()}
                rest = [Scalar(other).substitute({name: value}).numerator for other in others]
            except ZeroDivisionError:
                continue
            there = (Scalar.variable(name) - value).has(NULL) & condition(lead, NONZERO)
            yield from self._solve(rest, moved, domain.given(there))
        lower = poly - lead * Poly.variable(name) ** (len(coefficients) - 1)
        if not lead.is_constant and domain.allows(condition(lead, NULL) & condition(lower, NULL)):
            yield from self._solve([lead, lower, *others], point, domain)

    def _without_radical(self, polys: list[Poly], point: Mapping[str, Scalar], domain: Domain) -> Iterator[Branch]:
        """Squaring may bring false solutions. Each branch gets its condition of existence from the field itself."""
        for index, poly in enumerate(polys):
            moving = [radical for radical in radicals(poly.degrees) if not radical.support.isdisjoint(self.state)]
            if moving and (norm := resultant(poly, moving[-1].equation, moving[-1].name)):
                yield from self._solve([*polys[:index], norm, *polys[index + 1 :]], point, domain)
                return
        yield Branch(tuple(point.values()), tuple(polys))


def _roots(coefficients: list[Poly]) -> list[Scalar]:
    if len(coefficients) == 2:
        return [Scalar(-coefficients[0], coefficients[1])]
    c, b, a = coefficients
    if not (discriminant := Scalar(b * b - a * c * 4)):
        return [Scalar(-b, a * 2)]
    # Both signs of the root are taken, so a square may leave it without an absolute value.
    outside = Scalar.of(1)
    for factor, power in factorise(discriminant.numerator)[1]:
        outside *= Scalar(factor) ** (power // 2)
    inside = discriminant / outside**2
    if inside.constant is not None and inside.constant < 0:
        return []
    return [(Scalar(-b) + outside * inside.root(2) * sign) / Scalar(a * 2) for sign in (-1, 1)]
