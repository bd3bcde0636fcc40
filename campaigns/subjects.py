"""Real certificates of every kind, each addressed to its own statement and to neighbours for which it is wrong."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from random import Random

from campaigns.forger import Forger
from campaigns.mutants import slots
from campaigns.neighbours import negated, neighbour, readdressed
from campaigns.running import OutOfTime, certified, within
from verify import kernel
from verify.algebra.truth import closed
from verify.cli.store import Store
from verify.dynamics import BadEvidence, Reading, Unsupported
from verify.kernel import verdict
from verify.kernel.certificate import Certificate
from verify.language import Claim, Statement, meaning


@dataclass
class Subject:
    """A certificate addressed to a statement, whose true verdict is `truth`."""

    name: str
    statement: Statement
    truth: str
    certificate: Certificate


def copied(certificate: Certificate) -> Certificate:
    return dict(json.loads(json.dumps(certificate)))


def _kind(certificate: Certificate) -> frozenset[str]:
    """Its verdict, rules and criteria, the predicates that it has evidence for, and the forms of its point."""
    marks = {certificate["verdict"]}
    for container, key in slots(certificate):
        if key == "evidence":
            marks |= {name.split(":")[0] for name in container[key]}
        elif key in ("rule", "by", "root", "box"):
            marks.add(container[key] if type(container[key]) is str else key)
    return frozenset(marks)


def subjects(claims: Sequence[Claim], store: Store | None, alike: int, seconds: float, chance: Random) -> list[Subject]:
    """Up to `alike` certificates of each kind: stored ones, or else those that the search finds in this time."""
    chosen, taken = list[Subject](), Counter[frozenset[str]]()
    for claim in chance.sample(claims, len(claims)):
        for corrected, statement in enumerate((claim.statement, claim.corrected)):
            if not statement:
                continue
            found = None
            with suppress(OSError, kernel.Rejected):
                found = store and kernel.read_certificate(store.source(claim, bool(corrected)).read_text())
            if not found or found["statement"] != meaning(statement):
                found = certified(statement, seconds)
            if found and taken[kind := _kind(found)] < alike and _is_accepted(statement, found, seconds):
                taken[kind] += 1
                chosen.append(real := Subject(claim.id + "@corrected" * corrected, statement, found["verdict"], found))
                chosen += _false_neighbours(real, Random(real.name), seconds / 8)
    return chosen


def _is_accepted(statement: Statement, certificate: Certificate, seconds: float) -> bool:
    with suppress(kernel.Rejected, OutOfTime), within(seconds):
        return bool(kernel.check(statement, certificate))
    return False


def _false_neighbours(subject: Subject, chance: Random, seconds: float) -> Iterator[Subject]:
    others = []
    for _ in range(2):
        found = certified(other := neighbour(subject.statement, chance), seconds)
        if found and found["verdict"] != subject.truth:
            others.append((other, found["verdict"]))
    if not others and (subject.statement.mode, subject.truth) == ("show", "proved"):
        others.append((negated(subject.statement), "refuted"))
    for other, truth in others:
        certificate = readdressed(copied(subject.certificate), other)
        with suppress(OutOfTime), within(seconds):
            forge(other, certificate, Forger(chance, 0))
        yield Subject(f"{subject.name}, neighbour {meaning(other)[-6:]}", other, truth, certificate)


def forge(statement: Statement, certificate: Certificate, forger: Forger) -> None:
    """Lets the forger work on the certificate's proof, if it has one."""
    if empty := verdict.OBLIGATIONS[statement.mode, certificate["verdict"]][1]:
        with suppress(BadEvidence, Unsupported):
            reading = Reading(statement, verdict.stored_evidence(certificate["proof"]))
            forger.forge(closed(verdict.region(reading, empty).upper), certificate["proof"]["steps"])
