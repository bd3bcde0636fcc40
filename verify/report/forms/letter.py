"""The findings as numbered remarks for a referee's letter, in Markdown or LaTeX."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from verify.report.dossier import FINDINGS, GROUPS, SEVERITIES, account, beside, grouped
from verify.report.explain.statement import abbreviations, definition, equations
from verify.report.results import Audit, Result
from verify.report.typeset import markdown, tex
from verify.report.typeset.prose import Step, say
from verify.report.wording import counted

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage{amsmath}
\usepackage[margin=25mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\raggedright
\newcommand{\shown}[1]{\par{\advance\leftskip 2em\lineskip 4pt\lineskiplimit 4pt$\displaystyle #1$\par}}
\begin{document}"""


def _overview(results: Sequence[Result]) -> str:
    groups = grouped(results)
    proved, unsettled = (len(groups.get(group, ())) for group in ("proved", "unknown"))
    rest = f", {unsettled} not settled" if unsettled else ""
    remarks = len(results) - proved - unsettled
    checked = counted(len(results), "statement")
    return f"{checked} checked: {proved} proved{rest}, {remarks} remarked on below. {SEVERITIES}"


def _heading(result: Result) -> str:
    claim = result.claim
    return (
        ": ".join(filter(None, [claim.source, claim.title])) + f" [{claim.name}]"
        if claim.source or claim.title
        else claim.name
    )


def _remark(result: Result, told: set[str]) -> Iterator[Step]:
    """A model or an abbreviation is written out where it is first needed, and again if its meaning changes."""
    claim, outcome = result.claim, result.outcome
    yield from map(say, filter(None, [claim.note, outcome.reason]))
    printed, corrected = beside(claim.statement, claim.corrected)
    statements = list(filter(None, (claim.statement, claim.corrected)))
    model = equations(statements[0].model) if statements and statements[0].model else []
    lets = abbreviations([node for each in statements for node in (*each.assumptions, each.conclusion)] + model)
    new = []
    for label, nodes in [("", model), *((let.text, [definition(let)]) for let in lets)]:
        if (key := f"{label}={''.join(map(tex.tex, nodes))}") not in told:
            told -= {other for other in told if other.startswith(f"{label}=")}
            told.add(key)
            new += nodes
    if new:
        yield say("Here and below,").showing(new)
    if printed:
        yield say("As printed: ", *printed[0].parts).showing(printed[0].displays)
        yield from printed[1:]
    sections = account(outcome)
    if outcome.witness is not None and sections:
        steps = sections[0].steps
        yield say("This is false. ", *steps[0].parts).because(steps[0].reasons)
        yield from steps[-1:] if sections[0].numbered and steps[1:] else steps[1:]
    elif outcome.verdict in ("refuted", "vacuous"):
        yield say("No point meets the assumptions." if outcome.verdict == "vacuous" else "There is no such point.")
    if result.corrected and corrected:
        state = "proved" if result.corrected.verdict == "proved" else "not established"
        yield say(f"A correction, {state}: ", *corrected[0].parts).showing(corrected[0].displays)
        yield from (*corrected[1:], *map(say, filter(None, [claim.corrected_note])))


def _flattened(steps: Iterable[Step]) -> Iterator[Step]:
    for step in steps:
        yield step
        yield from _flattened(step.reasons)


def _letter(
    audit: Audit, title: str, heading: Callable[[int, str], str], paragraph: Callable[[Step], str]
) -> Iterator[str]:
    yield heading(0, title)
    for paper, results in audit.papers().items():
        yield heading(1, paper)
        yield from (paragraph(say(text)) for text in (results[0].claim.citation, _overview(results)) if text)
        number, told = 0, set[str]()
        for group, members in grouped(results, FINDINGS).items():
            yield heading(2, GROUPS[group])
            for result in members:
                number += 1
                yield heading(3, f"({number}) {_heading(result)}")
                yield from map(paragraph, _flattened(_remark(result, told)))


def markdown_letter(audit: Audit, title: str) -> str:
    def paragraph(step: Step) -> str:
        pieces = (
            _spaced(part) if isinstance(part, str) else f"${_for_markdown(tex.tex(part))}$" for part in step.parts
        )
        return "\n\n".join(["".join(pieces), *(f"$$\n{_for_markdown(tex.tex(d))}\n$$" for d in step.displays)])

    return (
        "\n\n".join(_letter(audit, title, lambda n, text: f"{'#' * (n + 1)} {markdown.escaped(text)}", paragraph))
        + "\n"
    )


def _spaced(text: str) -> str:
    return " " * text.startswith(" ") + markdown.escaped(text) + " " * (text.endswith(" ") and text != " ")


def _for_markdown(formula: str) -> str:
    """Some renderers read Markdown's escapes and tags before they read the mathematics."""
    for old, new in ((r"\allowbreak ", ""), (r"\,", " "), (" < ", r" \lt "), (" > ", r" \gt ")):
        formula = formula.replace(old, new)
    return formula


def latex_letter(audit: Audit, title: str) -> str:
    def heading(level: int, text: str) -> str:
        command = ("section*", "section*", "subsection*", "subsubsection*")[level]
        return f"\\{command}{{{tex.escaped(text)}}}"

    def paragraph(step: Step) -> str:
        words = "".join(tex.escaped(part) if isinstance(part, str) else f"\\({tex.tex(part)}\\)" for part in step.parts)
        return "\n".join([words, *(f"\\shown{{{tex.tex(display)}}}" for display in step.displays)])

    return "\n\n".join([_PREAMBLE, *_letter(audit, title, heading, paragraph), "\\end{document}\n"])
