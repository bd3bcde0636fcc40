"""What becomes of a proved statement under each change."""

from __future__ import annotations

import resource
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from math import ceil
from multiprocessing import get_context

from campaigns.running import OutOfTime, verdict, within
from campaigns.sensitivity_changes import Trial, clause_trials, let_trials, model_functions, model_trials
from verify import kernel
from verify.dynamics.reading import conjuncts
from verify.fuzz.costs import always_in_symbols
from verify.kernel.certificate import FORMAT
from verify.language import Statement, meaning
from verify.language.operators import build
from verify.repair.triviality import is_trivial

KINDS = ("dynamics", "model", "let", "clause", "assumptions", "tautology")
# A trial has the first of these that one of its changes has. So one that is left in doubt counts as survived.
OUTCOMES = ("refuted", "proved", "vacuous", "unknown")
# The functions that ask for no equilibrium, and those that ask for nothing else.
AT_ANY_POINT = {"field", "lie", "taylor", "jacobian", "det", "trace"}
ON_EQUILIBRIA = {"equilibrium", "equilibria"}
_STATUS = 10  # of a process whose outcome is the first; Python's own for an exception is 1

Point = Mapping[str, object]


@dataclass(frozen=True)
class Result:
    kind: str
    part: str
    outcome: str

    @property
    def label(self) -> str:
        return f"{self.kind} {self.part}".rstrip()


def results(statement: Statement, point: Point, seconds: float, seed: int) -> Iterator[Result]:
    """`point` is that of the statement's certificate."""

    def run(trial: Trial) -> Result:
        return Result(trial.kind, trial.part, outcome(trial, point, seconds))

    outcome = _outcome_apart if always_in_symbols(statement) else _outcome

    if not (functions := model_functions(statement)):
        yield Result("model", "", "proved")
    else:
        keeping, moving = model_trials(statement, seed)
        if functions <= AT_ANY_POINT:
            yield run(moving)
        else:
            yield (kept := Result(keeping.kind, "", "proved") if functions <= ON_EQUILIBRIA else run(keeping))
            yield replace(kept, kind=moving.kind) if kept.outcome == "refuted" else run(moving)
    yield from map(run, let_trials(statement, seed))
    yield from map(run, clause_trials(statement, seed))
    if statement.assumptions and statement.mode == "show":
        trial = Trial("assumptions", "", (replace(statement, assumptions=()),))
        origin = {"values": dict.fromkeys(statement.variables, "0")}
        yield Result(trial.kind, "", outcome(trial, origin, seconds / 4))
    yield Result("tautology", "", "proved" if _is_tautology(statement) else "refuted")


def _is_tautology(statement: Statement) -> bool:
    """Whether a conjunct of a `show`, or each one of a `find`, compares a term with itself or is assumed."""
    blank = replace(statement, assumptions=(), conclusion=build("true", (), statement.conclusion.place))
    idle = [is_trivial(blank, replace(statement, conclusion=part)) for part in conjuncts([statement.conclusion])]
    return any(idle) if statement.mode == "show" else all(idle)


def _outcome(trial: Trial, point: Point, seconds: float) -> str:
    """The search runs only where the stored point does not tell, and once it is out of time it is not asked again."""
    found, left = {"unknown"}, []
    for changed in trial.changed:
        if not (settled := _at_the_point(changed, point, seconds)):
            left.append(changed)
        elif settled == "refuted":
            return settled
        else:
            found.add(settled)
    for changed in left:
        found.add(settled := verdict(changed, seconds))
        if settled in ("refuted", "unknown"):
            break
    return min(found, key=OUTCOMES.index)


def _outcome_apart(trial: Trial, point: Point, seconds: float) -> str:
    """In a process that the system can end, since a resultant cannot be interrupted and a changed one may be huge."""

    def work() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (ceil(5 * seconds),) * 2)
        sys.exit(_STATUS + OUTCOMES.index(_outcome(trial, point, seconds)))

    (process := get_context("fork").Process(target=work)).start()
    process.join()
    status = process.exitcode or 0
    if 0 <= status < _STATUS:
        raise RuntimeError(f"the trial `{trial.kind} {trial.part}` crashed")
    return OUTCOMES[status - _STATUS] if status > 0 else "unknown"


def _at_the_point(changed: Statement, point: Point, seconds: float) -> str | None:
    """The kernel's verdict, if the point of the original's certificate refutes this `show` or proves this `find`."""
    kind = "refuted" if changed.mode == "show" else "proved"
    offer = {"format": FORMAT, "statement": meaning(changed), "verdict": kind, "point": point}
    with suppress(kernel.Rejected, OutOfTime), within(seconds):
        return kernel.check(changed, offer).kind
    return None
