"""One orbit, from a rational point, for a finite time."""

from dataclasses import dataclass

from flint import fmpq

from verify.dynamics.flow import evidence
from verify.dynamics.flow.balls import Box, Vector, require, working_precision
from verify.dynamics.flow.curve import Curve
from verify.dynamics.flow.field import Field
from verify.dynamics.flow.lohner import Bundle, carry


@dataclass(frozen=True)
class Segment:
    """The orbit from `start` exists up to `time`, runs along `curve`, and is then in `end`."""

    start: Vector
    time: fmpq
    end: Box
    curve: Curve


def check_segment(field: Field, proof: object) -> Segment:
    require(not field.has_parameter, "the parameter needs a value")
    evidence.require_small(proof)
    data = evidence.record(proof, "precision", "order", "start", "steps")
    precision, order = evidence.precision(data), evidence.order(data)
    start = evidence.vector(data["start"])
    with working_precision(precision):
        bundle, arcs = carry(field, Bundle.start(start), evidence.durations(data["steps"]), order)
        return Segment(start, bundle.time, bundle.box(), Curve(tuple(arcs), precision))
