"""The flags that several commands share."""

from __future__ import annotations

import math
import os
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from pathlib import Path

from verify.report.terminal import Detail


def add_claim_options(parser: ArgumentParser) -> None:
    """Which claims to take."""
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH", help="claim file or folder (default: claims)")
    parser.add_argument("--paper", action="append", default=[], metavar="NAME", help="only this paper; repeatable")
    parser.add_argument(
        "--id", action="append", default=[], metavar="GLOB", help="only these claims and their id:part; repeatable"
    )


def add_run_options(parser: ArgumentParser) -> None:
    """Where certificates are, what a claim may cost, and what to print."""
    add = parser.add_argument
    add("--certificates", type=Path, metavar="DIR", help="folder of certificates (default: certificates)")
    add("--timeout", type=_seconds, default=120.0, metavar="SECONDS", help="time for each claim (default: 120)")
    add("--jobs", type=whole_number(1), default=_processors(), metavar="N", help="workers (default: one a processor)")
    add("--memory", type=whole_number(256), default=2048, metavar="MB", help="memory for each worker (default: 2048)")
    add("--json", action="store_true", help="print one JSON object in place of the report")
    choose = parser.add_mutually_exclusive_group().add_argument
    choose("--verbose", dest="detail", action="store_const", const=Detail.VERBOSE, help="list every claim")
    choose("--quiet", dest="detail", action="store_const", const=Detail.QUIET, help="print only what is unexpected")
    parser.set_defaults(detail=Detail.NORMAL)


def whole_number(least: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) <= 20 and int(text) >= least):
            raise ArgumentTypeError(f"expected a whole number, at least {least}, not {text!r}")
        return int(text)

    return read


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise ArgumentTypeError(f"expected a positive number of seconds, not {text!r}")
    return seconds


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
