"""Times the command line on a folder of claims: python benchmarks/corpus.py [FOLDER] [--apart FILE ...]

It runs `all` from no certificates on two workers and on one, then `check`, then `all` on one small claim. Times are
wall clock, start-up included, so the machine should be otherwise idle.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from statistics import median

from verify.language import load

GLOBAL = "cycles homoclinic invariant globally bounded limits_in eventually reaches approached"
LOCAL = (
    "saddle_node topological attractor repeller separatrix fold transcritical pitchfork hopf lyapunov focal weak_focus "
    "centre cyclicity cusp bogdanov jet coefficient pullback pushforward implicit branch_diff"
)
SMALL = """
model = { ode = { x = "r*x*(1 - x) - h" }, parameters = ["r", "h"], assume = "r > 0 and h > 0" }
claim = [{ id = "two", assume = "h < r/4", show = "count(equilibria(x > 0)) = 2" }]
"""


def kind(claim, apart):
    if Path(claim.place.file) in apart:
        return "taken apart"
    roots = [*claim.statement.assumptions, claim.statement.conclusion] if claim.statement else []
    calls = " ".join({node.text for root in roots for node in root.walk() if node.op == "call"})
    for name, words in (("global", GLOBAL), ("local", LOCAL)):
        if any(word in calls for word in words.split()):
            return name
    return "algebra"


def run(command, path, certificates, jobs):
    start = time.perf_counter()
    line = [sys.executable, "-m", "verify", command, str(path), f"--certificates={certificates}", f"--jobs={jobs}"]
    done = subprocess.run([*line, "--json"], stdout=subprocess.PIPE)
    return time.perf_counter() - start, json.loads(done.stdout)


def contents(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*.json")}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("claims"))
    parser.add_argument("--apart", nargs="*", type=Path, default=[], help="files to count as a kind of their own")
    options = parser.parse_args()
    kinds = {claim.id: kind(claim, options.apart) for claim in load([options.folder])}
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for command, folder, jobs in (("all", "two", 2), ("all", "one", 1), ("check", "two", 2)):
            seconds, report = run(command, options.folder, scratch / folder, jobs)
            memory, work = max(report["peak_memory_mb"]), Counter()
            print(f"{command} --jobs {jobs}: {seconds:.0f} s, {memory} MB, all as expected: {report['ok']}")
            for claim in report["claims"]:
                work[kinds[claim["id"]]] += claim["seconds"]
            for group, size in sorted(Counter(kinds.values()).items()):
                print(f"    {group}: {size} claims, {work[group]:.0f} s in workers", flush=True)
        stored = contents(scratch / "two")
        print(f"{len(stored)} certificates, {sum(map(len, stored.values())):,} bytes")
        print(f"the same bytes from one worker: {stored == contents(scratch / 'one')}")
        (small := scratch / "small.toml").write_text(SMALL)
        print(f"one small claim: {median(run('all', small, scratch / f'small-{i}', 2)[0] for i in range(9)):.2f} s")


if __name__ == "__main__":
    main()
