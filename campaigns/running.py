"""What the campaigns share: a limit on processor time, verdicts through search and kernel, and a ledger."""

from __future__ import annotations

import gc
import json
import signal
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from types import FrameType
from unittest.mock import patch

from verify import kernel, search
from verify.cli.worker import RECURSION_LIMIT
from verify.dynamics.context import import_rules
from verify.kernel.certificate import Certificate
from verify.language import Statement
from verify.search.evidence import FINDERS
from verify.search.systems import settling

# Now, since an import that a time limit cuts short cannot be repeated.
import_rules()
for _module in FINDERS.values():
    import_module(f"verify.search.{_module}")


def settle_in() -> None:
    """For a long run: the workers' depth of recursion, and no collection of what has been loaded so far."""
    sys.setrecursionlimit(RECURSION_LIMIT)
    gc.freeze()
    gc.set_threshold(20_000)


class OutOfTime(BaseException):
    """Not an Exception, so that no handler in the code under test swallows it."""


def _expire(_signal: int, frame: FrameType | None) -> None:
    # An exception in a weak reference's callback is printed and lost; the timer repeats.
    if not (frame and frame.f_globals.get("__name__") == "weakref"):
        raise OutOfTime


@contextmanager
def within(seconds: float) -> Iterator[None]:
    """Processor time, so that a busy machine changes nothing. A call into FLINT ends before it is noticed."""
    before = signal.signal(signal.SIGPROF, _expire)
    signal.setitimer(signal.ITIMER_PROF, seconds, 0.02)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)


@contextmanager
def boxes_first() -> Iterator[None]:
    """The search keeps resultants and boxes for large systems. Here they have the first turn on small ones too."""
    with (
        patch.multiple(settling, is_large_system=lambda _: True, _NEWTON=100, _ELIMINATION=1_500),
        patch.object(import_module("verify.search.certify"), "_GLANCE", 0),
    ):
        yield


def certified(statement: Statement, seconds: float) -> Certificate | None:
    """A certificate that the kernel has accepted. If it rejects the search's, that is raised."""
    try:
        with within(seconds):
            certificate = kernel.read_certificate(kernel.write_certificate(search.certify(statement)))
            kernel.check(statement, certificate)
            return certificate
    except (search.Unsettled, OutOfTime):
        return None


def verdict(statement: Statement, seconds: float) -> str:
    certificate = certified(statement, seconds)
    return certificate["verdict"] if certificate else "unknown"


@dataclass
class Ledger:
    """A table of counts, and each fault with what is needed to repeat it."""

    columns: tuple[str, ...]
    loud: bool = False
    rows: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    faults: list[str] = field(default_factory=list)

    def add(self, row: str, *columns: str) -> None:
        self.rows[row].update(columns)

    def total(self, column: str) -> int:
        return sum(row[column] for row in self.rows.values())

    def remark(self, kind: str, *details: object) -> str:
        line = f"{kind}: {json.dumps(details, default=str)}"
        if self.loud:
            print(line[:4000], flush=True)
        return line

    def fault(self, kind: str, *details: object) -> None:
        self.faults.append(self.remark(kind, *details))

    def report(self) -> int:
        """Prints the table in Markdown, and gives the exit status."""
        lines = [["", *self.columns], ["---", *["---:"] * len(self.columns)]]
        lines += [[name, *(f"{row[column]:,}" for column in self.columns)] for name, row in sorted(self.rows.items())]
        lines.append(["total", *(f"{self.total(column):,}" for column in self.columns)])
        print("\n".join(f"| {' | '.join(line)} |" for line in lines))
        print(f"{len(self.faults)} faults, {time.process_time():.0f} s of processor time", flush=True)
        return int(bool(self.faults))
