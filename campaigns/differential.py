"""Random claims against z3 and cvc5: python -m campaigns.differential [--formulas N] [--seed FIRST]"""

from __future__ import annotations

import argparse
import multiprocessing
import signal
import sys
from collections.abc import Callable, Iterable
from multiprocessing.connection import Connection

import cvc5
import z3

from campaigns.formulas import Problem, problem
from campaigns.running import Ledger, verdict
from verify.language import loads

COLUMNS = (
    "formulas",
    "proved",
    "refuted",
    "vacuous",
    "unknown",
    "z3 agrees",
    "cvc5 agrees",
    "neither answers",
    "differ",
)
_SECONDS = 0.08


def ask_z3(script: str) -> str:
    solver = z3.SolverFor("NRA" if "exists" in script else "QF_NRA")
    solver.from_string(script)
    return str(solver.check())


def ask_cvc5(script: str) -> str:
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("nl-cov", "true")
    solver.setOption("nl-ext", "none")
    parser = cvc5.InputParser(solver)
    logic = "NRA" if "exists" in script else "QF_NRA"
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, f"(set-logic {logic})\n{script}", "claim")
    while not (command := parser.nextCommand()).isNull():
        command.invoke(solver, parser.getSymbolManager())
    return str(solver.checkSat())


def opinion(ask: Callable[[str], str], posed: Problem) -> str:
    decisive = ask(posed.decisive)
    if decisive != "unsat":
        return {"sat": "refuted" if posed.mode == "show" else "proved"}.get(decisive, "unknown")
    held = "proved" if posed.mode == "show" else "refuted"
    return {"sat": held, "unsat": "vacuous"}.get(ask(posed.domain), "unknown")


def _serve(pipe: Connection) -> None:
    # The signal ends the process: neither solver always keeps to a time limit of its own.
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    while True:
        question = pipe.recv()
        signal.setitimer(signal.ITIMER_PROF, _SECONDS)
        pipe.send(opinion(*question))


class Solvers:
    """In a process of their own, which is replaced whenever it runs out of processor time."""

    def __init__(self) -> None:
        # Both are slow at their first call, and a forked process inherits that start.
        ask_z3(""), ask_cvc5("")
        self._start()

    def _start(self) -> None:
        self.pipe, theirs = multiprocessing.Pipe()
        self.process = multiprocessing.get_context("fork").Process(target=_serve, args=(theirs,), daemon=True)
        self.process.start()
        theirs.close()

    def opinion(self, ask: Callable[[str], str], posed: Problem) -> str:
        self.pipe.send((ask, posed))
        try:
            return str(self.pipe.recv())
        except EOFError:
            self.process.join()
            self._start()
            return "unknown"


def compare(seeds: Iterable[int], ledger: Ledger, seconds: float) -> None:
    solvers = Solvers()
    try:
        for seed in seeds:
            posed = problem(seed)
            (claim,) = loads(posed.claim)
            assert claim.statement
            try:
                ours = verdict(claim.statement, seconds)
            except Exception as error:
                ours = "unknown"
                ledger.fault(repr(error), seed, posed.claim)
            ledger.add(posed.spot, "formulas", ours)
            if ours == "unknown":
                ledger.remark("unsettled", seed, posed.claim)
                continue
            theirs = {name: solvers.opinion(ask, posed) for name, ask in (("z3", ask_z3), ("cvc5", ask_cvc5))}
            ledger.add(posed.spot, *(f"{name} agrees" for name in theirs if theirs[name] == ours))
            if set(theirs.values()) - {ours, "unknown"}:
                ledger.add(posed.spot, "differ")
                ledger.fault("disagreement", seed, ours, theirs, posed.claim)
            elif ours not in theirs.values():
                ledger.add(posed.spot, "neither answers")
    finally:
        solvers.process.kill()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--formulas", type=int, default=10_500)
    parser.add_argument("--seed", type=int, default=0)
    options, ledger = parser.parse_args(), Ledger(COLUMNS, loud=True)
    for first in range(options.seed, end := options.seed + options.formulas, 700):
        compare(range(first, min(first + 700, end)), ledger, 0.5)
        ledger.report()
    return int(bool(ledger.faults))


if __name__ == "__main__":
    sys.exit(main())
