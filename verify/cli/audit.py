"""The course of every command that works on claims: select, run, report."""

from __future__ import annotations

import json
import sys
import time
from argparse import Namespace
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace

from verify.cli.jobs import Job
from verify.cli.pool import WorkerPool
from verify.cli.runner import run_claims, statements
from verify.cli.selection import Selection, select
from verify.cli.status import Status
from verify.report.console import Line, progress_bar, show, write
from verify.report.json_form import as_json
from verify.report.results import Audit
from verify.report.terminal import Detail, render


def conduct(options: Namespace, job: Job, sampled_only: bool = False, selection: Selection | None = None) -> Audit:
    """Runs `job` on the claims that the options select, unless a `selection` is given."""
    start = time.perf_counter()
    selection = selection or select(options)
    claims, store = selection.claims, selection.store
    if selection.bundled:
        papers = ", ".join(dict.fromkeys(claim.paper for claim in claims))
        notice = Line(f"There is no folder `claims` here, so these bundled papers are used: {papers}")
        show([notice], sys.stderr if options.json else sys.stdout)
    pool = WorkerPool(options.jobs, options.timeout, options.memory * 2**20, affinity=lambda job, task: task.file)
    bar = progress_bar(sum(1 for _ in statements(claims)), options.detail > Detail.QUIET)
    with pool, _executor(options, pool) as executor, bar as advance:
        results = run_claims(claims, job, store, executor, advance)
    return Audit(
        tuple(replace(result, sampled_only=sampled_only) for result in results),
        seconds=time.perf_counter() - start,
        peak_memory=pool.peak_memory,
        orphans=store.orphans(selection.whole),
    )


def _executor(options: Namespace, pool: WorkerPool) -> AbstractContextManager[Executor]:
    if not getattr(options, "scheduler", None):
        return nullcontext(pool)
    from verify.cli.cluster import Cluster

    cluster = Cluster(options.scheduler, pool, options.timeout, options.memory * 2**20)
    if not cluster.has_workers:
        show([Line(f"The scheduler at {options.scheduler} has no worker yet; searches wait for one.")], sys.stderr)
    return cluster


def publish(options: Namespace, audit: Audit) -> Status:
    """Prints the audit in the form that the options ask for."""
    if options.json:
        write(json.dumps(as_json(audit), indent=2) + "\n", sys.stdout)
    else:
        show(render(audit, options.detail), sys.stdout)
    if warn_of_unsoundness(audit):
        return Status.INTERNAL_ERROR
    return Status.OK if all(result.as_expected for result in audit.results) else Status.UNEXPECTED


def warn_of_unsoundness(audit: Audit) -> bool:
    """Whether the kernel accepted two contrary certificates, which is then said on standard error."""
    if errors := audit.internal_errors():
        warning = Line("This is a soundness bug in verify. Please report it, with the claim file.", "bad")
        show([*(Line(f"INTERNAL ERROR: {error}", "bad") for error in errors), warning], sys.stderr)
    return bool(errors)
