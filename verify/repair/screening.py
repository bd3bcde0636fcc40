"""Tries an edit at the known points, which rule out nearly all."""

from __future__ import annotations

from contextlib import suppress

from verify.dynamics import Reading, Unsupported
from verify.kernel.witness import rationals
from verify.language import InputError, Node, digest
from verify.repair.balls import UNDEFINED, Value, entries, is_zero
from verify.repair.effort import Effort
from verify.repair.evaluation import Sample
from verify.repair.sampling import Samples
from verify.repair.sites import Edit, Sites
from verify.repair.trees import clauses
from verify.search import decide
from verify.search.budget import Budget, OverBudget

# What is added to an edit's size if it gives up every point at which the claim was true.
_LOSS = 2.5
_SLICE = 300
_ASSERTIONS = ("type", "relation", "count", "order", "missing hypothesis", "true value", "digits", "false clause")
_EQUATIONS = ("missing equation", "true threshold")


class Screen:
    """`functions` is the work for edits inside the arguments of functions, and `blind` the number that may pass
    although no point says anything about them."""

    def __init__(self, sites: Sites, samples: Samples, effort: Effort) -> None:
        self._sites, self._source, self._samples, self._effort = sites, sites.source, samples, effort
        self.functions, self.blind = Budget(effort.functions), Budget(effort.unscreened)
        self._slices = Budget(effort.functions / 200)
        # Each root that stays irrational at a point makes every step there dearer.
        whole = Node("set", (*sites.source.statement.assumptions, sites.source.statement.conclusion))
        roots = {digest(part) for part in whole.walk() if part.op == "call" and part.text in ("sqrt", "root")}
        self._work = (samples.sampler.subject.point_work / 2 + 5) * (1 + min(len(roots), 2))
        self._seen: set[Edit] = set()
        self._equations = {part for part in sites.assumed if part.op == "="}

    def _may_call(self, edit: Edit) -> bool:
        # The few edits of the assertion itself have a reserve, which the many slips cannot use up.
        reserve = self._effort.functions * (edit.kind in (*_ASSERTIONS, *_EQUATIONS))
        return self.functions.left + reserve >= self._work

    def loss(self, edit: Edit) -> float | None:
        """None if a point rules the edit out. Otherwise what its size gains for the domain that it loses."""
        source, samples = self._source, self._samples
        path = source.above(edit.changes)
        is_moved = path[-1] is source.premise
        if is_moved and (edit.kind in _EQUATIONS or not self._equations.isdisjoint(path)):
            # A mended equation loses nothing that the claim had.
            return (_LOSS if edit.kind == "missing equation" else 0.3) if self._holds_on_slices(edit) else None
        points = samples.all if is_moved else list(dict.fromkeys([*samples.failing, *samples.inside]))
        rewritten: dict[Node, Node] = {}
        kept, held, is_open = set(), 0, False
        for sample in points:
            new = sample.edited(edit.changes, path)
            inside = self._value(source.premise, sample, edit, new, rewritten)
            if inside in (False, UNDEFINED):
                continue
            truth = self._value(source.goal, sample, edit, new, rewritten)
            kept.add(sample)
            held += truth is True
            is_open |= truth is None
            if truth is None and not self._may_call(edit):
                return None
            if truth in (False, UNDEFINED) and inside and source.statement.mode == "show":
                return None
        if source.statement.mode == "find":
            return 0.0 if held or edit.kind in ("type", "relation", "count") else None
        if points and (not kept or self._is_annulled(edit)):
            return None
        if not held and (is_open or not points) and not self._may_go_unscreened(edit):
            return None
        passing = samples.passing
        return (
            _LOSS * (1 - sum(sample in kept for sample in passing) / len(passing)) if passing else _LOSS / 2 * is_moved
        )

    def _may_go_unscreened(self, edit: Edit) -> bool:
        """Some predicates say nothing at a point until evidence is sought. Only a few edits can be tried blindly."""
        if edit.kind not in _ASSERTIONS:
            return False
        if edit not in self._seen and self.blind.left >= 1:
            self.blind.spend(1)
            self._seen.add(edit)
        return edit in self._seen

    def _value(
        self, root: Node, sample: Sample, edit: Edit, new: dict[Node, Value], rewritten: dict[Node, Node]
    ) -> Value:
        if root not in new:
            return sample[root]
        if new[root] is not None or not self._may_call(edit):
            return new[root]
        self.functions.used += self._work
        if not rewritten:
            rewritten.update(self._source.rewritten(edit.changes))
        try:
            self._source.typed(rewritten[root])
        except InputError:
            return False if root is self._source.goal else UNDEFINED
        return sample[rewritten[root]]

    def _is_annulled(self, edit: Edit) -> bool:
        """Whether it brings in a symbol that is zero throughout, which would settle any `product = 0`."""
        samples = self._samples.inside
        is_symbol = edit.kind.startswith(("symbol", "missing factor"))
        if not (is_symbol and samples):
            return False
        return any(all(_is_null(sample[new]) for sample in samples) for new in edit.changes.values())

    def _holds_on_slices(self, edit: Edit) -> bool:
        """An edited equation moves the domain off the known points. Its variables are left free, and the rest fixed."""
        samples = self._samples
        if not self._may_call(edit) or not samples.all or (self._slices.left < 1 and edit.kind not in _EQUATIONS):
            return False
        with suppress(InputError, Unsupported, OverBudget):
            statement = self._source.edited(edit.changes)
            free = {*Reading(statement).context.values, *samples.sampler.solved}
            if edit.kind == "missing equation":
                free.add(
                    next(part.text for part in clauses(edit.changes[self._source.own])[-1].walk() if part.op == "name")
                )
            is_inhabited = False
            self._slices.used += 1
            for sample in (samples.inside or samples.all)[:3]:
                self.functions.used += 3 * self._work
                fixed = {name: value for name, value in rationals(sample.values).items() if name not in free}
                reading = Reading(statement, fixed=fixed)
                if statement.mode == "find":
                    return isinstance(decide(reading.decisive.lower, _SLICE), dict)
                if isinstance(decide(reading.decisive.lower, _SLICE), dict):
                    return False
                is_inhabited = is_inhabited or isinstance(decide(reading.domain.upper, _SLICE), dict)
            return is_inhabited
        return False


def _is_null(value: Value) -> bool:
    return bool(entries(value)) and all(map(is_zero, entries(value)))
