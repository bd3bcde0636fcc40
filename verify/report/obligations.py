"""The questions of real arithmetic that a verdict rests on, put so that another solver can answer them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpq

from verify.algebra.formula import Formula
from verify.algebra.polynomial import PI, rational
from verify.algebra.truth import closed, holds
from verify.dynamics import Reading, Unsupported
from verify.kernel.certificate import Certificate
from verify.kernel.simplify import simplify
from verify.kernel.steps import with_pi
from verify.kernel.verdict import OBLIGATIONS, Region, region, stored_evidence
from verify.kernel.witness import point_of, rationals, read_values
from verify.language import Statement

_PI = fmpq(31415, 10000), fmpq(31416, 10000)


@dataclass(frozen=True)
class Obligation:
    """`name` says which set the formula describes, and `status` whether that has a point: sat, unsat or unknown."""

    name: str
    formula: Formula
    status: str
    remark: str = ""


def obligations(statement: Statement, certificate: Certificate) -> Iterator[Obligation]:
    """Those of a certificate that the kernel has accepted, as they are before it simplifies them.

    A later one replaces an earlier one of its name: it asks more, and may take much longer to write.
    """
    inhabited, empty = OBLIGATIONS[statement.mode, certificate["verdict"]]
    if empty:
        proof = certificate["proof"]
        formula = region(Reading(statement, stored_evidence(proof)), empty).upper
        steps = [step for step in proof["steps"][:1] if step["rule"] == "pi"]
        bounds = [(rational(step["above"]), rational(step["below"])) for step in steps]
        yield Obligation(_name(statement, empty), _whole(formula, *bounds), "unsat")
    if inhabited:
        name, point = _name(statement, inhabited), certificate["point"]
        values = read_values(point["values"], statement.variables)
        formula = region(Reading(statement, stored_evidence(point), rationals(values)), inhabited).lower
        yield Obligation(
            name, _whole(formula), "sat", "The rational coordinates of the certificate's point are put in."
        )
        # Evidence for a point says nothing about any other.
        if not point.get("evidence"):
            try:
                formula = region(Reading(statement), inhabited).lower
            except Unsupported:
                return
            if holds(simplify(formula), point_of(values)):
                yield Obligation(name, _whole(formula), "sat")


def open_question(statement: Statement) -> Obligation:
    """For a statement with no certificate: a set that holds every point that would settle it."""
    bounds = Reading(statement).decisive
    remark = "" if bounds.is_exact else "The formula may hold at other points too, so only `unsat` settles anything."
    return Obligation(_name(statement, "decisive"), _whole(bounds.upper), "unknown", remark)


def _name(statement: Statement, name: Region) -> str:
    return name if name == "domain" else "counterexamples" if statement.mode == "show" else "witnesses"


def _whole(formula: Formula, pi: tuple[fmpq, fmpq] = _PI) -> Formula:
    formula = closed(formula)
    return with_pi(formula, *pi) if PI in formula.variables else formula
