"""The answers to SMT-LIB files, as lines and as the object that `smt --json` prints."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from verify.language.smtlib import Problem
from verify.report.console import Line
from verify.report.results import Audit, Outcome
from verify.report.wording import point

# A file, what it asks unless it was refused, and what became of it.
Row = tuple[Path, Problem | None, Outcome]


def answer(verdict: str) -> str:
    """A script is read as a `find` with no assumptions."""
    return {"proved": "sat", "refuted": "unsat"}.get(verdict, "unknown")


def model(problem: Problem | None, outcome: Outcome) -> dict[str, object] | None:
    """The witness under the script's own symbols, without the variables that reading it brought in."""
    if problem is None or (witness := outcome.witness) is None:
        return None
    reals = {symbol: witness[name] for symbol, name in problem.reals.items() if name in witness}
    return reals | {symbol: _positive(witness[name]) for symbol, name in problem.booleans.items() if name in witness}


def _positive(value: object) -> bool:
    text = str(value["decimal"] if isinstance(value, Mapping) else value)
    return text != "0" and not text.startswith("-")


def render_answers(rows: Sequence[Row], verbose: bool) -> list[Line]:
    lines = []
    for file, problem, outcome in rows:
        pieces = [answer(outcome.verdict)]
        if verbose:
            values = (model(problem, outcome) or {}).items()
            shown = point({symbol: str(value).lower() if type(value) is bool else value for symbol, value in values})
            pieces += [str(file), f"{outcome.seconds:.2f} s", shown]
        lines.append(Line("  ".join(filter(None, pieces))))
    return lines


def answers_as_json(rows: Sequence[Row], audit: Audit) -> dict[str, object]:
    files = [
        {
            "file": file.as_posix(),
            "answer": answer(outcome.verdict),
            "model": model(problem, outcome),
            "certificate": outcome.certificate and outcome.certificate.as_posix(),
            "reused": outcome.reused,
            "seconds": round(outcome.seconds, 4),
            **({"reason": outcome.reason} if outcome.reason else {}),
        }
        for file, problem, outcome in rows
    ]
    peaks = [round(size / 2**20) for size in audit.peak_memory]
    return {"files": files, "seconds": round(audit.seconds, 3), "peak_memory_mb": peaks}
