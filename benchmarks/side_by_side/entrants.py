"""The solvers. Each takes a problem and a time limit, prepares, and gives the function whose time counts."""

from __future__ import annotations

import gc
import os
import re
import shutil
import signal
import subprocess
from contextlib import suppress
from functools import _lru_cache_wrapper
from importlib import import_module, metadata
from pathlib import Path

from flint import fmpq

from side_by_side.problems import Problem, Source
from side_by_side.timing import Run, Solve, limit_time
from verify.algebra.formula import FALSE, SYMBOLS, TRUE, Atom, Formula, Junction, polynomials
from verify.algebra.polynomial import Poly
from verify.algebra.truth import closed, holds
from verify.cli import __version__, jobs
from verify.dynamics import Reading
from verify.kernel.proof import check_proof
from verify.kernel.simplify import simplify
from verify.kernel.witness import point_of
from verify.language.smtlib import read_script
from verify.report.answers import answer
from verify.search import decide

_WARM_UP = Problem("", "(set-logic QF_NRA) (declare-const w Real) (assert (= (* w w w) 7)) (check-sat)", "sat")


def product(problem: Problem, _timeout: float) -> Solve | None:
    """The job of `verify smt --force`: reading, the search and the kernel's check."""
    if problem.is_quantified:
        return _with_counts(problem.source) if problem.source else None

    def solve() -> str:
        task = jobs.Task(read_script(problem.text).statement, "", Path(os.devnull))
        return answer(jobs.prove(task, is_script=True).outcome.verdict)

    return solve


def _with_counts(source: Source) -> Solve:
    """`verify smt` reads no quantifier, so the search gets the formula that the script was written from."""
    formula = source.formula()
    for cached in gc.get_objects():
        if isinstance(cached, _lru_cache_wrapper) and cached.cache_info().maxsize:
            cached.cache_clear()

    def solve() -> str:
        found = decide(formula)
        if isinstance(found, list):
            check_proof(closed(formula), found)
            return "unsat"
        return "sat" if holds(simplify(formula), point_of(found)) else "error"

    return solve


def _first_answer(output: str) -> str:
    found = re.search(r"^(sat|unsat|unknown)$|^\(error", output, re.MULTILINE)
    return found[1] if found and found[1] else "error"


def z3(problem: Problem, _timeout: float) -> Solve:
    library = import_module("z3")
    context = library.Context()
    script = problem.text.partition("(check-sat)")[0] + "(check-sat)"
    return lambda: _first_answer(library.Z3_eval_smtlib2_string(context.ref(), script))


def cvc5(problem: Problem, _timeout: float) -> Solve:
    library = import_module("cvc5")
    solver = library.Solver(library.TermManager())
    parser = library.InputParser(solver)

    def solve() -> str:
        parser.setStringInput(library.InputLanguage.SMT_LIB_2_6, problem.text + "\n(check-sat)", problem.name)
        while not (command := parser.nextCommand()).isNull():
            output = command.invoke(solver, parser.getSymbolManager())
            if command.getCommandName().startswith("check-sat"):
                return _first_answer(output.replace(" (", "\n("))
        return "error"

    return solve


def qepcad(problem: Problem, timeout: float) -> Solve | None:
    """It reads no SMT-LIB, so it gets our reading, with the polynomials factored and variables of low degree last."""
    if problem.is_quantified:
        return None
    formula = Reading(read_script(problem.text).statement).decisive.upper
    if formula in (TRUE, FALSE):
        return None
    polys = polynomials(formula)
    order = sorted(formula.variables, key=lambda name: (-max(poly.degree(name) for poly in polys), name))
    names = {name: f"x{position}" for position, name in enumerate(order)}
    prefix = "".join(f"(E {name})" for name in names.values())
    text = f"[]\n({','.join(names.values())})\n0\n{prefix}[{_tarski(formula, names)}].\nfinish\n"

    def solve() -> Run:
        command, pipe = ["qepcad", "-noecho", "+N20000000"], subprocess.PIPE
        with subprocess.Popen(
            command, stdin=pipe, stdout=pipe, text=True, process_group=0, preexec_fn=lambda: limit_time(timeout)
        ) as process:
            try:
                output, _ = process.communicate(text, 1.5 * timeout)
            except subprocess.TimeoutExpired:
                return Run("timeout", timeout)
            finally:
                # QEPCAD starts Singular, which has no limit and would outlive it.
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
        if process.returncode == -signal.SIGPROF:
            return Run("timeout", timeout)
        # Its own figure, which leaves out the setting up of its heap.
        spent = re.search(r"after the initialization: ([0-9]+) milliseconds", output)
        found = re.search(r"quantifier-free formula:\s+(TRUE|FALSE)", output)
        # After a warning that its projection may not be valid, QEPCAD does not vouch for its answer.
        if not found or not spent or re.search("warning|error", output, re.IGNORECASE):
            return Run("unknown", 0.0)
        return Run("sat" if found[1] == "TRUE" else "unsat", max(int(spent[1]), 1) / 1000)

    return solve


def _tarski(formula: Formula, names: dict[str, str]) -> str:
    if isinstance(formula, Junction):
        return "[" + (" /\\ " if formula.every else " \\/ ").join(_tarski(part, names) for part in formula.parts) + "]"
    assert isinstance(formula, Atom)
    factors = " ".join(f"({_spaced(factor, names)})" for factor in formula.factors)
    return f"{factors} {SYMBOLS[formula.signs].replace('!=', '/=')} 0"


def _spaced(poly: Poly, names: dict[str, str]) -> str:
    def monomial(powers: dict[str, int], size: fmpq) -> str:
        return " ".join([str(size), *(f"{names[name]}^{power}" for name, power in powers.items())])

    return " ".join(f"{'-' if c < 0 else '+'} {monomial(p, abs(c))}" for p, c in poly.terms()).removeprefix("+ ")


ENTRANTS = {"verify": product, "z3": z3, "cvc5": cvc5, "qepcad": qepcad}


def prepared(solver: str, problem: Problem, timeout: float) -> Solve | None:
    """After a tiny problem, so that the library's first use in this process is not timed."""
    if solver != "qepcad" and (warm_up := ENTRANTS[solver](_WARM_UP, timeout)):
        warm_up()
    return ENTRANTS[solver](problem, timeout)


def installed() -> dict[str, str]:
    """The version of each solver that is here. Its library is loaded now, so that this is never timed."""
    versions = {"verify": __version__}
    for name, distribution in (("z3", "z3-solver"), ("cvc5", "cvc5")):
        with suppress(ImportError):
            import_module(name)
            versions[name] = metadata.version(distribution)
    if shutil.which("qepcad"):
        banner = subprocess.run(["qepcad", "-v"], stdin=subprocess.DEVNULL, capture_output=True, text=True).stdout
        versions["qepcad"] = "".join(re.findall(r"[0-9]+\.[0-9]+", banner)[:1])
    return versions
