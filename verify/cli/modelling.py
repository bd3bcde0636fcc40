"""The flags by which a model is given on the command line, and new files that never replace old ones."""

from __future__ import annotations

import os
import re
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from verify.authoring.formulas import read_definition, read_equations, read_formula, read_name
from verify.authoring.system import System
from verify.cli.status import UsageError
from verify.language.decoding import decode, read


def add_model_options(parser: ArgumentParser) -> None:
    def add(flag: str, metavar: str, meaning: str) -> None:
        parser.add_argument(flag, action="append", default=[], metavar=metavar, help=f"{meaning}; repeatable")

    add("--ode", "EQUATION", 'such as "x\' = x*(1 - x)", in plain text or LaTeX')
    add("--tex", "FILE", "a file that holds only the equations, or - for standard input")
    add("--parameters", "NAMES", "separated by commas (default: the other names in the equations)")
    add("--assume", "FORMULA", "what the parameters satisfy")
    add("--let", "NAME=TERM", "an abbreviation")


def given_system(options: Namespace) -> System | None:
    """None if the flags give no equation."""
    if not (options.ode or options.tex):
        return None
    if options.ode and options.tex:
        raise UsageError("give the equations by --ode or by --tex, not by both")
    ode = read_equations(options.ode or [_text(file) for file in options.tex], "--ode" if options.ode else "--tex")
    names = [read_name(name, "--parameters") for name in listed(options.parameters)]
    return System.of(ode, names or None, assumptions(options), definitions(options.let, "--let"))


def assumptions(options: Namespace) -> list[str]:
    return [read_formula(text, "--assume") for text in options.assume]


def definitions(texts: list[str], flag: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        name, term = read_definition(text, flag)
        if name in found:
            raise UsageError(f"{flag}: {name!r} is given twice")
        found[name] = term
    return found


def listed(values: list[str]) -> list[str]:
    """The items of repeated flags, cut at the commas that stand outside brackets."""
    items = (item for value in values for item in re.split(r"(?<!\\),(?![^(){}]*[)}])", value))
    return [item.strip() for item in items if item.strip()]


def _text(file: str) -> str:
    text = decode(sys.stdin.buffer.read() if file == "-" else read(Path(file)), file)[0]
    return re.sub(r"(?<!\\)%.*", "", text)


def refuse_existing(path: Path) -> None:
    if os.path.lexists(path):
        raise UsageError(f"{path}: exists already, and is left as it is; choose another name")


def create(path: Path, text: str) -> None:
    """Writes a file that must not exist, and leaves none behind if that fails."""
    refuse_existing(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    file = open(path, "x", encoding="utf-8", newline="\n")  # noqa: SIM115
    try:
        with file:
            file.write(text)
    except BaseException:
        path.unlink()
        raise
