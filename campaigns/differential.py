"""Random claims against z3 and cvc5: python -m campaigns.differential [--formulas N] [--seed FIRST]"""

from __future__ import annotations

import argparse
import multiprocessing
import signal
import sys
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from multiprocessing.connection import Connection

import cvc5  # type: ignore[import-untyped]
import z3

from campaigns.formulas import SYSTEMS, Problem, problem
from campaigns.running import Ledger, boxes_first, certified, settle_in
from verify.kernel.certificate import Certificate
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
_SEARCH_SECONDS, _SOLVER_SECONDS, _BATCH = 0.3, 0.1, 800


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


def _serve(pipe: Connection, other_end: Connection, seconds: float) -> None:
    other_end.close()  # or this process would outlive a campaign that is killed
    # The signal ends the process: neither solver always keeps to a time limit of its own.
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    while True:
        ask, posed = pipe.recv()
        # cvc5 answers these at once or hardly ever.
        signal.setitimer(signal.ITIMER_PROF, seconds if ask is ask_z3 else 0.4 * seconds)
        answer = opinion(ask, posed)
        signal.setitimer(signal.ITIMER_PROF, 0)  # or it could go off during the next question
        pipe.send(answer)


class Solvers:
    """In a process of their own, which is replaced whenever it runs out of processor time."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        # Both are slow at their first call, and a forked process inherits that start.
        ask_z3(""), ask_cvc5("")
        self._start()

    def _start(self) -> None:
        self.pipe, theirs = multiprocessing.Pipe()
        forking = multiprocessing.get_context("fork")
        self.process = forking.Process(target=_serve, args=(theirs, self.pipe, self.seconds), daemon=True)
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


def _certificate(posed: Problem, seconds: float) -> Certificate | None:
    (claim,) = loads(posed.claim)
    assert claim.statement
    with boxes_first() if posed.spot == SYSTEMS else nullcontext():
        return certified(claim.statement, seconds)


def compare(seeds: Iterable[int], ledger: Ledger, seconds: float, solver_seconds: float) -> None:
    solvers = Solvers(solver_seconds)
    try:
        for seed in seeds:
            posed = problem(seed)
            try:
                found = _certificate(posed, seconds)
            except Exception as error:
                found = None
                ledger.fault(repr(error), seed, posed.claim)
            ours = found["verdict"] if found else "unknown"
            row = posed.spot + ", by boxes" * ("'box" in str(found))
            ledger.add(row, "formulas", ours)
            if ours == "unknown":
                ledger.remark("unsettled", seed, posed.claim)
                continue
            theirs = {name: solvers.opinion(ask, posed) for name, ask in (("z3", ask_z3), ("cvc5", ask_cvc5))}
            ledger.add(row, *(f"{name} agrees" for name in theirs if theirs[name] == ours))
            if set(theirs.values()) - {ours, "unknown"}:
                ledger.add(row, "differ")
                ledger.fault("disagreement", seed, ours, theirs, posed.claim)
            elif ours not in theirs.values():
                ledger.add(row, "neither answers")
    finally:
        solvers.process.kill()
        solvers.process.join()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--formulas", type=int, default=10_400)
    parser.add_argument("--seed", type=int, default=0)
    options, ledger = parser.parse_args(), Ledger(COLUMNS, loud=True)
    settle_in()
    for first in range(options.seed, end := options.seed + options.formulas, _BATCH):
        compare(range(first, min(first + _BATCH, end)), ledger, _SEARCH_SECONDS, _SOLVER_SECONDS)
        ledger.report()
    return int(bool(ledger.faults))


if __name__ == "__main__":
    sys.exit(main())
