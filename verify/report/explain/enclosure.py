"""A point that is known only by a box that holds it."""

from __future__ import annotations

from typing import Any

from flint import arb, ctx

from verify.algebra.polynomial import rational
from verify.kernel.boxes import read_polynomials
from verify.kernel.verdict import Region, beside, stored_evidence
from verify.kernel.witness import read_values
from verify.language import Statement
from verify.report.explain.naming import Naming, apply, decimal, name, number
from verify.report.typeset.prose import Step, listed, say


def in_box(statement: Statement, part: dict[str, Any], region: Region, naming: Naming) -> Step:
    values, box = read_values(part["values"], statement.variables), part["box"]
    formula = beside(statement, region, values, stored_evidence(part))
    naming.names_roots = True
    exact = [apply("=", name(variable), naming.real(value)) for variable, value in values.items()]
    with ctx.workprec(128):
        near = [apply("~", naming.variable(v), decimal(arb(rational(c)))) for v, c in box["centre"].items()]
        radius = number(arb(rational(box["radius"])).str(2, radius=False))
    equations = [apply("=", naming.poly(poly), number(0)) for poly in read_polynomials(box["equations"], formula)]
    solved = say("Krawczyk's test shows just one solution, within ", radius, " of the certificate's decimals, of")
    rest = say("Every other condition is a strict sign, which ball arithmetic confirms on that whole box.")
    return say("Take ", *listed([*exact, *near]), ".").because([solved.showing(equations), *naming.legend(), rest])
