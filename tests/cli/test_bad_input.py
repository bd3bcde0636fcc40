"""Bad input exits 2 with its cause, no traceback, and nothing written."""

from pathlib import Path

import pytest


def assert_refused(result, *pieces):
    assert (result.status, result.out) == (2, "")
    assert all(piece in result.err for piece in pieces), result.err
    assert "Traceback" not in result.err
    assert not Path("certificates").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "COMMAND"),
        (["chek"], "did you mean 'check'"),
        (["all", "--forse"], "did you mean '--force'"),
        (["all", "--verbos"], "did you mean '--verbose'"),
        (["all", "--quite"], "did you mean '--quiet'"),
        (["all", "--paper", "ecolgy"], "did you mean 'ecology'"),
        (["all", "--id", "frist"], "did you mean 'first'"),
        (["all", "claims/ecolgy"], "did you mean 'claims/ecology'"),
        (["all", "--jobs", "0"], "at least 1"),
        (["all", "--timeout", "nan"], "positive number of seconds"),
        (["all", "--memory", "1"], "at least 256"),
        (["fuzz", "--examples", "many"], "whole number"),
        (["all", "nowhere.toml"], "nowhere.toml"),
        (["all", "claims/ecology/paper.toml"], "holds no claims"),
        (["all", "--certificates", "claims/ecology/paper.toml"], "not a folder"),
    ],
)
def test_bad_usage(run, arguments, message):
    assert_refused(run(*arguments), message)


@pytest.mark.parametrize("command", ["all", "check", "fuzz"])
@pytest.mark.parametrize(
    ("old", "new", "pieces"),
    [
        ("sink(P)", "sinc(P)", ["growth.toml:7", "did you mean", "sink", "^^^^"]),
        ("r > 0", "r > ", ["growth.toml:6"]),
        ("r > 0", "q > 0", ["growth.toml:6", "q"]),
        ('assume = "r > 0"', 'asume = "r > 0"', ["growth.toml:6", "did you mean", "assume"]),
        ('id = "first"', "id = first", ["growth.toml:5"]),
    ],
)
def test_bad_claim_file(run, edit, command, old, new, pieces):
    edit("claims/ecology/growth.toml", old, new)
    assert_refused(run(command, "--json"), *pieces)


def test_binary_file(run):
    Path("claims/numbers/facts.toml").write_bytes(bytes(range(256)))
    assert_refused(run("all"), "facts.toml")


def test_another_papers_fault_does_not_stop_the_chosen_one(run):
    Path("claims/numbers/facts.toml").write_text("[")
    assert run("all", "--paper", "ecology").status == 0


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\r\n"), ("utf-8-sig", "\n"), ("utf-16", "\r\n")])
def test_files_saved_another_way_are_no_bad_input(run, files, encoding, line_end):
    run("all", "--paper", "ecology")
    for path in [*Path().rglob("*.toml"), *Path().rglob("*.json")]:
        path.write_text(path.read_text("utf-8"), encoding, newline=line_end)
    before = files("certificates")
    for command in (["check"], ["all"], ["explain", "always:stable"]):
        assert run(*command, "claims/ecology").status == 0
    assert files("certificates") == before
