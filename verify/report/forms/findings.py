"""A short list of all findings, in Markdown. It holds no time and no path, so it can be kept under version control."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from verify.language import unparse
from verify.report.contradictions import Contradiction
from verify.report.dossier import FINDINGS, GROUPS, SEVERITIES, grouped, redefined
from verify.report.results import Audit, Result
from verify.report.typeset.markdown import code, escaped
from verify.report.wording import correction

_LONGEST, _DIGITS = 240, 24
_OPENING = (
    "`verify report --findings` writes this page from the certificates; do not edit it. Statements are as printed in "
    "the text audited, and a slip may be that text's or the transcription's. `verify explain ID` gives the model, the "
    "abbreviations and each step."
)


def findings(audit: Audit, conflicts: Sequence[Contradiction]) -> str:
    blocks = ["# Findings", _OPENING, SEVERITIES, "\n".join(_table(audit))]
    if conflicts:
        blocks.append("## Where papers contradict each other")
    for conflict in conflicts:
        blocks += [f"### {escaped(conflict.title)}", escaped(f"{conflict.note} {conflict.ruling}")]
        blocks.append("\n".join(map(_side, (*conflict.ours, *conflict.theirs))))
    for paper, results in audit.papers().items():
        blocks += [f"## {escaped(paper)}", escaped(results[0].claim.citation)]
        for group, members in grouped(results, (*FINDINGS, "unknown")).items():
            blocks += [f"### {GROUPS[group]}", "\n".join(line for result in members for line in _entry(result))]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _table(audit: Audit) -> Iterator[str]:
    groups = list(grouped(audit.results))
    yield f"| paper | claims | {' | '.join(GROUPS[group].lower() for group in groups)} |"
    yield "| --- |" + " ---: |" * (len(groups) + 1)
    for paper, results in [*audit.papers().items(), ("all", list(audit.results))]:
        own = grouped(results)
        yield f"| {escaped(paper)} | {len(results)} | {' | '.join(str(len(own.get(g, ()))) for g in groups)} |"


def _formula(text: str) -> str:
    return code(text if len(text) <= _LONGEST else f"{text[:_LONGEST]} ...")


def _side(result: Result) -> str:
    claim = result.claim
    says = f", {_formula(unparse(claim.statement.conclusion))}" if claim.statement else ""
    return f"- {_named(claim.id, claim.source)}{says}: **{result.outcome.verdict}**"


def _named(name: str, source: str) -> str:
    return f"**{escaped(name)}**" + (f" ({escaped(source)})" if source else "")


def _coordinate(name: str, value: object) -> str:
    if isinstance(value, Mapping):
        return f"{name} ~ {value['decimal']}"
    return f"{name} = {value}" if len(str(value)) <= _DIGITS else f"{name} = {str(value)[:_DIGITS]}..."


def _entry(result: Result) -> Iterator[str]:
    claim, outcome = result.claim, result.outcome
    words = " ".join(filter(None, [claim.title and f"{claim.title.rstrip('.')}.", claim.note, claim.unreadable]))
    yield f"- {_named(claim.id, claim.source)}. {escaped(words)}".rstrip()
    if claim.statement:
        yield f"  - Printed: {_formula(unparse(claim.statement.conclusion))}"
    if outcome.witness:
        yield f"  - Fails at {code(', '.join(_coordinate(*pair) for pair in outcome.witness.items()))}"
    if claim.corrected and result.corrected:
        changes = [(f"let {let.text} =", unparse(let.args[0])) for let in redefined(claim.statement, claim.corrected)]
        before = [unparse(node) for node in claim.statement.assumptions] if claim.statement else []
        for key, text in correction(claim).items():
            if key == "assume":
                kept = [own for node in claim.corrected.assumptions if (own := unparse(node)) not in before]
                changes.append((key, "; ".join(kept) or text))
            elif not (changes and claim.statement and text == unparse(claim.statement.conclusion)):
                changes.append((key, text))
        written = "; ".join(_formula(f"{key} {text}") for key, text in changes)
        yield f"  - Corrected, {result.corrected.verdict}: {written}"
