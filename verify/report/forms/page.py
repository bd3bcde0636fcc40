"""The HTML report: one file that needs no network, and no script except to filter."""

from __future__ import annotations

import base64
import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from pathlib import Path
from urllib.parse import quote

from verify.language import Node, unparse
from verify.report.contradictions import Contradiction
from verify.report.dossier import FINDINGS, GROUPS, SEVERITIES, Explained, account, beside, group_of, grouped, surprises
from verify.report.explain.statement import setting
from verify.report.pictures.canvas import Picture
from verify.report.results import Audit, Outcome, Result
from verify.report.typeset.mathml import escaped, mathml
from verify.report.typeset.prose import Section, Step, sentence
from verify.report.wording import counted

_GIST = 2


class _Shared:
    """Models and abbreviations recur in hundreds of claims. Each is typeset once, and the script copies it."""

    def __init__(self) -> None:
        self._formulas: dict[str, tuple[int, Node]] = {}

    def refer(self, step: Step) -> str:
        numbers = (self._formulas.setdefault(unparse(d), (len(self._formulas), d))[0] for d in step.displays)
        links = " ".join(f'<a href="#d{number}">({number})</a>' for number in numbers)
        return f'<div class="shared">{escaped(sentence(step))} {links}</div>'

    def appendix(self) -> str:
        rows = (f'<li id="d{k}"><div class="display">{mathml(d, True)}</div></li>' for k, d in self._formulas.values())
        return f'<details><summary>All models and abbreviations</summary><ol start="0">{"".join(rows)}</ol></details>'


