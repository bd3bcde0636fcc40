"""Tries edits in order of size. Dear ways to find them are started only if no smaller edit has served."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from math import inf
from pathlib import Path

from flint import ctx

from verify.dynamics import Unsupported
from verify.kernel.witness import Values
from verify.repair.balls import PRECISION
from verify.repair.display import in_place
from verify.repair.effort import THOROUGH, Effort
from verify.repair.judge import Judge
from verify.repair.proposals import LAST_RESORT, Proposals, Proposer
from verify.repair.sampling import Samples
from verify.repair.screening import Screen
from verify.repair.sites import Edit, Sites
from verify.repair.source import Corrected, Source, as_toml
from verify.search.budget import Budget, OverBudget

# How much larger than the best a further repair may be.
_SLACK = 0.9
# The share of the work that is left for further repairs is one in so many.
_AFTERWARDS = 20


@dataclass(frozen=True)
class Repair:
    """`corrected` is the table to paste into the claim, and `shown` has the edit in place."""

    corrected: Corrected
    kind: str
    size: float
    shown: tuple[str, ...]

    @property
    def pasted(self) -> str:
        """The line for the claim file."""
        return f"corrected = {as_toml(self.corrected)}"


def repairs(path: Path, name: str, witness: Values | None = None, effort: Effort = THOROUGH) -> Iterator[Repair]:
    """For the refuted claim with this id in this file: the repairs that the kernel has proved, best first."""
    search, found = None, None
    for _ in range(effort.repairs):
        # The precision is global, so it is not left in force while the caller runs.
        with ctx.workprec(PRECISION), suppress(OverBudget, Unsupported):
            search = search or _Search(Source(path, name), witness, effort)
            found = search.next()
        if not search or not found:
            return
        yield found
        found = None


class _Search:
    def __init__(self, source: Source, witness: Values | None, effort: Effort) -> None:
        self.source, self.budget, self.work = source, Budget(), effort.arithmetic
        sites = Sites(source)
        with self.budget.at_most(effort.arithmetic / 2):
            self.samples = Samples(source, witness, self.budget)
        self.proposals = Proposals(sites, self.samples, effort, self.budget)
        self.screen, self.judge = Screen(sites, self.samples, effort), Judge(source, self.samples, effort)
        self.queue: list[tuple[float, int, Edit | Proposer, bool]] = []
        self.tickets, self.largest = count(), inf
        for size, proposer in self.proposals.schedule():
            self.plan(size, proposer)

    def plan(self, size: float, item: Edit | Proposer, is_screened: bool = False) -> None:
        heapq.heappush(self.queue, (size, next(self.tickets), item, is_screened))

    def next(self) -> Repair | None:
        while self.queue and self.queue[0][0] <= self.largest:
            size, _, item, is_screened = heapq.heappop(self.queue)
            # A true value must still get its turn when the small edits have used up the work.
            is_last_resort = size >= LAST_RESORT
            allowance = self.work * (1.25 if is_last_resort else 1) - self.budget.used
            if allowance <= 0 or self.judge.attempts.left < (-2 if is_last_resort else 1):
                continue
            with suppress(OverBudget, Unsupported), self.budget.at_most(allowance):
                if not isinstance(item, Edit):
                    for edit in item():
                        self.plan(edit.size, edit)
                elif repair := self.tried(item, size, is_screened):
                    return repair
        return None

    def tried(self, edit: Edit, size: float, is_screened: bool) -> Repair | None:
        if self.source.premise in self.source.above(edit.changes):
            self.proposals.widen()
        if (loss := self.screen.loss(edit)) is None:
            return None
        if loss and not is_screened:
            self.plan(edit.size + loss, edit, is_screened=True)
            return None
        known = len(self.samples.failing)
        if corrected := self.judge.certified(edit):
            if self.largest == inf:
                self.economise(size)
            return Repair(corrected, edit.kind, round(size, 2), tuple(in_place(self.source, edit)))
        if edit.kind == "missing hypothesis" and len(self.samples.failing) > known:
            self.plan(edit.size, self.proposals.further_hypotheses)
        return None

    def economise(self, best: float) -> None:
        """Once there is a repair, all else is only an alternative to it."""
        self.largest = best + _SLACK
        self.work = min(self.work, self.budget.used + self.work / _AFTERWARDS)
        for budget, least in ((self.screen.functions, 0), (self.screen.blind, 0), (self.judge.attempts, 4)):
            budget.limit = min(budget.limit, budget.used + max(least, budget.limit / _AFTERWARDS))
