"""`fuzz`, and the alarm when a point contradicts a proof."""

import json
from pathlib import Path

import pytest

from verify.kernel import verdict


def test_fuzz_reports_its_points_and_writes_nothing(run, files):
    before = files(".")
    result = run("fuzz", "--json", "--examples", "25")
    claims = result.claims
    assert (result.status, files(".")) == (0, before)
    assert (claims["ecology/first"]["verdict"], claims["ecology/first"]["fuzz"]["admissible"]) == ("unknown", 25)
    assert claims["numbers/empty"]["fuzz"]["admissible"] == 0
    assert (claims["numbers/irrational"]["verdict"], claims["numbers/some"]["verdict"]) == ("refuted", "proved")
    assert "25 admissible points" in run("fuzz", "--id", "first", "--examples", "25", "--seed", "7").out


def test_counterexample_to_a_claim_expected_true_exits_1(run, edit):
    edit("claims/ecology/growth.toml", "r > 0", "r >= 0")
    result = run("fuzz", "--id", "first")
    assert result.status == 1
    assert "r = 0, K = 1" in result.out


@pytest.mark.parametrize("command", [["fuzz"], ["all", "--force"]])
def test_counterexample_to_a_proved_claim_is_an_internal_error(run, monkeypatch, command):
    run("all", "--id", "always")
    path = Path("certificates/ecology/always+stable.json")
    forged = json.dumps({**json.loads(path.read_text()), "verdict": "proved", "proof": {"steps": []}})
    path.write_text(forged)
    monkeypatch.setattr(verdict, "check_proof", lambda *_: None)  # an unsound kernel
    result = run(*command, "--id", "always", "--json")
    assert result.status == 3
    assert "INTERNAL ERROR: ecology/always:stable" in result.err
    assert "soundness bug" in result.err
    assert result.claims["ecology/always:stable"]["verdict"] == "unknown"
    assert path.read_text() == forged
