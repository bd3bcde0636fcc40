import json
from pathlib import Path

import pytest

from verify import kernel
from verify.language import load


def test_the_written_claims_are_those_that_the_certificates_prove(run):
    result = run(
        "analyze", "claims/ecology", "--region", "x >= 0", "--json", "--write", "out/found.toml", "--jobs", "1"
    )
    lines, claims = json.loads(result.out)["lines"], load([Path("out")])
    assert result.status == 0
    assert [line["id"] for line in lines] == [claim.name for claim in claims]
    assert "a sink iff r > 0" in [line["text"] for line in lines]
    for line, claim in zip(lines, claims, strict=True):
        assert kernel.check(claim.statement, line["certificate"]).kind == "proved"


def test_a_derived_model_in_a_file_without_claims(run):
    Path("two.toml").write_text(
        '[let]\ng = "r*(1 - N/K)"\n[models.a]\n'
        'ode = { N = "g*N" }\nparameters = ["r", "K"]\nassume = "r > 0 and K > 0"\n'
        '[models.b]\nfrom = "a"\nstate = ["x"]\nchange = { N = "K*x" }\n'
    )
    assert "several models" in run("analyze", "two.toml").err
    assert "E2 = K\n" in run("analyze", "two.toml", "--model", "a", "--jobs", "1").out
    assert "E2 = 1\n" in run("analyze", "two.toml", "--model", "b", "--jobs", "1").out


def test_what_is_not_settled_is_marked_and_not_written(run):
    result = run("analyze", "--ode", "x' = -abs(x)", "--write", "found.toml", "--jobs", "1")
    assert result.status == 1
    assert "NOT SETTLED: its type" in result.out
    assert [claim.name for claim in load([Path("found.toml")])] == ["e1:exists", "complete"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("claims/ecology", "--write", "claims/ecology/growth.toml"), "exists already"),
        (("claims/ecology", "--at", "k=1"), "did you mean `K`"),
        (("claims/ecology", "--at", "K=-1"), "no parameters meet"),
        (("claims/ecology", "--at", "K=1,K=2"), "twice"),
        (("claims/ecology", "--at", "K=x"), "state variable"),
        (("claims/ecology", "--at", "K"), "name = term"),
        (("claims/ecology", "--vary", "x"), "unknown parameter"),
        (("claims/ecology", "--region", "z > 0"), "`z`"),
        (("claims/ecology", "--ode", "x' = 1"), "leave out --ode"),
        (("claims/numbers/facts.toml",), "no model"),
        ((), "name a paper's folder"),
    ],
)
def test_bad_input(run, files, project, arguments, cause):
    before, result = files(project), run("analyze", *arguments, "--jobs", "1")
    assert (result.status, files(project)) == (2, before)
    assert cause in result.err
