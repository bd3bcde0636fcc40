"""Claim files and certificates of format 1 open in this release, and its outputs keep their keys. No search runs."""

import json
import re
import tomllib
from pathlib import Path

import pytest

import verify
from verify import kernel
from verify.cli.main import main
from verify.cli.store import Store, stored_text
from verify.language import load

FOLDER = Path(__file__).parent / "format-1"
STORE = Store(FOLDER / "certificates")
CLAIMS = load([FOLDER / "claims"])
CERTIFIED = [claim for claim in CLAIMS if claim.expect not in ("unknown", "unreadable")]
TEXTS = [stored_text(path) for path in STORE.folder.rglob("*.json")]


@pytest.mark.parametrize("claim", CERTIFIED, ids=lambda claim: claim.name)
def test_frozen_certificate_gives_its_verdict(claim):
    def verdict(statement, corrected):
        return kernel.check(statement, kernel.read_certificate(stored_text(STORE.target(claim, corrected)))).kind

    assert verdict(claim.statement, False) == claim.expect
    assert claim.corrected is None or verdict(claim.corrected, True) == "proved"


def test_no_frozen_certificate_is_left_out():
    assert STORE.orphans(CERTIFIED) == ()


def test_the_samples_use_every_rule_and_each_main_kind_of_evidence():
    rules = "exclude solve reduce resultant define open forget scale pi cells boxes"
    assert set(re.findall(r'"rule": "(\w+)"', "".join(TEXTS))) >= set(rules.split())
    parts = [json.loads(text).get(part, {}) for text in TEXTS for part in ("point", "proof")]
    kinds = "saddle_node attractor centre invariant no_cycles globally_stable limits_in stable_cycles cycles homoclinic"
    assert {key.partition(":")[0] for part in parts for key in part.get("evidence", ())} >= set(kinds.split())
    assert any("box" in part for part in parts)
    assert any(isinstance(value, dict) for part in parts for value in part.get("values", {}).values())


def test_the_samples_use_every_key():
    def keys(tables):
        return {key for table in tables for key in table}

    paper, file = (tomllib.loads((FOLDER / f"claims/sample/{n}.toml").read_text("utf-8")) for n in ("paper", "keys"))
    prose, stated = "title source note ", "show find assume variables let model hints "
    for tables, names in [
        ([paper], prose + "citation models let contradiction"),
        (paper["contradiction"], "title note claims against"),
        (paper["models"].values(), prose + "ode parameters assume let from state change time"),
        ([file], prose + "model models variables assume let claim"),
        (file["claim"], prose + stated + "id unreadable expect severity corrected"),
        ([claim.get("corrected", {}) for claim in file["claim"]], stated + "note"),
        ([claim.get("hints", {}) for claim in file["claim"]], "dulac lyapunov cherkas first_integral region"),
    ]:
        assert keys(tables) == set(names.split())


def test_the_keys_of_json_are_kept(capsys):
    files = [str(FOLDER / f"claims/sample/{name}.toml") for name in ("keys", "rules")]
    assert main(["check", *files, "--certificates", str(STORE.folder), "--jobs", "1", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    claims = {claim["id"].removeprefix("sample/"): claim for claim in printed["claims"]}
    assert printed.keys() >= {"claims", "papers", "orphans", "ok", "seconds", "peak_memory_mb"}
    always = "id verdict expect witness corrected certificate reused ok seconds file line"
    assert all(claim.keys() >= set(always.split()) for claim in claims.values())
    growth = claims["growth"]
    assert growth.keys() >= {"title", "source", "note", "severity", "details", "corrected_outcome"}
    assert (growth["verdict"], growth["corrected"], growth["witness"]["N"]) == ("refuted", "proved", "1")
    assert claims["irrational"]["witness"]["x"].keys() >= {"polynomial", "interval", "decimal"}
    assert (claims["open-question"]["verdict"], claims["cut-off"]["verdict"]) == ("unknown", "unreadable")
    assert "is missing" in claims["open-question"]["reason"]


def test_the_public_names_are_kept():
    names = {"Analysis", "InputError", "Model", "Result", "analyze", "audit", "find", "from_latex", "prove"}
    assert set(verify.__all__) >= names
