import json
import tomllib
from pathlib import Path

import pytest

from verify.cli import modelling

ODE = ("--ode", r"\dot x = rx(1 - x/K)", "--assume", "$r, K > 0$")


@pytest.mark.parametrize("model", [(), ODE, (*ODE, "--let", "x^* = K", "--show", "sink(x_star)")])
def test_a_new_folder_runs_at_once(run, model):
    made = run("new", "fresh", *model)
    assert made.status == 0
    assert "x' = r*x*(1 - x/K)" in made.out
    claims = run("all", "claims/fresh", "--json").claims
    assert {claim["verdict"] for claim in claims.values()} == {"proved"}


def test_each_file_names_a_schema_that_is_there(run):
    run("new", "papers/fresh")
    for kind in ("paper", "claims"):
        named = Path(f"papers/fresh/{kind}.toml").read_text().split()[1]
        assert json.loads(Path("papers/fresh", named).read_text()) == json.loads(run("schema", kind).out)


@pytest.mark.parametrize("name", ["ecology", "claims/ecology/paper.toml", ".", "..", ".hidden", "", "a\x1b[2Jb"])
def test_nothing_is_overwritten(run, files, project, name):
    before = files(project)
    assert run("new", name, *ODE).status == 2
    assert files(project) == before


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--ode", r"\dot x = a/bx"), "is ambiguous"),
        (("--ode", "x' = x - xy; y' = x"), "`x*y` for a product"),
        (("--ode", "x' = a*x", "--assume", "b > 0"), "`b`"),
        (("--ode", "x' = a*x", "--parameters", "b"), "`a`"),
        (("--ode", "x' = a*x", "--show", "x + 1"), "formula"),
        (("--ode", "x' = open('made', 'w')"), "open"),
        (("--tex", "absent.tex"), "absent.tex"),
        (("--assume", "a > 0"), "equations too"),
    ],
)
def test_bad_input_leaves_nothing(run, files, project, arguments, cause):
    before, result = files(project), run("new", "fresh", *arguments)
    assert (result.status, files(project)) == (2, before)
    assert cause in result.err


def test_a_failed_write_leaves_no_half_paper(run, files, project, monkeypatch):
    before, create = files(project), modelling.create

    def filling(path, text):
        if path.name == "claims.toml":
            raise OSError("No space left on device")
        create(path, text)

    monkeypatch.setattr(modelling, "create", filling)
    assert (run("new", "fresh").status, files(project)) == (2, before)


def test_a_citation_stays_text(run):
    citation = 'M\u00fcller "et al." \\emph{x}\n[models.other]\x1b[31m'
    assert run("new", "fresh", "--citation", citation).status == 0
    paper = tomllib.loads(Path("claims/fresh/paper.toml").read_text("utf-8"))
    assert (paper["citation"], list(paper["models"])) == (citation, ["main"])


def test_equations_from_a_file_with_comments(run):
    Path("model.tex").write_text("% prey\n\\dot{N} = \\alpha N % growth\n - N^2\n")
    assert "N' = alpha*N - N^2" in run("new", "fresh", "--tex", "model.tex").out


def test_latex_prints_all_readings_or_none(run):
    assert run("latex", "2ab", r"\bar x").out == "2*a*b\nx_bar\n"
    assert run("latex", "2ab", "a/bc")[:2] == (2, "")
