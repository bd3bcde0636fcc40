"""The whole argument of a certificate that the kernel has accepted."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from verify.algebra import matrix
from verify.algebra.formula import FALSE, TRUE, members
from verify.algebra.scalar import support
from verify.algebra.truth import closed
from verify.dynamics import Context, Reading, Unsupported
from verify.dynamics.calculus import linear_part
from verify.kernel.simplify import simplify
from verify.kernel.verdict import OBLIGATIONS, Region, region
from verify.language import Node, Statement
from verify.report.explain.deduction import Deduction
from verify.report.explain.enclosure import in_box
from verify.report.explain.evidence import Offers
from verify.report.explain.instance import values_of, worked
from verify.report.explain.naming import Naming, apply, call, name
from verify.report.explain.site import Site
from verify.report.explain.theorems import relied_on
from verify.report.typeset.prose import Section, Step, say

_SUPPOSE = {
    ("show", "decisive"): "Suppose that the assumptions hold and the conclusion is false or undefined.",
    ("find", "decisive"): "Suppose that the assumptions and the conclusion hold.",
}
_NOT_LOCAL = ("equilibrium", "homoclinic", "stable_homoclinic", "unstable_homoclinic")
_LINEAR = (
    "sink",
    "source",
    "saddle",
    "stable_node",
    "unstable_node",
    "stable_focus",
    "unstable_focus",
    "imaginary_pair",
)


def argument(statement: Statement, certificate: dict[str, Any], full: bool = False) -> Iterator[Section]:
    inhabited, empty = OBLIGATIONS[statement.mode, certificate["verdict"]]
    if empty:
        steps = list(_proof(statement, certificate["proof"], empty, Naming(statement, full)))
        if inhabited:
            part, naming = certificate["point"], Naming(statement, full)
            taken = (
                in_box(statement, part, inhabited, naming)
                if "box" in part
                else values_of(Site(statement, part, naming))
            )
            steps.append(say("The assumptions can be met. ", *taken.parts).because(taken.reasons))
        yield Section("Proof" if inhabited else "Proof that no point meets the assumptions", tuple(steps), True)
    else:
        part, naming = certificate["point"], Naming(statement, full)
        told = [in_box(statement, part, "decisive", naming)] if "box" in part else worked(Site(statement, part, naming))
        yield Section("Counterexample" if statement.mode == "show" else "Witness", tuple(told), True)
    if theorems := tuple(relied_on(statement)):
        yield Section("Theorems relied on", theorems)


def _proof(statement: Statement, proof: dict[str, Any], empty: Region, naming: Naming) -> Iterator[Step]:
    offers = Offers(proof)
    reading = Reading(statement, offers)
    formula = closed(region(reading, empty).upper)
    naming.idle = frozenset(statement.variables) - support(formula.variables) - reading.context.values.keys()
    naming.idle |= frozenset(naming.state) - support(formula.variables)
    naming.names_roots = True
    if pins := reading.context.values:
        values = [apply("=", name(variable), naming.scalar(term.scalar)) for variable, term in pins.items()]
        yield say("Substitute throughout, as the assumptions allow,").showing(values).because(naming.legend())
    if empty == "decisive" and reading.domain.upper != FALSE:
        yield from _meanings(naming, reading.context, statement.conclusion, set())
    yield from offers.steps(naming)

    opening = _SUPPOSE.get((statement.mode, empty), "Suppose that the assumptions hold.")
    if (simple := simplify(formula)) == FALSE:
        yield say(opening, " Once the terms are expanded and factored, the signs of the factors contradict each other.")
        return
    conditions = naming.formulas(members(simple))
    yield (
        say(opening, " Cleared of denominators and factored, that implies").showing(conditions).because(naming.legend())
    )
    yield from Deduction(naming).steps(simple, proof["steps"])
    yield say("So there is no such point.").because(naming.legend())


def _meanings(naming: Naming, context: Context, node: Node, seen: set[Node]) -> Iterator[Step]:
    """What each comparison and predicate of a conclusion comes to."""
    if (node := node.bare) in seen:
        return
    seen.add(node)
    if node.op in ("not", "and", "or", "implies", "iff"):
        for arg in node.args:
            yield from _meanings(naming, context, arg, seen)
        return
    with suppress(Unsupported):
        if node.op != "call":
            sides = [arg for arg in node.args[:2] if arg.type.kind in ("number", "point", "matrix")]
            values = [
                apply("=", side, naming.entries(context.term(side).entries, *side.type.shape[1:]))
                for side in sides
                if side.size.constant is None and side.op != "name"
            ]
            if values:
                yield say("In lowest terms,").showing(values).because(naming.legend())
            return
        if node.args and node.args[0].type.kind == "point" and node.text not in _NOT_LOCAL:
            yield from _linear(naming, context, node.args[0])
        if node.text not in _LINEAR and (bounds := context.truth(node).value).is_exact:
            meaning = simplify(bounds.lower)
            if meaning in (TRUE, FALSE):
                yield say("The conditions for ", node, f" {'hold' if meaning == TRUE else 'fail'} identically.")
            else:
                told = say("Where it is defined, ", node, " comes to")
                yield told.showing(naming.formulas(members(meaning))).because(naming.legend())


def _linear(naming: Naming, context: Context, place: Node) -> Iterator[Step]:
    linear = linear_part(context, context.term(place))
    if linear.defined == FALSE or linear in naming.told:
        return
    naming.told.add(linear)
    rows = linear.matrix(size := len(context.model.state))
    displays = [
        apply("=", name("J"), naming.entries(linear.entries, size)),
        apply("=", call("trace", name("J")), naming.scalar(matrix.trace(rows))),
        apply("=", call("det", name("J")), naming.scalar(matrix.determinant(rows))),
    ]
    yield say("The Jacobian at ", place, " is").showing(displays).because(naming.legend())
