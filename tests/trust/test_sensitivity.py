"""The sensitivity campaign must catch each kind of toothless claim, and pass a faithful one."""

import json
import sys

import pytest

from campaigns.sensitivity import main

MODEL = """
[model]
ode = { x = "x*(1 - x) - a*x*y", y = "y*(x - d)" }
parameters = ["a", "d"]
assume = "a > 0 and 0 < d < 1"

[let]
E = "(d, (1 - d)/a)"
J = "[[-d, -a*d], [(1 - d)/a, 0]]"
product = "d*(1 - d)"

[[claim]]
id = "c"
"""


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    """The exit status, the labels of the trials that are survived for no reason, and the output."""
    monkeypatch.setattr(sys, "setrecursionlimit", lambda _: None)
    (folder := tmp_path / "paper").mkdir()

    def campaign(claim, reasons="", model=MODEL):
        (folder / "unit.toml").write_text(model + claim)
        (tmp_path / "reasons.toml").write_text(reasons)
        options = ["--reasons", tmp_path / "reasons.toml", "--certificates", tmp_path / "none", "--seconds", 20]
        status = main([str(word) for word in (folder, *options)])
        output = capsys.readouterr().out
        faults = [line.partition(": ")[2] for line in output.splitlines() if line.startswith("stays proved")]
        return status, [json.loads(fault)[1] for fault in faults], output

    return campaign


@pytest.mark.parametrize(
    "claim",
    [
        'show = "sink(E)"',
        'show = "jacobian(E) = J"',
        'show = "det(E) = product"',
        'show = "equilibria(x > 0 and y > 0) = {E}"',
        'find = "trace(E) = -1/2 and equilibrium(E) and d = 1/2"',
        'show = "discriminant(subs(lie(x), y = 0), x) = 1"',
    ],
)
def test_a_faithful_claim_passes(run, claim):
    assert run(claim)[:2] == (0, [])


@pytest.mark.parametrize(
    ("claim", "survived"),
    [
        ('show = "trace(J) < 0 and det(J) > 0"', "model"),
        ('show = "equilibrium(E) and trace(J) < 0 and det(J) > 0"', "dynamics"),
        ('show = "sink(E) iff subs(sink(E), a = 2*a)"', "dynamics"),
        ('show = "det(E) + product = d*(1 - d) + product"', "let product"),
        ('show = "d > 2 implies source(E)"', "clause source(E)"),
        ('show = "sink(E) or source(E)"', "clause source(E)"),
        ('show = "trace((x, y))^2 >= 0"', "assumptions"),
        ('show = "det(E) = det(E)"', "tautology"),
        ('assume = "sink(E)"\nshow = "sink(E)"', "tautology"),
        ('show = "source(E)"\nexpect = "refuted"\ncorrected = { show = "det(J) > 0" }', "model"),
    ],
)
def test_a_toothless_claim_is_caught(run, claim, survived):
    status, labels, _ = run(claim)
    assert status == 1 and survived in labels


def test_a_derived_model_that_is_compared_with_its_own_parent_is_caught(run):
    models = """
        [models.old]
        ode = { N = "N*(1 - N)" }
        [models.new]
        from = "old"
        time = "2"
        [[claim]]
        id = "c"
        model = "new"
        """
    assert "model" in run("show = \"same_model('old', 2)\"", model=models)[1]


def test_a_stated_reason_excuses_only_its_own_claim_and_trial(run):
    def with_reason(trial, name):
        return run('show = "det(J) > 0"', f'[[reason]]\ntrial = "{trial}"\nwhy = "As printed."\nclaims = ["{name}"]')

    status, _, output = with_reason("model", "paper/c")
    assert status == 0 and "model, 1: As printed." in output
    assert with_reason("let", "paper/c")[:2] == with_reason("model", "paper/other")[:2] == (1, ["model"])


def test_a_claim_that_is_not_proved_is_a_fault(run):
    status, _, output = run('show = "source(E)"')
    assert status == 1 and "expected to be proved" in output


@pytest.mark.parametrize("reasons", ["[[reason", "reason = 1", '[[reason]]\ntrial = "modle"\nwhy = "x"\nclaims = []'])
def test_a_bad_file_of_reasons_is_named(run, reasons, capsys):
    with pytest.raises(SystemExit) as stop:
        run('show = "sink(E)"', reasons)
    assert stop.value.code == 2 and "reasons.toml" in capsys.readouterr().err
