"""One hunt: draw points, try the statement at each, and shrink the first that settles it."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import product
from math import inf

from verify.algebra.real import Real
from verify.dynamics import Unsupported
from verify.fuzz.engine import Enough, explore
from verify.fuzz.lines import SMALL
from verify.fuzz.strategies import Domain
from verify.fuzz.subject import Subject, Trial
from verify.kernel.certificate import Certificate
from verify.kernel.witness import Values, write_values
from verify.language import Statement
from verify.search.budget import Budget
from verify.search.certify import settled_by
from verify.search.points import complexity


@dataclass(frozen=True)
class Hunt:
    """`admissible` counts the distinct points shown to be in the domain, and `undecided` those of them at which the
    conclusion was not decided. `candidate` is a counterexample to a `show`, or a witness for a `find`."""

    drawn: int = 0
    admissible: int = 0
    undecided: int = 0
    note: str = ""
    candidate: Values | None = None
    certificate: Certificate | None = None


@dataclass(frozen=True)
class _Limits:
    """Points to try, and the work for: each formula in symbols, each point, all points, and shrinking."""

    examples: int
    symbols: float
    point: float
    drawing: float
    shrinking: float


_QUICK = _Limits(10, symbols=150, point=120, drawing=330, shrinking=600)
_DRAWS_PER_EXAMPLE = 3
_DRAW = 8  # what Hypothesis itself spends on one
_PATIENCE = 3
_SIMPLE_VALUES = 12


def hunt(statement: Statement, examples: int | None = None, seed: int = 0) -> Hunt:
    """Tries up to `examples` admissible points; with None, only as many as a small fixed amount of work allows."""
    limits = _QUICK if examples is None else _Limits(examples, 5_000, 10_000, 10_000 + 300 * examples, 20_000)
    try:
        return _Hunter(statement, limits).run(seed)
    except Unsupported as error:
        return Hunt(note=str(error))


def _size(values: Values) -> int:
    return sum(map(complexity, values.values()))


class _Hunter:
    def __init__(self, statement: Statement, limits: _Limits) -> None:
        self.limits, self.budget = limits, Budget(limits.drawing)
        self.subject = Subject(statement, self.budget, limits.symbols)
        self.domain = Domain(self.subject, self.budget, limits.point)
        self.trials: dict[tuple[Real, ...], Trial] = {}
        self.tally: Counter[Trial] = Counter()
        self.drawn = 0
        self.best: Values | None = None
        self.rank = (True, inf)

    @property
    def admissible(self) -> int:
        return self.tally.total() - self.tally[Trial.OUTSIDE] - self.tally[Trial.UNPLACED]

    def run(self, seed: int) -> Hunt:
        if not self.subject.is_symbolic and self.subject.point_work > self.limits.drawing:
            return Hunt(note="one evaluation would pass the limit of work")
        explore(self.domain.points(), self.offer, _DRAWS_PER_EXAMPLE * self.limits.examples, seed)
        certificate = None
        if self.best is not None:
            self.budget.limit = self.budget.used + self.limits.shrinking
            self.polish()
            certificate = settled_by(self.subject.statement, {"values": write_values(self.best or {})})
        return Hunt(self.drawn, self.admissible, self.tally[Trial.UNDECIDED], self.note(), self.best, certificate)

    def offer(self, values: Values | None) -> bool:
        """Whether Hypothesis should shrink this point. Past one where the conclusion is undefined, it looks on."""
        is_decisive = self.tried(values) is Trial.DECISIVE
        self.budget.used += _DRAW
        is_shrinking = not self.rank[0]
        doubtful = self.tally[Trial.UNDECIDED] + self.tally[Trial.UNPLACED]
        is_futile = self.limits is _QUICK and doubtful == self.tally.total() >= _PATIENCE
        is_done = not is_shrinking and self.admissible >= self.limits.examples
        if is_done or is_futile or self.is_spent or self.domain.whole.is_empty or not self.subject.names:
            raise Enough
        return is_decisive

    @property
    def is_spent(self) -> bool:
        return self.budget.left <= (0 if self.subject.is_symbolic else self.subject.point_work)

    def tried(self, values: Values | None) -> Trial:
        self.drawn += 1
        if values is None:
            return Trial.OUTSIDE
        key = tuple(values.values())
        if key not in self.trials:
            with self.budget.at_most(self.limits.point + self.subject.point_work):
                self.trials[key] = trial = self.subject.trial(values)
            self.tally[trial] += 1
            rank = (trial is Trial.UNDEFINED, _size(values))
            if trial in (Trial.DECISIVE, Trial.UNDEFINED) and rank < self.rank:
                self.best, self.rank = values, rank
        return self.trials[key]

    def polish(self) -> None:
        """Hypothesis shrinks choices. This shrinks values: one gets simpler, and others follow if they must."""
        if self.rank[0]:
            self.tried(self.domain.within(self.domain.where(self.subject.settling(undefined=False)), {}))
        before, region = None, self.domain.where(self.subject.settling(self.rank[0]))
        while self.rank != before:
            before = self.rank
            for value, name in product(SMALL[:_SIMPLE_VALUES], self.subject.names):
                assert self.best is not None
                if self.is_spent:
                    return
                if complexity(value) < complexity(self.best[name]):
                    other = self.domain.within(region, {}, {**self.best, name: value})
                    if other and _size(other) < self.rank[1]:
                        self.tried(other)

    def note(self) -> str:
        if self.best is not None:
            return "the conclusion is undefined at its point" if self.rank[0] else ""
        if self.domain.whole.is_empty:
            return "the assumptions seem to have no solution"
        if self.tally[Trial.UNDECIDED] or self.tally[Trial.UNPLACED]:
            return "some points need evidence, a rule that is not built, or more work than sampling allows"
        return "stopped at the limit of work" if self.is_spent and self.admissible < self.limits.examples else ""
