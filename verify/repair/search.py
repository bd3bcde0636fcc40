"""Tries edits in order of size. Dear ways to find them are started only if no smaller edit has served."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from math import inf
from pathlib import Path

from flint import ctx

from verify.dynamics import Unsupported
from verify.kernel.witness import Values
from verify.language import Node
from verify.repair.assertions import assertions
from verify.repair.display import in_place
from verify.repair.edits import Slips, Symbols
from verify.repair.effort import THOROUGH, Effort
from verify.repair.evaluation import PRECISION, UNDEFINED
from verify.repair.hypotheses import HYPOTHESIS, Hypotheses, conclusion_of
from verify.repair.judge import Judge
from verify.repair.sampling import Samples
from verify.repair.sites import Edit, Site, Sites
from verify.repair.solving import Gap, Solver, open_gaps
from verify.repair.source import Corrected, Source, as_toml
from verify.repair.trees import upwards
from verify.repair.values import TRUE_VALUE, rounded, true_values
from verify.search.budget import Budget, OverBudget

Proposer = Callable[[], Iterable[Edit]]

# How much larger than the best a further repair may be.
_SLACK = 0.9
# The share of the work that is left for further repairs is one in so many.
_AFTERWARDS = 20
_PAIRED = 3_000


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
        self.source, self.effort, self.budget = source, effort, Budget()
        self.sites = Sites(source)
        self.symbols = Symbols(self.sites)
        self.slips = Slips(self.sites, self.symbols)
        with self.budget.at_most(effort.arithmetic / 2):
            self.samples = Samples(source, witness, self.budget)
        self.judge = Judge(self.sites, self.samples, effort)
        self.queue: list[tuple[float, int, Edit | Proposer, bool]] = []
        self.tickets, self.largest, self.work = count(), inf, effort.arithmetic
        self.listed: list[Edit] = []
        self.hypotheses: Hypotheses | None = None
        self.is_widened = False

        self.concluded = list(upwards([source.goal], source.below))
        first = next(iter(self.samples.failing), None)
        self.plain = self._suspects([site for site in self.sites.all if site.is_plain])
        self.gaps = open_gaps([site.node for site in self.plain if site.node.op == "="], first) if first else []
        self.plan(0.0, self.asserted)
        self.plan(1.0, self.plain_slips)
        self.plan(1.15, self.solved)
        self.plan(2.0 if self.gaps else 1.0, self.hidden_slips)
        self.plan(HYPOTHESIS, self.assumed)
        self.plan(2.2, self.paired)
        self.plan(TRUE_VALUE - 1, self.each_mended)

    def plan(self, size: float, item: Edit | Proposer, is_screened: bool = False) -> None:
        heapq.heappush(self.queue, (size, next(self.tickets), item, is_screened))

    def next(self) -> Repair | None:
        while self.queue and self.queue[0][0] <= self.largest and not self.judge.is_spent:
            size, _, item, is_screened = heapq.heappop(self.queue)
            # A true value must still get its turn when the small edits have used up the work.
            allowance = self.work * (1 if size < TRUE_VALUE - 1 else 1.25) - self.budget.used
            if allowance > 0:
                with suppress(OverBudget), self.budget.at_most(allowance):
                    if not isinstance(item, Edit):
                        for edit in item():
                            self.plan(edit.size, edit)
                    elif repair := self.tried(item, size, is_screened):
                        if self.largest == inf:
                            self.largest = size + _SLACK
                            self.work = min(self.work, self.budget.used + self.work / _AFTERWARDS)
                            self.judge.economise(_AFTERWARDS)
                        return repair
        return None

    def tried(self, edit: Edit, size: float, is_screened: bool) -> Repair | None:
        if not edit.changes:
            return None
        if not self.is_widened and self.source.premise in self.source.above(edit.changes):
            self.widen()
        if (loss := self.judge.screened(edit)) is None:
            return None
        if loss and not is_screened:
            self.plan(edit.size + loss, edit, is_screened=True)
            return None
        known = len(self.samples.failing)
        if not self.judge.is_repeat(edit) and (corrected := self.judge.certified(edit)):
            return Repair(corrected, edit.kind, round(size, 2), tuple(in_place(self.source, edit)))
        if self.hypotheses and edit.kind == "missing hypothesis" and len(self.samples.failing) > known:
            self.plan(HYPOTHESIS, self.hypotheses.edits)
        return None

    @property
    def is_identity(self) -> bool:
        """Whether an equation fails wherever it was tried, so that no condition on the domain will mend it."""
        return bool(self.gaps) and not self.samples.passing

    def widen(self) -> None:
        """To judge a change of domain takes points all over it, and beyond it."""
        self.is_widened = True
        self.samples.draw(self.effort.points // (4 if self.is_identity else 1), is_wide=True)
        self.samples.draw_outside(self.effort.points // (4 if self.is_identity else 1))

    def asserted(self) -> Iterator[Edit]:
        yield from assertions(self.sites, self.symbols, next(iter(self.samples.failing), None))
        for part in self.concluded:
            if part.op in ("=", "~") and self.samples.all and (edit := rounded(part, self.samples.all)):
                yield edit
        if len(decimals := self._decimals()) > 1 and not self.gaps:
            yield _combined(decimals, 0.0)

    def _decimals(self) -> list[Edit]:
        points = self.samples.all
        wrong = [part for part in self.concluded if part.op == "~" and points and points[0][part] is False]
        return [edit for part in wrong if (edit := rounded(part, points))]

    def _suspects(self, sites: list[Site]) -> list[Site]:
        """In a conjunction, only what stands under a false clause."""
        first = next(iter(self.samples.failing), None)

        def below(part: Node) -> list[Node]:
            parts = self.source.below(part)
            return [
                p for p in parts if not (first and part.op == "and" and first[part] is not True and first[p] is True)
            ]

        suspects = {*upwards([self.source.goal], below), *self.sites.assumed}
        return [site for site in sites if site.node in suspects]

    def _listed(self, sites: list[Site]) -> Iterator[Edit]:
        for edit in self.slips.at(sorted(self._suspects(sites), key=lambda site: site.penalty)):
            self.budget.spend(0.15)
            yield edit

    def plain_slips(self) -> Iterator[Edit]:
        with self.budget.at_most(self.budget.left / 4):
            for edit in self._listed(self.plain):
                self.listed.append(edit)
                yield edit

    def hidden_slips(self) -> Iterator[Edit]:
        with self.budget.at_most(self.budget.left / 4):
            yield from self._listed([site for site in self.sites.all if not site.is_plain])

    def solver(self, gap: Gap) -> Solver:
        points = list(dict.fromkeys([*self.samples.failing, *self.samples.inside]))
        return Solver(self.sites, self.symbols.numbers, gap, points, self.budget)

    def solved(self) -> Iterator[Edit]:
        with self.budget.at_most(self.budget.left / 2):
            for gap in self.gaps[:1]:
                solver = self.solver(gap)
                for site in sorted(self.plain, key=lambda site: site.penalty):
                    yield from solver.at(site)

    def paired(self) -> Iterator[Edit]:
        for gap in self.gaps[:1]:
            yield from self.solver(gap).pairs(sorted(self.listed, key=lambda edit: edit.size)[:_PAIRED])

    def assumed(self) -> Iterator[Edit]:
        if self.source.statement.mode == "find":
            return
        if not self.is_widened:
            self.widen()
        is_undefined = any(sample[self.source.goal] is UNDEFINED for sample in self.samples.failing)
        if self.is_identity and not is_undefined:
            return
        subject = self.samples.sampler.subject
        found = conclusion_of(self.sites) if subject.is_symbolic or self.effort.evidence else None
        if found:
            for where in (found[0], ~found[0]):
                self.samples.draw(self.effort.points // 4, is_wide=True, where=where)
        self.hypotheses = Hypotheses(self.sites, self.symbols, self.samples, found[1] if found else [])
        yield from self.hypotheses.edits()
        yield from self.hypotheses.equations()

    def each_mended(self) -> Iterator[Edit]:
        """Where several entries or decimals are wrong, the smallest edit for each."""
        if len(self.gaps) == 1:
            yield from true_values(self.sites, self.gaps[0])
        edits = self._decimals()
        if self.gaps and len(edits) + len(self.gaps) > 1:
            yield _combined([*edits, *filter(None, map(self._closing, self.gaps))], TRUE_VALUE - 1)

    def _closing(self, gap: Gap) -> Edit | None:
        source, points = self.source, self.samples.inside or self.samples.failing
        others = [other for other in self.gaps if other != gap]
        with suppress(OverBudget), self.budget.at_most(self.budget.left / len(self.gaps) / 2):
            solver = self.solver(gap)
            solved = [edit for site in self.plain for edit in solver.at(site)]
            for edit in sorted([*self.listed, *solved], key=lambda edit: edit.size):
                if gap.equation in (path := source.above(edit.changes)) and all(
                    gap.is_closed(point, new := point.edited(edit.changes, path))
                    and all(other.is_unmoved(point, new) for other in others)
                    for point in points
                ):
                    return edit
        return min(true_values(self.sites, gap), key=lambda edit: edit.size, default=None)


def _combined(edits: list[Edit], least: float) -> Edit:
    kind = " and ".join(dict.fromkeys(edit.kind for edit in edits))
    changes = {old: new for edit in edits for old, new in edit.changes.items()}
    return Edit(max([least, *(edit.size for edit in edits)]), kind, changes)
