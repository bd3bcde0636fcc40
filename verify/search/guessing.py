"""Looks for a solution without any projection: gives the variables values in turn, each within what is known so far."""

from __future__ import annotations

import random
from itertools import pairwise

from flint import fmpq

from verify.algebra.formula import NULL, Atom, Formula, polynomials, subformulas
from verify.algebra.point import Point
from verify.algebra.polynomial import factors_of
from verify.algebra.real import Real, Root, ascending, between
from verify.algebra.scalar import radicals
from verify.kernel.elimination import equations
from verify.search.budget import Budget
from verify.search.covering import MeteredJudge, Solution

_SCALES = [
    fmpq(text) for text in ("1", "1", "1", "2", "1/2", "3", "1/4", "10", "1/10", "100", "1/100", "10000", "1/10000")
]
_DEAD_ENDS = 4


class Guesser:
    """Seeded. Each call goes on from where the last one ran out of budget."""

    def __init__(self, formula: Formula, budget: Budget) -> None:
        self.formula, self.budget = formula, budget
        self.chance = random.Random(0)
        self.judge = MeteredJudge(budget)
        self.polys = polynomials(formula)
        self.edges = {f for a in subformulas(formula) if isinstance(a, Atom) and a.signs & NULL for f in a.factors}
        self.radicals = [radical for radical in radicals(formula.variables) if radical.name in formula.variables]
        self.dead_ends = 0

    def __call__(self) -> Solution:
        while True:
            self.dead_ends = 0
            if point := self._descend(Point(), self._order()):
                return {name: point[name] for name in point.prefixes}

    def _order(self) -> list[str]:
        """Variables of small constraints first; for each equation one of low degree last; radicals once they can be."""
        names = sorted(self.formula.variables.difference(radical.name for radical in self.radicals))
        self.chance.shuffle(names)
        if self.chance.random() < 0.6:
            small = [
                name for poly in sorted(self.polys) if len(poly.degrees) > 1 for name in names if name in poly.degrees
            ]
            names = list(dict.fromkeys(small + names))
        last: list[str] = []
        definitions = {factor for radical in self.radicals for factor in factors_of(radical.equation)}
        for equation in equations(self.formula):
            if equation not in definitions:
                open_names = [name for name in reversed(names) if name in equation.degrees and name not in last]
                last += sorted(open_names, key=equation.degree)[:1]
        order = [name for name in names if name not in last] + last
        for radical in self.radicals:
            needs = [order.index(name) for name in (*radical.support, *radical.radicand.names) if name in order]
            order.insert(max(needs, default=-1) + 1, radical.name)
        return order

    def _descend(self, point: Point, order: list[str]) -> Point | None:
        name = order[point.level]
        ready = [p for p in self.polys if name in p.degrees and p.degrees.keys() - {name} <= point.prefixes.keys()]
        self.budget.spend(sum(2 + len(poly) / 20 + poly.degree(name) ** 2 / 10 for poly in ready))
        roots = {root: poly for poly in sorted(ready, key=self.edges.__contains__) for root in point.roots(poly, name)}
        ends = sorted(roots, key=ascending)
        inside = [self._within(low, high) for low, high in pairwise([None, *ends, None]) for _ in range(2)]
        on_edges = [root for root in ends if roots[root] in self.edges]
        self.chance.shuffle(inside)
        self.chance.shuffle(on_edges)
        for value in dict.fromkeys([*on_edges, *inside] if self.chance.random() < 0.2 else [*inside, *on_edges]):
            self.budget.sample(lifted := point.lift(name, value))
            finding = self.judge.find(self.formula, lifted)
            if finding and finding.value:
                return lifted
            if not finding:
                if found := self._descend(lifted, order):
                    return found
                if self.dead_ends > _DEAD_ENDS:
                    break
        self.dead_ends += 1
        return None

    def _within(self, low: Real | None, high: Real | None) -> fmpq:
        scale = self.chance.choice(_SCALES)
        if low is None or high is None:
            if low is not None:
                return (_floor(low) + 1 if isinstance(low, Root) else low) + scale
            if high is not None:
                return (_floor(high) if isinstance(high, Root) else high) - scale
            return scale * self.chance.choice([1, 1, -1, 0])
        value, downwards = between(low, high), self.chance.random() < 0.5
        for _ in range(min(int(scale.p * scale.q), 30) - 1):
            value = between(low, value) if downwards else between(value, high)
        return value


def _floor(root: Root) -> fmpq:
    while root.low.floor() != root.high.floor():
        root.refine()
    return fmpq(root.low.floor())
