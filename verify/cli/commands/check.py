"""`verify check`: the kernel alone, on the stored certificates."""

from argparse import ArgumentParser, Namespace

from verify.cli import audit, jobs
from verify.cli.options import add_claim_options, add_run_options


def configure(parser: ArgumentParser) -> None:
    add_claim_options(parser)
    add_run_options(parser)


def run(options: Namespace) -> int:
    return audit.publish(options, audit.conduct(options, jobs.recheck))
