"""Runs verify, z3, cvc5 and QEPCAD side by side, in processor time.

    python benchmarks/solvers.py FOLDER                         a folder of SMT-LIB files
    python benchmarks/solvers.py --claims claims                the obligations of the stored certificates
    python benchmarks/solvers.py --claims claims --solvers z3   only z3's agreement with the kernel

The exit status is 1 if two answers, or an answer and a file's `:status`, disagree. It needs a system with `fork`.
"""

from __future__ import annotations

import argparse
import gc
import os
import platform
import sys
from functools import partial
from pathlib import Path

from side_by_side.entrants import ENTRANTS, installed, prepared
from side_by_side.problems import Problem, from_claims, from_files
from side_by_side.tables import Row, heading, summary
from side_by_side.timing import measure

from verify.cli.options import whole_number
from verify.cli.worker import RECURSION_LIMIT


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("paths", nargs="*", type=Path, metavar="PATH", help="an SMT-LIB file, or a folder of them")
    add("--claims", action="append", default=[], type=Path, metavar="PATH", help="claims whose obligations to take")
    add("--certificates", type=Path, default=Path("certificates"), metavar="DIR")
    add("--solvers", nargs="+", choices=ENTRANTS, help="default: all that are installed")
    add("--timeout", type=whole_number(1), default=10, metavar="SECONDS", help="for each run (default: 10)")
    add("--every", type=whole_number(1), default=1, metavar="N", help="take one file, or one claim, in N")
    options = parser.parse_args()
    if not options.paths and not options.claims:
        parser.error("name a folder of SMT-LIB files, or --claims")
    if missing := [path for path in options.paths + options.claims if not path.exists()]:
        parser.error(f"{missing[0]}: there is no such file or folder")
    versions = installed()
    solvers = options.solvers or list(versions)
    if absent := [solver for solver in solvers if solver not in versions]:
        parser.error(f"{absent[0]} is not installed")

    sys.setrecursionlimit(RECURSION_LIMIT)
    print(", ".join(f"{solver} {versions[solver]}" for solver in solvers), end="; ")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} processors")
    print(
        f"Processor seconds, at most {options.timeout} a run. verify's include the kernel's check of its certificate."
    )
    print("No outside solver supplies any of verify's witnesses or proofs here.")
    rows = []
    for path in options.paths:
        rows += _compare(str(path), from_files(path, options.every), solvers, options.timeout)
    for path in options.claims:
        problems = from_claims(path, options.certificates, options.every)
        rows += _compare(f"obligations of {path}", problems, solvers, options.timeout)
    return int(any(len(row.answers) > 1 for row in rows))


def _compare(title: str, problems: list[Problem], solvers: list[str], timeout: float) -> list[Row]:
    taken, rows = [problem for problem in problems if not problem.is_trivial], []
    print(f"\n{title}: {len(taken)} problems, {sum(problem.is_quantified for problem in taken)} with quantifiers")
    if trivial := len(problems) - len(taken):
        print(f"{trivial} more are left out, since exact arithmetic had made them `true` or `false`")
    print(heading(solvers), flush=True)
    # Otherwise a fork's first collection would copy all that is loaded, in some solver's time.
    gc.freeze()
    for problem in taken:
        runs = {s: measure(partial(prepared, s, problem, timeout), timeout) for s in solvers}
        rows.append(Row(problem.name, problem.status, runs))
        print(rows[-1], flush=True)
    print("", *summary(rows, solvers), sep="\n")
    return rows


if __name__ == "__main__":
    sys.exit(main())
