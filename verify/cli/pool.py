"""An executor whose workers can be ended one by one, which the standard process pool's cannot."""

from __future__ import annotations

import math
import threading
from collections import deque
from collections.abc import Callable, Hashable
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from typing import Any, ParamSpec, TypeVar

from verify.cli.process import Call, WorkerLost, WorkerProcess
from verify.cli.worker import STACK_BYTES

P = ParamSpec("P")
T = TypeVar("T")


@dataclass
class _Seat:
    """The place of one worker, which outlasts the processes that fill it."""

    process: WorkerProcess | None = None
    group: Hashable = None
    peak_memory: int = 0


class WorkerPool(Executor):
    """Persistent processes. A call that passes `timeout` seconds or `memory` bytes, or that takes its process down,
    fails with `WorkerLost`, and the process is replaced.

    `affinity` maps a call's arguments to a group. A worker stays with a group until it is empty, and joins another
    worker's group only when there is no other work. Calls of a group must not change the objects that they share.
    """

    def __init__(
        self, workers: int, timeout: float = math.inf, memory: int = 0, affinity: Callable[..., Hashable] | None = None
    ) -> None:
        if workers < 1 or not timeout > 0 or memory < 0:
            raise ValueError("a pool needs a worker, a positive time limit and a memory limit that is not negative")
        self._workers = workers
        self._timeout = timeout
        self._memory = memory
        self._affinity = affinity
        self._changed = threading.Condition()
        self._waiting: dict[Hashable, deque[tuple[Future[Any], Call]]] = {}
        self._seats: list[_Seat] = []
        self._threads: list[threading.Thread] = []
        self._closed = False
        self._aborted = False

    @property
    def peak_memory(self) -> tuple[int, ...]:
        """The largest resident size of each worker and its replacements, in bytes."""
        return tuple(seat.peak_memory for seat in self._seats if seat.peak_memory)

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        future: Future[T] = Future()
        group = self._affinity(*args, **kwargs) if self._affinity else None
        with self._changed:
            if self._closed:
                raise RuntimeError("the pool has been shut down")
            self._waiting.setdefault(group, deque()).append((future, (fn, args, kwargs)))
            if len(self._seats) < self._workers:
                self._add_seat()
            self._changed.notify()
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with self._changed:
            self._closed = True
            if cancel_futures:
                for calls in self._waiting.values():
                    for future, _ in calls:
                        future.cancel()
                self._waiting.clear()
            self._changed.notify_all()
        if wait:
            for thread in self._threads:
                thread.join()

    def abort(self) -> None:
        """Shuts down at once, ending the calls that are running."""
        with self._changed:
            self._aborted = True
            self.shutdown(wait=False, cancel_futures=True)
            for seat in self._seats:
                if seat.process:
                    seat.process.kill()
        self.shutdown()

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        if kind is None:
            self.shutdown()
        else:
            self.abort()

    def _add_seat(self) -> None:
        seat = _Seat()
        thread = threading.Thread(target=self._attend, args=(seat,), daemon=True)
        self._seats.append(seat)
        # This thread pickles deep trees.
        usual = threading.stack_size(STACK_BYTES)
        try:
            thread.start()
        finally:
            threading.stack_size(usual)
        self._threads.append(thread)

    def _attend(self, seat: _Seat) -> None:
        while taken := self._take(seat):
            future, call, related = taken
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(self._run(seat, call, related))
                except Exception as error:
                    future.set_exception(error)
        if seat.process:
            seat.process.close()

    def _take(self, seat: _Seat) -> tuple[Future[Any], Call, bool] | None:
        with self._changed:
            self._changed.wait_for(lambda: self._waiting or self._closed)
            if not self._waiting:
                return None
            stays = seat.group in self._waiting
            if not stays:
                held = {other.group for other in self._seats}
                # Groups are taken up in the order of their first calls.
                free = next(([group] for group in self._waiting if group not in held), self._waiting)
                seat.group = max(free, key=lambda group: len(self._waiting[group]))
            calls = self._waiting[seat.group]
            future, call = calls.popleft()
            if not calls:
                del self._waiting[seat.group]
            return future, call, stays and seat.group is not None

    def _run(self, seat: _Seat, call: Call, related: bool) -> Any:
        with self._changed:
            if self._aborted:
                raise WorkerLost("the pool was shut down")
            if seat.process and seat.process.spent:
                seat.process.close()
                seat.process = None
            process = seat.process = seat.process or WorkerProcess(self._timeout, self._memory)
        try:
            return process.run(call, related)
        finally:
            seat.peak_memory = max(seat.peak_memory, process.peak_memory)
