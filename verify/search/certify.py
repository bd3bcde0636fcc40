"""From a statement to a certificate."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from math import inf

from verify.algebra.formula import Formula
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
from verify.search.systems import settling

Part = dict[str, object]

# For each effort: the work for a formula that only bounds the statement's meaning, and the points to try.
_WORK = (20_000, 80_000, 400_000)
_SAMPLES = (0, 4, 12)
_GLANCE = 10_000  # what coverings may spend on a large system, before other methods have their turn


class Unsettled(Exception):
    """The search has ended without a certificate."""


def certify(statement: Statement, candidate: Values | None = None, any_point: bool = False) -> Certificate:
    """A certificate, for the kernel to judge. `candidate` is a point that may settle the statement.

    With `any_point` a witness is not made simple, which can take longer than finding it.
    """
    try:
        if candidate is not None and (point := point_part(statement, "decisive", candidate, 0)):
            return settled_by(statement, point)
        proof, point = _settle(statement, "decisive", simple=not any_point)
        if point:
            return settled_by(statement, point)
        emptiness, point = _settle(statement, "domain", simple=False)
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


def point_part(statement: Statement, name: Region, values: Values, effort: int | None) -> Part | None:
    """The certificate's entry for a point, if it can be shown to lie in the set. With no effort, no evidence."""
    scout = Scout(statement, effort, emptying=False)
    if not holds(simplify(_read(statement, name, scout, values).lower), point_of(values)):
        return None
    return {"values": write_values({v: values[v] for v in statement.variables if v in values}), **scout.entry()}


def _attempt(formula: Formula, work: float) -> Answer | None:
    try:
        return decide(formula, work)
    except OverBudget:
        return None


def _settle(statement: Statement, name: Region, simple: bool) -> tuple[Part | None, Part | None]:
    """Either a proof that the set is empty, or a point of it."""
    if plain := _without_evidence(statement, name, simple):
        return plain
    for effort in EFFORTS:
        scout = Scout(statement, effort, emptying=True)
        bounds = _read(statement, name, scout)
        answer = _attempt(bounds.upper, inf if bounds.is_exact and not scout.answers else _WORK[effort])
        if isinstance(answer, list):
            return {"steps": answer, **scout.entry()}, None
        if point := next(filter(None, _candidates(statement, name, effort, bounds, answer, simple)), None):
            return None, point
    if not isinstance(answer, dict):
        raise Unsettled("the search for a proof reached its limit of work")
    subject = "the conclusion" if name == "decisive" else "the assumptions"
    where = ", ".join(f"{v} = {value}" for v, value in rationals(answer).items())
    raise Unsettled(f"the known criteria do not decide {subject}" + (f", for instance at {where}" if where else ""))


def _without_evidence(statement: Statement, name: Region, simple: bool) -> tuple[Part | None, Part | None] | None:
    """Evidence can be dear to find, and the criteria that need none often settle the matter."""
    bounds = region(Reading(statement), name)
    if settling.is_large_system(bounds.upper) and _attempt(bounds.upper, _GLANCE) is None:
        if point := settling.boxed_point(statement, name):
            return None, point
        if (steps := settling.refutation(bounds.upper)) is not None:
            return {"steps": steps}, None
    answer = _attempt(bounds.upper, inf if bounds.is_exact else _WORK[0])
    if isinstance(answer, list):
        return {"steps": answer}, None
    if not bounds.is_exact:
        answer = _attempt(bounds.lower, _WORK[1])
    point = _polished(statement, name, bounds.lower, answer, None, simple) if isinstance(answer, dict) else None
    return (None, point) if point else None


def _polished(
    statement: Statement, name: Region, formula: Formula, found: Solution, effort: int | None, simple: bool
) -> Part | None:
    found = simplest(formula, found) if simple else found
    return point_part(statement, name, _completed(statement, formula, found), effort)


def _candidates(
    statement: Statement, name: Region, effort: int, bounds: Bounds, answer: Solution | None, simple: bool
) -> Iterator[Part | None]:
    """Tries a point that surely lies in the set, then some that may: at one point, more evidence can be had."""
    surely = _read(statement, name, Scout(statement, effort, emptying=False)).lower
    if isinstance(found := answer if surely == bounds.upper else _attempt(surely, _WORK[effort]), dict):
        yield _polished(statement, name, surely, found, effort, simple)
    if answer is not None:
        for solution in chain([answer], varied(bounds.upper, answer, _SAMPLES[effort])):
            yield point_part(statement, name, _completed(statement, bounds.upper, solution), effort)


def _completed(statement: Statement, formula: Formula, solution: Solution) -> Solution:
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
    tied = support(formula.variables) if PI in support(formula.variables) else frozenset()
    return filled({}, names - tied) | solution
