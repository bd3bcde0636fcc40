"""The inside of a worker process: it runs one call after another, within its limits, and ends with its parent."""

from __future__ import annotations

import io
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from verify.cli.status import WorkerFault, describe_fault

# A long sum is a deep tree, and pickling or evaluating it takes several frames a level.
RECURSION_LIMIT = 20_000
STACK_BYTES = 64 * 2**20

_HEADER_BYTES = 8
_PR_SET_PDEATHSIG = 1

_to_parent: IO[bytes] | None = None


def tell(progress: object) -> None:
    """Leaves `progress` with the parent, in case this call is ended. Outside a worker it does nothing."""
    _send("progress", progress)


@contextmanager
def untimed() -> Iterator[None]:
    """For start-up costs such as imports, which a short time limit would otherwise never let a worker get past."""
    _send("clock", False)
    try:
        yield
    finally:
        _send("clock", True)


def write_frame(stream: IO[bytes], data: bytes) -> None:
    stream.write(len(data).to_bytes(_HEADER_BYTES) + data)
    stream.flush()


def read_frames(stream: IO[bytes]) -> Iterator[bytes]:
    """The whole frames of a stream. A writer that was killed leaves part of one, which is dropped."""
    while size := int.from_bytes(stream.read(_HEADER_BYTES)):
        data = stream.read(size)
        if len(data) < size:
            return
        yield data


def peak_memory(pid: int) -> int:
    """The largest resident size of a process so far, in bytes; 0 where the system does not tell."""
    with suppress(OSError, IndexError), open(f"/proc/{pid}/status", "rb") as status:
        return int(status.read().split(b"VmHWM:")[1].split()[0]) * 1024
    if sys.platform != "win32" and pid == os.getpid():
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return 0


def serve(memory: int) -> None:
    """Answers the calls that arrive on standard input, using at most `memory` bytes (0 for no limit)."""
    global _to_parent
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # FLINT prints its last words on standard output, where they would garble the answers.
    _to_parent = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    _die_with_parent()
    _limit_memory(memory)
    sys.setrecursionlimit(RECURSION_LIMIT)
    # A thread is the portable way to a large stack, and it leaves this one free to notice that the parent has gone.
    threading.stack_size(STACK_BYTES)
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_answer, args=(calls,), daemon=True).start()
    threading.stack_size(0)
    for frame in read_frames(sys.stdin.buffer):
        calls.put(frame)
    os._exit(0)


def _answer(calls: queue.SimpleQueue[bytes]) -> None:
    buffer = io.BytesIO()
    unpickler = pickle.Unpickler(buffer)
    try:
        while True:
            frame = calls.get()
            buffer.seek(0)
            buffer.truncate()
            buffer.write(frame)
            buffer.seek(0)
            # The first byte says whether this call may refer to objects that earlier calls brought.
            if buffer.read(1) == b"\0":
                unpickler = pickle.Unpickler(buffer)
            try:
                function, args, kwargs = unpickler.load()
                _send("clock", True)
                _send("return", (function(*args, **kwargs), peak_memory(os.getpid())))
            except Exception as error:
                _send("raise", (_portable(error), peak_memory(os.getpid())))
    except BaseException as error:
        os.write(2, describe_fault(error).encode(errors="replace"))
    finally:
        os._exit(1)


def _portable(error: Exception) -> Exception:
    """`error`, if it is one of ours that the parent can rebuild. A traceback does not survive the way there."""
    if isinstance(error, MemoryError):
        # The frames hold what filled the memory.
        error.__traceback__ = None
        return MemoryError()
    if type(error).__module__.startswith("verify."):
        with suppress(Exception):
            pickle.loads(pickle.dumps(error))
            return error
    return WorkerFault(describe_fault(error))


def _send(kind: str, value: object) -> None:
    if _to_parent is not None:
        write_frame(_to_parent, pickle.dumps((kind, value)))


def _die_with_parent() -> None:
    # Watching standard input needs the interpreter lock, which a long computation in FLINT never gives up.
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _limit_memory(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # Refused where a lower limit is already in force, and on systems that have none.
        with suppress(ValueError, OSError, OverflowError):
            if memory:
                resource.setrlimit(resource.RLIMIT_AS, (memory + STACK_BYTES, memory + STACK_BYTES))
