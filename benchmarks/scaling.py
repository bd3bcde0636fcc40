"""Processor time and memory of `all` and `check` as the number of claims grows, in one file and in many.

python benchmarks/scaling.py 300 3000 30000
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

PAPER = """
[models.logistic]
ode = { x = "r*x*(1 - x/K)", y = "-y" }
parameters = ["r", "K"]
assume = "K > 0"
"""


def claim(n):
    """Nearly all are sums, so that what grows with their number shows. No two are alike, so no cache answers."""
    if n % 100:
        return f'[[claim]]\nid = "c{n}"\nshow = "({n} + 1)^2 - {n}^2 = {2 * n + 1}"\n'
    return f'[[claim]]\nid = "c{n}"\nmodel = "logistic"\nassume = "r > {n}"\nshow = "sink((K, 0))"\n'


def write_paper(folder, claims, to_a_file):
    folder.mkdir(parents=True)
    (folder / "paper.toml").write_text(PAPER)
    for first in range(0, claims, to_a_file):
        entries = map(claim, range(first, min(first + to_a_file, claims)))
        (folder / f"{first}.toml").write_text("".join(entries))


def measure(command, folder):
    """Seconds of the command and its worker together, and the megabytes of the larger and of the worker."""
    with tempfile.TemporaryFile() as output:
        arguments = [command, str(folder / "claims"), "--certificates", str(folder / "certificates")]
        process = subprocess.Popen([sys.executable, "-m", "verify", *arguments, "--jobs", "1", "--json"], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"`verify {command}` failed")
        output.seek(0)
        (worker,) = json.load(output)["peak_memory_mb"]
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), worker


if __name__ == "__main__":
    print("| claims | files | command | seconds | ms a claim | largest process, MB | worker, MB |")
    for claims in map(int, sys.argv[1:] or ["300", "3000"]):
        for to_a_file in (claims, 1):
            with tempfile.TemporaryDirectory() as scratch:
                write_paper(Path(scratch, "claims", "paper"), claims, to_a_file)
                for command in ("all", "check"):
                    seconds, largest, worker = measure(command, Path(scratch))
                    cells = f"{seconds:.1f} | {1000 * seconds / claims:.1f} | {largest:.0f} | {worker}"
                    print(f"| {claims:,} | {claims // to_a_file:,} | `{command}` | {cells} |", flush=True)
