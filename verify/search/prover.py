"""Decides a formula by trying tactics in turn, each with a share of work that grows until one succeeds."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import inf

from flint import fmpq

from verify.algebra.formula import FALSE, TRUE, Formula
from verify.kernel.proof import Proof
from verify.kernel.simplify import simplify
from verify.search.budget import Budget, OverBudget
from verify.search.covering import Solution

Answer = Proof | Solution
# None if it turns out not to apply. It may raise OverBudget, and is then tried again with more.
Tactic = Callable[[], Answer | None]
Strategy = Callable[["Prover", Formula], Iterable[Tactic]]

_FIRST_SHARE, _GROWTH = 800, 4


@dataclass(eq=False)
class _Attempt:
    """A tactic with the share that it gets next, and the greatest share that was too small."""

    tactic: Tactic
    share: float = _FIRST_SHARE
    failed: float = 0.0


class Prover:
    def __init__(self, strategy: Strategy, budget: Budget) -> None:
        self.strategy = strategy
        self.budget = budget
        self._simplified: dict[Formula, Formula] = {}
        self._answers: dict[Formula, Answer] = {FALSE: [], TRUE: {}}
        self._attempts: dict[Formula, list[_Attempt]] = {}

    def simplified(self, formula: Formula) -> Formula:
        if formula not in self._simplified:
            self.budget.formula(formula)
            self._simplified[formula] = simplify(formula)
        return self._simplified[formula]

    def decide(self, formula: Formula) -> Answer:
        """A proof that the kernel accepts for the formula, or a solution. Raises OverBudget."""
        formula = self.simplified(formula)
        if formula not in self._answers:
            self._answers[formula] = self._attack(formula)
        return self._answers[formula]

    def _attack(self, formula: Formula) -> Answer:
        if formula not in self._attempts:
            self._attempts[formula] = [_Attempt(tactic) for tactic in self.strategy(self, formula)]
        attempts = self._attempts[formula]
        while open_attempts := [attempt for attempt in attempts if attempt.failed < self.budget.left]:
            attempt = min(open_attempts, key=lambda attempt: attempt.share)
            share = min(attempt.share if attempts[1:] else inf, self.budget.left)
            try:
                with self.budget.at_most(share):
                    answer = attempt.tactic()
            except OverBudget:
                attempt.failed = max(attempt.failed, share)
                attempt.share *= _GROWTH if share >= attempt.share else 1
                continue
            if answer is not None:
                return answer
            attempts.remove(attempt)
        raise OverBudget


@dataclass(frozen=True)
class Sparingly:
    """A tactic that takes only a part of its share, since it can never prove anything."""

    tactic: Tactic
    budget: Budget

    def __call__(self) -> Answer | None:
        with self.budget.at_most(self.budget.left / 3):
            return self.tactic()


def filled(solution: Solution, names: Iterable[str]) -> Solution:
    """The values of just these variables; one that is free to be anything is 1."""
    return {name: solution.get(name, fmpq(1)) for name in sorted(names)}
