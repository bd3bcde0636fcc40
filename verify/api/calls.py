"""The API's functions. Each runs its algebra in a worker process, which a time limit or a crash can end."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from verify.analysis.course import study
from verify.api.expressions import Expression, Name, Translator
from verify.api.model import Model
from verify.api.results import Analysis, Result
from verify.authoring.formulas import read_formula
from verify.authoring.system import System, free_names
from verify.cli import jobs
from verify.cli.defaults import ANALYSIS_LINE_SECONDS, CLAIM_SECONDS, MEMORY_MB
from verify.cli.mending import mending
from verify.cli.pool import WorkerPool
from verify.cli.runner import run_claims
from verify.cli.store import Store, stored_text
from verify.language import load


def prove(
    show: Expression,
    model: Model | None = None,
    *,
    assume: Expression | list[Expression] = (),
    let: Mapping[Name, Expression] | None = None,
    variables: Name | Iterable[Name] | None = None,
    timeout: float = CLAIM_SECONDS,
) -> Result:
    """Whether `show` holds for all values that meet the assumptions. With no model, every name is a variable."""
    return _settle("show", show, model, assume, let, variables, timeout)


def find(
    formula: Expression,
    model: Model | None = None,
    *,
    assume: Expression | list[Expression] = (),
    let: Mapping[Name, Expression] | None = None,
    variables: Name | Iterable[Name] | None = None,
    timeout: float = CLAIM_SECONDS,
) -> Result:
    """Whether the formula holds for some values that meet the assumptions. If so, they are the witness."""
    return _settle("find", formula, model, assume, let, variables, timeout)


def analyze(
    model: Model,
    *,
    region: Expression = "true",
    at: Mapping[Name, Expression] | None = None,
    vary: Name | Iterable[Name] = (),
    timeout: float = ANALYSIS_LINE_SECONDS,
) -> Analysis:
    """The equilibria in the region, their types and their bifurcations. `timeout` is for each line."""
    reader = Translator()
    arguments = reader.text(region), list(reader.definitions(at).items()), reader.names(vary)
    system = _system(model)
    facts = [fact for name, fact in sorted(reader.facts.items()) if name in (*system.ode, *system.parameters)]
    system = replace(system, assume=tuple(dict.fromkeys([*system.assume, *facts])))
    with _pool(timeout) as pool:
        return Analysis(study(system, pool, *arguments))


def audit(
    path: str | os.PathLike[str], *, certificates: str | os.PathLike[str] | None = None, timeout: float = CLAIM_SECONDS
) -> list[Result]:
    """Settles the claims of a file or a folder. Certificates are reused and stored only if their folder is named."""
    with TemporaryDirectory() as scratch:
        return _run(Path(path), Path(scratch if certificates is None else certificates), timeout, named=True)


def from_latex(text: str) -> str:
    """A LaTeX term or condition as text of the claim language. Raises InputError if it has no single reading."""
    return read_formula(text, latex=True)


def _system(model: Model) -> System:
    if not isinstance(model, Model):
        raise TypeError(f"expected a verify.Model, not {type(model).__name__}")
    return model._system


def _pool(timeout: float) -> WorkerPool:
    if not 0 < timeout < math.inf:
        raise ValueError("the timeout must be a positive number of seconds")
    return WorkerPool(1, timeout, MEMORY_MB * 2**20)


def _settle(
    mode: str,
    formula: Expression,
    model: Model | None,
    assume: Expression | list[Expression],
    let: Mapping[Name, Expression] | None,
    variables: Name | Iterable[Name] | None,
    timeout: float,
) -> Result:
    reader, system = Translator(), System({}) if model is None else _system(model)
    goal, assumptions = reader.text(formula), reader.texts(assume)
    system = replace(system, lets={**system.lets, **reader.definitions(let)})
    names = [] if variables is None else reader.names(variables)
    if model is None and variables is None:
        names = sorted(free_names([goal, *assumptions, *system.lets.values()], system.lets))
    stated = (*system.assume, *assumptions)
    assumptions += [fact for _, fact in sorted(reader.facts.items()) if fact not in stated]
    claim = {"id": "claim", "variables": names, "assume": assumptions, mode: goal}
    system.statement(claim)
    with TemporaryDirectory() as scratch:
        file = Path(scratch, "claim.toml")
        file.write_text(system.file([claim]), encoding="utf-8")
        return _run(file, Path(scratch), timeout, named=False)[0]


def _run(path: Path, certificates: Path, timeout: float, named: bool) -> list[Result]:
    claims, job = load([path]), partial(mending, jobs.settle, thorough=False)
    with _pool(timeout) as pool:
        found = run_claims(claims, job, Store(certificates), pool, lambda _steps: None)
    results = []
    for one in found:
        if errors := [outcome.internal_error for outcome in one.outcomes if outcome.internal_error]:
            raise RuntimeError(f"a soundness bug in verify; please report it: {errors[0]}")
        stored = one.outcome.certificate
        results.append(Result(one, stored_text(stored) if stored else None, named))
    return results
