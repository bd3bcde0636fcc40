"""How a command ends."""

from collections.abc import Iterable
from difflib import get_close_matches
from enum import IntEnum


class Status(IntEnum):
    OK = 0
    UNEXPECTED = 1
    BAD_INPUT = 2
    INTERNAL_ERROR = 3
    INTERRUPTED = 130


class UsageError(Exception):
    """The command cannot be carried out as given, through no fault in a claim file."""


class WorkerFault(Exception):
    """An unexpected exception, as `describe_fault` put it in the worker, where its traceback was."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """An ending for a message about `word`; empty if nothing known is close."""
    close = get_close_matches(word, sorted(set(known)), n=3)
    return f"; did you mean {' or '.join(map(repr, close))}?" if close else ""


def describe_fault(error: BaseException) -> str:
    """An exception that nobody expected, on one line, with the place that a bug report needs."""
    if isinstance(error, WorkerFault):
        return str(error)
    trace, where = error.__traceback__, ""
    while trace:
        module = trace.tb_frame.f_globals.get("__name__", "")
        if module.startswith("verify."):
            where = f" (in {module}, line {trace.tb_lineno})"
        trace = trace.tb_next
    return f"{type(error).__name__}: {str(error)[:300]}{where}"
