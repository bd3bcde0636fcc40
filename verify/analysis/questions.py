"""What a worker does with one question about an equilibrium: it finds where the answer is yes, and has that proved."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import verify.kernel as kernel
from verify.algebra.formula import FALSE, TRUE, Formula
from verify.analysis.domain import Domain, without_quantifiers
from verify.analysis.findings import Finding
from verify.analysis.writing import Writer
from verify.authoring.system import System
from verify.dynamics import Reading, Unsupported
from verify.search import Unsettled, certify
from verify.search.evidence import Scout


@dataclass(frozen=True)
class Question:
    """Where, among the parameters that meet `given`, does `predicate` hold? `words` say it to a reader."""

    id: str
    words: str
    predicate: str
    given: tuple[str, ...]
    vary: tuple[str, ...] = ()


def certified(system: System, *guesses: Finding) -> Finding:
    """The first guess that the kernel proves; failing that, the first, with the reason and no certificate."""
    reasons = []
    for guess in guesses:
        statement = system.statement({"assume": guess.assume, "show": guess.show})
        try:
            text = kernel.write_certificate(certify(statement))
            verdict = kernel.check(statement, kernel.read_certificate(text)).kind
        except (Unsettled, kernel.Rejected) as error:
            reasons.append(str(error))
            continue
        if verdict == "proved":
            return replace(guess, certificate=text)
        reasons.append("no condition was found that the kernel proves")
    return replace(guesses[0], reason=reasons[0])


def reading_of(system: System, given: tuple[str, ...], formula: str) -> Reading:
    return Reading(system.statement({"assume": given, "show": formula}))


def answer(system: System, question: Question) -> Finding:
    try:
        finding = certified(system, *_guesses(system, question))
    except Unsupported as error:
        return unanswered(question, str(error))
    return finding if finding.certificate else unanswered(question, finding.reason)


def unanswered(question: Question, reason: str) -> Finding:
    return Finding(question.id, ((question.words, ""),), reason=reason)


def _guesses(system: System, question: Question) -> Iterator[Finding]:
    given, predicate, words = question.given, question.predicate, question.words
    reading = reading_of(system, given, predicate)
    bounds, domain = reading.conclusion.true, Domain(reading.domain.upper)
    if not bounds.is_exact and domain.allows(bounds.upper) and domain.allows(~bounds.lower):
        # Under `iff` the finders look for evidence on both sides.
        statement = system.statement({"assume": given, "show": f"{predicate} iff true"})
        scout = Scout(statement, 0, emptying=True)
        scout.domain = domain.formula
        bounds = Reading(statement, scout).conclusion.true
    sufficient, necessary = without_quantifiers(bounds.lower), without_quantifiers(bounds.upper, TRUE)
    writer = Writer(domain, system.parameters, question.vary)

    def guess(where: Formula, link: str = "iff") -> Finding:
        text, cases = writer.condition(where), writer.cases(where) if where != FALSE else ()
        found = Finding(question.id, ((words, ""),), given, predicate, condition=text, cases=cases)
        if where == FALSE:
            return replace(found, phrase=((f"never {words}", ""),), show=f"not {predicate}")
        if where == TRUE:
            return found
        found = replace(found, phrase=((f"{words} {link}", text),))
        return (
            replace(found, show=f"{predicate} iff {text}") if link == "iff" else replace(found, assume=(*given, text))
        )

    least = domain.simplified(sufficient)
    # Between the two bounds, the harder search that starts with the claim may yet decide.
    if least != TRUE and necessary != sufficient and (most := domain.simplified(necessary)) != least:
        yield guess(most)
    yield guess(least)
    if least not in (TRUE, FALSE):
        yield guess(least, "if")
