"""An explanation for a terminal, and as JSON."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from verify.language import unparse
from verify.report.console import Line
from verify.report.dossier import account, beside, surprises
from verify.report.explain.statement import understood
from verify.report.json_form import as_json
from verify.report.results import Audit, Result
from verify.report.typeset.prose import Section, Step, as_lines, say, sentence


def _sections(result: Result) -> Iterator[Section]:
    claim, outcome = result.claim, result.outcome
    if claim.statement:
        yield understood(claim.statement)
    yield from account(outcome)
    if outcome.reason:
        tried = [say(f"The fuzzer tried {outcome.sampling}.")] if outcome.sampling else []
        yield Section("Why there is no verdict", (say(outcome.reason), *tried))
    if claim.corrected and result.corrected:
        remarks = map(say, filter(None, [claim.corrected_note, result.corrected.reason]))
        _, corrected = beside(claim.statement, claim.corrected)
        yield Section(f"Corrected statement ({result.corrected.verdict})", (*corrected, *remarks))
        for section in account(result.corrected):
            yield Section(f"Corrected statement: {section.title.lower()}", section.steps, section.numbered)


def explanation_lines(result: Result) -> Iterator[Line]:
    claim, outcome = result.claim, result.outcome
    yield Line(f"{outcome.verdict.upper()}  {claim.id}", "good" if outcome.verdict == "proved" else "finding")
    stored = outcome.certificate or ("" if outcome.reason else "found now, and not stored")
    facts = [("title", claim.title), ("source", claim.source), ("severity", claim.severity), ("note", claim.note)]
    facts += [("file", f"{claim.place.file}:{claim.place.line}"), ("certificate", str(stored))]
    facts += [("unexpected", surprise) for surprise in surprises(result)]
    yield from (Line(f"  {label:<13}{text}") for label, text in facts if text)
    yield Line()
    for section in _sections(result):
        yield from as_lines(section)


def explanation_json(audit: Audit) -> dict[str, Any]:
    data: dict[str, Any] = as_json(audit)
    for claim, result in zip(data["claims"], audit.results, strict=True):
        claim["explanation"] = [{"title": s.title, "steps": list(map(_step, s.steps))} for s in _sections(result)]
    return data


def _step(step: Step) -> dict[str, object]:
    return {
        "text": sentence(step),
        "formulas": list(map(unparse, step.displays)),
        "steps": list(map(_step, step.reasons)),
    }
