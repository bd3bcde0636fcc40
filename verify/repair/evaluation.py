"""The value of every written node at one exact point, and what an edit makes of it.

Arithmetic is done here, where an edit costs microseconds; all else is asked of `Context`.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from flint import arb

from verify.algebra.formula import Formula
from verify.algebra.point import enclose
from verify.algebra.polynomial import PI
from verify.algebra.real import ball
from verify.algebra.scalar import Scalar, radicals
from verify.algebra.truth import holds
from verify.dynamics import Reading, Unsupported
from verify.dynamics.values import Term, Truth
from verify.kernel.simplify import simplify
from verify.kernel.witness import Values, point_of, rationals
from verify.language import InputError, Node
from verify.repair.balls import CONNECTIVES, UNDEFINED, Value, is_transparent, root, step
from verify.repair.source import Changes, Source
from verify.repair.trees import upwards
from verify.search.budget import Budget, OverBudget
from verify.search.covering import MeteredJudge

_JUDGING = 2_000


class Sample:
    """A point that gives a value to each variable."""

    def __init__(self, source: Source, values: Values, budget: Budget) -> None:
        self.source, self.values, self._budget = source, values, budget
        self.point = point_of(values)
        self._known: dict[Node, Value] = {}
        self._balls = {PI: arb.pi(), **{name: ball(value) for name, value in values.items()}}

    @cached_property
    def _reading(self) -> Reading:
        return Reading(self.source.statement, fixed=rationals(self.values))

    def _needs(self, part: Node) -> Sequence[Node]:
        return self.source.below(part) if part not in self._known and is_transparent(part) else ()

    def __getitem__(self, tree: Node) -> Value:
        """Of a node of the claim, or of a new tree built from such nodes."""
        known = self._known
        if tree not in known:
            for part in upwards([tree], self._needs):
                if part not in known:
                    value = step(part, [known[arg] for arg in self._needs(part)]) if is_transparent(part) else None
                    if part.op == "name" and part not in self.source.definitions and part.text in self.values:
                        value = self._balls[part.text]
                    known[part] = self._asked(part) if value is None and part.op not in CONNECTIVES else value
        return known[tree]

    def number(self, tree: Node) -> arb:
        value = self[tree]
        return value if isinstance(value, arb) else arb.nan()

    def after(self, replaced: dict[Node, Value], path: Sequence[Node]) -> dict[Node, Value]:
        """The values along `path`, which lists all above the replaced nodes. None where arithmetic does not tell."""
        new, below = dict(replaced), self.source.below
        self._budget.spend(0.1 + len(path) / 30)
        for part in path:
            if part not in new:
                is_plain = is_transparent(part)
                new[part] = step(part, [new[a] if a in new else self[a] for a in below(part)]) if is_plain else None
        return new

    def edited(self, changes: Changes, path: Sequence[Node]) -> dict[Node, Value]:
        if len(changes) > 1:
            # One change may lie inside another.
            rewritten = self.source.rewritten(changes)
            changes = {old: rewritten[old] for old in changes}
            self._budget.spend(len(path) / 10)
        return self.after({old: self[new] for old, new in changes.items()}, path)

    def holds(self, formula: Formula) -> bool:
        """Raises OverBudget."""
        return holds(simplify(formula), self.point, MeteredJudge(Budget(_JUDGING)))

    def scalar(self, value: Scalar) -> arb:
        for radical in radicals(value.names):
            if radical.name not in self._balls:
                self._balls[radical.name] = root(self.scalar(radical.radicand), radical.index)
        return enclose(value.numerator, self._balls) / enclose(value.denominator, self._balls)

    def _asked(self, tree: Node) -> Value:
        with suppress(InputError, Unsupported, OverBudget):
            typed = self.source.typed(tree)
            if typed.type.kind in ("set", "count"):
                return None
            value = self._reading.context.evaluate(typed)
            if isinstance(value, Term):
                is_defined = self.holds(value.defined)
                numbers = tuple(self.scalar(entry) if is_defined else arb.nan() for entry in value.entries)
                return numbers if typed.type.shape else numbers[0]
            if isinstance(value, Truth):
                if not self.holds(value.defined.upper):
                    return UNDEFINED
                if self.holds(value.true.lower):
                    return True
                return False if value.true.is_exact or not self.holds(value.true.upper) else None
        return None
