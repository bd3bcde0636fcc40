"""Runs one solver on one problem, under limits on processor time and memory."""

from __future__ import annotations

import multiprocessing
import os
import resource
import signal
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import NamedTuple

_MEMORY = 2048 * 2**20


class Run(NamedTuple):
    """`answer` is sat, unsat, unknown, timeout, error or n/a."""

    answer: str
    seconds: float

    @property
    def settled(self) -> bool:
        return self.answer in ("sat", "unsat")


# Gives the answer, or a whole run if the solver has timed itself.
Solve = Callable[[], str | Run]
# Does what is not to be timed, and gives the function that is; or None if the solver cannot take the problem.
Preparation = Callable[[], Solve | None]


def measure(prepare: Preparation, timeout: float) -> Run:
    """In a fork, so that the libraries are loaded already and no run profits from another's caches."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_run, args=(prepare, timeout, sender))
    child.start()
    sender.close()
    try:
        run: Run = receiver.recv()
    except EOFError:
        child.join()
        run = Run("timeout" if child.exitcode == -signal.SIGPROF else "error", timeout)
    finally:
        child.kill()
        child.join()
        receiver.close()
    return run


def limit_time(seconds: float) -> None:
    """The signal ends the process wherever it is, and the timer lasts through an exec."""
    signal.setitimer(signal.ITIMER_PROF, seconds)


def _clock() -> float:
    # While the timer runs, Linux moves `time.process_time` only at each tick of several milliseconds.
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime


def _run(prepare: Preparation, timeout: float, sender: Connection) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    limit_time(10 * timeout + 10)
    if (solve := prepare()) is None:
        sender.send(Run("n/a", 0.0))
        return
    limit_time(timeout)
    start = _clock()
    answer = solve()
    sender.send(answer if isinstance(answer, Run) else Run(answer, max(_clock() - start, 1e-6)))
