"""Runs a job on every statement through any executor, and stores the certificates as they arrive."""

from __future__ import annotations

import queue
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import replace

from verify.cli.jobs import Answer, Job, Progress, Task, timed
from verify.cli.ordering import expected_seconds
from verify.cli.process import WorkerLost
from verify.cli.status import describe_fault
from verify.cli.store import Store, write_atomically
from verify.language import InputError
from verify.language.statement import Claim, Statement
from verify.report.results import Outcome, Result

_REDRAW_SECONDS = 0.5


def statements(claims: list[Claim]) -> Iterator[tuple[int, bool, Statement]]:
    """Each statement, after the position of its claim and whether it is the `corrected` one."""
    for position, claim in enumerate(claims):
        for corrected, statement in ((False, claim.statement), (True, claim.corrected)):
            if statement:
                yield position, corrected, statement


def run_claims(
    claims: list[Claim], job: Job, store: Store, executor: Executor, advance: Callable[[int], object]
) -> list[Result]:
    """The results in the order of `claims`, however the work was shared out."""
    finished: queue.SimpleQueue[Future[Answer]] = queue.SimpleQueue()
    running: dict[Future[Answer], tuple[int, bool]] = {}
    tasks: dict[tuple[int, bool], Task] = {}
    for position, corrected, statement in statements(claims):
        claim = claims[position]
        name = "" if corrected else claim.name
        task = Task(statement, claim.place.file, store.source(claim, corrected), name, claim.corrected is not None)
        tasks[position, corrected] = task
    for key in sorted(tasks, key=lambda key: -expected_seconds(tasks[key])):
        future = executor.submit(timed, job, tasks[key])
        running[future] = key
        future.add_done_callback(finished.put)

    outcomes: dict[tuple[int, bool], Outcome] = {}
    while running:
        try:
            future = finished.get(timeout=_REDRAW_SECONDS)
        except queue.Empty:
            advance(0)
            continue
        position, corrected = running.pop(future)
        answer = _answer(future, claims[position])
        outcome = answer.outcome
        if answer.certificate is not None:
            target = store.target(claims[position], corrected)
            write_atomically(target, answer.certificate)
            outcome = replace(outcome, certificate=target)
        outcomes[position, corrected] = outcome
        advance(1)

    return [
        Result(
            claim,
            outcomes[position, False] if claim.statement else Outcome("unreadable", reason=claim.unreadable),
            outcomes.get((position, True)),
        )
        for position, claim in enumerate(claims)
    ]


def cut_short(lost: WorkerLost) -> Answer:
    """The best answer that a job had when its worker was lost."""
    answer = (lost.progress if isinstance(lost.progress, Progress) else Progress("")).ended(str(lost))
    return replace(answer, outcome=replace(answer.outcome, seconds=lost.seconds))


def _answer(future: Future[Answer], claim: Claim) -> Answer:
    try:
        return future.result()
    except InputError as error:
        if error.place.file:
            raise
        raise InputError(replace(error.place, file=claim.place.file, line=claim.place.line), error.cause) from error
    except WorkerLost as lost:
        return cut_short(lost)
    except Exception as error:
        return Answer(Outcome(reason=f"a fault in verify: {describe_fault(error)}"))
