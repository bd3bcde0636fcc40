"""What a worker does with one statement. Jobs read certificates and never write them; that is left to the parent."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import Any

import verify.kernel as kernel
from verify.cli.status import describe_fault
from verify.cli.store import stored_text
from verify.cli.worker import tell, untimed
from verify.language import InputError
from verify.language.statement import Statement
from verify.report.diagnosis import diagnose
from verify.report.results import Outcome, Sampling


@dataclass(frozen=True)
class Task:
    """A statement, the claim file that it comes from, and where its certificate would be stored."""

    statement: Statement
    file: str
    stored: Path
    # The claim's id in its file, unless this is its `corrected` statement.
    claim: str = ""
    has_corrected: bool = False
    # True if a cluster is to do the search, and then what it answered.
    delegated: Answer | bool = False


class SearchWanted(Exception):
    """A delegated task cannot go on without a search. The argument is the job that would do it."""


@dataclass(frozen=True)
class Answer:
    """An outcome, with the text of the new certificate that the kernel accepted for it, if there is one."""

    outcome: Outcome
    certificate: str | None = None


@dataclass(frozen=True)
class Progress:
    """What a job is doing, and the best that it could answer if it were ended now."""

    stage: str
    answer: Answer = Answer(Outcome())

    def ended(self, reason: str) -> Answer:
        if self.answer.outcome.verdict != "unknown":
            return self.answer
        return _amended(self.answer, reason=f"{reason} while {self.stage}" if self.stage else reason)


Job = Callable[[Task], Answer]


def timed(job: Job, task: Task) -> Answer:
    start = time.perf_counter()
    answer = job(task)
    return _amended(answer, seconds=time.perf_counter() - start)


def recheck(task: Task) -> Answer:
    """The kernel's verdict on the stored certificate."""
    tell(Progress("checking the stored certificate"))
    return _stored(task, _explained)


def _stored(task: Task, finish: Callable[[Statement, kernel.Verdict, Answer], Answer]) -> Answer:
    try:
        verdict = _judged(task.statement, stored_text(task.stored))
        outcome = Outcome(verdict.kind, verdict.witness, certificate=task.stored, reused=True)
        return finish(task.statement, verdict, Answer(outcome))
    except FileNotFoundError:
        fault = "is missing"
    except OSError as error:
        fault = f"cannot be read: {error.strerror}"
    except UnicodeDecodeError:
        fault = "is rejected: it is not UTF-8 text"
    except kernel.Stale as error:
        fault = f"is stale: {error}"
    except Exception as error:
        fault = f"is rejected: {_excuse(error, kernel.Rejected)}"
    return Answer(Outcome(reason=f"the certificate {task.stored} {fault}"))


def settle(task: Task, is_script: bool = False) -> Answer:
    """The stored certificate's verdict if the kernel accepts it, else a new one."""
    answer = recheck(task)
    return answer if answer.outcome.reused else prove(task, is_script)


def prove(task: Task, is_script: bool = False) -> Answer:
    """Fuzzes, searches and checks. What is stored is never reused, nor overwritten if a point contradicts it.

    An SMT-LIB script is not fuzzed, and any model of it will do.
    """
    if isinstance(task.delegated, Answer):
        return _confirmed(task, task.delegated)
    if task.delegated:
        raise SearchWanted(partial(prove, is_script=is_script))
    sampled, candidate = (Answer(Outcome()), None) if is_script else _fuzzed(task.statement, storing=True)
    if contradiction := _against_stored(task, sampled):
        return contradiction
    tell(Progress("searching for a certificate", sampled))
    search = _library("verify.search")
    try:
        certificate = search.certify(task.statement, candidate, any_point=is_script)
        tell(Progress("checking the new certificate", sampled))
        found = _accepted(task.statement, certificate, sampled.outcome.sampling, storing=True)
    except kernel.Rejected as error:
        return Progress("", sampled).ended(f"the kernel rejected the search's certificate: {error}")
    except Exception as error:
        return Progress("", sampled).ended(_excuse(error, search.Unsettled))
    return _contradiction(sampled, found, "the search's") or found


