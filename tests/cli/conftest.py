import json
import os
import subprocess
import sys
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import NamedTuple

import pytest

import verify
from verify.cli import audit
from verify.cli.main import main

GROWTH = """
model = "logistic"

[[claim]]
id = "first"
assume = "r > 0"
show = "sink(P)"

[[claim]]
id = "always:stable"
source = "Theorem 3 (ii)"
show = "sink(P)"
expect = "refuted"
severity = "gap"
corrected = { assume = "r > 1" }
"""

PAPER = """
[models.logistic]
ode = { x = "r*x*(1 - x/K)", y = "-y" }
parameters = ["r", "K"]
assume = "K > 0"

[let]
P = "(K, 0)"
"""

NUMBERS = """
variables = ["u", "v"]

[[claim]]
id = "irrational"
assume = "u > 0"
show = "u^2 != 2"
expect = "refuted"

[[claim]]
id = "some"
find = "u^2 + v^2 = 25 and u*v > 1"

[[claim]]
id = "empty"
assume = "u^2 < 0"
show = "u = 1"
expect = "vacuous"

[[claim]]
id = "garbled"
unreadable = "The line is cut off."
"""


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def claims(self):
        return {claim["id"]: claim for claim in json.loads(self.out)["claims"]}


class InlinePool(Executor):
    """Spares the start of a worker where processes are not the subject."""

    peak_memory = ()

    def __init__(self, *_, **__):
        pass

    def submit(self, function, /, *args):
        future = Future()
        try:
            future.set_result(function(*args))
        except Exception as error:
            future.set_exception(error)
        return future


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    """The working directory, with two small papers."""
    for name, text in {"ecology/paper": PAPER, "ecology/growth": GROWTH, "numbers/facts": NUMBERS}.items():
        path = tmp_path / "claims" / f"{name}.toml"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run_with_workers(capsys):
    return lambda *arguments: Run(main(arguments), *capsys.readouterr())


@pytest.fixture
def run(run_with_workers, monkeypatch):
    monkeypatch.setattr(audit, "WorkerPool", InlinePool)
    return run_with_workers


@pytest.fixture
def start():
    """Starts `python -m verify` as a user would."""
    started = []

    def launch(*arguments, environment=None, extra_path="", program=("-m", "verify"), **options):
        paths = os.pathsep.join(
            [str(Path(verify.__file__).parents[1]), str(Path(__file__).parents[1]), str(extra_path)]
        )
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        variables = {**os.environ, "PYTHONPATH": paths, **(environment or {})}
        started.append(subprocess.Popen([sys.executable, *program, *arguments], env=variables, **options))
        return started[-1]

    yield launch
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def files():
    """All that a folder holds, hidden files too."""
    return lambda folder: {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()
    }


@pytest.fixture
def edit():
    def replace(path, old, new):
        text = Path(path).read_text()
        assert old in text
        Path(path).write_text(text.replace(old, new))

    return replace
