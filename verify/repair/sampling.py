"""Exact points at which edits are screened."""

from __future__ import annotations

import random
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from verify.algebra.formula import Formula
from verify.dynamics import Unsupported
from verify.fuzz.lines import Choice
from verify.fuzz.strategies import Domain
from verify.fuzz.subject import Subject
from verify.kernel.witness import Values
from verify.language import Statement
from verify.repair.balls import UNDEFINED
from verify.repair.evaluation import Sample
from verify.repair.source import Source
from verify.search.budget import Budget, OverBudget
from verify.search.decision import decide

_SYMBOLS, _POINT = 1_000, 600
_PRIMES = (11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53)
_SCALES = (fmpq(1), fmpq(1), fmpq(1), fmpq(3), fmpq(1, 5), fmpq(8), fmpq(-2))


class Sampler:
    """Seeded draws from a domain. Coordinates are in general position wherever the assumptions allow that."""

    def __init__(self, statement: Statement, budget: Budget) -> None:
        self.subject, self._budget = Subject(statement, budget, _SYMBOLS), budget
        self._domain = Domain(self.subject, budget, _POINT)
        self._chance = random.Random(0)
        self.solved = self._domain.whole.solved

    def _wishes(self, is_wide: bool) -> Values:
        chance = self._chance
        return {
            name: fmpq(chance.randrange(2, prime := chance.choice(_PRIMES)) * 7 - 3, 7 * prime)
            * chance.choice(_SCALES if is_wide else _SCALES[:1])
            for name in self.subject.statement.variables
        }

    def completed(self, values: Values) -> Values:
        return {**self._wishes(False), **values}

    def draw(self, is_wide: bool = False, where: Formula | None = None) -> Values | None:
        chance, domain, wishes = self._chance, self._domain, self._wishes(is_wide)
        choices = {name: Choice(chance.randrange(4) * is_wide, chance.randrange(15, 40)) for name in wishes}
        region = domain.whole if where is None else domain.where(where)
        found = domain.within(region, choices, wishes)
        if found is None and not region.is_empty:
            found = self._solved(region.formula, wishes)
        return None if found is None else {**wishes, **found}

    def _solved(self, formula: Formula, wishes: Values) -> Values | None:
        """Where projections are too dear: a point from the search, moved about as far as is cheap."""
        with suppress(OverBudget):
            self._budget.spend(_POINT / 2)
            if isinstance(anchor := decide(formula, 2 * _POINT), dict):
                moved = {name: value for name, value in anchor.items() if self._chance.random() < 0.6}
                region = self._domain.where(formula)
                return self._domain.within(region, {}, {**wishes, **moved}) or anchor
        return None


class Samples:
    """`failing` holds counterexamples, `inside` drawn points of the domain, and `outside` points that only the
    claim's own `assume` may exclude. Every counterexample to an edit joins `failing` too."""

    def __init__(self, source: Source, witness: Values | None, budget: Budget) -> None:
        self._source, self._budget = source, budget
        self.sampler = Sampler(source.statement, budget)
        self.inside: list[Sample] = []
        self.outside: list[Sample] = []
        self.failing: list[Sample] = []
        self.draw(3)
        self.draw(2, is_wide=True)
        if witness is not None:
            self.learn(witness)

    @property
    def all(self) -> list[Sample]:
        return list(dict.fromkeys([*self.failing, *self.inside, *self.outside]))

    @property
    def passing(self) -> list[Sample]:
        return [sample for sample in self.inside if sample[self._source.goal] is True]

    def draw(self, number: int, is_wide: bool = False, where: Formula | None = None) -> None:
        for sample in self._drawn(self.sampler, number, is_wide, where):
            if sample[self._source.premise] in (True, None):
                self.inside.append(sample)
                if sample[self._source.goal] in (False, UNDEFINED):
                    self.failing.append(sample)

    def draw_outside(self, number: int) -> None:
        source = self._source
        if source.own.op != "true":
            with suppress(OverBudget, Unsupported):
                sampler = Sampler(replace(source.statement, assumptions=source.without_own), self._budget)
                self.outside += self._drawn(sampler, number, True, None)

    def _drawn(self, sampler: Sampler, number: int, is_wide: bool, where: Formula | None) -> list[Sample]:
        found: list[Sample] = []
        seen = [[sample.values[name] for name in sampler.subject.names] for sample in self.inside]
        with suppress(OverBudget):
            for _ in range(number):
                self._budget.spend(sampler.subject.point_work / 2)
                if (values := sampler.draw(is_wide, where)) is None:
                    break
                if (key := [values[name] for name in sampler.subject.names]) not in seen:
                    seen.append(key)
                    found.append(Sample(self._source, values, self._budget))
        return found

    def learn(self, counterexample: Values) -> None:
        self.failing.append(Sample(self._source, self.sampler.completed(counterexample), self._budget))
