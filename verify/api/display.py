"""HTML for notebooks. Words are escaped, and formulas are parsed and typeset as MathML."""

from __future__ import annotations

from collections.abc import Iterable

from verify.analysis.findings import Study
from verify.authoring.formulas import tree
from verify.authoring.system import System
from verify.language import Node
from verify.report.typeset.mathml import escaped, mathml

_COLOURS = {"proved": "#1a7f37", "refuted": "#cf222e"}
_LEFT = 'style="text-align:left"'


def formula(value: str | Node) -> str:
    return mathml(tree(value) if isinstance(value, str) else value, large=True)


def badge(verdict: str) -> str:
    return f'<strong style="color:{_COLOURS.get(verdict, "#9a6700")}">{escaped(verdict)}</strong>'


def rows(pairs: Iterable[tuple[str, str]]) -> str:
    """A table of labels and HTML, without the rows that are empty."""
    cells = (f"<tr><th {_LEFT}>{escaped(label)}</th><td {_LEFT}>{html}</td></tr>" for label, html in pairs if html)
    return f"<table>{''.join(cells)}</table>"


def model_html(system: System) -> str:
    return rows(
        [
            *((f"{name}′", formula(side)) for name, side in system.ode.items()),
            ("parameters", ", ".join(map(formula, system.parameters))),
            *(("assume", formula(text)) for text in system.assume),
        ]
    )


def study_html(study: Study) -> str:
    lines = []
    for depth, found in study.lines():
        said = " ".join(escaped(words) + (f" {formula(text)}" if text else "") for words, text in found.phrase)
        said = said if found.certificate else f"{badge('not settled')}: {said} ({escaped(found.reason)})"
        lines.append(f'<div style="margin:{0.3 if depth else 1}em 0 0 {2 * depth}em">{said}</div>')
    where = "" if study.region == "true" else f" with {formula(study.region)}"
    return f"<div>{model_html(study.system)}<p><strong>Equilibria</strong>{where}</p>{''.join(lines)}</div>"
