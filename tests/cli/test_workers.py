"""A claim that takes its worker down becomes `unknown`, and the others go on."""

import sys
from functools import partial

import faulty_jobs
import pytest

from verify.cli import jobs

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals and memory limits")


@pytest.mark.parametrize(
    ("fault", "flags", "reason"),
    [
        (faulty_jobs.hang, ["--timeout", "3"], "timed out after 3 s while dawdling"),
        (faulty_jobs.fail, [], "a fault in verify: ArithmeticError: on purpose (in verify.cli."),
        pytest.param(faulty_jobs.fill_memory, ["--memory", "600"], "ran out of memory (limit 600 MB)", marks=on_linux),
        pytest.param(faulty_jobs.abort, [], "the worker crashed (SIGABRT: last words)", marks=on_linux),
        pytest.param(faulty_jobs.be_killed, [], "the worker crashed (SIGKILL)", marks=on_linux),
    ],
)
def test_lost_claim_is_unknown_and_the_next_is_settled(run_with_workers, monkeypatch, files, fault, flags, reason):
    monkeypatch.setattr(jobs, "settle", partial(faulty_jobs.on_first, fault))
    result = run_with_workers("all", "--paper", "ecology", "--json", "--jobs", "1", *flags)
    lost, other = result.claims.values()
    assert (result.status, result.err) == (1, "")
    assert (lost["verdict"], lost["certificate"]) == ("unknown", None)
    assert lost["reason"].startswith(reason)
    assert (other["verdict"], other["corrected"]) == ("refuted", "proved")
    assert len(files("certificates")) == 2


def test_verdict_outlives_an_explanation_that_times_out(run_with_workers, monkeypatch, files):
    monkeypatch.setattr(jobs, "settle", faulty_jobs.with_endless_explanation)
    result = run_with_workers("all", "--id", "irrational", "--json", "--timeout", "3")
    assert (result.status, list(files("certificates"))) == (0, ["numbers/irrational.json"])


def test_long_sum_reaches_a_worker_and_the_fuzzer(run_with_workers, project):
    (project / "long.toml").write_text(
        f'variables = ["u"]\n[[claim]]\nid = "sum"\nshow = "{"+".join(["u"] * 900)} = 900*u"'
    )
    (claim,) = run_with_workers("fuzz", "long.toml", "--json", "--examples", "3").claims.values()
    assert claim["fuzz"] == {"drawn": claim["fuzz"]["drawn"], "admissible": 3, "undecided": 0, "note": ""}