def page(audit: Audit, conflicts: Sequence[Contradiction], title: str, folder: Path) -> str:
    """`folder` is where the page will lie, since it links to certificates by relative paths."""
    style, script = (files(__package__).joinpath(name).read_text("utf-8") for name in ("page.css", "page.js"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    groups, shared = grouped(audit.results), _Shared()
    pieces = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        f"<title>{escaped(title)}</title><style>{style}</style></head><body>",
        f"<header><h1>{escaped(title)}</h1>",
        *_summary(audit, groups),
        *_contradictions(conflicts),
        "</header>",
        *_filter(audit, groups),
        "<main>",
    ]
    for group, results in groups.items():
        pieces.append(f'<section data-group="{group}"><h2 id="{group}">{GROUPS[group]}</h2>')
        pieces += [*("".join(_card(result, folder, shared)) for result in results), "</section>"]
    return "\n".join([*pieces, f"</main>{shared.appendix()}<script>{script}</script></body></html>\n"])


def _summary(audit: Audit, groups: dict[str, list[Result]]) -> Iterator[str]:
    unexpected = sum(not result.as_expected for result in audit.results)
    yield f"<p>{counted(len(audit.results), 'claim')}, checked against their certificates. {SEVERITIES}</p>"
    if unexpected:
        yield f'<p class="surprise">{counted(unexpected, "claim")} did not come out as the claim files expect.</p>'
    heads = "".join(f'<th><a href="#{group}">{GROUPS[group].partition(",")[0]}</a></th>' for group in groups)
    yield f'<div class="wide"><table><tr><th>Paper</th>{heads}</tr>'
    for paper, results in audit.papers().items():
        own = grouped(results)
        cells = "".join(f"<td>{len(own.get(group, ()))}</td>" for group in groups)
        yield f"<tr><td><b>{escaped(paper)}</b> <small>{escaped(results[0].claim.citation)}</small></td>{cells}</tr>"
    yield "</table></div>"


def _contradictions(conflicts: Sequence[Contradiction]) -> Iterator[str]:
    if conflicts:
        yield f"<details><summary>Where papers contradict each other ({len(conflicts)})</summary><ul>"
        for conflict in conflicts:
            ours, theirs = (", ".join(map(_link, side)) for side in (conflict.ours, conflict.theirs))
            yield f"<li><b>{escaped(conflict.title)}</b><br>{escaped(conflict.note)} {escaped(conflict.ruling)}"
            yield f"<br>{ours} against {theirs}</li>"
        yield "</ul></details>"


def _anchor(result: Result) -> str:
    return "claim-" + quote(result.claim.id, safe=":", errors="replace").replace("%2F", "~").replace("%", "_")


def _link(result: Result) -> str:
    return f'<a href="#{_anchor(result)}">{escaped(result.claim.id)}</a> ({result.outcome.verdict})'


def _filter(audit: Audit, groups: dict[str, list[Result]]) -> Iterator[str]:
    hint = "Filter by id, title, source or note"
    yield f'<nav hidden><input id="words" type="search" placeholder="{hint}" aria-label="{hint}">'
    papers = "".join(f"<option>{escaped(paper)}</option>" for paper in audit.papers())
    yield f'<select id="paper" aria-label="Paper"><option value="">All papers</option>{papers}</select>'
    for group in groups:
        yield f'<label><input type="checkbox" value="{group}" checked> {GROUPS[group].partition(",")[0]}</label>'
    yield '<label><input id="unexpected" type="checkbox"> Only unexpected</label><output id="shown"></output></nav>'


def _card(result: Result, folder: Path, shared: _Shared) -> Iterator[str]:
    claim, outcome, group = result.claim, result.outcome, group_of(result)
    flag = "" if result.as_expected else " data-unexpected"
    yield f'<article id="{_anchor(result)}" class="{group}" data-paper="{escaped(claim.paper)}"{flag}>'
    yield f'<h3 class="words"><span class="badge">{group}</span> {escaped(claim.title or claim.name)}</h3>'
    facts = [f'<a href="#{_anchor(result)}">{escaped(claim.id)}</a>', escaped(claim.source)]
    links = [_certificate(outcome, "certificate", folder), _certificate(result.corrected, "of the correction", folder)]
    yield f'<p class="facts"><span class="words">{" · ".join(filter(None, facts))}</span>{"".join(links)}</p>'
    yield from (f'<p class="surprise">Unexpected: {escaped(surprise)}</p>' for surprise in surprises(result))
    reason = outcome.reason if result.verdict_as_expected else ""
    yield from (f'<p class="words">{escaped(text)}</p>' for text in (claim.note, reason) if text)

    printed, corrected = beside(claim.statement, claim.corrected)
    if result.corrected:
        remark = f"<p>{escaped(claim.corrected_note)}</p>" if claim.corrected_note else ""
        yield f'<div class="beside"><div><h4>As printed: {outcome.verdict}</h4>{_paragraphs(printed)}</div>'
        yield f'<div class="{result.corrected.verdict}"><h4>Corrected: {result.corrected.verdict}</h4>'
        yield f"{_paragraphs(corrected, printed)}{remark}</div></div>"
    elif group in FINDINGS:
        yield _paragraphs(printed)
    elif claim.statement:
        yield f'<div class="display">{mathml(claim.statement.conclusion, True)}</div>'

    sections = account(outcome)
    if outcome.witness and sections:
        label = "Counterexample" if outcome.verdict == "refuted" else "Witness"
        steps = sections[0].steps
        gist = [steps[0], *steps[-1].reasons[:_GIST]] if sections[0].numbered and steps[1:] else steps
        yield f'<div class="witness"><h4>{label}</h4>{_steps(gist, "ul")}</div>'
    if isinstance(outcome, Explained) and outcome.pictures:
        yield f'<div class="pictures">{"".join(map(_figure, outcome.pictures))}</div>'
    if statements := list(filter(None, (claim.statement, claim.corrected))):
        is_brief = group not in FINDINGS and not result.corrected
        context = "".join(map(shared.refer, setting(*statements))) + _paragraphs(printed if is_brief else ())
        if context:
            label = "The whole statement" if is_brief else "Model and abbreviations"
            yield f"<details><summary>{label}</summary>{context}</details>"
    for label, own in (("Step by step", sections), ("The correction, step by step", _retold(result.corrected))):
        if own:
            yield f"<details><summary>{label}</summary>{''.join(map(_section, own))}</details>"
    yield "</article>"


def _retold(outcome: Outcome | None) -> list[Section]:
    return account(outcome) if outcome else []


def _certificate(outcome: Outcome | None, label: str, folder: Path) -> str:
    if not outcome or not outcome.certificate:
        return ""
    try:
        address = "./" + quote(os.fsencode(Path(os.path.relpath(outcome.certificate, folder)).as_posix()))
    except ValueError:  # on another drive
        address = outcome.certificate.resolve().as_uri()
    return f' · <a class="certificate" href="{address}">{label}</a>'


def _figure(picture: Picture) -> str:
    key = " ".join(f'<span><i class="{kind}"></i>{escaped(words)}</span>' for kind, words in picture.key)
    caption = f"<b>Illustration, not part of the proof.</b> {escaped(picture.caption)}<br>{key}"
    return f"<figure>{picture.svg}<figcaption>{caption}</figcaption></figure>"


def _section(section: Section) -> str:
    return f"<h4>{section.title}</h4>{_steps(section.steps, 'ol' if section.numbered else 'ul')}"


def _steps(steps: Sequence[Step], tag: str) -> str:
    items = "".join(f"<li>{_step(step)}{_steps(step.reasons, 'ul')}</li>" for step in steps)
    return f"<{tag}>{items}</{tag}>" if items else ""


def _paragraphs(steps: Iterable[Step], former: Sequence[Step] = ()) -> str:
    """Formulas that `former` lacks are marked as changed."""
    known = {mathml(display, True) for step in former for display in step.displays}
    return "".join(f"<div>{_step(step, known)}</div>" for step in steps)


def _step(step: Step, known: set[str] | None = None) -> str:
    words = "".join(escaped(part) if isinstance(part, str) else mathml(part) for part in step.parts)
    displays = (mathml(display, True) for display in step.displays)
    return words + "".join(
        f'<div class="display{" changed" if known and text not in known else ""}">{text}</div>' for text in displays
    )
