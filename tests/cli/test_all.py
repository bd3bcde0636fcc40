"""`all`: verdicts, reports, selection and the reuse of certificates."""

import json
from pathlib import Path

import pytest

from verify import fuzz, search
from verify.cli import jobs, selection

VERDICTS = {
    "ecology/first": "proved",
    "ecology/always:stable": "refuted",
    "numbers/irrational": "refuted",
    "numbers/some": "proved",
    "numbers/empty": "vacuous",
    "numbers/garbled": "unreadable",
}


def broken(*_, **__):
    raise ArithmeticError("on purpose")


def test_json_follows_the_contract(run):
    result = run("all", "--json")
    claims = result.claims
    assert (result.status, result.err) == (0, "")
    assert {name: claim["verdict"] for name, claim in claims.items()} == VERDICTS
    assert all({"expect", "witness", "corrected", "certificate", "seconds"} <= c.keys() for c in claims.values())
    refuted = claims["ecology/always:stable"]
    assert (refuted["witness"], refuted["corrected"]) == ({"r": "0", "K": "1"}, "proved")
    assert json.loads(Path(refuted["certificate"]).read_text())["verdict"] == "refuted"
    root = claims["numbers/irrational"]["witness"]["u"]
    assert (root["polynomial"], root["interval"], root["decimal"][:7]) == ("u^2 - 2", ["1", "2"], "1.41421")
    assert claims["numbers/garbled"]["certificate"] is None


def test_report_places_each_refutation_and_sums_up_each_paper(run):
    out = run("all").out
    for text in ("REFUTED  ecology/always:stable  [gap]", "Theorem 3 (ii)", "growth.toml:", "r = 0, K = 1"):
        assert text in out
    rows = [line.split() for line in out.splitlines()]
    assert ["ecology", "2", "1", "1", "0", "0", "0", "0"] in [row[:-1] for row in rows]
    assert out.splitlines()[-1].startswith("OK: 6 claims as expected")


def test_quiet_and_verbose(run):
    assert run("all", "--quiet") == (0, "", "")
    assert "ecology/first" not in run("all").out
    assert "ecology/first" in run("all", "--verbose").out


@pytest.mark.parametrize(("old", "new"), [('assume = "r > 0"', 'assume = "r > -1"'), ("r > 1", "r < 1")])
def test_unexpected_verdict_or_false_correction_exits_1(run, edit, old, new):
    edit("claims/ecology/growth.toml", old, new)
    assert "FAILED: 1 of 6" in run("all", "--quiet").out
    result = run("all", "--json")
    assert result.status == 1
    assert sum(not claim["ok"] for claim in result.claims.values()) == 1


@pytest.mark.parametrize(
    ("arguments", "chosen"),
    [
        (["claims/ecology"], ["ecology/first", "ecology/always:stable"]),
        (["claims/ecology/growth.toml", "claims/ecology"], ["ecology/first", "ecology/always:stable"]),
        (["--paper", "ecology"], ["ecology/first", "ecology/always:stable"]),
        (["--id", "always"], ["ecology/always:stable"]),
        (["--id", "numbers/e*", "--id", "first"], ["ecology/first", "numbers/empty"]),
        (["--paper", "numbers", "--id", "*e"], ["numbers/some"]),
    ],
)
def test_selection(run, arguments, chosen):
    assert list(run("all", "--json", *arguments).claims) == chosen


def test_valid_certificates_are_reused_unless_forced(run, edit, files):
    def reused(*flags):
        return [
            name for name, claim in run("all", "--paper", "ecology", "--json", *flags).claims.items() if claim["reused"]
        ]

    assert reused() == []
    before = files("certificates")
    assert reused() == ["ecology/first", "ecology/always:stable"]
    assert reused("--force") == []
    Path("certificates/ecology/first.json").write_text("{")
    assert reused() == ["ecology/always:stable"]
    assert files("certificates") == before
    edit("claims/ecology/growth.toml", "r > 0", "r > 2")
    assert reused() == ["ecology/always:stable"]


def test_certificates_go_where_they_are_told(run, files):
    assert run("all", "--id", "always", "--certificates", "a/b").status == 0
    assert sorted(files("a/b")) == ["ecology/always+stable.json", "ecology/always+stable@corrected.json"]
    assert not Path("certificates").exists()


def test_orphans_are_named_and_kept(run, edit):
    run("all")
    edit("claims/ecology/growth.toml", '"first"', '"renamed"')
    result = run("all", "--json")
    assert (result.status, json.loads(result.out)["orphans"]) == (0, ["certificates/ecology/first.json"])
    assert "1 orphaned certificate" in run("check").out
    assert json.loads(run("all", "--json", "--id", "renamed").out)["orphans"] == []
    assert Path("certificates/ecology/first.json").exists()


def test_bundled_papers_are_used_where_there_are_no_claims(run, project, monkeypatch, files):
    run("all")
    before = files("certificates")
    monkeypatch.setattr(selection, "_BUNDLES", (project,))
    (project / "elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    result = run("all", "--json")
    assert (result.status, list(result.claims)) == (0, list(VERDICTS))
    assert "bundled papers are used: ecology, numbers" in result.err
    assert run("all", "--force").status == 0
    assert files("certificates") == before == files(project / "certificates")


@pytest.mark.parametrize(("module", "name"), [(fuzz, "hunt"), (jobs, "diagnose")])
def test_fault_in_the_fuzzer_or_the_explanation_costs_no_verdict(run, monkeypatch, module, name):
    monkeypatch.setattr(module, name, broken)
    result = run("all", "--json")
    assert (result.status, run("check").status) == (0, 0)
    assert "ArithmeticError: on purpose" in result.out


def test_fault_in_the_search_leaves_what_the_fuzzer_found(run, monkeypatch):
    monkeypatch.setattr(search, "certify", broken)
    claims = run("all", "--json").claims
    assert claims["ecology/always:stable"]["verdict"] == "refuted"
    assert claims["ecology/first"]["verdict"] == "unknown"
    assert "on purpose" in claims["ecology/first"]["reason"]
    assert claims["ecology/first"]["fuzz"]["admissible"] > 0


def test_users_text_stays_text(run, project, files):
    (project / "claims/numbers/odd.toml").write_text(
        '[[claim]]\nid = "Con"\ntitle = "\\u001b[2Jwiped\\nline"\nshow = "1 = 2"\nexpect = "refuted"\n'
    )
    result = run("all", "--id", "Con")
    assert "wiped line" in result.out
    assert "\x1b" not in result.out
    assert [name.partition("~")[0] for name in files("certificates")] == ["numbers/_Con"]
