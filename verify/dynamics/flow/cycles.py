"""Hyperbolic limit cycles, by the interval Newton method on a return map."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from flint import arb, fmpq

from verify.dynamics.flow import evidence
from verify.dynamics.flow.balls import Box, plus_minus, require, sign, working_precision
from verify.dynamics.flow.barriers import require_transversal
from verify.dynamics.flow.curve import Arc, Curve
from verify.dynamics.flow.field import ZERO, BallField, Field
from verify.dynamics.flow.lohner import Bundle, carry
from verify.dynamics.flow.section import Crossing, Section, cross_section

Point = Callable[[int], Box]  # an enclosure at a precision in bits

MAX_CYCLES = 32


@dataclass(frozen=True)
class Cycle:
    """A hyperbolic limit cycle: the only periodic orbit that meets `section` within `radius` of its point."""

    stable: bool  # attracts from both sides; otherwise it repels from both
    multiplier: arb
    period: arb  # the least one
    point: Box  # holds a point of the cycle
    curve: Curve  # once round, forwards in time
    section: Section
    radius: fmpq
    encloses: tuple[int, ...] = ()  # the positions, in the same check, of the cycles inside this one

    def winding(self, point: Point) -> int:
        """0 if the point is outside; inside, 1 if the cycle runs anticlockwise and -1 if clockwise."""
        with working_precision(self.curve.precision):
            return self.curve.winding(point(self.curve.precision))


def check_cycles(field: Field, proof: object) -> tuple[Cycle, ...]:
    """Distinct limit cycles, in the order of the evidence. The field may have others."""
    require(not field.has_parameter, "the parameter needs a value")
    evidence.require_small(proof)
    cycles = [_cycle(field, item) for item in evidence.items(proof, 0, MAX_CYCLES)]
    # A winding number exists only about a point off the curve, so this also proves that the cycles differ.
    return tuple(
        replace(
            cycle, encloses=tuple(j for j, other in enumerate(cycles) if j != i and cycle.curve.winding(other.point))
        )
        for i, cycle in enumerate(cycles)
    )


def newton(field: Field, section: Section, radius: fmpq, bundle: Bundle, crossing: Crossing) -> tuple[arb, arb]:
    """The Newton image of the positions |s| <= radius under R(s) - s, for the return map R; and the slope of R."""
    # Liouville's formula: in the plane R' is the flow's determinant, times the ratio of the rates of crossing.
    local = BallField(field.in_frame(section.point, ZERO, section.direction, section.normal), arb(0))
    _, rate = local.velocity(plus_minus(radius), arb(0))
    slope = bundle.dilation * (crossing.divergence * crossing.delay.at(*bundle.labels)).exp() * rate / crossing.rate
    require(slope > 0 and sign(slope - 1) != 0, "the multiplier cannot be told from 1")
    return crossing.position.constant / (1 - slope), slope


def _cycle(field: Field, proof: object) -> Cycle:
    data = evidence.record(proof, "precision", "order", "time", "section", "radius", "steps", "inside")
    precision, order = evidence.precision(data), evidence.order(data)
    section, radius = Section.read(data["section"]), evidence.positive(data["radius"])
    backward = evidence.choice(data["time"], "forward", "backward") == "backward"
    if backward:
        field = field.reversed()
    with working_precision(precision):
        start = Bundle.start(section.point, section.direction, radius)
        bundle, arcs = carry(field, start, evidence.durations(data["steps"]), order)
        crossing = cross_section(field, bundle, section)
        fixed, multiplier = newton(field, section, radius, bundle, crossing)
        require(abs(fixed) < arb(radius), "the return map has no certain fixed point in the enclosure")
        period = crossing.delay.at(fixed, arb(0)) + bundle.time
        require(period > 0, "the orbit does not come round")
        # A periodic orbit meets a transversal segment once, so any other one through the enclosure is fixed by R too.
        require_transversal(field, (ZERO, ZERO), section, crossing.position.at(*bundle.labels).union(start.labels[0]))

        arcs.append(Arc.within(crossing.box))
        if backward:
            arcs, multiplier = [arc.reversed() for arc in reversed(arcs)], 1 / multiplier
        curve = Curve(tuple(arcs), precision)
        # Going k times round a simple closed curve makes every winding number a multiple of k.
        x, y = evidence.vector(data["inside"])
        require(abs(curve.winding((arb(x), arb(y)))) == 1, "the orbit does not go once round the inner point")
        stable = bool(multiplier < 1)
        require(stable or multiplier > 1, "the multiplier cannot be told from 1")
        point = fixed * section.direction[0] + section.point[0], fixed * section.direction[1] + section.point[1]
        return Cycle(stable, multiplier, period, point, curve, section, radius)
