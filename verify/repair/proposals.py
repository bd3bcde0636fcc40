"""All the ways to come by edits, each with the least size that its edits can have."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from verify.language import Node
from verify.repair.assertions import assertions
from verify.repair.balls import UNDEFINED
from verify.repair.edits import Slips, Symbols
from verify.repair.effort import Effort
from verify.repair.hypotheses import HYPOTHESIS, THRESHOLD, Hypotheses, conclusion_of, thresholds
from verify.repair.sampling import Samples
from verify.repair.sites import Edit, Site, Sites
from verify.repair.solving import Gap, Solver, open_gaps
from verify.repair.trees import upwards
from verify.repair.values import TRUE_VALUE, rounded, true_values
from verify.search.budget import Budget, OverBudget

Proposer = Callable[[], Iterable[Edit]]

LAST_RESORT = TRUE_VALUE - 1
_PAIRED = 3_000
# A `find` holds at one point, and almost any slip would give it one.
_BY_CHANCE = 3.0


class Proposals:
    def __init__(self, sites: Sites, samples: Samples, effort: Effort, budget: Budget) -> None:
        self.sites, self.source, self.samples, self.effort, self.budget = sites, sites.source, samples, effort, budget
        self.symbols = Symbols(sites)
        self.listed: list[Edit] = []
        self.hypotheses: Hypotheses | None = None
        self.is_widened = False
        self.concluded = list(upwards([self.source.goal], self.source.below))
        self.plain = self._suspects([site for site in sites.all if site.is_plain])
        equations = [site.node for site in self.plain if site.node.op == "="]
        self.gaps = open_gaps(equations, samples.failing[0]) if samples.failing else []

    def schedule(self) -> list[tuple[float, Proposer]]:
        return [
            (0.0, self.asserted),
            (1.0, self.plain_slips),
            (1.15, self.solved),
            (2.0 if self.gaps else 1.0, self.hidden_slips),
            (HYPOTHESIS, self.assumed),
            (2.2, self.paired),
            (THRESHOLD, self.loci),
            (LAST_RESORT, self.each_mended),
        ]

    @property
    def is_identity(self) -> bool:
        """Whether an equation fails wherever it was tried, so that no condition on the domain will mend it."""
        return bool(self.gaps) and not self.samples.passing

    def widen(self) -> None:
        """To judge a change of domain takes points all over it, and beyond it."""
        if not self.is_widened:
            self.is_widened, points = True, self.effort.points // (4 if self.is_identity else 1)
            self.samples.draw(points, is_wide=True)
            self.samples.draw_outside(points)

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
        slips = Slips(self.sites, self.symbols)
        for edit in slips.at(sorted(self._suspects(sites), key=lambda site: site.penalty)):
            self.budget.spend(0.15)
            yield replace(edit, size=edit.size + _BY_CHANCE) if self.source.statement.mode == "find" else edit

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
        self.widen()
        is_undefined = any(sample[self.source.goal] is UNDEFINED for sample in self.samples.failing)
        if self.is_identity and not is_undefined:
            return
        subject = self.samples.sampler.subject
        found = conclusion_of(self.source.statement) if subject.is_symbolic or self.effort.evidence else None
        if found:
            for where in (found[0], ~found[0]):
                self.samples.draw(self.effort.points // 4, is_wide=True, where=where)
        self.hypotheses = Hypotheses(self.sites, self.symbols, self.samples, found[1] if found else [])
        yield from self.hypotheses.edits()
        yield from self.hypotheses.equations()

    def further_hypotheses(self) -> Iterable[Edit]:
        """With the counterexamples to those that were tried."""
        return self.hypotheses.edits() if self.hypotheses else ()

    def loci(self) -> Iterable[Edit]:
        return thresholds(self.sites) if self.effort.evidence else ()

    def each_mended(self) -> Iterator[Edit]:
        """Where several entries or decimals are wrong, the smallest edit for each."""
        if len(self.gaps) == 1:
            yield from true_values(self.sites, self.gaps[0])
        edits = self._decimals()
        if self.gaps and len(edits) + len(self.gaps) > 1:
            edits += filter(None, map(self._closing, self.gaps))
            yield from [_combined(edits, LAST_RESORT)] if edits else []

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
