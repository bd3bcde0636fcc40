"""Real certificates of every kind, each addressed to its own statement and to neighbours for which it is wrong."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from random import Random

from campaigns.forger import Forger
from campaigns.formulas import problem
from campaigns.mutants import slots
from campaigns.neighbours import negated, neighbour, readdressed
from campaigns.running import OutOfTime, boxes_first, certified, within
from verify import kernel
from verify.algebra.truth import closed
from verify.cli.store import Store
from verify.dynamics import BadEvidence, Reading, Unsupported
from verify.kernel import verdict
from verify.kernel.certificate import Certificate
from verify.language import Claim, Statement, loads, meaning

_TELLING = ("rule", "dense", "root", "box", "by", "kind", "census", "axes", "lyapunov", "factors", "integrals")


@dataclass
class Subject:
    """A certificate addressed to a statement, whose true verdict is `truth`."""

    name: str
    statement: Statement
    truth: str
    certificate: Certificate


def copied(certificate: Certificate) -> Certificate:
    return dict(json.loads(json.dumps(certificate)))


def marks(certificate: Certificate) -> frozenset[str]:
    """Its verdict, rules and criteria, the predicates that it has evidence for, and the forms of its point."""
    found = {certificate["verdict"]}
    for container, key in slots(certificate):
        if key == "evidence":
            found |= {key, *(name.split(":")[0] for name in container[key])}
        elif key in _TELLING and container[key]:
            found.add(f"{key} {container[key]}" if type(container[key]) is str else key)
    return frozenset(found)


def subjects(claims: Sequence[Claim], store: Store | None, alike: int, seconds: float, chance: Random) -> list[Subject]:
    """Up to `alike` certificates with the same marks: stored ones, or else those that the search finds in this time."""
    chosen, taken = list[Subject](), Counter[frozenset[str]]()
    for claim in chance.sample(claims, len(claims)):
        versions = [subject for corrected in (False, True) for subject in _real(claim, corrected, store, seconds)]
        for real in versions:
            if taken[kind := marks(real.certificate)] < alike and _is_accepted(real, 4 * seconds):
                taken[kind] += 1
                own = Random(real.name)
                # The nearest false neighbour of a corrected statement is the one that was printed.
                others = {v.statement: v.certificate for v in versions if v.truth != real.truth}
                others |= _false_neighbours(real, own, seconds if "evidence" in kind else max(seconds / 8, 0.04))
                chosen += [real, *(_presented(real, other, true, own, seconds) for other, true in others.items())]
    return chosen


def random_claims(number: int) -> list[Claim]:
    """Those of the differential campaign: small, so that their mutants are cheap, and aimed at the hard spots."""
    posed = [problem(seed) for seed in range(number)]
    return [loads(p.claim.replace("id = 'c'", f"id = '{p.spot.split()[0]}-{i}'"))[0] for i, p in enumerate(posed)]


def _real(claim: Claim, corrected: bool, store: Store | None, seconds: float) -> Iterator[Subject]:
    if not (statement := claim.corrected if corrected else claim.statement):
        return
    name = claim.id + "@corrected" * corrected
    with suppress(OSError):
        stored = store and kernel.read_certificate(store.source(claim, corrected).read_text())
        if stored and stored["statement"] == meaning(statement):
            yield Subject(name, statement, stored["verdict"], stored)
            return
    # Hardly a paper needs resultants and boxes, so the small claims on systems stand in.
    with boxes_first() if claim.name.startswith("system") else nullcontext():
        found = certified(statement, seconds * (10 if claim.paper == "trust" else 1))
    if found:
        yield Subject(name, statement, found["verdict"], found)


def _is_accepted(subject: Subject, seconds: float) -> bool:
    with suppress(OutOfTime), within(seconds):
        return bool(kernel.check(subject.statement, subject.certificate))
    return False


def _false_neighbours(subject: Subject, chance: Random, seconds: float) -> dict[Statement, Certificate]:
    """Each with its own certificate, or as much of one as gives its verdict."""
    others = {}
    for _ in range(2):
        found = certified(other := neighbour(subject.statement, chance), seconds)
        if found and found["verdict"] != subject.truth:
            others[other] = found
    if not others and (subject.statement.mode, subject.truth) == ("show", "proved"):
        others[negated(subject.statement)] = {"verdict": "refuted"}
    return others


def _presented(subject: Subject, other: Statement, true: Certificate, chance: Random, seconds: float) -> Subject:
    certificate = copied(subject.certificate)
    if "proof" in certificate and true.get("point", {}).keys() == {"values"}:
        certificate["point"] = true["point"]  # it is in the neighbour's domain, so the kernel goes on to the proof
    certificate = reshaped(certificate, other, subject.truth)
    with suppress(OutOfTime), within(seconds):
        forge(other, certificate, Forger(chance, 0))
    return Subject(f"{subject.name}, neighbour {meaning(other)[-6:]}", other, true["verdict"], certificate)


def reshaped(certificate: Certificate, statement: Statement, kind: str) -> Certificate:
    """With this verdict, and the parts that it needs for the statement."""
    inhabited, empty = verdict.OBLIGATIONS[statement.mode, kind]
    new = {"format": certificate["format"], "verdict": kind}
    new |= {"point": certificate.get("point", {"values": {}})} if inhabited else {}
    new |= {"proof": certificate.get("proof", {"steps": []})} if empty else {}
    return readdressed(new, statement)


def forge(statement: Statement, certificate: Certificate, forger: Forger) -> None:
    """Lets the forger work on the certificate's proof, if it has one."""
    if empty := verdict.OBLIGATIONS[statement.mode, certificate["verdict"]][1]:
        with suppress(BadEvidence, Unsupported):
            reading = Reading(statement, verdict.stored_evidence(certificate["proof"]))
            forger.forge(closed(verdict.region(reading, empty).upper), certificate["proof"]["steps"])
