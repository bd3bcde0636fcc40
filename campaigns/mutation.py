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
from itertools import count
from math import inf
from pathlib import Path
from random import Random

from campaigns.changes import JUNK, Mutant, mutant
from campaigns.faults import FAULTS
from campaigns.running import Ledger, OutOfTime, settle_in, within
from campaigns.subjects import Subject, marks, random_claims, subjects
from campaigns.watching import watching
from verify import kernel
from verify.cli.store import Store
from verify.dynamics import BadEvidence, Bounds
from verify.kernel.errors import Malformed
from verify.language import load

COLUMNS = ("counted", "for a wrong verdict", "accepted, rightly", "accepted, wrongly", "not counted")
_MISSHAPEN = re.compile(r"expected |not a (polynomial|relation|function)|must be from|needs `|may offer|has keys")
_CHEAP = 0.004  # seconds for a counted mutant
_HANG = 30  # seconds; no certificate that is mutated takes a tenth of that


class Campaign:
    """`patience` is how many seconds the making of one mutant may take."""

    def __init__(self, subjects: Sequence[Subject], seed: int, patience: float = _HANG, loud: bool = False) -> None:
        self.subjects, self.seed, self.patience, self.ledger = subjects, seed, patience, Ledger(COLUMNS, loud)
        self._donors = [subject.certificate for subject in subjects]
        self._seen = {hash(json.dumps(s.certificate)) for s in subjects if s.certificate["verdict"] == s.truth}
        self._turns, self._counted = [0] * len(subjects), [0] * len(subjects)
        self._credits, self._spent = [0.0] * len(subjects), [0.0] * len(subjects)
        self._reached: list[object] = []
        self._regions: dict[object, Bounds] = {}
        # Rare rules and criteria get more of the time.
        kinds = [marks(subject.certificate) for subject in subjects]
        often = Counter(mark for kind in kinds for mark in kind)
        self._shares = [1 + 8 * max(1 / often[mark] for mark in kind) for kind in kinds]

    def round(self, each: int, seconds: float = inf, dearest: float = inf) -> None:
        """For each subject this many mutants, or as many as fit its share of time. The first is not changed.

        A subject is left out if its mutants so far have each taken more seconds than `dearest`.
        """
        with watching(self._reached, self._regions):
            for index, subject in enumerate(self.subjects):
                if self._spent[index] > dearest * max(1, self._counted[index]):
                    continue
                self._credits[index] = min(self._credits[index], 0) + seconds * self._shares[index]
                for _ in range(each):
                    if self._credits[index] <= 0:
                        break
                    start = time.process_time()
                    self._counted[index] += self._try(subject, self._turns[index])
                    self._turns[index] += 1
                    self._credits[index] -= (spent := time.process_time() - start)
                    self._spent[index] += spent

    def _try(self, subject: Subject, turn: int) -> bool:
        """Whether the mutant counts."""
        chance = Random(f"{self.seed} {subject.name} {turn}")
        try:
            with within(self.patience):
                made = mutant(subject, chance, self._donors) if turn else Mutant(subject.certificate, "", None)
        except OutOfTime:
            return False
        except Exception as error:  # the forger calls the kernel's rules too
            self.ledger.fault(f"crash in forging, {error!r}", subject.name, turn)
            return False
        if (mark := hash(json.dumps(made.certificate))) in self._seen:
            return False
        self._seen.add(mark)
        return self._present(subject, turn, made)

    def _present(self, subject: Subject, turn: int, made: Mutant) -> bool:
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
            return False
        if not turn:
            row, part = "unchanged, for a neighbour", self._reached[0] if self._reached else None
        if kind and kind != subject.truth:
            self.ledger.add(row, "accepted, wrongly")
            self.ledger.fault("false acceptance", subject.name, turn, certificate)
        if is_well_formed and any(seen is part or (isinstance(part, str) and seen == part) for seen in self._reached):
            self.ledger.add(row, "counted", *["for a wrong verdict"] * (certificate["verdict"] != subject.truth))
            self.ledger.add(row, *["accepted, rightly"] * (kind == subject.truth))
            return True
        self.ledger.add(row, "not counted")
        return False


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=["tests/trust", "tests/regions/models", "claims"])
    parser.add_argument("--certificates", type=Path, default=Path("certificates"))
    parser.add_argument("--mutants", type=int, default=100_000)
    parser.add_argument("--alike", type=int, default=4, help="the most certificates of one kind")
    parser.add_argument("--formulas", type=int, default=400, help="how many random claims to add")
    parser.add_argument("--period", type=int, default=8, help="dear certificates take part in one of so many rounds")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--plant", choices=FAULTS, help="a fault to plant in the kernel, which should then be found")
    options = parser.parse_args()
    settle_in()
    claims, chance = [claim for path in options.paths for claim in load([Path(path)])], Random(options.seed)
    chosen = subjects(claims, Store(options.certificates), options.alike, 0.7, chance)
    chosen += subjects(random_claims(options.formulas), None, 3 * options.alike, 0.1, chance)
    false = sum(subject.truth != subject.certificate["verdict"] for subject in chosen)
    print(f"{len(chosen) - false} certificates and {false} false neighbours", flush=True)
    campaign = Campaign(chosen, options.seed, 0.3, loud=True)
    with FAULTS[options.plant]() if options.plant else nullcontext():
        for turn in count():
            # A mutant of an orbit takes a thousand times as long as one of a step, so most rounds leave those out.
            campaign.round(200, 0.05, inf if turn % options.period == 0 else _CHEAP)
            status = campaign.ledger.report()
            if campaign.ledger.total("counted") >= options.mutants or (status and options.plant):
                break
    return status


if __name__ == "__main__":
    sys.exit(main())
