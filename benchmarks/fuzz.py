"""Times the fuzzer: python benchmarks/fuzz.py PATH [EVERY [EXAMPLES]] hunts one statement in EVERY."""

import sys
import time
from pathlib import Path

from verify.cli.worker import RECURSION_LIMIT
from verify.fuzz import hunt
from verify.language import load


def main(path: str, every: str = "1", examples: str = "") -> None:
    sys.setrecursionlimit(RECURSION_LIMIT)
    claims = [claim for claim in load([Path(path)]) if claim.statement][:: int(every)]
    rows, false, found = [], 0, 0
    for claim in claims:
        assert claim.statement
        start = time.process_time()
        result = hunt(claim.statement, int(examples) if examples else None)
        rows.append((time.process_time() - start, claim.id, result.admissible, result.note))
        can_settle = claim.expect == ("refuted" if claim.statement.mode == "show" else "proved")
        false, found = false + can_settle, found + (result.candidate is not None)
        if result.candidate is not None and not can_settle:
            print("against its expectation:", claim.id, result.candidate)
    for seconds, name, points, note in sorted(rows, reverse=True)[:8]:
        print(f"{1000 * seconds:7.0f} ms  {name}: {points} points  {note}")
    mean, points = (sum(row[column] for row in rows) / len(rows) for column in (0, 2))
    print(f"{len(rows)} statements, {1000 * mean:.0f} ms of processor time and {points:.1f} admissible points each")
    print(f"{sum(not row[2] for row in rows)} with no point; {found} settled of {false} that a point can settle")


if __name__ == "__main__":
    main(*sys.argv[1:])
