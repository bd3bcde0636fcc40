"""The flags that several commands share."""

from __future__ import annotations

import math
import os
import re
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from pathlib import Path

from verify.cli.defaults import CLAIM_SECONDS, MEMORY_MB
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
    add_limit_options(parser, "claim", CLAIM_SECONDS)
    add("--json", action="store_true", help="print one JSON object in place of the report")
    choose = parser.add_mutually_exclusive_group().add_argument
    choose("--verbose", dest="detail", action="store_const", const=Detail.VERBOSE, help="list every claim")
    choose("--quiet", dest="detail", action="store_const", const=Detail.QUIET, help="print only what is unexpected")
    parser.set_defaults(detail=Detail.NORMAL)


def add_limit_options(parser: ArgumentParser, unit: str, limit: float) -> None:
    add = parser.add_argument
    add("--timeout", type=_seconds, default=limit, metavar="SECONDS", help=f"time for each {unit} (default: {limit:g})")
    add("--jobs", type=whole_number(1), default=_processors(), metavar="N", help="workers (default: one a processor)")
    add(
        "--memory",
        type=whole_number(256),
        default=MEMORY_MB,
        metavar="MB",
        help=f"memory for each worker (default: {MEMORY_MB})",
    )


def add_search_options(parser: ArgumentParser) -> None:
    """Whether to search again, and where."""
    add = parser.add_argument
    add("--force", action="store_true", help="search again even where a stored certificate is valid")
    add("--scheduler", type=_address, metavar="ADDRESS", help="search on the Dask cluster at tcp://HOST:PORT")


def _address(text: str) -> str:
    # Given no host, Dask would choose one, or start a cluster of its own.
    if not (found := re.fullmatch(r"(\w+://)?([\w.-]+|\[[\w:.%]+\]):([0-9]{1,5})", text)) or int(found[3]) > 65535:
        raise ArgumentTypeError(f"expected an address like tcp://HOST:PORT, not {text!r}")
    return text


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
