"""`verify explain`: a claim as the kernel understood it, and its proof or counterexample in steps."""

import json
import sys
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from verify.cli import audit, jobs
from verify.cli.explaining import Wishes, explaining
from verify.cli.options import add_run_options
from verify.cli.status import Status, UsageError
from verify.report.console import show, write
from verify.report.forms.explanation import explanation_json, explanation_lines


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("claim", metavar="ID", help="a claim's id, with or without its paper; a glob takes several")
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH", help="claim file or folder (default: claims)")
    parser.add_argument("--paper", action="append", default=[], metavar="NAME", help="only this paper; repeatable")
    parser.add_argument("--full", action="store_true", help="abridge no polynomial, number or list of cells")
    add_run_options(parser)


def run(options: Namespace) -> int:
    options.id = [options.claim]
    paper, slash, _ = options.claim.partition("/")
    if slash and not options.paths and not options.paper and paper in (p.name for p in Path("claims").glob("*/")):
        options.paper = [paper]
    try:
        found = audit.conduct(options, partial(explaining, jobs.settle, Wishes(proofs=True, full=options.full)))
    except UsageError as error:
        raise UsageError(str(error).removeprefix("--id: ")) from None
    if found.internal_errors():
        return audit.publish(options, found)
    if options.json:
        write(json.dumps(explanation_json(found), indent=2) + "\n", sys.stdout)
    else:
        show((line for result in found.results for line in explanation_lines(result)), sys.stdout)
    is_settled = all(outcome.verdict != "unknown" for result in found.results for outcome in result.outcomes)
    return Status.OK if is_settled else Status.UNEXPECTED
