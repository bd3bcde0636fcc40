"""Limits on work that are counted and not timed, so that a search takes the same path on every machine."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from math import comb, inf, prod

from verify.algebra.formula import Formula, polynomials
from verify.algebra.point import Point
from verify.algebra.polynomial import Poly
from verify.algebra.real import Root


class OverBudget(Exception):
    """The work would pass the limit in force."""


class Budget:
    """A unit is about a tenth of a millisecond."""

    def __init__(self, limit: float = inf) -> None:
        self.used = 0.0
        self.limit = limit

    @property
    def left(self) -> float:
        return self.limit - self.used

    def spend(self, units: float) -> None:
        if units > self.left:
            raise OverBudget
        self.used += units

    @contextmanager
    def at_most(self, units: float) -> Iterator[None]:
        outer, self.limit = self.limit, min(self.limit, self.used + units)
        try:
            yield
        finally:
            self.limit = outer

    def formula(self, formula: Formula) -> None:
        self.spend(sum(1 + len(poly) / 20 for poly in polynomials(formula)))

    def substitution(self, formula: Formula, equation: Poly, name: str) -> None:
        sizes = [resultant_size(p, equation, name) for p in polynomials(formula) if name in p.degrees and p != equation]
        self.spend(sum(1 + size / 30 for size in sizes))

    def sample(self, point: Point) -> None:
        degree = max((v.minimal.degree() for name in point.prefixes if isinstance(v := point[name], Root)), default=0)
        self.spend(4 + 3 * degree + degree**2 / 4)

    def resultant(self, first: Poly, second: Poly, name: str) -> None:
        """FLINT cannot be interrupted, so this is paid beforehand, by an estimate of the result's size."""
        m, n = first.degree(name), second.degree(name)
        size = resultant_size(first, second, name)
        self.spend(2 + size * min(m, n) ** 2 * max(m, n) / 60 + size**1.5 / 3000)


def resultant_size(first: Poly, second: Poly, name: str) -> float:
    m, n = first.degree(name), second.degree(name)
    others = {*first.degrees, *second.degrees} - {name}
    box = prod(n * first.degree(other) + m * second.degree(other) + 1 for other in others)
    total = n * int(first.raw.total_degree()) + m * int(second.raw.total_degree()) - m * n
    products = comb(len(first) + n - 1, n) * comb(len(second) + m - 1, m)
    return float(min(box, comb(total + len(others), total), products, 10**30))
