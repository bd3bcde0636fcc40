"""What the reports for people share: outcomes with their explanations, and the order in which claims are shown."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from verify.language import Node, Statement, unparse
from verify.report.explain.statement import assertion, definition, equations
from verify.report.pictures.canvas import Picture
from verify.report.results import Outcome, Result
from verify.report.typeset.prose import Section, Step, say
from verify.report.wording import point

# From the first to be shown to the last.
GROUPS = {
    "error": "Errors",
    "gap": "Gaps",
    "typo": "Typos",
    "refuted": "Refuted, with no severity given",
    "vacuous": "Vacuous",
    "unreadable": "Unreadable",
    "unknown": "Not settled",
    "proved": "Proved",
}
FINDINGS = tuple(GROUPS)[:6]
SEVERITIES = (
    "In an error the conclusion is wrong; in a gap a case is missed or a step is faulty; after a typo the conclusion "
    "stands. Verdicts are certified. Severities and notes are the judgement of whoever wrote the claim files."
)


@dataclass(frozen=True)
class Explained(Outcome):
    """`shortfall` says why the explanation or a picture is lacking."""

    sections: tuple[Section, ...] = ()
    pictures: tuple[Picture, ...] = ()
    shortfall: str = ""


def group_of(result: Result) -> str:
    verdict = result.outcome.verdict
    return result.claim.severity or verdict if verdict == "refuted" else verdict


def grouped(results: Iterable[Result], groups: Iterable[str] = GROUPS) -> dict[str, list[Result]]:
    """The groups that are not empty, in their order."""
    found: dict[str, list[Result]] = {group: [] for group in groups}
    for result in results:
        found.get(group_of(result), []).append(result)
    return {group: members for group, members in found.items() if members}


def account(outcome: Outcome) -> list[Section]:
    """The explanation; failing that, what the check alone has told."""
    sections = list(outcome.sections) if isinstance(outcome, Explained) else []
    if not sections and outcome.witness:
        steps = (say(f"Take {point(outcome.witness)}."), *map(say, outcome.details))
        sections.append(Section("Counterexample" if outcome.verdict == "refuted" else "Witness", steps))
    if isinstance(outcome, Explained) and outcome.shortfall:
        sections.append(Section("Remark", (say(outcome.shortfall),)))
    return sections


def surprises(result: Result) -> Iterator[str]:
    """Each way in which the claim did not come out as its file expects."""
    outcome, corrected = result.outcome, result.corrected
    if not result.verdict_as_expected:
        reason = f": {outcome.reason}" if outcome.reason else f" at {point(outcome.witness)}" if outcome.witness else ""
        yield f"expected {result.claim.expect}, but it is {outcome.verdict}{reason}"
    if corrected and not result.correction_as_expected:
        yield f"the corrected statement is {corrected.verdict}" + f": {corrected.reason}" * bool(corrected.reason)


def redefined(printed: Statement | None, corrected: Statement) -> list[Node]:
    """The abbreviations to which a correction gives another meaning."""
    before = _lets(printed) if printed else {}
    after = _lets(corrected)
    return [let for key, let in after.items() if key in before and unparse(let.args[0]) != unparse(before[key].args[0])]


def _lets(statement: Statement) -> dict[str, Node]:
    roots = Node("set", (*statement.assumptions, statement.conclusion))
    return {node.text: node for node in roots.walk() if node.op == "let"}


def beside(printed: Statement | None, corrected: Statement | None) -> tuple[list[Step], list[Step]]:
    """The two statements, each with its own form of whatever the correction redefines."""
    sides = [list(assertion(statement)) if statement else [] for statement in (printed, corrected)]
    if printed and corrected:
        names = [let.text for let in redefined(printed, corrected)]
        models = [equations(each.model) if each.model else [] for each in (printed, corrected)]
        differ = list(map(unparse, models[0])) != list(map(unparse, models[1]))
        for side, statement, model in zip(sides, (printed, corrected), models, strict=True):
            lets = _lets(statement)
            if own := [definition(lets[key]) for key in names] + model * differ:
                side.append(say("where").showing(own))
    return sides[0], sides[1]
