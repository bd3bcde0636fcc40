"""`verify latex`: pasted LaTeX, as the text to put in a claim file."""

import sys
from argparse import ArgumentParser, Namespace

from verify.authoring.formulas import read_formula
from verify.cli.status import Status
from verify.language.decoding import decode
from verify.report.console import Line, show


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "formulas", nargs="*", metavar="FORMULA", help="a term or a condition (default: standard input)"
    )


def run(options: Namespace) -> int:
    sources = options.formulas or [decode(sys.stdin.buffer.read(), "standard input")[0]]
    show([Line(read_formula(source, latex=True)) for source in sources], sys.stdout)
    return Status.OK
