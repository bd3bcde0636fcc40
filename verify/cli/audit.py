"""The course of every command that works on claims: select, run, report."""

from __future__ import annotations

import json
import sys
import time
from argparse import Namespace
from dataclasses import replace

from verify.cli.jobs import Job
from verify.cli.pool import WorkerPool
from verify.cli.runner import run_claims, statements
from verify.cli.selection import select
from verify.cli.status import Status
from verify.report.console import Line, progress_bar, show, write
from verify.report.json_form import as_json
from verify.report.results import Audit
from verify.report.terminal import Detail, render


def conduct(options: Namespace, job: Job, sampled_only: bool = False) -> Audit:
    """Runs `job` on the claims that the options select."""
    start = time.perf_counter()
    selection = select(options)
    claims, store = selection.claims, selection.store
    if selection.bundled:
        papers = ", ".join(dict.fromkeys(claim.paper for claim in claims))
        notice = Line(f"There is no folder `claims` here, so these bundled papers are used: {papers}")
        show([notice], sys.stderr if options.json else sys.stdout)
    pool = WorkerPool(options.jobs, options.timeout, options.memory * 2**20, affinity=lambda job, task: task.file)
    with pool, progress_bar(sum(1 for _ in statements(claims)), options.detail > Detail.QUIET) as advance:
        results = run_claims(claims, job, store, pool, advance)
    return Audit(
        tuple(replace(result, sampled_only=sampled_only) for result in results),
        seconds=time.perf_counter() - start,
        peak_memory=pool.peak_memory,
        orphans=store.orphans(selection.whole),
    )


def publish(options: Namespace, audit: Audit) -> Status:
    """Prints the audit in the form that the options ask for."""
    if options.json:
        write(json.dumps(as_json(audit), indent=2) + "\n", sys.stdout)
    else:
        show(render(audit, options.detail), sys.stdout)
    if errors := audit.internal_errors():
        warning = Line("This is a soundness bug in verify. Please report it, with the claim file.", "bad")
        show([*(Line(f"INTERNAL ERROR: {error}", "bad") for error in errors), warning], sys.stderr)
        return Status.INTERNAL_ERROR
    return Status.OK if all(result.as_expected for result in audit.results) else Status.UNEXPECTED
