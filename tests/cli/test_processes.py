"""The command as a whole process: signals, full disks, closed pipes and other runs."""

import errno
import os
import signal
import sys
import time
from functools import partial
from pathlib import Path

import faulty_jobs
import pytest

from verify.cli import audit, jobs
from verify.cli.pool import WorkerPool

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals, /proc and /dev/full")

HANGING = """
import functools, sys, faulty_jobs
from verify.cli import jobs, main, runner
runner.expected_seconds = lambda task: 0  # so the claims run in the order given
jobs.settle = functools.partial(faulty_jobs.on_first, faulty_jobs.hang)
sys.exit(main.main(["all", "claims/numbers", "claims/ecology", "--jobs", "1"]))
"""

# The signal comes when the third certificate has been written and not yet renamed.
STOPPED_WHILE_WRITING = """
import os, signal, sys
from verify.cli import main
signal.signal(signal.SIGINT, signal.default_int_handler)
signals = iter([0, 0, int(sys.argv[1])])
os.fsync = lambda _: os.kill(os.getpid(), next(signals))
sys.exit(main.main(["all", "claims/numbers", "--jobs", "1"]))
"""


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def state_and_parent(pid):
    try:
        state, parent, *_ = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return "Z", 0
    return state, int(parent)


@on_linux
@pytest.mark.parametrize("ending", ["ctrl-c", "kill"])
def test_stopped_run_keeps_its_certificates_and_leaves_no_worker(start, run, files, ending):
    process = start(
        program=("-c", HANGING),
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_until(lambda: len(list(Path("certificates/numbers").glob("*.json"))) == 3)
    workers = [pid for pid in os.listdir("/proc") if pid.isdigit() and state_and_parent(pid)[1] == process.pid]
    assert workers
    if ending == "kill":
        process.kill()
    else:
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=120) == ("", "interrupted; the certificates written so far are kept\n")
        assert process.returncode == 130
    wait_until(lambda: all(state_and_parent(pid)[0] == "Z" for pid in workers))
    assert run("check", "--paper", "numbers").status == 0
    assert len(files("certificates")) == 3
    assert reused(run("all", "--json")) == {"numbers/irrational", "numbers/some", "numbers/empty"}


def reused(result):
    assert result.status == 0
    return {name for name, claim in result.claims.items() if claim["reused"]}


@on_linux
@pytest.mark.parametrize(("name", "status", "drafts"), [("SIGINT", 130, 0), ("SIGKILL", -9, 1)])
def test_run_stopped_in_the_middle_of_a_write_is_resumed(start, run, files, name, status, drafts):
    assert start(str(int(signal.Signals[name])), program=("-c", STOPPED_WHILE_WRITING)).wait() == status
    assert sorted(Path(name).suffix for name in files("certificates")) == [".json"] * 2 + [".tmp"] * drafts
    assert len(reused(run("all", "claims/numbers", "--json"))) == 2


@on_linux
def test_killed_worker_costs_no_stored_certificate(run, run_with_workers, files, monkeypatch):
    run("all", "--id", "first")
    before = files("certificates")
    monkeypatch.setattr(audit, "WorkerPool", WorkerPool)
    monkeypatch.setattr(jobs, "prove", partial(faulty_jobs.on_first, faulty_jobs.be_killed))
    result = run_with_workers("all", "--id", "first", "--force", "--jobs", "1")
    assert (result.status, "SIGKILL" in result.out, files("certificates")) == (1, True, before)


@on_linux
def test_write_that_is_cut_short_spoils_nothing_and_is_made_up_for(start, run, edit, files):
    import resource

    run("all", "--paper", "ecology")
    before = files("certificates")
    edit("claims/ecology/growth.toml", "r > 0", "r > 2")
    cap = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (50, 50))
    process = start("all", "--id", "first", environment={"PYTHONDONTWRITEBYTECODE": "1"}, preexec_fn=cap)
    assert "first.json: cannot be written" in process.communicate()[1]
    assert (process.returncode, files("certificates")) == (2, before)
    assert reused(run("all", "--paper", "ecology", "--json")) == {"ecology/always:stable"}


def test_full_disk_exits_2_and_spoils_no_certificate(run, edit, files, monkeypatch):
    def refuse(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    run("all")
    before = files("certificates")
    edit("claims/ecology/growth.toml", "r > 0", "r > 2")
    monkeypatch.setattr(os, "fsync", refuse)
    result = run("all")
    assert result.status == 2
    assert "first.json: cannot be written: No space left" in result.err
    assert files("certificates") == before


@on_linux
def test_report_to_a_full_disk_exits_2(start):
    with open("/dev/full", "w") as full:
        process = start("check", "--id", "garbled", stdout=full)
    assert process.communicate()[1] == "error: [Errno 28] No space left on device\n"
    assert process.returncode == 2


def test_reader_that_has_gone_is_no_error(start):
    reading, writing = os.pipe()
    os.close(reading)
    process = start("check", "--id", "garbled", stdout=writing)
    os.close(writing)
    assert (process.communicate()[1], process.returncode) == ("", 0)


@on_linux
def test_progress_bar_is_shown_on_a_terminal(start):
    screen, terminal = os.openpty()
    termios = pytest.importorskip("termios")
    termios.tcsetwinsize(terminal, (24, 80))
    assert start("check", "--id", "first", stderr=terminal).wait() == 1
    assert b"0/1" in os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)


def test_two_runs_at_once_share_one_folder(start, run, files):
    processes = [start("all", "--force", "--quiet", "--jobs", "1") for _ in range(2)]
    assert [(*process.communicate(), process.returncode) for process in processes] == [("", "", 0)] * 2
    assert run("check").status == 0
    assert len(files("certificates")) == 6


def test_certificates_do_not_depend_on_hash_seed_or_jobs(start, files):
    model = str(Path(__file__).parents[1] / "models" / "harvest.toml")
    for folder, environment in {"1": {"PYTHONHASHSEED": "1"}, "2": {"PYTHONHASHSEED": "2", "CI": "true"}}.items():
        process = start("all", "claims", model, "--jobs", folder, "--certificates", folder, environment=environment)
        assert process.communicate()[1] == ""
    assert len(files("1")) > 10
    assert files("1") == files("2")
    assert sorted(os.listdir()) == ["1", "2", "claims"]
