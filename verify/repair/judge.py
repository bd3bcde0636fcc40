"""Accepts an edit that says something new, and whose certificate the kernel accepts."""

from __future__ import annotations

from contextlib import suppress

from verify import kernel
from verify.dynamics import BadEvidence, Reading, Unsupported
from verify.language import InputError, Node, Statement, meaning
from verify.repair.balls import entries, rounded_off
from verify.repair.effort import Effort
from verify.repair.evaluation import Sample
from verify.repair.sampling import Samples
from verify.repair.sites import Edit
from verify.repair.source import Corrected, Source
from verify.repair.trees import RELATIONS
from verify.repair.triviality import is_trivial
from verify.search import Unsettled, certify, decide
from verify.search.budget import Budget, OverBudget

# A search for evidence counts for this many further attempts.
_EVIDENCE = 2


class Judge:
    def __init__(self, source: Source, samples: Samples, effort: Effort) -> None:
        self._source, self._samples, self._effort = source, samples, effort
        self.attempts = Budget(effort.attempts)
        self._tried: set[str] = set()
        self._accepted: list[Edit] = []
        self._comparisons = [part for part in source.nodes if part.op in (*RELATIONS, "~")]

    def _is_repeat(self, edit: Edit) -> bool:
        """Whether an accepted edit keeps as much of the domain, or gives each compared term the same values."""
        if edit.kind == "missing hypothesis":
            return any(other.kind == edit.kind and self._kept(edit) <= self._kept(other) for other in self._accepted)
        values = self._sides(edit) if self._accepted else None
        return values is not None and any(values == self._sides(other) for other in self._accepted)

    def _kept(self, edit: Edit) -> set[Sample]:
        return {sample for sample in self._samples.inside if sample[edit.changes[self._source.own]] is True}

    def _sides(self, edit: Edit) -> list[tuple[Node, str]] | None:
        path, values = self._source.above(edit.changes), []
        for sample in self._samples.all[:6]:
            new = sample.edited(edit.changes, path)
            sides = [(side, new[side]) for part in self._comparisons for side in part.args if side in new]
            if not sides or not all(entries(value) for _, value in sides):
                return None
            values += [(side, rounded_off(number)) for side, value in sides for number in entries(value)]
        return values or None

    def certified(self, edit: Edit) -> Corrected | None:
        """The table to paste, if the kernel proves the claim as the file would then give it."""
        with suppress(InputError, Unsupported, BadEvidence, Unsettled, OverBudget, kernel.Rejected):
            if self._is_circular(edit) or self._is_repeat(edit):
                return None
            corrected = self._source.corrected(edit.changes)
            statement = self._source.restated(corrected)
            if (key := meaning(statement)) not in self._tried and not is_trivial(self._source.statement, statement):
                self._tried.add(key)
                self.attempts.used += 1
                if self._is_proved(statement):
                    self._accepted.append(edit)
                    return corrected
        return None

    def _is_circular(self, edit: Edit) -> bool:
        """Whether it puts a `let` into its own definition."""
        source = self._source
        for old, new in edit.changes.items():
            above = {source.lets[part] for part in source.above([old]) if part in source.lets}
            if above and any(part.op == "let" and part.text in above for part in source.typed(new).walk()):
                return True
        return False

    def _is_proved(self, statement: Statement) -> bool:
        # The search sets no limit on an exact formula, so that is tried within one first.
        reading = Reading(statement)
        decisive = reading.decisive
        self.attempts.used += _EVIDENCE * (not decisive.is_exact)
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
