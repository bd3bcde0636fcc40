"""The repairs of an audit, for a reader at a terminal."""

from __future__ import annotations

from collections.abc import Iterator

from verify.report.console import Line
from verify.report.results import Audit, Result
from verify.report.terminal import Detail
from verify.report.wording import counted, point


def render_repairs(audit: Audit, detail: Detail) -> Iterator[Line]:
    refuted = [result for result in audit.results if result.outcome.verdict == "refuted"]
    for result in refuted:
        if detail > Detail.QUIET or not result.outcome.repairs:
            yield from _account(result, detail)
    if detail == Detail.QUIET:
        return
    for result in audit.results:
        if result.outcome.verdict == "unknown":
            yield Line(f"note: {result.claim.id} is not settled, so no repair was sought: {result.outcome.reason}")
    repaired = sum(bool(result.outcome.repairs) for result in refuted)
    claims = counted(len(audit.results), "claim")
    yield Line(f"{claims}, {len(refuted)} refuted, {repaired} repaired ({audit.seconds:.1f} s)", "heading")


def _account(result: Result, detail: Detail) -> Iterator[Line]:
    claim, outcome = result.claim, result.outcome
    yield Line(f"REFUTED  {claim.id}", "finding")
    fields = [("source", claim.source), ("file", f"{claim.place.file}:{claim.place.line}")]
    fields.append(("witness", point(outcome.witness or {})))
    for rank, repair in enumerate(outcome.repairs or (), 1):
        fields += [(f"repair {rank}", f"{repair.kind} (proved)"), *(("", line) for line in repair.shown)]
        if rank == 1 or detail == Detail.VERBOSE:
            fields.append(("", repair.pasted))
    fields.append(("repairs", outcome.repair_note))
    yield from (Line(f"    {label:<11}{text}") for label, text in fields if text)
    yield Line()
