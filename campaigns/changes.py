"""Chooses the part of a certificate to change, and tells which of the kernel's rules will have to judge the change."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from campaigns import mutants
from campaigns.forger import Forger
from campaigns.mutants import Json
from campaigns.neighbours import readdressed
from campaigns.subjects import Subject, copied, forge, reshaped
from verify.kernel.certificate import Certificate
from verify.kernel.proof import Step

JUNK = "junk of any type"
# Criteria that can stand in for any other, as they name no variable.
_BARE: list[Json] = [
    {"by": "index"},
    {"by": "still"},
    {"by": "sink"},
    *({"by": "cooperative", "sign": s} for s in (1, -1)),
]


class Mutant(NamedTuple):
    """`part` is what `watching` must see if the change reaches its rule: a step, or the name of another check."""

    certificate: Certificate
    rule: str
    part: object


def mutant(subject: Subject, chance: Random, donors: Sequence[Certificate]) -> Mutant:
    statement, certificate = subject.statement, copied(subject.certificate)
    if certificate["verdict"] == subject.truth and chance.random() < 0.4:
        wrong = [kind for kind in ("proved", "refuted", "vacuous") if kind != subject.truth]
        certificate = reshaped(certificate, statement, chance.choice(wrong))
    lists = list(mutants.proofs(certificate["proof"]["steps"])) if "proof" in certificate else []
    steps = [step for steps in lists for step in steps]
    offers = [certificate[p]["evidence"] for p in ("point", "proof") if certificate.get(p, {}).get("evidence")]
    is_boxed = "box" in certificate.get("point", {})
    weights = {"spoil": 0.3 + bool(offers), "point": ("point" in certificate) + 6 * is_boxed}
    weights |= {"evidence": 30 * bool(offers), "step": 6 * bool(steps), "order": bool(steps)}
    weights["forge"] = bool(lists) * (0.3 if certificate["verdict"] == subject.truth else 1.5)
    (way,) = chance.choices(list(weights), list(weights.values()))
    if way == "spoil":
        mutants.spoil(certificate, chance)
        return Mutant(certificate, JUNK, None)
    if way == "point":
        values, rule = certificate["point"]["values"], "box" if is_boxed else "point"
        if (values or is_boxed) and chance.random() < 0.7:
            mutants.alter(certificate["point"], chance, skipped=("evidence",))
        elif statement.variables:
            values[chance.choice(statement.variables)] = mutants.nearby("1", chance)
        return Mutant(readdressed(certificate, statement), rule, rule)
    if way == "evidence":
        key = chance.choice(list(offer := chance.choice(offers)))
        kind = _alter_evidence(offer, key, chance, donors)
        if lists and chance.random() < 0.2:
            lists[0].clear()
            forge(statement, certificate, Forger(chance, 1))
        return Mutant(certificate, f"evidence: {kind}", f"evidence: {key.split(':')[0]}")
    if way == "forge":
        forge(statement, certificate, forger := Forger(chance, chance.randint(1, 4)))
        return _of_step(certificate, chance.choice(forger.invented) if forger.invented else None)
    if way == "order":
        position = mutants.rearrange(chosen := chance.choice([steps for steps in lists if steps]), chance)
        if chance.random() < 0.3 and (grafts := copied(chance.choice(donors)).get("proof", {}).get("steps")):
            chosen.insert(position, chance.choice(grafts))
        return _of_step(certificate, chosen[position] if chosen[position:] else None)
    step = chance.choice(steps)
    for _ in range(chance.choice([1, 1, 2, 3])):
        mutants.alter(step, chance, [chance.choice(steps)], skipped=("rule", "because", "degenerate"))
    # A whole row or tree is one place among hundreds, and would hardly ever be chosen.
    if chance.random() < 0.2:
        mutants.rearrange(step.get("cover") or step.get("tree") or [], chance)
    return _of_step(certificate, step)


def _of_step(certificate: Certificate, step: Step | None) -> Mutant:
    """Where steps have only been cut off, it is for the simplification to leave the formula open."""
    return Mutant(certificate, step["rule"], step) if step else Mutant(certificate, "simplify", "simplify")


def _alter_evidence(offer: dict[str, Json], key: str, chance: Random, donors: Sequence[Certificate]) -> str:
    """Changes one criterion of a global predicate, or any part of other evidence, and gives its kind."""
    piece, grafts = {"piece": offer[key]}, chance.sample(donors, min(3, len(donors)))
    criteria = [container for container, name in mutants.slots(piece) if name == "by"]
    if criteria and chance.random() < 0.9:
        criterion = chance.choice(criteria)
        if len(criterion) == 1 or chance.random() < 0.1:
            criterion.clear()
            criterion |= chance.choice(_BARE)
        else:
            mutants.alter(criterion, chance, grafts, skipped=("by",))
        return f"criterion {criterion['by']}"
    kind = _kind(key.split(":")[0], offer[key])
    mutants.alter(piece, chance, grafts)
    offer[key] = piece["piece"]
    return kind


def _kind(predicate: str, piece: Json) -> str:
    if isinstance(piece, list):
        return "cases of a degenerate point"
    if "kind" in piece:
        return "a loop" if piece["kind"] == "loop" else "no loop"
    if "cycles" in piece:
        return "all cycles" if piece.get("census") else "some cycles"
    return {"centre": "a centre", "invariant": "invariance"}.get(predicate, "a list of criteria")
