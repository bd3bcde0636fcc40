"""Certificate mutation: python -m campaigns.mutation [--mutants N] [--certificates DIR] [PATH ...]

Each mutant is presented for its own statement or for a neighbour whose verdict is known. The kernel must give the
known verdict or raise `Rejected`. A mutant counts if it is new, well formed, and its changed part reaches its rule.
"""

from __future__ import annotations

import argparse
import json
import re
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from random import Random

from campaigns import mutants
from campaigns.forger import Forger
from campaigns.neighbours import readdressed
from campaigns.running import Ledger, OutOfTime, within
from campaigns.subjects import Subject, copied, forge, subjects
from campaigns.watching import watching
from verify import kernel
from verify.cli.store import Store
from verify.cli.worker import RECURSION_LIMIT
from verify.dynamics import BadEvidence
from verify.kernel import verdict
from verify.kernel.certificate import Certificate
from verify.kernel.errors import Malformed
from verify.language import load

COLUMNS = ("counted", "for a wrong verdict", "accepted, rightly", "accepted, wrongly", "not counted")
_MISSHAPEN = re.compile(r"expected |not a (polynomial|relation|function)|must be from|needs `|may offer|has keys")
_SECONDS = 10


def _reshaped(subject: Subject, chance: Random) -> Certificate:
    """The certificate's parts, under a verdict that is wrong."""
    old, kind = (
        copied(subject.certificate),
        chance.choice([k for k in ("proved", "refuted", "vacuous") if k != subject.truth]),
    )
    inhabited, empty = verdict.OBLIGATIONS[subject.statement.mode, kind]
    new = {"format": old["format"], "verdict": kind}
    new |= {"point": old.get("point", {"values": {}})} if inhabited else {}
    new |= {"proof": old.get("proof", {"steps": []})} if empty else {}
    return readdressed(new, subject.statement)


def mutant(subject: Subject, chance: Random, donors: Sequence[Certificate]) -> tuple[Certificate, object]:
    """A changed certificate, and the part that changed: a step, or the name of a rule that has no steps."""
    reshaping = subject.certificate["verdict"] == subject.truth and chance.random() < 0.4
    certificate = _reshaped(subject, chance) if reshaping else copied(subject.certificate)
    lists = list(mutants.proofs(certificate["proof"]["steps"])) if "proof" in certificate else []
    steps = [step for steps in lists for step in steps]
    offers = [certificate[p]["evidence"] for p in ("point", "proof") if certificate.get(p, {}).get("evidence")]
    is_boxed = "box" in certificate.get("point", {})
    weights = {"spoil": 0.2, "point": ("point" in certificate) + 6 * is_boxed, "evidence": 12 * bool(offers)}
    weights |= {"forge": bool(lists), "step": 6 * bool(steps), "order": 1.5 * bool(steps)}
    (way,) = chance.choices(list(weights), list(weights.values()))
    if way == "spoil":
        mutants.spoil(certificate, chance)
        return certificate, "junk of any type"
    if way == "point":
        values = certificate["point"]["values"]
        if (values or is_boxed) and chance.random() < 0.7:
            mutants.alter(certificate["point"], chance, skipped=("evidence",))
        elif subject.statement.variables:
            values[chance.choice(subject.statement.variables)] = mutants.nearby("1", chance)
        return readdressed(certificate, subject.statement), "box" if is_boxed else "point"
    if way == "evidence":
        key = chance.choice(list(offer := chance.choice(offers)))
        mutants.alter(piece := {"piece": offer[key]}, chance, chance.sample(donors, min(3, len(donors))))
        offer[key] = piece["piece"]
        if lists and chance.random() < 0.2:
            lists[0].clear()
            forge(subject.statement, certificate, Forger(chance, 1))
        return certificate, f"evidence: {key.split(':')[0]}"
    if way == "forge":
        forge(subject.statement, certificate, forger := Forger(chance, chance.randint(1, 4)))
        return certificate, chance.choice(forger.invented) if forger.invented else None
    if way == "order":
        position = mutants.rearrange(chosen := chance.choice([steps for steps in lists if steps]), chance)
        if chance.random() < 0.3 and (grafts := copied(chance.choice(donors)).get("proof", {}).get("steps")):
            chosen.insert(position, chance.choice(grafts))
        return certificate, chosen[position] if chosen[position:] else "simplify"
    step = chance.choice(steps)
    for _ in range(chance.choice([1, 1, 2, 3])):
        mutants.alter(step, chance, [chance.choice(steps)], skipped=("rule", "because", "degenerate"))
    return certificate, step


