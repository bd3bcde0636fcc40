"""`--scheduler`, on a cluster that these tests start on the loopback address."""

import json
import os
import socket
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from verify.cli import jobs
from verify.cli.jobs import Answer, SearchWanted, Task
from verify.language import loads
from verify.report.results import Outcome

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's process table and memory limits")
PROGRAM = ("-m", "loopback_cluster")
REALS = "(declare-const a Real) (declare-const b Real) (declare-const c Real)"


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def children(process):
    return [pid for path in Path(f"/proc/{process.pid}/task").glob("*/children") for pid in path.read_text().split()]


def claims_of(process):
    out, err = process.communicate(timeout=240)
    assert out, err
    return {claim["id"]: claim for claim in json.loads(out)["claims"]}


class Cluster:
    """Its workers run in an empty folder, as on a machine that has none of our files."""

    def __init__(self, start, folder):
        self.start, self.folder = start, folder
        self.scheduler = self._server("scheduler", "address")
        until((folder / "address").exists)
        self.address = (folder / "address").read_text()

    def _server(self, *arguments):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return self.start(*arguments, program=PROGRAM, cwd=self.folder, **quiet)

    def add_worker(self):
        return self._server("worker", self.address)

    def verify(self, *arguments):
        return self.start("verify", *arguments, "--scheduler", self.address, "--jobs", "1", program=PROGRAM)


@pytest.fixture
def cluster(start, tmp_path_factory):
    pytest.importorskip("distributed")
    return Cluster(start, tmp_path_factory.mktemp("elsewhere"))


def test_certificates_are_identical_though_a_worker_is_killed(cluster, run, files):
    doomed = cluster.add_worker()
    audit = cluster.verify("all", "--json", "--certificates", "remote")
    # A worker starts a process of ours only once it has taken a search.
    (orphan,) = until(lambda: children(doomed))
    doomed.kill()
    cluster.add_worker()
    remote, local = claims_of(audit), run("all", "--json").claims
    assert audit.returncode == 0
    assert files("remote") == files("certificates") != {}
    for key in ("verdict", "witness", "corrected", "details", "fuzz"):
        assert [claim.get(key) for claim in remote.values()] == [claim.get(key) for claim in local.values()]
    status = Path(f"/proc/{orphan}/stat")
    until(lambda: not status.exists() or ") Z" in status.read_text())

    Path("a.smt2").write_text("(declare-const x Real) (assert (< (* x x) 0))")
    assert cluster.verify("smt", "a.smt2").communicate(timeout=240) == ("unsat\n", "")


def test_limits_hold_on_the_cluster(cluster):
    cluster.add_worker()
    Path("huge.smt2").write_text(f"{REALS} (assert (< (^ (+ a b c 1) 2000) 0))")
    limits = {"--timeout=0.5": "timed out after 0.5 s", "--memory=256": "ran out of memory (limit 256 MB)"}
    for flag, reason in limits.items():
        out, err = cluster.verify("smt", "huge.smt2", flag).communicate(timeout=240)
        assert out == "unknown\n"
        assert f"{reason} while searching" in err


def test_losing_the_scheduler_leaves_claims_unknown(cluster):
    audit = cluster.verify("all", "--id", "first", "--json")
    assert "has no worker yet" in audit.stderr.readline()
    cluster.scheduler.kill()
    claim = claims_of(audit)["ecology/first"]
    assert (audit.returncode, claim["verdict"]) == (1, "unknown")
    assert "scheduler" in claim["reason"]


def test_address_that_is_wrong(run, monkeypatch):
    assert "expected an address like" in run("all", "--scheduler", "").err
    assert "expected an address like" in run("all", "--scheduler", "tcp://:8786").err
    pytest.importorskip("distributed")
    monkeypatch.setattr("verify.cli.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        result = run("all", "--scheduler", address)
        assert (result.status, "no Dask scheduler answers" in result.err) == (2, True)
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert "verify-claims[cluster]" in run("all", "--scheduler", address).err


def test_only_the_local_kernel_gives_a_verdict():
    true, false = (
        Task(loads(f'variables = ["u"]\n[[claim]]\nid = "c"\nshow = "{show}"')[0].statement, "", Path(os.devnull))
        for show in ("u^2 >= 0", "u^2 > 0")
    )
    proof = jobs.prove(true)
    forged = proof.certificate.replace(*(json.loads(jobs.prove(t).certificate)["statement"] for t in (true, false)))
    with pytest.raises(SearchWanted):
        jobs.settle(replace(true, delegated=True))
    assert jobs.settle(replace(true, delegated=replace(proof, outcome=Outcome("refuted")))).outcome.verdict == "proved"
    for lie in (proof, replace(proof, certificate=forged), replace(proof, certificate="{"), Answer(proof.outcome)):
        answer = jobs.settle(replace(false, delegated=lie))
        assert (answer.outcome.verdict, answer.certificate) == ("unknown", None)
