"""What a worker does with one question about an equilibrium: it finds where the answer is yes, and has that proved."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import verify.kernel as kernel
from verify.algebra import matrix
from verify.algebra.formula import FALSE, NULL, TRUE, Formula, polynomials
from verify.algebra.scalar import support
from verify.analysis.domain import Domain, without_quantifiers
from verify.analysis.findings import Finding
from verify.analysis.writing import Writer
from verify.authoring.system import System
from verify.dynamics import Reading, Unsupported
from verify.dynamics.spectrum import hurwitz_minor
from verify.search import Unsettled, certify

_INVARIANT_LENGTH = 160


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
    # Between the two bounds only evidence decides, and the search for it starts with the claim.
    if least != TRUE and necessary != sufficient and (most := domain.simplified(necessary)) != least:
        yield guess(most)
    yield guess(least)
    if least not in (TRUE, FALSE):
        yield guess(least, "if")


def is_smooth(system: System, point: str, given: tuple[str, ...]) -> bool:
    """False if the Jacobian at the point is nowhere defined."""
    reading = reading_of(system, given, f"trace({point}) = 0")
    return Domain(reading.domain.upper).allows(reading.context.term(reading.statement.conclusion.args[0]).defined)


def invariants(system: System, point: str, given: tuple[str, ...]) -> Finding | None:
    """The trace and the determinant, or on a line the eigenvalue, if they are short enough to read."""
    names = {"trace": "trace", "det": "determinant"} if len(system.ode) > 1 else {"trace": "eigenvalue"}
    values = {}
    for name in names:
        reading = reading_of(system, given, f"{name}({point}) = 0")
        value = reading.context.term(reading.statement.conclusion.args[0]).scalar
        if len(value.numerator) > _INVARIANT_LENGTH // 8:
            return None
        values[name] = Writer(Domain(reading.domain.upper), system.parameters).term(value)
    if sum(map(len, values.values())) > _INVARIANT_LENGTH:
        return None
    phrase = tuple((", " * (name == "det") + names[name], value) for name, value in values.items())
    show = " and ".join(f"{name}({point}) = {value}" for name, value in values.items())
    finding = certified(system, Finding(f"{point.lower()}:linear-part", phrase, given, show))
    return finding if finding.certificate else None


def hopf_parameter(system: System, point: str, given: tuple[str, ...]) -> str:
    """In space: the parameter in which the last Hurwitz minor is simplest. An imaginary pair makes that minor zero."""
    reading = reading_of(system, given, f"jacobian({point}) = jacobian({point})")
    size = len(system.ode)
    linear = reading.context.term(reading.statement.conclusion.args[0]).matrix(size)
    minor = hurwitz_minor(matrix.characteristic(linear), size - 1)
    domain = Domain(reading.domain.upper)
    factors = [poly for poly in polynomials(minor.has(NULL)) if domain.signs(poly) & NULL]

    def degree(name: str) -> int:
        return sum(poly.degree(name) or 2 for poly in factors if name in support(poly.degrees)) or 1000

    return min(reversed(system.parameters), key=degree)
