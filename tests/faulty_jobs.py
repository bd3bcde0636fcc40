"""Jobs that go wrong on purpose. Workers import them by name, so they cannot live in a test module."""

import os
import signal
import time

from verify.cli import jobs
from verify.cli.jobs import Progress, settle
from verify.cli.worker import tell


def hang():
    tell(Progress("dawdling"))
    time.sleep(600)


def fill_memory():
    return bytearray(2**31)


def abort():
    os.write(1, b"last words\n")
    os.abort()


def be_killed():
    os.kill(os.getpid(), signal.SIGKILL)


def fail():
    raise ArithmeticError("on purpose")


def on_first(fault, task):
    """The claim named `first` meets the fault, and the others are settled."""
    if task.stored.stem == "first":
        fault()
    return settle(task)


def with_endless_explanation(task):
    jobs.diagnose = lambda *_: time.sleep(600)
    return settle(task)
