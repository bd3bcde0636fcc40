"""Replays a proof that a formula has no solution: a list of steps, after which the formula has become `false`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from verify.algebra.formula import FALSE, Atom, Formula, disjunction, members
from verify.algebra.polynomial import Poly
from verify.kernel import steps
from verify.kernel.boxes import check_boxes, read_polynomials
from verify.kernel.cells import check_cells
from verify.kernel.elimination import at_roots, can_eliminate, degenerate, equations, without
from verify.kernel.errors import Rejected, read, read_polynomial, read_rational, record, require
from verify.kernel.references import resolve
from verify.kernel.simplify import simplify

Step = dict[str, Any]
Proof = list[Step]


def check_proof(formula: Formula, proof: object) -> None:
    formula = simplify(formula)
    for step in read(proof, list):
        name = read(read(step, dict).get("rule"), str)
        require(name in RULES, f"there is no rule {name[:40]!r}")
        # A later release may simplify more, and its kernel must still take this proof.
        if formula != FALSE:
            formula = simplify(RULES[name](formula, step))
    require(formula == FALSE, "the steps do not end in a contradiction")


def _exclude(formula: Formula, step: Step) -> Formula:
    record(step, ("rule", "case", "because"))
    case = resolve(step["case"], formula)
    check_proof(formula & case, step["because"])
    return formula & ~case


def _equation(formula: Formula, step: Step) -> tuple[Poly, str]:
    """The step's equation and variable, once the case that the leading coefficient is zero has been ruled out."""
    record(step, ("rule", "equation", "variable", "degenerate"))
    atom, name = resolve(step["equation"], formula), read(step["variable"], str)
    if not (isinstance(atom, Atom) and equations(atom) and atom.factors[0] in equations(formula)):
        raise Rejected("the equation is not one of the conjuncts")
    require(name in atom.variables, "the equation does not have that variable")
    check_proof(degenerate(formula, atom.factors[0], name), step["degenerate"])
    return atom.factors[0], name


def _solve(formula: Formula, step: Step) -> Formula:
    equation, name = _equation(formula, step)
    require(can_eliminate(formula, equation, name), "the equation cannot be solved for that variable")
    return disjunction(at_roots(formula, equation, name))


def _reduce(formula: Formula, step: Step) -> Formula:
    return steps.reduced(formula, *_equation(formula, step))


def _resultant(formula: Formula, step: Step) -> Formula:
    record(step, ("rule", "equations", "variable"))
    return steps.with_resultant(formula, read_polynomials(step["equations"], formula), read(step["variable"], str))


def _define(formula: Formula, step: Step) -> Formula:
    record(step, ("rule", "variable", "numerator", "denominator"))
    quotient = read_polynomial(step["numerator"]), read_polynomial(step["denominator"])
    return steps.defined(formula, read(step["variable"], str), *quotient)


def _open(formula: Formula, step: Step) -> Formula:
    record(step, ("rule", "count", "variables"))
    return steps.opened(formula, resolve(step["count"], formula), [read(v, str) for v in read(step["variables"], list)])


def _forget(formula: Formula, step: Step) -> Formula:
    record(step, ("rule", "conjuncts"))
    names = read(step["conjuncts"], list)
    require(len(names) <= len(members(formula)), "more conjuncts are dropped than there are")
    return without(formula, *(resolve(part, formula) for part in names))


def _scale(formula: Formula, step: Step) -> Formula:
    record(step, ("rule", "variable", "weights"))
    weights = {name: read(weight, int) for name, weight in read(step["weights"], dict).items()}
    return steps.scaled(formula, read(step["variable"], str), weights)


def _pi(formula: Formula, step: Step) -> Formula:
    record(step, ("rule", "above", "below"))
    return steps.with_pi(formula, read_rational(step["above"]), read_rational(step["below"]))


def _cells(formula: Formula, step: Step) -> Formula:
    check_cells(formula, step)
    return FALSE


def _boxes(formula: Formula, step: Step) -> Formula:
    check_boxes(formula, step)
    return FALSE


RULES: dict[str, Callable[[Formula, Step], Formula]] = {
    "exclude": _exclude,
    "solve": _solve,
    "reduce": _reduce,
    "resultant": _resultant,
    "define": _define,
    "open": _open,
    "forget": _forget,
    "scale": _scale,
    "pi": _pi,
    "cells": _cells,
    "boxes": _boxes,
}
