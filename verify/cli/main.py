"""Chooses the command, and turns whatever stops it into a message and an exit status."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from verify.cli import __version__
from verify.cli.status import Status, UsageError, describe_fault, did_you_mean
from verify.cli.worker import RECURSION_LIMIT
from verify.report.console import Line, show

# Each is a module of `verify.cli.commands` with `configure(parser)` and `run(options)`. Only the chosen one is
# imported, so that no command pays for, or has to trust, another's libraries.
COMMANDS = {
    "all": "fuzz, prove or refute, write certificates and check them",
    "check": "check stored certificates against the claim files; no search, no writing",
    "repair": "for each refuted claim, the smallest edits that make it provable",
    "explain": "a claim as it was understood, and its proof or counterexample in steps",
    "report": "check stored certificates; write a page, a referee's letter, or results for CI",
    "smt": "decide SMT-LIB 2 QF_NRA files, with certificates",
    "export": "write each certificate's algebraic obligations as SMT-LIB, for other solvers",
    "fuzz": "look for counterexamples by sampling; no proofs, no writing",
    "analyze": "from a model alone: its equilibria, their types and their bifurcations, proved",
    "new": "start a paper's folder from its equations, in plain text or LaTeX",
    "latex": "read pasted LaTeX, and print it as the text for a claim file",
    "schema": "print the JSON Schema of claim files, for editors",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see `{self.prog} --help`)")


def main(arguments: Sequence[str] | None = None) -> int:
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
    try:
        return _dispatch(list(sys.argv[1:] if arguments is None else arguments))
    except KeyboardInterrupt:
        return _stop(Status.INTERRUPTED, [Line("interrupted; the certificates written so far are kept")])
    except (UsageError, OSError) as error:
        return _stop(Status.BAD_INPUT, [Line(f"error: {error}", "bad")])
    except Exception as error:
        return _stop(Status.INTERNAL_ERROR, [Line(f"INTERNAL ERROR: {describe_fault(error)}", "bad")])


def _dispatch(arguments: list[str]) -> int:
    name = _command(arguments[:1])

    from verify.language import InputError
    from verify.report.wording import input_error

    command = import_module(f"verify.cli.commands.{name}")
    parser = _Parser(prog=f"verify {name}", description=COMMANDS[name], allow_abbrev=False)
    command.configure(parser)
    options, unknown = parser.parse_known_intermixed_args(arguments[1:])
    if unknown:
        flags = re.findall(r"--[a-z-]+", parser.format_usage())
        parser.error(f"unknown argument {unknown[0]!r}{did_you_mean(unknown[0].partition('=')[0], flags)}")
    try:
        return int(command.run(options))
    except InputError as error:
        return _stop(Status.BAD_INPUT, input_error(error))


def _command(first: list[str]) -> str:
    parser = _Parser(
        prog="verify",
        usage="verify COMMAND [PATH ...] [options]",
        description="Audits theorems about differential equations, with certificates.",
        epilog="commands:\n" + "".join(f"  {name:<10}{summary}\n" for name, summary in COMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"verify {__version__}")
    parser.add_argument("command", metavar="COMMAND", help="see below; `verify COMMAND --help` lists its options")
    name: str = parser.parse_args(first).command
    if name not in COMMANDS:
        parser.error(f"unknown command {name!r}{did_you_mean(name, COMMANDS)}")
    return name


def _stop(status: Status, message: list[Line]) -> int:
    with suppress(OSError):
        show(message, sys.stderr)
    return int(status)
