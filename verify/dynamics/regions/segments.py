"""One validated orbit that leads from a region to a set."""

from __future__ import annotations

from verify.algebra.formula import FALSE, Formula
from verify.algebra.scalar import Scalar
from verify.dynamics.flow import check_segment
from verify.dynamics.orbits.numeric import Instance, holds_on, replaying
from verify.dynamics.regions.question import Question


def arrives(question: Question, end: Formula, proof: object) -> Formula:
    """Where this holds, an orbit that starts in the question's region comes to `end`. The parameters need values."""
    plane, instance = question.plane, Instance.required(question.context)
    with replaying():
        segment = check_segment(instance.field, proof)
    if not holds_on(end, dict(zip(plane.names, segment.end, strict=True))):
        return FALSE
    return instance.premise & plane.at(question.start, tuple(map(Scalar.of, segment.start)))
