"""From a statement to a certificate."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from verify.algebra.formula import FALSE, Formula
from verify.algebra.polynomial import PI
from verify.algebra.scalar import support
from verify.algebra.truth import holds
from verify.dynamics import BadEvidence, Bounds, Reading, Unsupported
from verify.kernel.certificate import FORMAT, Certificate
from verify.kernel.simplify import simplify
from verify.kernel.verdict import Region, region
from verify.kernel.witness import Values, point_of, rationals, write_values
from verify.language import Statement, meaning
from verify.search.budget import OverBudget
from verify.search.covering import Solution
from verify.search.decision import decide
from verify.search.evidence import EFFORTS, Scout
from verify.search.points import simplest, varied
from verify.search.prover import Answer, filled

Part = dict[str, object]

# For each effort: the work for a formula that only bounds the statement's meaning, and the points to try.
_WORK = (20_000, 80_000, 400_000)
_SAMPLES = (0, 4, 12)


class Unsettled(Exception):
    """The search has ended without a certificate."""


def certify(statement: Statement, candidate: Values | None = None) -> Certificate:
    """A certificate, for the kernel to judge. `candidate` is a point that may settle the statement."""
    try:
        if candidate is not None and (point := point_part(statement, "decisive", candidate, 0)):
            return settled_by(statement, point)
        proof, point = _settle(statement, "decisive")
        if point:
            return settled_by(statement, point)
        emptiness, point = _settle(statement, "domain")
    except (Unsupported, BadEvidence) as error:
        raise Unsettled(str(error)) from None
    if point:
        return _certificate(statement, "proved" if statement.mode == "show" else "refuted", point=point, proof=proof)
    return _certificate(statement, "vacuous", proof=emptiness)


def settled_by(statement: Statement, point: Part) -> Certificate:
    return _certificate(statement, "refuted" if statement.mode == "show" else "proved", point=point)


def _certificate(statement: Statement, verdict: str, **parts: Part | None) -> Certificate:
    return {"format": FORMAT, "statement": meaning(statement), "verdict": verdict, **parts}


def _read(statement: Statement, name: Region, scout: Scout, values: Values | None = None) -> Bounds:
    reading = Reading(statement, scout, rationals(values or {}))
    scout.domain = reading.domain.upper
    return region(reading, name)


def point_part(statement: Statement, name: Region, values: Values, effort: int) -> Part | None:
    """The certificate's entry for a point, if it can be shown to lie in the set."""
    scout = Scout(statement, effort, emptying=False)
    if not holds(simplify(_read(statement, name, scout, values).lower), point_of(values)):
        return None
    return {"values": write_values({v: values[v] for v in statement.variables if v in values}), **scout.entry()}


def _attempt(formula: Formula, work: float) -> Answer | None:
    try:
        return decide(formula, work)
    except OverBudget:
        return None


def _settle(statement: Statement, name: Region) -> tuple[Part | None, Part | None]:
    """Either a proof that the set is empty, or a point of it."""
    for effort in EFFORTS:
        scout = Scout(statement, effort, emptying=True)
        bounds = _read(statement, name, scout)
        answer = _attempt(bounds.upper, inf if bounds.is_exact and not scout.answers else _WORK[effort])
        if isinstance(answer, list):
            return {"steps": answer, **scout.entry()}, None
        for formula, solution in _candidates(statement, name, effort, bounds, answer):
            if name == "decisive" and formula is not None:
                solution = simplest(formula, solution)
            if point := point_part(statement, name, _completed(statement, bounds, solution), effort):
                return None, point
    if not isinstance(answer, dict):
        raise Unsettled("the search for a proof reached its limit of work")
    subject = "the conclusion" if name == "decisive" else "the assumptions"
    where = ", ".join(f"{v} = {value}" for v, value in rationals(answer).items())
    raise Unsettled(f"the known criteria do not decide {subject}" + (f", for instance at {where}" if where else ""))


def _candidates(
    statement: Statement, name: Region, effort: int, bounds: Bounds, answer: Solution | None
) -> Iterator[tuple[Formula | None, Solution]]:
    """Points that may lie in the set, each with a formula whose solutions surely do, if it is one of those."""
    if bounds.is_exact and answer is not None:
        yield bounds.lower, answer
    surely = _read(statement, name, Scout(statement, effort, emptying=False)).lower
    if surely != FALSE and isinstance(found := _attempt(surely, _WORK[effort]), dict):
        yield surely, found
    if answer is not None:
        yield None, answer
        yield from ((None, other) for other in varied(bounds.upper, answer, _SAMPLES[effort]))


def _completed(statement: Statement, bounds: Bounds, solution: Solution) -> Solution:
    """With a value for each variable that the statement is about, though it may have dropped out of the formula."""
    names = set(statement.variables) - set(statement.model.state if statement.model else ())
    seen, stack = set(), [*statement.assumptions, statement.conclusion]
    while stack:
        if (node := stack.pop()) not in seen:
            seen.add(node)
            if node.op == "name":
                names.add(node.text)
            elif node.op != "call" or node.text in ("sqrt", "abs", "diff", "lie"):
                stack += node.args
    tied = support(bounds.upper.variables) if PI in support(bounds.upper.variables) else frozenset()
    return filled({}, names - tied) | solution
