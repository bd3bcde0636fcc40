"""`verify smt`: decide SMT-LIB 2 QF_NRA files, with certificates."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path

from verify.cli import audit, jobs
from verify.cli.options import add_run_options, add_search_options
from verify.cli.selection import Selection, store_of
from verify.cli.status import Status
from verify.language import Claim, InputError, Place, meaning
from verify.language.smtlib import Problem, load_script
from verify.report.answers import answers_as_json, render_answers
from verify.report.console import Line, show, write
from verify.report.results import Outcome
from verify.report.terminal import Detail


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="SMT-LIB 2 script, or a folder of *.smt2")
    add_run_options(parser)
    add_search_options(parser)


def run(options: Namespace) -> int:
    store = store_of(options)
    files = [file for path in options.files for file in _scripts(path)]
    problems: dict[Path, Problem] = {}
    outcomes: dict[Path, Outcome] = {}
    for file in dict.fromkeys(files):
        try:
            problems[file] = load_script(file)
        except InputError as error:
            # The other files are still answered, each on its own line.
            show([Line(f"error: {error}", "bad")], sys.stderr)
            outcomes[file] = Outcome(reason=str(error))
    refused = bool(outcomes)

    selection = Selection(_claims(problems), [], store, bundled=False)
    # With no assumptions to draw points from, the fuzzer would only delay the search's own guesses.
    job = partial(jobs.prove if options.force else jobs.settle, is_script=True)
    found = audit.conduct(options, job, selection=selection)
    outcomes |= {file: result.outcome for file, result in zip(problems, found.results, strict=True)}
    rows = [(file, problems.get(file), outcomes[file]) for file in files]
    if options.json:
        write(json.dumps(answers_as_json(rows, found), indent=2) + "\n", sys.stdout)
    else:
        show(render_answers(rows, options.detail == Detail.VERBOSE), sys.stdout)
    unsettled = [file for file in problems if outcomes[file].verdict == "unknown"]
    if options.detail > Detail.QUIET and not options.json:
        show([Line(f"{file}: {outcomes[file].reason}") for file in unsettled], sys.stderr)
    if audit.warn_of_unsoundness(found):
        return Status.INTERNAL_ERROR
    return Status.BAD_INPUT if refused else Status.UNEXPECTED if unsettled else Status.OK


def _scripts(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    if found := sorted(file for file in path.rglob("*.smt2") if not file.is_dir()):
        return found
    raise InputError(Place(str(path)), "the folder has no .smt2 file")


def _claims(problems: dict[Path, Problem]) -> list[Claim]:
    """A file's folder stands for its paper. Files that would then share a certificate are told apart by meaning."""
    claims = [
        Claim(file.resolve().parent.name, file.name, Place(str(file), 1), problem.statement)
        for file, problem in problems.items()
    ]
    uses = Counter(claim.id for claim in claims)
    return [
        replace(claim, name=f"{claim.name}-{meaning(problem.statement)[-12:]}") if uses[claim.id] > 1 else claim
        for claim, problem in zip(claims, problems.values(), strict=True)
    ]
