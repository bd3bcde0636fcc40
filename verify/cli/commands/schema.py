"""`verify schema`: the JSON Schema that lets an editor complete and check the keys of a file."""

import sys
from argparse import ArgumentParser, Namespace

from verify.authoring.schema import KINDS, schema
from verify.cli.status import Status
from verify.report.console import write


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("kind", nargs="?", choices=KINDS, default=KINDS[0], help="of claim files, or of paper.toml")


def run(options: Namespace) -> int:
    write(schema(options.kind), sys.stdout)
    return Status.OK
