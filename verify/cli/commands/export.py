"""`verify export`: each algebraic obligation as an SMT-LIB script, with the answer that the kernel has accepted."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path

from verify.cli import audit
from verify.cli.exporting import Exported, export
from verify.cli.options import add_claim_options, add_run_options
from verify.cli.status import Status, UsageError
from verify.cli.store import Store, write_atomically
from verify.report.console import Line, show, write
from verify.report.terminal import Detail
from verify.report.wording import counted

_NAMES = ("domain", "counterexamples", "witnesses")


def configure(parser: ArgumentParser) -> None:
    add_claim_options(parser)
    add_run_options(parser)
    folder = Path("obligations")
    parser.add_argument("--out", type=Path, default=folder, metavar="DIR", help=f"where to write (default: {folder})")


def run(options: Namespace) -> int:
    if options.out.exists() and not options.out.is_dir():
        raise UsageError(f"{options.out}: the place for the scripts is not a folder")
    written: list[dict[str, object]] = []
    omitted: list[dict[str, object]] = []
    for result in audit.conduct(options, export).results:
        claim = result.claim
        for corrected, outcome in enumerate(result.outcomes):
            if outcome.verdict == "unreadable":
                continue
            exported = outcome if isinstance(outcome, Exported) else Exported(omission=outcome.reason)
            subject = {"id": claim.id, "corrected": bool(corrected)}
            scripts = {script.name: script for script in exported.scripts}
            for name in _NAMES:
                path = Store(options.out).target(claim, bool(corrected)).with_suffix(f".{name}.smt2")
                if name in scripts:
                    write_atomically(path, scripts[name].text)
                    written.append({**subject, "set": name, "status": scripts[name].status, "file": path.as_posix()})
                else:
                    # It would be from an earlier verdict.
                    path.unlink(missing_ok=True)
            lacks_certificate = outcome.verdict == "unknown" and (corrected or claim.expect != "unknown")
            if reason := exported.omission or (outcome.reason if lacks_certificate else ""):
                omitted.append({**subject, "reason": reason})

    if options.json:
        write(json.dumps({"obligations": written, "omitted": omitted}, indent=2) + "\n", sys.stdout)
    else:
        show(_report(written, omitted, options), sys.stdout)
    return Status.UNEXPECTED if omitted else Status.OK


def _report(written: list[dict[str, object]], omitted: list[dict[str, object]], options: Namespace) -> list[Line]:
    lines = [Line(f"{row['status']:<8}{row['file']}") for row in written if options.detail == Detail.VERBOSE]
    lines += [Line(f"{row['id']}{' (corrected)' * bool(row['corrected'])}: {row['reason']}", "bad") for row in omitted]
    if options.detail > Detail.QUIET:
        statuses = Counter(row["status"] for row in written)
        kinds = ", ".join(f"{statuses[status]} {status}" for status in ("sat", "unsat", "unknown"))
        lines.append(Line(f"{counted(len(written), 'script')} in {options.out}: {kinds}"))
    return lines
