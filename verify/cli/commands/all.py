"""`verify all`: settle every claim, and store the certificates."""

from argparse import ArgumentParser, Namespace
from functools import partial

from verify.cli import audit, jobs
from verify.cli.mending import mending
from verify.cli.options import add_claim_options, add_run_options, add_search_options


def configure(parser: ArgumentParser) -> None:
    add_claim_options(parser)
    add_run_options(parser)
    add_search_options(parser)


def run(options: Namespace) -> int:
    job = partial(mending, jobs.prove if options.force else jobs.settle, thorough=False)
    return audit.publish(options, audit.conduct(options, job))
