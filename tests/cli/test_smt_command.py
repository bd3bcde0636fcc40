"""`verify smt` and `verify export`."""

import json
from pathlib import Path

import pytest

SAT = "(set-info :status unsat) (declare-const |a b| Real) (declare-const p Bool) (assert (and (not p) (= |a b| 0.5)))"
UNSAT = "(set-info :status sat) (declare-const x Real) (assert (< (* x x) (- x 1))) (check-sat)"


@pytest.fixture(autouse=True)
def scripts(project):
    for name, text in {"one/a": SAT, "one/b": UNSAT, "two/one/a": UNSAT, "bad/a": "\n(declare-const n Int)"}.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(f"{name}.smt2").write_text(text)


def test_a_line_a_file_whatever_its_status_says(run_with_workers, files):
    assert run_with_workers("smt", "one/b.smt2", "one/a.smt2", "one/b.smt2") == (0, "unsat\nsat\nunsat\n", "")
    assert sorted(files("certificates")) == ["one/a.smt2.json", "one/b.smt2.json"]


def test_model_and_reuse(run, edit):
    first, again = (json.loads(run("smt", "one", "--json").out)["files"] for _ in range(2))
    assert [(row["answer"], row["model"]) for row in first] == [("sat", {"a b": "1/2", "p": False}), ("unsat", None)]
    assert [row["reused"] for row in first + again] == [False, False, True, True]
    edit("one/b.smt2", "(- x 1)", "(+ x 1)")
    assert run("smt", "one/b.smt2").out == "sat\n"
    assert run("smt", "one/a.smt2", "--verbose").out.endswith("a b = 1/2, p = false\n")


def test_forged_certificate_is_replaced(run, edit):
    run("smt", "one")
    edit("certificates/one/a.smt2.json", '"1/2"', '"1/3"')
    (row,) = json.loads(run("smt", "one/a.smt2", "--json").out)["files"]
    assert (row["reused"], row["model"]["a b"]) == (False, "1/2")


def test_files_of_one_name_keep_their_own_certificates(run, files):
    assert run("smt", "one/a.smt2", "two/one/a.smt2").out == "sat\nunsat\n"
    assert len(files("certificates")) == 2


def test_bad_file_costs_only_its_own_answer(run):
    result = run("smt", "bad/a.smt2", "one/a.smt2", "absent.smt2")
    assert (result.status, result.out) == (2, "unknown\nsat\nunknown\n")
    assert "a.smt2:2: the sort `Int` is not supported" in result.err
    assert "absent.smt2: cannot be read" in result.err


def test_timeout_is_unknown(run_with_workers):
    squarings = "(let ((t (+ (* t t) x y 1))) " * 12
    text = f"(declare-const x Real) (declare-const y Real) (assert (let ((t x)) {squarings} (= t 0){')' * 14}"
    Path("hard.smt2").write_text(text)
    result = run_with_workers("smt", "hard.smt2", "--timeout", "0.2")
    assert (result.status, result.out) == (1, "unknown\n")
    assert result.err.startswith("hard.smt2: timed out after 0.2 s")


def test_export_states_what_the_kernel_accepted(run):
    run("all")
    result = run("export", "--json")
    statuses = {row["file"]: row["status"] for row in json.loads(result.out)["obligations"]}
    assert result.status == 0
    assert {name: status for name, status in statuses.items() if "numbers" in name or "@" in name} == {
        "obligations/ecology/always+stable@corrected.domain.smt2": "sat",
        "obligations/ecology/always+stable@corrected.counterexamples.smt2": "unsat",
        "obligations/numbers/irrational.counterexamples.smt2": "sat",
        "obligations/numbers/some.witnesses.smt2": "sat",
        "obligations/numbers/empty.domain.smt2": "unsat",
    }
    assert all(f"(set-info :status {status})" in Path(name).read_text() for name, status in statuses.items())
    answers = json.loads(run("smt", "obligations", "--json", "--certificates", "again").out)["files"]
    assert {row["file"]: row["answer"] for row in answers} == statuses


def test_export_without_a_certificate_states_nothing(run, edit, files):
    run("all", "--id", "first")
    run("export", "--id", "first")
    edit("claims/ecology/growth.toml", "r > 0", "r < 0")
    result = run("export", "--id", "first")
    ((name, text),) = files("obligations").items()
    assert (result.status, name) == (1, "ecology/first.counterexamples.smt2")
    assert b"(set-info :status unknown)" in text
    assert "is stale" in result.out
