"""Certificate mutation: python -m campaigns.mutation [--mutants N] [--plant FAULT] [PATH ...]

Each mutant is presented for its own statement or for a neighbour whose verdict is known. The kernel must give the
known verdict or raise `Rejected`. A mutant counts if it is new, well formed, and its changed part reaches its rule.
"""

from __future__ import annotations

import argparse
import json
import re
import sys
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import nullcontext
from math import inf
from pathlib import Path
from random import Random

from campaigns.changes import JUNK, Mutant, mutant
from campaigns.faults import FAULTS
from campaigns.running import Ledger, OutOfTime, settle_in, within
from campaigns.subjects import Subject, marks, subjects
from campaigns.watching import watching
from verify import kernel
from verify.cli.store import Store
from verify.dynamics import BadEvidence
from verify.kernel.errors import Malformed
from verify.language import load

COLUMNS = ("counted", "for a wrong verdict", "accepted, rightly", "accepted, wrongly", "not counted")
_MISSHAPEN = re.compile(r"expected |not a (polynomial|relation|function)|must be from|needs `|may offer|has keys")
_HANG = 30  # seconds; no certificate that is mutated takes a tenth of that


class Campaign:
    """`patience` is how many seconds the making of one mutant may take."""

    def __init__(self, subjects: Sequence[Subject], seed: int, patience: float = _HANG, loud: bool = False) -> None:
        self.subjects, self.seed, self.patience, self.ledger = subjects, seed, patience, Ledger(COLUMNS, loud)
        self._donors = [subject.certificate for subject in subjects]
        self._seen = {hash(json.dumps(s.certificate)) for s in subjects if s.certificate["verdict"] == s.truth}
        self._turns = [0] * len(subjects)
        self._credits = [0.0] * len(subjects)
        self._reached: list[object] = []
        # Rare rules and criteria get more of the time.
        kinds = [marks(subject.certificate) for subject in subjects]
        often = Counter(mark for kind in kinds for mark in kind)
        self._shares = [1 + 8 * max(1 / often[mark] for mark in kind) for kind in kinds]

    def round(self, each: int, seconds: float = inf) -> None:
        """For each subject this many mutants, or as many as fit its share of time. The first is not changed."""
        with watching(self._reached):
            for index, subject in enumerate(self.subjects):
                self._credits[index] = min(self._credits[index], 0) + seconds * self._shares[index]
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
            with within(self.patience):
                made = mutant(subject, chance, self._donors) if turn else Mutant(subject.certificate, "", None)
        except OutOfTime:
            return
        except Exception as error:  # the forger calls the kernel's rules too
            self.ledger.fault(f"crash in forging, {error!r}", subject.name, turn)
            return
        if (mark := hash(json.dumps(made.certificate))) not in self._seen:
            self._seen.add(mark)
            self._present(subject, turn, made)

    def _present(self, subject: Subject, turn: int, made: Mutant) -> None:
        certificate, row, part = made
        self._reached.clear()
        kind, is_well_formed = "", row != JUNK
        try:
            with within(_HANG):
                kind = kernel.check(subject.statement, certificate).kind
        except kernel.Rejected as error:
            is_misshapen = isinstance(error.__context__, BadEvidence) and _MISSHAPEN.search(str(error))
            is_well_formed &= not (isinstance(error, Malformed | kernel.Stale) or is_misshapen)
        except (Exception, OutOfTime) as error:
            self.ledger.fault(f"crash or hang, {error!r}", subject.name, turn, certificate)
            return
        if not turn:
            row, part = "unchanged, for a neighbour", self._reached[0] if self._reached else None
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
    parser.add_argument("paths", nargs="*", type=Path, default=["tests/trust", "tests/regions/models", "claims"])
    parser.add_argument("--certificates", type=Path, default=Path("certificates"))
    parser.add_argument("--mutants", type=int, default=100_000)
    parser.add_argument("--alike", type=int, default=4, help="the most certificates of one kind")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--plant", choices=FAULTS, help="a fault to plant in the kernel, which should then be found")
    options = parser.parse_args()
    settle_in()
    claims = [claim for path in options.paths for claim in load([Path(path)])]
    chosen = subjects(claims, Store(options.certificates), options.alike, 0.7, Random(options.seed))
    false = sum(subject.truth != subject.certificate["verdict"] for subject in chosen)
    print(f"{len(chosen) - false} certificates and {false} false neighbours", flush=True)
    campaign, before = Campaign(chosen, options.seed, 0.5, loud=True), -1
    with FAULTS[options.plant]() if options.plant else nullcontext():
        while before < (counted := campaign.ledger.total("counted")) < options.mutants:
            campaign.round(100, 0.05)
            before, _ = counted, campaign.ledger.report()
            if options.plant and campaign.ledger.faults:
                break
    return int(bool(campaign.ledger.faults))


if __name__ == "__main__":
    sys.exit(main())
