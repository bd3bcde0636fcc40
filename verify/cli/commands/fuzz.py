"""`verify fuzz`: the fuzzer alone, with the kernel to confirm what it finds."""

from argparse import ArgumentParser, Namespace
from functools import partial

from verify.cli import audit, jobs
from verify.cli.options import add_claim_options, add_run_options, whole_number


def configure(parser: ArgumentParser) -> None:
    add_claim_options(parser)
    add_run_options(parser)
    add = parser.add_argument
    add("--examples", type=whole_number(1), default=200, metavar="N", help="points for each claim (default: 200)")
    add("--seed", type=whole_number(0), default=0, metavar="N", help="the same seed draws the same points (default: 0)")


def run(options: Namespace) -> int:
    job = partial(jobs.sample, examples=options.examples, seed=options.seed)
    return audit.publish(options, audit.conduct(options, job, sampled_only=True))
