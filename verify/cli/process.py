"""The parent's hold on one worker process."""

from __future__ import annotations

import io
import pickle
import queue
import re
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any

from verify.cli.worker import peak_memory, read_frames, write_frame

Call = tuple[Callable[..., Any], tuple[Any, ...], dict[str, Any]]

# A fresh interpreter on every system: forking a parent that has threads is unsafe, and `multiprocessing` would run
# the caller's main script again.
_START = "import sys; sys.path[:] = sys.argv[2:]; from verify.cli.worker import serve; serve(int(sys.argv[1]))"
_START_SECONDS = 120.0
_POLL_SECONDS = 0.25
_LAST_WORDS_BYTES = 2000
_SHARING_CALLS = 200  # both sides keep all that has been sent, so they start afresh this often
_NO_MEMORY = re.compile(r"(unable to|cannot|failed to) (re)?allocate|out of memory|bad_alloc|MemoryError", re.I)


class WorkerLost(Exception):
    """A call ran out of time or memory, or its process died. `progress` is the last thing that it told."""

    def __init__(self, reason: str, progress: object = None, seconds: float = 0.0) -> None:
        super().__init__(reason)
        self.progress = progress
        self.seconds = seconds


class WorkerProcess:
    """Runs calls one at a time. Only `kill` may be used from another thread than the one that made it."""

    def __init__(self, timeout: float, memory: int) -> None:
        self.peak_memory = 0
        self._timeout = timeout
        self._memory = memory
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, str(memory), *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        assert self._process.stdin
        self._calls = self._process.stdin
        self._buffer = io.BytesIO()
        self._pickler: pickle.Pickler | None = None
        self._sent = 0
        self._frames: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._last_words = b""
        # Threads, because Windows cannot wait on a pipe with a time limit.
        self._readers = [
            threading.Thread(target=self._read_answers, args=(self._process.stdout,), daemon=True),
            threading.Thread(target=self._read_noise, args=(self._process.stderr,), daemon=True),
        ]
        for reader in self._readers:
            reader.start()

    @property
    def spent(self) -> bool:
        """Dead, or so full of earlier calls' caches that the next call would not get a fair share of memory."""
        return self._process.poll() is not None or 0 < self._memory < 2 * self.peak_memory

    def run(self, call: Call, related: bool) -> Any:
        """The call's value. If it is `related` to the one before, the objects they share are not sent again."""
        self._send(call, related)
        progress, used, running = None, 0.0, False
        since = time.monotonic()
        while True:
            allowed = self._timeout - used if running else _START_SECONDS
            frame = self._next_frame(since + allowed)
            now = time.monotonic()
            used += now - since if running else 0.0
            since = now
            if frame is None:
                late = f"timed out after {self._timeout:g} s" if running else "the worker did not start"
                raise self._lost(late, progress, used)
            if not frame:
                raise self._lost(self._cause_of_death(), progress, used)
            kind, value = pickle.loads(frame)
            if kind == "clock":
                running = value
            elif kind == "progress":
                progress = value
            else:
                answer, self.peak_memory = value
                if kind == "return":
                    return answer
                # The worker may not have read all of the call.
                self._pickler = None
                raise self._lost(self._no_memory(), progress, used) if isinstance(answer, MemoryError) else answer

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self.kill()
        self._process.wait()
        with suppress(OSError):
            self._calls.close()

    def _send(self, call: Call, related: bool) -> None:
        # A pickler remembers what it has sent, so the claims of one file share their subtrees in the worker too.
        self._sent += 1
        pickler, self._pickler = self._pickler if related and self._sent % _SHARING_CALLS else None, None
        self._buffer.seek(0)
        self._buffer.truncate()
        self._buffer.write(b"\1" if pickler else b"\0")
        pickler = pickler or pickle.Pickler(self._buffer)
        pickler.dump(call)
        self._pickler = pickler
        # If the worker is dead, the end of its answers says so.
        with suppress(OSError):
            write_frame(self._calls, self._buffer.getvalue())

    def _next_frame(self, deadline: float) -> bytes | None:
        """None at the deadline, and empty once the worker has died."""
        while True:
            left = deadline - time.monotonic()
            try:
                return self._frames.get(timeout=min(max(left, 0.0), _POLL_SECONDS))
            except queue.Empty:
                self.peak_memory = max(self.peak_memory, peak_memory(self._process.pid))
                if left <= 0:
                    return None

    def _lost(self, reason: str, progress: object, seconds: float) -> WorkerLost:
        self.close()
        return WorkerLost(reason, progress, seconds)

    def _no_memory(self) -> str:
        return f"ran out of memory (limit {self._memory // 2**20} MB)" if self._memory else "ran out of memory"

    def _cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=5)
        self.close()
        for reader in self._readers:
            reader.join(timeout=5)
        words = self._last_words.decode(errors="replace").strip()
        if _NO_MEMORY.search(words):
            return self._no_memory()
        code = self._process.returncode
        names = {-number: number.name for number in signal.Signals}
        ending = names.get(code, f"exit status {code}")
        return f"the worker crashed ({ending}: {words.splitlines()[-1]})" if words else f"the worker crashed ({ending})"

    def _read_answers(self, stream: IO[bytes]) -> None:
        try:
            with stream:
                for frame in read_frames(stream):
                    self._frames.put(frame)
        finally:
            self._frames.put(b"")

    def _read_noise(self, stream: io.BufferedReader) -> None:
        with stream:
            while noise := stream.read1():
                self._last_words = (self._last_words + noise)[-_LAST_WORDS_BYTES:]
