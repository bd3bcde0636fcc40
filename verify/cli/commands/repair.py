"""`verify repair`: for each refuted claim, the smallest edits that make it provable."""

import sys
from argparse import ArgumentParser, Namespace
from functools import partial

from verify.cli import audit, jobs
from verify.cli.mending import mending
from verify.cli.options import add_claim_options, add_run_options
from verify.cli.status import Status
from verify.report.console import show
from verify.report.repairs import render_repairs


def configure(parser: ArgumentParser) -> None:
    add_claim_options(parser)
    add_run_options(parser)


def run(options: Namespace) -> int:
    found = audit.conduct(options, partial(mending, jobs.settle, thorough=True))
    if not options.json and not found.internal_errors():
        show(render_repairs(found, options.detail), sys.stdout)
        return Status.OK
    # Refutations are this command's input, so only a soundness bug is a failure.
    status = audit.publish(options, found)
    return Status.OK if status == Status.UNEXPECTED else status
