"""`check`: any change of meaning is caught, and nothing untrusted is loaded."""

from pathlib import Path

import pytest

FIRST = "certificates/ecology/first.json"
REFUTED = "certificates/ecology/always+stable.json"


@pytest.fixture(autouse=True)
def certified(project, run):
    assert run("all").status == 0


def test_check_agrees_with_all_and_writes_nothing(run, files):
    def summary(command):
        return {name: (c["verdict"], c["witness"]) for name, c in run(command, "--json").claims.items()}

    before = files(".")
    assert run("check").status == 0
    assert files(".") == before
    assert summary("check") == summary("all")


@pytest.mark.parametrize(
    ("path", "old", "new", "name", "reason"),
    [
        ("claims/ecology/paper.toml", '"-y"', '"-2*y"', "first", "stale"),
        ("claims/ecology/paper.toml", "K > 0", "K > 1", "first", "stale"),
        ("claims/ecology/paper.toml", "(K, 0)", "(0, 0)", "first", "stale"),
        ("claims/ecology/growth.toml", "r > 0", "r >= 0", "first", "stale"),
        ("claims/ecology/growth.toml", "sink", "source", "first", "stale"),
        (FIRST, '"proved"', '"vacuous"', "first", "rejected"),
        (FIRST, '"format": 1', '"format": 99', "first", "rejected"),
        (REFUTED, '"r": "0"', '"r": "1"', "always:stable", "rejected"),
        (REFUTED, '"refuted"', '"proved"', "always:stable", "rejected"),
    ],
)
def test_changed_model_claim_or_certificate_exits_1(run, edit, path, old, new, name, reason):
    edit(path, old, new)
    result = run("check", "--json")
    claim = result.claims[f"ecology/{name}"]
    assert (result.status, claim["verdict"]) == (1, "unknown")
    assert f"is {reason}" in claim["reason"]
    assert result.claims["numbers/some"]["verdict"] == "proved"


@pytest.mark.parametrize(("old", "new"), [("r > 1", "r > 2"), ('id = "first"', 'id = "first"\nexpect = "refuted"')])
def test_changed_correction_or_expectation_exits_1(run, edit, old, new):
    edit("claims/ecology/growth.toml", old, new)
    assert run("check").status == 1


def test_layout_and_notes_are_no_part_of_the_meaning(run, edit):
    edit("claims/ecology/growth.toml", 'assume = "r > 0"', '# a comment\nnote = "new"\nassume = "(r>0)"')
    assert run("check").status == 0


@pytest.mark.parametrize("content", [b"", b"{", b"[]", b"null", b"\xff\xfe", b"[" * 30_000, b'{"format": 1}'], ids=len)
def test_damaged_certificate_exits_1(run, content):
    Path(FIRST).write_bytes(content)
    result = run("check", "--json")
    assert (result.status, result.err, result.claims["ecology/first"]["verdict"]) == (1, "", "unknown")


def test_another_claims_certificate_is_stale(run):
    Path(FIRST).write_bytes(Path("certificates/ecology/always+stable@corrected.json").read_bytes())
    assert "is stale" in run("check", "--json").claims["ecology/first"]["reason"]


def test_missing_certificate_exits_1_unless_unknown_is_expected(run, edit):
    Path(FIRST).unlink()
    result = run("check")
    assert result.status == 1
    assert "is missing" in result.out
    edit("claims/ecology/growth.toml", 'id = "first"', 'id = "first"\nexpect = "unknown"')
    assert run("check").status == 0


# Python runs `sitecustomize` at the start of the command, and of each of its workers.
WATCH = """
import os, sys

def watch(event, details):
    if event == "import":
        with open("imports.log", "a") as log:
            print(os.getpid(), details[0], file=log)

sys.addaudithook(watch)
"""


def test_check_loads_nothing_untrusted(start, project):
    (project / "site").mkdir()
    (project / "site/sitecustomize.py").write_text(WATCH)
    process = start("check", "--jobs", "1", extra_path=project / "site")
    assert process.wait() == 0
    imports = [line.split() for line in Path("imports.log").read_text().splitlines()]
    assert len({pid for pid, module in imports if module == "verify.kernel.verdict"}) == 2
    untrusted = ("verify.search", "verify.fuzz", "sympy", "mpmath", "z3", "hypothesis", "numpy", "scipy")
    assert [module for _, module in imports if module.startswith(untrusted)] == []