def _confirmed(task: Task, offered: Answer) -> Answer:
    """This machine's verdict on the certificate that another machine found."""
    told = offered.outcome
    if offered.certificate is None:
        reason = told.reason or "the cluster sent no certificate"
        return Answer(Outcome(reason=reason, sampling=told.sampling, internal_error=told.internal_error))
    tell(Progress("checking the cluster's certificate"))
    try:
        found = _accepted(task.statement, kernel.read_certificate(offered.certificate), told.sampling, storing=True)
    except kernel.Rejected as error:
        return Answer(Outcome(reason=f"the kernel rejected the cluster's certificate: {error}"))
    return (_against_stored(task, found) if found.outcome.witness is not None else None) or found


def sample(task: Task, **settings: int) -> Answer:
    """Fuzzes alone, and holds any point that it finds against the stored certificate."""
    sampled, _ = _fuzzed(task.statement, storing=False, **settings)
    return _against_stored(task, sampled) or sampled


def _against_stored(task: Task, sampled: Answer) -> Answer | None:
    if sampled.outcome.verdict == "unknown":
        return None
    tell(Progress("checking the stored certificate", sampled))
    return _contradiction(sampled, _stored(task, lambda _statement, _verdict, answer: answer), "the stored")


def _fuzzed(statement: Statement, storing: bool, **settings: int) -> tuple[Answer, object]:
    """What sampling alone shows, and the fuzzer's candidate for the search. A fault here must not cost a proof."""
    tell(Progress("fuzzing"))
    try:
        hunt = _library("verify.fuzz").hunt(statement, **settings)
    except Exception as error:
        return Answer(Outcome(sampling=Sampling(0, 0, 0, _excuse(error)))), None
    sampling = Sampling(hunt.drawn, hunt.admissible, hunt.undecided, hunt.note)
    answer = Answer(Outcome(sampling=sampling))
    if hunt.certificate is not None:
        tell(Progress("checking the fuzzer's point", answer))
        try:
            answer = _accepted(statement, hunt.certificate, sampling, storing)
        except Exception as error:
            doubt = f"the kernel did not accept its point: {_excuse(error, kernel.Rejected)}"
            sampling = replace(sampling, note="; ".join(filter(None, [hunt.note, doubt])))
    return _amended(answer, sampling=sampling), hunt.candidate


def _accepted(statement: Statement, certificate: Any, sampling: Sampling | None, storing: bool) -> Answer:
    # The kernel judges the very text that will be stored.
    text = kernel.write_certificate(certificate)
    verdict = _judged(statement, text)
    outcome = Outcome(verdict.kind, verdict.witness, sampling=sampling)
    return _explained(statement, verdict, Answer(outcome, text if storing else None))


def _judged(statement: Statement, text: str) -> kernel.Verdict:
    return kernel.check(statement, kernel.read_certificate(text))


def _explained(statement: Statement, verdict: kernel.Verdict, answer: Answer) -> Answer:
    """With what fails at a counterexample. The verdict stands even if that cannot be worked out, or takes too long."""
    if verdict.kind != "refuted" or verdict.values is None:
        return answer
    tell(Progress("explaining the counterexample", answer))
    try:
        details = diagnose(statement, verdict.values)
    except Exception as error:
        details = [f"no explanation, through a fault in verify: {describe_fault(error)}"]
    return _amended(answer, details=tuple(details))


def _contradiction(sampled: Answer, other: Answer, whose: str) -> Answer | None:
    ours, theirs = sampled.outcome, other.outcome
    if ours.verdict == theirs.verdict or "unknown" in (ours.verdict, theirs.verdict):
        return None
    message = (
        f"the kernel accepted both the fuzzer's point {ours.witness} ({ours.verdict}) "
        f"and {whose} certificate ({theirs.verdict})"
    )
    return Answer(Outcome(reason=f"internal error: {message}", sampling=ours.sampling, internal_error=message))


def _excuse(error: Exception, *foreseen: type[Exception]) -> str:
    """Why a step gave no answer. Bad input and a full memory are not this job's to excuse."""
    if isinstance(error, InputError | MemoryError):
        raise error
    return str(error) if isinstance(error, foreseen) else f"a fault in verify: {describe_fault(error)}"


def _amended(answer: Answer, **changes: Any) -> Answer:
    return replace(answer, outcome=replace(answer.outcome, **changes))


@cache
def _library(name: str) -> Any:
    """An untrusted package, loaded at its first use, so that checking alone never loads it."""
    with untimed():
        return import_module(name)
