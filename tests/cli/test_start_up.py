"""What is loaded, and what is started first."""

import json
from pathlib import Path

from verify.cli import jobs
from verify.cli.jobs import Answer
from verify.report.results import Outcome

LOADED = """
import json, sys
from pathlib import Path
from verify.cli.commands.all import jobs
from verify.language import load
(claim, _) = load([Path("claims/ecology")])
verdict = jobs.prove(jobs.Task(claim.statement, "", Path("absent"))).outcome.verdict
print(json.dumps([verdict, *sys.modules]))
"""

CLAIMS = """
model = { ode = { x = "y", y = "-x + (1 - x^2)*y" } }
claim = [
    { id = "plain", show = "x^2 >= 0" },
    { id = "orbit", show = "stable_cycles((0, 0)) >= 1" },
    { id = "linear", show = "source((0, 0))" },
]
"""


def test_small_claim_loads_no_large_library(start):
    verdict, *modules = json.loads(start(program=("-c", LOADED)).communicate(timeout=120)[0])
    large = {"sympy", "mpmath", "z3", "cvc5", "distributed", "numpy", "tqdm"}
    large |= {f"verify.dynamics.{name}" for name in ("degenerate", "flow", "focus", "regions", "takens")}
    assert (verdict, large.intersection(modules)) == ("proved", set())


def test_longest_claims_start_first_and_are_reported_in_order(run, monkeypatch):
    started = []
    monkeypatch.setattr(jobs, "settle", lambda task: started.append(task.claim) or Answer(Outcome()))
    Path("cycle.toml").write_text(CLAIMS)
    reported = [name.partition("/")[2] for name in run("all", "cycle.toml", "--json").claims]
    assert (started, reported) == (["orbit", "linear", "plain"], ["plain", "orbit", "linear"])
