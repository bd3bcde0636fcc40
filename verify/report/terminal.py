"""An audit for a reader at a terminal: the findings, then what was unexpected, then a table."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum

from verify.language import unparse
from verify.report.console import Line, plain
from verify.report.results import Audit, Outcome, Result, tally
from verify.report.wording import correction, counted, point

_FORMULA_WIDTH = 300
_ORPHANS_LISTED = 10


class Detail(IntEnum):
    QUIET = 0
    NORMAL = 1
    VERBOSE = 2


def render(audit: Audit, detail: Detail = Detail.NORMAL) -> Iterator[Line]:
    unexpected = [result for result in audit.results if not result.as_expected]
    if detail > Detail.QUIET:
        yield from _expected([result for result in audit.results if result.as_expected], detail)
    if unexpected:
        yield Line(f"==== Not as expected: {counted(len(unexpected), 'claim')} ====", "bad")
        yield Line()
        for result in unexpected:
            yield from _account(result, detail)
    if detail > Detail.QUIET:
        yield from _orphans(audit, detail)
        yield from _table(audit)
    if detail > Detail.QUIET or unexpected:
        yield _conclusion(audit, len(unexpected))


def _expected(results: list[Result], detail: Detail) -> Iterator[Line]:
    listed = [result for result in results if result.sampled_only or detail == Detail.VERBOSE]
    for result in listed:
        yield _brief(result.claim.id, result.outcome, result.sampled_only)
        if result.corrected:
            yield _brief(f"{result.claim.id} (corrected)", result.corrected, result.sampled_only)
    if listed:
        yield Line()
    for result in results:
        verdict = result.outcome.verdict
        if verdict == "refuted" or (verdict != "proved" and not result.sampled_only):
            yield from _account(result, detail)


def _brief(name: str, outcome: Outcome, sampled_only: bool) -> Line:
    remarks = [f"{outcome.seconds:.2f} s"]
    if outcome.reused:
        remarks.append("stored certificate")
    if outcome.sampling:
        remarks.append(str(outcome.sampling))
    if outcome.witness and outcome.verdict == "proved":
        remarks.append(f"witness {point(outcome.witness)}")
    verdict = outcome.verdict
    if sampled_only and verdict == "unknown":
        verdict = "sampled" if outcome.sampling else "not sampled"
        remarks += filter(None, [outcome.reason])
    return Line(f"{verdict:<12}{name}: {'; '.join(remarks)}")


def _account(result: Result, detail: Detail) -> Iterator[Line]:
    """All that a reader needs to find a claim in the paper and to see what became of it."""
    claim, outcome = result.claim, result.outcome
    heading = f"{outcome.verdict.upper()}  {claim.id}"
    if claim.severity and outcome.verdict == claim.expect:
        heading += f"  [{claim.severity}]"
    if not result.verdict_as_expected:
        heading += f"  (expected {claim.expect})"
    if result.corrected and not result.correction_as_expected:
        heading += f"  (the corrected statement is {result.corrected.verdict}, expected proved)"
    yield Line(heading, "finding" if result.as_expected else "bad")

    fields = [("title", claim.title), ("source", claim.source), ("file", f"{claim.place.file}:{claim.place.line}")]
    if claim.statement:
        fields.append((claim.statement.mode, _shortened(unparse(claim.statement.conclusion), detail)))
    fields += [*_evidence(outcome), ("note", claim.note)]
    if result.corrected:
        sampled = result.sampled_only and result.corrected.verdict == "unknown"
        fields.append(("corrected", "not refuted by sampling" if sampled else result.corrected.verdict))
        fields += [(f"  {key}", _shortened(text, detail)) for key, text in correction(claim).items()]
        if not result.correction_as_expected:
            fields += [(f"  {label}", text) for label, text in _evidence(result.corrected)]
    for label, text in fields:
        if text:
            yield Line(f"    {label:<11}{text.strip()}")
    yield Line()


def _evidence(outcome: Outcome) -> Iterator[tuple[str, str]]:
    yield "witness", point(outcome.witness or {})
    for line in outcome.details:
        yield "", line
    for repair in outcome.repairs or ():
        yield "repair", f"{repair.kind} (proved)"
        yield from (("", line) for line in repair.shown)
    yield "repair", outcome.repair_note
    yield "reason", outcome.reason
    if outcome.verdict == "unknown" and outcome.sampling:
        yield "fuzzer", str(outcome.sampling)


def _shortened(formula: str, detail: Detail) -> str:
    if detail == Detail.VERBOSE or len(formula) <= _FORMULA_WIDTH:
        return formula
    return f"{formula[:_FORMULA_WIDTH]} ... (--verbose shows all)"


def _orphans(audit: Audit, detail: Detail) -> Iterator[Line]:
    if not audit.orphans:
        return
    yield Line(f"note: no claim uses {counted(len(audit.orphans), 'orphaned certificate')}:")
    listed = audit.orphans if detail == Detail.VERBOSE else audit.orphans[:_ORPHANS_LISTED]
    for path in listed:
        yield Line(f"    {path}")
    if len(listed) < len(audit.orphans):
        yield Line("    ... (--verbose shows all)")
    yield Line()


def _table(audit: Audit) -> Iterator[Line]:
    groups = list(audit.papers().items())
    if len(groups) > 1:
        groups.append(("total", list(audit.results)))
    rows = [["paper", *_columns([], audit)]]
    rows += [[plain(paper), *_columns(results, audit).values()] for paper, results in groups]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for number, (name, *cells) in enumerate(rows):
        figures = (cell.rjust(width) for cell, width in zip(cells, widths[1:], strict=True))
        yield Line("  ".join([name.ljust(widths[0]), *figures]), "" if number else "heading")
    yield Line()


def _columns(results: list[Result], audit: Audit) -> dict[str, str]:
    counts = tally(results)
    if any(result.sampled_only for result in audit.results):
        del counts["vacuous"]
        counts["points"] = sum(o.sampling.admissible for result in results for o in result.outcomes if o.sampling)
    seconds = sum(result.seconds for result in results)
    return {**{name: str(count) for name, count in counts.items()}, "seconds": f"{seconds:.1f}"}


def _conclusion(audit: Audit, unexpected: int) -> Line:
    claims = counted(len(audit.results), "claim")
    cost = f"{audit.seconds:.1f} s"
    if audit.peak_memory:
        cost += f", at most {max(audit.peak_memory) / 2**20:.0f} MB in a worker"
    if unexpected:
        return Line(f"FAILED: {unexpected} of {claims} not as expected ({cost})", "bad")
    if any(result.sampled_only for result in audit.results):
        return Line(f"OK: {claims} sampled, no point contradicts an expectation ({cost})", "good")
    return Line(f"OK: {claims} as expected ({cost})", "good")
