"""The only place where a verdict is made. What a certificate has to show is derived from the statement alone."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from verify.algebra.formula import Formula
from verify.algebra.truth import closed, holds
from verify.dynamics import BadEvidence, Bounds, Reading, Unsupported
from verify.dynamics.context import Oracle
from verify.kernel.certificate import FORMAT, Certificate
from verify.kernel.enclosure import check_enclosure
from verify.kernel.errors import Rejected, Stale, read, record, require
from verify.kernel.proof import check_proof
from verify.kernel.simplify import simplify
from verify.kernel.witness import Values, point_of, rationals, read_values, shown
from verify.language import Statement, meaning

Region = Literal["domain", "decisive"]

# For each verdict: the set that must have the certificate's point, and the set that its proof must show to be empty.
OBLIGATIONS: dict[tuple[str, str], tuple[Region | None, Region | None]] = {
    ("show", "proved"): ("domain", "decisive"),
    ("show", "refuted"): ("decisive", None),
    ("find", "proved"): ("decisive", None),
    ("find", "refuted"): ("domain", "decisive"),
    ("show", "vacuous"): (None, "domain"),
    ("find", "vacuous"): (None, "domain"),
}


@dataclass(frozen=True)
class Verdict:
    """`values` is the counterexample to a `show`, or the witness for a `find`, unless that is known only by a `box`."""

    kind: str
    values: Values | None = None
    box: dict[str, object] | None = None

    @property
    def witness(self) -> dict[str, object] | None:
        return self.box if self.values is None else {name: shown(value, name) for name, value in self.values.items()}


def check(statement: Statement, certificate: Certificate) -> Verdict:
    """Raises Rejected unless the certificate establishes its verdict for this statement."""
    version = read(certificate, dict).get("format")
    require(type(version) is int and version == FORMAT, f"this release reads certificates of format {FORMAT}")
    if certificate.get("statement") != meaning(statement):
        raise Stale("the model, the assumptions or the conclusion have changed since it was made")
    kind = read(certificate.get("verdict"), str)
    require((statement.mode, kind) in OBLIGATIONS, "it gives no verdict")
    inhabited, empty = OBLIGATIONS[statement.mode, kind]
    record(certificate, ("format", "statement", "verdict", *["point"] * bool(inhabited), *["proof"] * bool(empty)))
    try:
        values, box = _check_point(statement, inhabited, certificate["point"]) if inhabited else (None, None)
        if empty:
            proof = record(certificate["proof"], ("steps",), ("evidence",))
            check_proof(closed(region(Reading(statement, stored_evidence(proof)), empty).upper), proof["steps"])
    except (BadEvidence, Unsupported) as error:
        raise Rejected(str(error)) from None
    except RecursionError:
        raise Rejected("it is nested too deeply") from None
    return Verdict(kind, values, box) if inhabited == "decisive" else Verdict(kind)


def region(reading: Reading, name: Region) -> Bounds:
    return reading.domain if name == "domain" else reading.decisive


def stored_evidence(part: dict[str, Any]) -> Oracle:
    offered = read(part.get("evidence", {}), dict)
    return lambda context, node: offered.get(context.key(node)) if offered else None


def contains(statement: Statement, name: Region, values: Values, oracle: Oracle) -> bool:
    """Whether the set surely has a point with these coordinates."""
    formula = region(Reading(statement, oracle, rationals(values)), name).lower
    return holds(simplify(formula), point_of(values))


def beside(statement: Statement, name: Region, values: Values, oracle: Oracle) -> Formula:
    """What puts a point with these rational coordinates in the set: a condition on the others and on the radicals."""
    return closed(simplify(region(Reading(statement, oracle, rationals(values)), name).lower))


def _check_point(statement: Statement, name: Region, data: object) -> tuple[Values | None, dict[str, object] | None]:
    point = record(data, ("values",), ("evidence", "box"))
    values = read_values(point["values"], statement.variables)
    if "box" in point:
        require(len(rationals(values)) == len(values), "the values beside a box are rational")
        box = check_enclosure(beside(statement, name, values, stored_evidence(point)), point["box"])
        require(values.keys().isdisjoint(box.centre), "a variable has both a value and a range")
        known = {v: box.shown(v) for v in box.centre} | {v: shown(value, v) for v, value in values.items()}
        return None, {v: known[v] for v in statement.variables if v in known}
    failure = "its point is not in the domain" if name == "domain" else "its point does not settle the statement"
    require(contains(statement, name, values, stored_evidence(point)), failure)
    return values, None
