"""What the API's calls give back."""

from __future__ import annotations

import os
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path

from verify.analysis.findings import Study
from verify.analysis.wording import study_lines
from verify.api.display import badge, formula, rows, study_html
from verify.cli.modelling import create
from verify.language import Node, unparse
from verify.report import results
from verify.report.console import plain
from verify.report.typeset.mathml import escaped
from verify.report.wording import point


class Result:
    """What became of one statement. It is true just when the verdict is `proved`."""

    def __init__(self, found: results.Result, certificate: str | None, named: bool) -> None:
        claim, outcome = found.claim, found.outcome
        self._statement = claim.statement
        self._witness = outcome.witness
        self._prose = [("title", claim.title), ("source", claim.source)]
        self._details = outcome.details
        self._edits = [line for repair in outcome.repairs or () for line in repair.shown]
        self.id: str = claim.id if named else ""
        self.verdict: str = outcome.verdict
        self.reason: str = outcome.reason
        self.certificate: str | None = certificate
        self.corrected: str | None = found.corrected.verdict if found.corrected else None
        self.repairs: list[Mapping[str, object]] = [repair.corrected for repair in outcome.repairs or ()]

    @property
    def witness(self) -> dict[str, Fraction | Mapping[str, object]] | None:
        """The counterexample, or the point that `find` found. An irrational value is described as in the JSON."""
        if self._witness is None:
            return None
        return {n: v if isinstance(v, Mapping) else Fraction(str(v)) for n, v in self._witness.items()}

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def _fields(self) -> list[tuple[str, str | Node]]:
        statement = self._statement
        stated = (
            [*(("assume", node) for node in statement.assumptions), (statement.mode, statement.conclusion)]
            if statement
            else []
        )
        fields: list[tuple[str, str | Node]] = [*self._prose, *stated, ("witness", point(self._witness or {}))]
        fields += [("", line) for line in self._details]
        fields += [("" if index else "repair", line) for index, line in enumerate(self._edits)]
        fields += [("reason", self.reason), ("corrected", self.corrected or "")]
        return [(label, value) for label, value in fields if value]

    def __repr__(self) -> str:
        lines = [f"    {label:<11}{v if isinstance(v, str) else unparse(v)}" for label, v in self._fields()]
        return "\n".join(map(plain, [f"{self.verdict}  {self.id}".rstrip(), *lines]))

    def _repr_html_(self) -> str:
        def shown(value: str | Node) -> str:
            return (
                formula(value)
                if isinstance(value, Node)
                else f'<code style="white-space:pre-wrap">{escaped(value)}</code>'
            )

        table = rows((label, shown(value)) for label, value in self._fields())
        return f"<div>{badge(self.verdict)} {escaped(self.id)}{table}</div>"


class Analysis:
    """A model's equilibria, their types and their bifurcations. Every line not in `unsettled` is proved."""

    def __init__(self, study: Study) -> None:
        self._study = study

    @property
    def equilibria(self) -> dict[str, str]:
        """Each equilibrium's formula by its name, fit for the `let` of `prove`."""
        names = (found.id.partition(":")[0].capitalize() for found in self._study.findings if found.certificate)
        return {name: self._study.system.lets[name] for name in names if name in self._study.system.lets}

    @property
    def conditions(self) -> dict[str, str]:
        """By the id of its claim, such as `e1:sink`: the condition that a line gives, perhaps `true` or `false`."""
        proved = (found for _, found in self._study.lines() if found.certificate)
        pairs = zip(self._study.claims(), proved, strict=True)
        return {str(claim["id"]): found.condition for claim, found in pairs if found.condition}

    @property
    def unsettled(self) -> list[str]:
        """What was asked and not answered, with the reason."""
        return [f"{found.id}: {found.reason}" for found in self._study.unsettled]

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes the proved lines to a new claim file. Raises FileExistsError rather than replace one."""
        if os.path.lexists(path):
            raise FileExistsError(f"{path} exists already, and is left as it is")
        create(Path(path), self._study.system.file(self._study.claims()))

    def __repr__(self) -> str:
        return "\n".join(plain(line.text) for line in study_lines(self._study))

    def _repr_html_(self) -> str:
        return study_html(self._study)
