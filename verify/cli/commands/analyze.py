"""`verify analyze`: from a model alone, its equilibria, their types and their bifurcations."""

import json
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from verify.analysis.course import study
from verify.analysis.wording import study_json, study_lines
from verify.authoring.formulas import read_formula, read_name
from verify.authoring.stored import stored_system
from verify.authoring.system import System
from verify.cli import modelling
from verify.cli.defaults import ANALYSIS_LINE_SECONDS
from verify.cli.options import add_limit_options
from verify.cli.pool import WorkerPool
from verify.cli.process import WorkerLost
from verify.cli.status import Status, UsageError
from verify.report.console import Line, show, write


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("path", nargs="?", type=Path, metavar="PATH", help="a paper's folder, or a file with a model; or use --ode")
    add("--model", metavar="NAME", help="which of the models at PATH")
    modelling.add_model_options(parser)
    add("--region", default="true", metavar="FORMULA", help="where to look for equilibria (default: everywhere)")
    add("--at", action="append", default=[], metavar="NAME=VALUE", help="values of parameters, with commas; repeatable")
    add("--vary", action="append", default=[], metavar="NAMES", help="bifurcation parameters (default: the simplest)")
    add("--write", type=Path, metavar="FILE", help="write the proved lines to this new claim file")
    add_limit_options(parser, "line", ANALYSIS_LINE_SECONDS)
    add("--json", action="store_true", help="print one JSON object, with the certificates")


def run(options: Namespace) -> int:
    if options.write:
        modelling.refuse_existing(options.write)
    region = read_formula(options.region, "--region")
    at = modelling.definitions(modelling.listed(options.at), "--at")
    vary = [read_name(name, "--vary") for name in modelling.listed(options.vary)]
    with WorkerPool(options.jobs, options.timeout, options.memory * 2**20) as pool:
        found = study(_system(options, pool), pool, region, list(at.items()), vary)
    if options.json:
        write(json.dumps(study_json(found), indent=2) + "\n", sys.stdout)
    else:
        show(study_lines(found), sys.stdout)
    if options.write and found.claims():
        modelling.create(options.write, found.system.file(found.claims()))
        show(
            [Line(f"The proved lines are now the claims of {options.write}")],
            sys.stderr if options.json else sys.stdout,
        )
    return Status.UNEXPECTED if found.unsettled else Status.OK


def _system(options: Namespace, pool: WorkerPool) -> System:
    if options.path is None:
        if options.model or not (system := modelling.given_system(options)):
            raise UsageError("name a paper's folder or a file with a model, or give equations by --ode and no --model")
        return system
    if options.ode or options.tex or options.parameters or options.let:
        raise UsageError("with PATH the model comes from there, so leave out --ode, --tex, --parameters and --let")
    try:
        stored = pool.submit(stored_system, options.path, options.model).result()
    except WorkerLost as lost:
        raise UsageError(f"{options.path}: the model could not be read: {lost}") from None
    return replace(stored, assume=(*stored.assume, *modelling.assumptions(options)))