class Campaign:
    def __init__(self, subjects: Sequence[Subject], seed: int, loud: bool = False) -> None:
        self.subjects, self.seed, self.ledger = subjects, seed, Ledger(COLUMNS, loud)
        self._donors = [subject.certificate for subject in subjects]
        self._seen = {hash(json.dumps(s.certificate)) for s in subjects if s.certificate["verdict"] == s.truth}
        self._turns = [0] * len(subjects)
        self._credits = [0.0] * len(subjects)
        self._reached: list[object] = []

    def round(self, each: int, seconds: float = float("inf")) -> None:
        """For each subject this many mutants, or as many as take this long. The first is the certificate as it is."""
        with watching(self._reached):
            for index, subject in enumerate(self.subjects):
                self._credits[index] = min(self._credits[index], 0) + seconds
                for _ in range(each):
                    if self._credits[index] <= 0:
                        break
                    start = time.process_time()
                    self._try(subject, self._turns[index])
                    self._turns[index] += 1
                    self._credits[index] -= time.process_time() - start

    def _try(self, subject: Subject, turn: int) -> None:
        chance = Random(f"{self.seed} {subject.name} {turn}")
        try:
            with within(1):
                certificate, part = mutant(subject, chance, self._donors) if turn else (subject.certificate, "whole")
        except OutOfTime:
            return
        if (mark := hash(json.dumps(certificate))) in self._seen:
            return
        self._seen.add(mark)
        self._reached.clear()
        kind, is_well_formed = "", part != "junk of any type"
        try:
            with within(_SECONDS):
                kind = kernel.check(subject.statement, certificate).kind
        except kernel.Rejected as error:
            is_misshapen = isinstance(error.__context__, BadEvidence) and _MISSHAPEN.search(str(error))
            is_well_formed &= not (isinstance(error, Malformed | kernel.Stale) or is_misshapen)
        except (Exception, OutOfTime) as error:
            self.ledger.fault(f"crash or hang, {error!r}", subject.name, turn, certificate)
            return
        if part == "whole":
            part = self._reached[-1] if self._reached else None
        row = part["rule"] if isinstance(part, dict) else str(part or "simplify")
        if kind and kind != subject.truth:
            self.ledger.add(row, "accepted, wrongly")
            self.ledger.fault("false acceptance", subject.name, turn, certificate)
        if is_well_formed and any(seen is part or (isinstance(part, str) and seen == part) for seen in self._reached):
            self.ledger.add(row, "counted", *["for a wrong verdict"] * (certificate["verdict"] != subject.truth))
            self.ledger.add(row, *["accepted, rightly"] * (kind == subject.truth))
        else:
            self.ledger.add(row, "not counted")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    paths = [Path("tests/trust/rules.toml"), *sorted(Path("tests").glob("**/models")), Path("claims")]
    parser.add_argument("paths", nargs="*", type=Path, default=paths)
    parser.add_argument("--certificates", type=Path, default=Path("certificates"))
    parser.add_argument("--mutants", type=int, default=100_000)
    parser.add_argument("--alike", type=int, default=12, help="the most certificates of one kind")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    sys.setrecursionlimit(RECURSION_LIMIT)
    claims = [claim for path in options.paths for claim in load([path])]
    chosen = subjects(claims, Store(options.certificates), options.alike, 0.5, Random(options.seed))
    false = sum(subject.truth != subject.certificate["verdict"] for subject in chosen)
    print(f"{len(chosen) - false} certificates and {false} false neighbours", flush=True)
    campaign, before = Campaign(chosen, options.seed, loud=True), -1
    while before < (counted := campaign.ledger.total("counted")) < options.mutants:
        campaign.round(60, 0.04)
        before, _ = counted, campaign.ledger.report()
    return int(bool(campaign.ledger.faults))


if __name__ == "__main__":
    sys.exit(main())
