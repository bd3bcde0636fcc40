"""`verify new`: a paper's folder that runs at once."""

import shlex
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from verify.analysis.wording import model_lines
from verify.authoring.formulas import read_formula
from verify.authoring.scaffold import EXAMPLE, EXAMPLE_CLAIMS, paper_files
from verify.cli import modelling
from verify.cli.status import Status, UsageError
from verify.report.console import Line, show


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("name", metavar="NAME", help="the folder is claims/NAME; a NAME with a slash is the folder itself")
    modelling.add_model_options(parser)
    add("--show", action="append", default=[], metavar="FORMULA", help="a first claim; repeatable")
    add("--citation", default="", metavar="TEXT", help="how the paper is cited")


def run(options: Namespace) -> int:
    folder = _folder(options.name)
    shown = [read_formula(text, "--show") for text in options.show]
    system = given = modelling.given_system(options)
    if system is None:
        if shown or options.assume or options.let or options.parameters:
            raise UsageError("give the model's equations too, by --ode or --tex")
        system, shown = EXAMPLE, list(EXAMPLE_CLAIMS)
    files = paper_files(system, shown, options.citation)
    written = []
    try:
        for name, text in files.items():
            modelling.create(folder / name, text)
            written.append(folder / name)
    except BaseException:
        for path in written:
            path.unlink()
        raise
    where = shlex.quote(str(folder))
    lines = [
        Line("Read as follows. Compare it with the paper:" if given else "An example, to be replaced:", "heading"),
        *model_lines(system),
        *(Line(f"    let: {name} = {term}") for name, term in system.lets.items()),
        *(Line(f"    show: {formula}") for formula in shown),
        Line(),
        Line(f"Wrote the model to {folder / 'paper.toml'} and the first claims to {folder / 'claims.toml'}. Next:"),
        Line(f"    python -m verify analyze {where}"),
        Line(f"    python -m verify all {where}"),
    ]
    show(lines, sys.stdout)
    return Status.OK


def _folder(name: str) -> Path:
    if not name.strip() or not name.isprintable():
        raise UsageError("a paper needs a name, on one line")
    folder = Path("claims", name) if Path(name).name == name != ".." else Path(name)
    if folder.name.startswith("."):
        raise UsageError(f"{folder}: a hidden folder would never be searched for claims; choose another name")
    if not folder.is_dir() or any(folder.iterdir()):
        modelling.refuse_existing(folder)
    return folder
