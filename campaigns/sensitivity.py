"""Changes the model and the printed formulas of each proved statement, and asks why any of them stays proved."""

from __future__ import annotations

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from campaigns.running import Ledger, certified
from campaigns.sensitivity_reasons import STATED, Stated, established, read_stated
from campaigns.sensitivity_trials import OUTCOMES, Point, results
from verify import kernel
from verify.cli.store import Store
from verify.cli.worker import RECURSION_LIMIT
from verify.language import Claim, InputError, Statement, load, meaning

_SEARCH = 60  # seconds, for a statement that has no stored certificate


class Campaign:
    def __init__(self, stated: Stated, seconds: float, seed: int, loud: bool = False) -> None:
        self.stated, self.seconds, self.seed = stated, seconds, seed
        self.ledger = Ledger(("trials", *OUTCOMES), loud)
        self.statements = 0
        self.survivors: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        self.unsettled: list[str] = []

    def run(self, claims: Sequence[Claim], store: Store) -> None:
        for name, statement, point in _proved(claims, store):
            if point is None:
                self.ledger.fault("expected to be proved, and is not", name)
            else:
                self.test(name, statement, point)

    def test(self, name: str, statement: Statement, point: Point) -> None:
        self.statements += 1
        found = list(results(statement, point, self.seconds, self.seed))
        for result in found:
            self.ledger.add(result.kind, "trials", result.outcome)
            if result.outcome == "unknown":
                self.unsettled.append(f"{name}: {result.label}")
            elif result.outcome == "proved":
                stated = self.stated.get((name, result.label)) or self.stated.get((name, result.kind))
                if why := stated or established(statement, result, found):
                    self.survivors[result.kind, why][name] = None
                else:
                    self.ledger.fault("stays proved for no stated reason", name, result.label)

    def report(self, verbose: bool) -> int:
        for (kind, why), names in sorted(self.survivors.items(), key=lambda item: (item[0][0], -len(item[1]))):
            print(f"{kind}, {len(names)}: {why}", *(names if verbose else ()), sep="\n    ")
        if verbose:
            print("Not settled within the limit:", *self.unsettled, sep="\n    ")
        survivors = {name for names in self.survivors.values() for name in names}
        print(f"{self.statements:,} proved statements, of which {len(survivors):,} survive a trial for a reason")
        return self.ledger.report()


def _proved(claims: Sequence[Claim], store: Store) -> Iterator[tuple[str, Statement, Point | None]]:
    """Each statement that should be proved, with its certificate's point if it is."""
    for claim in claims:
        for corrected, statement in enumerate((claim.statement, claim.corrected)):
            if statement and (corrected or claim.expect == "proved"):
                found = None
                with suppress(OSError, kernel.Rejected):
                    found = kernel.read_certificate(store.source(claim, bool(corrected)).read_text("utf-8"))
                if not found or found.get("statement") != meaning(statement):
                    found = certified(statement, _SEARCH)
                point = found.get("point") if found and found.get("verdict") == "proved" else None
                yield claim.id + "@corrected" * corrected, statement, point


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m campaigns.sensitivity", description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[Path("claims")])
    parser.add_argument("--certificates", type=Path, default=Path("certificates"))
    parser.add_argument("--reasons", type=Path, default=STATED, help="the file of stated reasons")
    parser.add_argument("--seconds", type=float, default=1, help="processor time for each changed statement")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--verbose", action="store_true", help="name each survivor, and each trial not settled")
    options = parser.parse_args(arguments)
    if not 0 < options.seconds < 10**6:
        parser.error("--seconds must be positive, and below a million")
    sys.setrecursionlimit(RECURSION_LIMIT)
    try:
        claims, stated = load(options.paths), read_stated(options.reasons)
    except InputError as error:
        parser.error(str(error))
    except (OSError, ValueError) as error:
        parser.error(f"{options.reasons}: {error}")
    campaign = Campaign(stated, options.seconds, options.seed, loud=True)
    campaign.run(claims, Store(options.certificates))
    return campaign.report(options.verbose)


if __name__ == "__main__":
    sys.exit(main())
