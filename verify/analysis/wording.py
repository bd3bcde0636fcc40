"""An analysis as lines for a terminal, and as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator

from verify.analysis.findings import Study
from verify.authoring.system import System
from verify.report.console import Line
from verify.report.wording import counted


def model_lines(system: System) -> Iterator[Line]:
    """The model as it was read."""
    yield from (Line(f"    {name}' = {side}") for name, side in system.ode.items())
    yield Line(f"    parameters: {', '.join(system.parameters) or 'none'}")
    yield from (Line(f"    assume: {formula}") for formula in system.assume)


def study_lines(study: Study) -> Iterator[Line]:
    yield Line("Model", "heading")
    yield from model_lines(study.system)
    yield Line()
    yield Line("Equilibria" if study.region == "true" else f"Equilibria with {study.region}", "heading")
    for depth, found in study.lines():
        if not depth:
            yield Line()
        indent = "    " * depth
        if found.certificate:
            yield Line(indent + found.text, "" if depth else "heading")
        else:
            yield Line(f"{indent}NOT SETTLED: {found.text} ({found.reason})", "finding")
    yield Line()
    open_lines = len(study.unsettled)
    proved = f"{counted(len(study.lines()) - open_lines, 'line')} proved by the kernel"
    yield Line(f"{proved}, {open_lines} not settled", "finding") if open_lines else Line(proved, "good")


def study_json(study: Study) -> dict[str, object]:
    system, names = study.system, (claim["id"] for claim in study.claims())
    lines = [
        {"text": found.text, "depth": depth}
        | (
            {"verdict": "proved", "id": next(names), "assume": list(found.assume), "show": found.show}
            | {"certificate": json.loads(found.certificate)}
            if found.certificate
            else {"verdict": "unknown", "reason": found.reason}
        )
        for depth, found in study.lines()
    ]
    return {
        "model": {"ode": dict(system.ode), "parameters": list(system.parameters), "assume": list(system.assume)},
        "let": dict(system.lets),
        "region": study.region,
        "lines": lines,
        "ok": not study.unsettled,
    }
