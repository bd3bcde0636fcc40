"""Decides about one edit: first at the known points, then by a certificate that the kernel accepts."""

from __future__ import annotations

from contextlib import suppress

from verify import kernel
from verify.dynamics import BadEvidence, Reading, Unsupported
from verify.kernel.witness import rationals
from verify.language import InputError, Node, Statement, digest, meaning
from verify.repair.effort import Effort
from verify.repair.evaluation import UNDEFINED, Sample, Value, entries, is_zero
from verify.repair.sampling import Samples
from verify.repair.sites import Edit, Sites
from verify.repair.source import Corrected
from verify.repair.trees import RELATIONS, upwards
from verify.repair.triviality import is_trivial
from verify.search import Unsettled, certify, decide
from verify.search.budget import Budget, OverBudget

# What is added to an edit's size if it gives up every point at which the claim was true.
_LOSS = 2.5
_SLICE = 300
_ASSERTIONS = ("type", "relation", "count", "order", "missing hypothesis", "true value", "digits", "false clause")


class Judge:
    def __init__(self, sites: Sites, samples: Samples, effort: Effort) -> None:
        self._sites, self._source, self._samples, self._effort = sites, sites.source, samples, effort
        self._functions, self._proofs = Budget(effort.functions), Budget(effort.attempts)
        self._unscreened, self._slices = Budget(effort.unscreened), Budget(effort.functions / 200)
        # Each root that stays irrational at a point makes every step there dearer.
        whole = Node("set", (*sites.source.statement.assumptions, sites.source.statement.conclusion))
        roots = {digest(part) for part in whole.walk() if part.op == "call" and part.text in ("sqrt", "root")}
        self._work = (samples.sampler.subject.point_work / 2 + 5) * (1 + min(len(roots), 2))
        self._seen: set[object] = set()
        premise = list(upwards([self._source.premise], self._source.below))
        self._equations = {part for part in premise if part.op == "="}
        self._comparisons = [part for part in self._source.nodes if part.op in (*RELATIONS, "~")]

    @property
    def is_spent(self) -> bool:
        return self._proofs.left < 1

    @property
    def can_call(self) -> bool:
        """Whether there is work left for edits inside the arguments of functions."""
        return self._functions.left >= self._work

    def _may_call(self, edit: Edit) -> bool:
        # The few edits of the assertion itself have a reserve, which the many slips cannot use up.
        return self.can_call or (edit.kind in _ASSERTIONS and self._functions.left > -self._effort.functions)

    def economise(self, share: int) -> None:
        """Leaves only that share of the work, once there is a repair and all else is an alternative to it."""
        for budget, least in ((self._functions, 0), (self._proofs, 4), (self._unscreened, 0)):
            budget.limit = min(budget.limit, budget.used + max(least, budget.limit / share))

    def screened(self, edit: Edit) -> float | None:
        """None if a point rules the edit out. Otherwise what its size gains for the domain that it loses."""
        source, samples = self._source, self._samples
        path = source.above(edit.changes)
        is_moved = path[-1] is source.premise
        if is_moved and (edit.kind == "missing equation" or not self._equations.isdisjoint(path)):
            return _LOSS if self._holds_on_slices(edit) else None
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
        if points and (not kept or self._is_annulled(edit, path)):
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
        if edit not in self._seen and self._unscreened.left >= 1:
            self._unscreened.spend(1)
            self._seen.add(edit)
        return edit in self._seen

    def _value(
        self, root: Node, sample: Sample, edit: Edit, new: dict[Node, Value], rewritten: dict[Node, Node]
    ) -> Value:
        if root not in new:
            return sample[root]
        if new[root] is not None or not self._may_call(edit):
            return new[root]
        self._functions.used += self._work
        if not rewritten:
            rewritten.update(self._source.rewritten(edit.changes))
        try:
            self._source.typed(rewritten[root])
        except InputError:
            return False if root is self._source.goal else UNDEFINED
        return sample[rewritten[root]]

    def _is_annulled(self, edit: Edit, path: list[Node]) -> bool:
        """Whether the edit turns a whole factor into zero, which would settle any `product = 0`."""
        samples = self._samples.inside[:2]
        if len(samples) < 2 or edit.kind == "true value":
            return False
        news = [sample.edited(edit.changes, path) for sample in samples]
        return any(
            part.op in ("*", "/")
            and all(
                isinstance(new[part], type(s.number(part)))
                and is_zero(*entries(new[part]))
                and not is_zero(s.number(part))
                for s, new in zip(samples, news, strict=True)
            )
            and not self._sites.is_computed(part)
            for part in path
        )

    def _holds_on_slices(self, edit: Edit) -> bool:
        """An edited equation moves the domain off the known points. Its variables are left free, and the rest fixed."""
        samples = self._samples
        if not self.can_call or not samples.all or self._slices.left < 1:
            return False
        with suppress(InputError, Unsupported, OverBudget):
            statement = self._source.edited(edit.changes)
            free = {*Reading(statement).context.values, *samples.sampler.solved}
            is_inhabited = False
            self._slices.spend(1)
            for sample in (samples.inside or samples.all)[:3]:
                self._functions.used += 3 * self._work
                fixed = {name: value for name, value in rationals(sample.values).items() if name not in free}
                reading = Reading(statement, fixed=fixed)
                if statement.mode == "find":
                    return isinstance(decide(reading.decisive.lower, _SLICE), dict)
                if isinstance(decide(reading.decisive.lower, _SLICE), dict):
                    return False
                is_inhabited = is_inhabited or isinstance(decide(reading.domain.upper, _SLICE), dict)
            return is_inhabited
        return False

    def is_repeat(self, edit: Edit) -> bool:
        """Whether an earlier edit gave each side of each comparison the same values, and so said the same."""
        path, samples = self._source.above(edit.changes), self._samples.inside[:2]
        if not samples or not all(self._sites.is_number(part) for part in edit.changes):
            return False
        values = []
        for sample in samples:
            new = sample.edited(edit.changes, path)
            sides = [(side, new[side]) for part in self._comparisons for side in part.args if side in new]
            if not sides or not all(entries(value) for _, value in sides):
                return False
            values += [
                (side, "0" if is_zero(x) else f"{float(x):.9e}") for side, value in sides for x in entries(value)
            ]
        return not self._is_new(tuple(values))

    def _is_new(self, key: object) -> bool:
        is_new = key not in self._seen
        self._seen.add(key)
        return is_new

    def certified(self, edit: Edit) -> Corrected | None:
        """The table to paste, if the kernel proves the claim as the file would then give it."""
        with suppress(InputError, Unsupported, BadEvidence, Unsettled, OverBudget, kernel.Rejected):
            corrected = self._source.corrected(edit.changes)
            statement = self._source.restated(corrected)
            if self._is_new(meaning(statement)) and not is_trivial(self._source.statement, statement):
                self._proofs.spend(1)
                return corrected if self._is_proved(statement) else None
        return None

    def _is_proved(self, statement: Statement) -> bool:
        # The search sets no limit on an exact formula, so that is tried within one first.
        reading = Reading(statement)
        decisive = reading.decisive
        answer = decide(decisive.upper, self._effort.proof) if decisive.is_exact or not self._effort.evidence else None
        if statement.mode == "show" and isinstance(answer, dict):
            if decisive.is_exact:
                self._samples.learn(answer)
            return False
        if statement.mode == "find" and isinstance(answer, list):
            return False
        if not self._effort.evidence and not (
            reading.domain.is_exact and (decisive.is_exact or statement.mode == "show")
        ):
            return False
        decide(reading.domain.upper, self._effort.proof)
        verdict = kernel.check(statement, kernel.read_certificate(kernel.write_certificate(certify(statement))))
        if verdict.kind == "refuted" and verdict.values is not None:
            self._samples.learn(verdict.values)
        return verdict.kind == "proved"
