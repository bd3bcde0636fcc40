"""The time to typeset the HTML report, and its size, on copies of one paper.

python benchmarks/report_page.py claims/chen-zhu certificates 10 page.html
"""

import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from verify.cli.explaining import Wishes, explaining
from verify.cli.jobs import recheck
from verify.cli.pool import WorkerPool
from verify.cli.runner import run_claims
from verify.cli.store import Store
from verify.language import load
from verify.report.forms.page import page
from verify.report.results import Audit

if __name__ == "__main__":
    paper, certificates, copies, target = sys.argv[1:]
    with WorkerPool(1) as pool:
        job = partial(explaining, recheck, Wishes(pictures=True))
        results = run_claims(load([Path(paper)]), job, Store(Path(certificates)), pool, lambda _: None)
    copied = [replace(r, claim=replace(r.claim, paper=f"copy-{k}")) for k in range(int(copies)) for r in results]
    start = time.process_time()
    text = page(Audit(tuple(copied)), [], "Benchmark", Path())
    print(f"{len(copied)} claims: {time.process_time() - start:.1f} s to typeset, {len(text.encode()) / 1e6:.1f} MB")
    Path(target).write_text(text, encoding="utf-8")
