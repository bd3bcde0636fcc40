"""An executor that has its searches done on a Dask cluster, and everything else by local workers.

A statement goes to a local worker first, which checks any stored certificate. If it needs a search, the cluster does
that, and the local worker then runs the job again with the search's result in hand. So no verdict comes from the
cluster, and the cluster needs none of our files.
"""

from __future__ import annotations

import logging
import os
import pickle
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from verify.cli import jobs
from verify.cli.jobs import Answer, Job, SearchWanted, Task
from verify.cli.pool import WorkerPool
from verify.cli.process import WorkerLost
from verify.cli.runner import cut_short
from verify.cli.status import UsageError
from verify.report.results import Outcome

_CONNECT_SECONDS = 10
_this_thread = threading.local()


class Cluster(Executor):
    """Takes the runner's calls, `submit(timed, job, task)`. The limits of `local` hold on the cluster too."""

    def __init__(self, address: str, local: WorkerPool, timeout: float, memory: int) -> None:
        self._client = _connect(address)
        self._local = local
        self._limits = timeout, memory
        self._searches: dict[Future[Answer], Any] = {}

    @property
    def has_workers(self) -> bool:
        return bool(self._client.nthreads())

    def submit(self, function: Callable[..., Answer], job: Job, task: Task, /) -> Future[Answer]:  # type: ignore[override]
        whole: Future[Answer] = Future()

        def after(step: Any, action: Callable[[Any], None]) -> None:
            def guarded(finished: Any) -> None:
                try:
                    action(finished)
                except Exception as error:
                    whole.set_exception(error)

            step.add_done_callback(guarded)

        def begun(first: Future[Answer]) -> None:
            if not isinstance(wanted := first.exception(), SearchWanted):
                return whole.set_result(first.result())
            # As bytes, because Dask would walk the statement's tree, and look for work of its own in it.
            call = pickle.dumps((wanted.args[0], Task(task.statement, "", Path(os.devnull))))
            self._searches[whole] = search = self._client.submit(_search, call, *self._limits, pure=False)
            return after(search, searched)

        def searched(_: Any) -> None:
            found = _result(self._searches.pop(whole))
            again = self._local.submit(function, job, replace(task, delegated=found))
            after(again, partial(checked, found.outcome.seconds))

        def checked(seconds: float, last: Future[Answer]) -> None:
            answer = last.result()
            whole.set_result(replace(answer, outcome=replace(answer.outcome, seconds=answer.outcome.seconds + seconds)))

        after(self._local.submit(function, job, replace(task, delegated=True)), begun)
        return whole

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """The scheduler drops the searches of a client that has left."""
        self._client.close()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise UsageError("--scheduler needs Dask: pip install 'verify-claims[cluster]'") from None
    # Whatever goes wrong reaches the report as a claim's reason.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, RuntimeError) as error:
        raise UsageError(f"--scheduler: no Dask scheduler answers at {address}: {error}") from None


def _result(search: Any) -> Answer:
    from distributed import KilledWorker

    try:
        answer: Answer = search.result()
    except KilledWorker:
        return Answer(Outcome(reason="each worker of the cluster that took the search died"))
    except (CancelledError, OSError):
        return Answer(Outcome(reason="the connection to the scheduler was lost"))
    return answer


def _search(call: bytes, timeout: float, memory: int) -> Answer:
    """Runs on the cluster. Dask cannot end a task, so each of its threads keeps a process of ours, which can be."""
    if getattr(_this_thread, "limits", None) != (timeout, memory):
        if hasattr(_this_thread, "pool"):
            _this_thread.pool.shutdown()
        _this_thread.pool, _this_thread.limits = WorkerPool(1, timeout, memory), (timeout, memory)
    pool: WorkerPool = _this_thread.pool
    try:
        return pool.submit(jobs.timed, *pickle.loads(call)).result()
    except WorkerLost as lost:
        return cut_short(lost)
