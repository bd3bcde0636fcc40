"""A homoclinic loop exists: the splitting of two separatrices is continuous in the parameter and changes sign."""

from dataclasses import dataclass

from flint import arb, fmpq

from verify.dynamics.flow import evidence
from verify.dynamics.flow.balls import Box, Vector, between, cross, plus_minus, require, sign, working_precision
from verify.dynamics.flow.curve import Arc, Curve
from verify.dynamics.flow.field import Field
from verify.dynamics.flow.lohner import Adjustment, carry, unchanged
from verify.dynamics.flow.saddle import STABLE, UNSTABLE, Block, MovingPoint, check_block
from verify.dynamics.flow.section import Affine, Section, cross_section


@dataclass(frozen=True)
class Loop:
    """For some parameter between the two of `mu`, the saddle in `saddle` has a homoclinic loop along `curve`."""

    mu: Vector
    saddle: Box
    trace: arb  # at the saddle: if negative the loop attracts, if positive it repels
    inward: bool  # the side on which orbits follow the loop round, and so are attracted or repelled, is its inside
    curve: Curve  # once round, forwards in time

    def winding(self, point: MovingPoint) -> int:
        """0 if the point is outside; inside, 1 if the loop runs anticlockwise and -1 if clockwise."""
        with working_precision(self.curve.precision):
            return self.curve.winding(point(between(*self.mu), self.curve.precision))


@dataclass(frozen=True)
class Meeting:
    """An unstable and a stable separatrix, both carried to one section."""

    names: tuple[str, str]
    section: Section
    splitting: Affine  # of the parameter's offset alone; continuous, and where it is zero they are one orbit
    positions: arb  # holds both crossings
    arcs: tuple[Arc, ...]  # out from the block, and back to it


def meet(block: Block, proof: object, order: int, adjust: Adjustment = unchanged) -> Meeting:
    data = evidence.record(proof, "unstable", "stable", "section", "out", "back")
    names = evidence.choice(data["unstable"], *UNSTABLE), evidence.choice(data["stable"], *STABLE)
    section = Section.read(data["section"])
    positions, paths = [], []
    for name, steps in zip(names, (data["out"], data["back"]), strict=True):
        field, start = block.separatrix(name)
        bundle, arcs = carry(field, start, evidence.durations(steps), order, adjust)
        crossing = cross_section(field, bundle, section)
        positions.append((crossing.position.at(bundle.labels[0], arb(0)), crossing.position.by_m))
        paths.append([*arcs, Arc.within(crossing.box)])
    (out, out_slope), (back, back_slope) = positions
    m = plus_minus(block.spread)
    return Meeting(
        names,
        section,
        Affine(out - back, arb(0), out_slope - back_slope),
        (out + out_slope * m).union(back + back_slope * m),
        (*paths[0], *(arc.reversed() for arc in reversed(paths[1]))),
    )


def check_loop(field: Field, saddle: MovingPoint, low: fmpq, high: fmpq, proof: object) -> Loop:
    """A loop for some parameter in [low, high]. That `saddle` is an equilibrium is for the caller to show."""
    evidence.require_small(proof)
    data = evidence.record(proof, "precision", "order", "mu", "block", "meeting", "inside")
    precision, order = evidence.precision(data), evidence.order(data)
    mu = evidence.vector(data["mu"])
    require(low <= mu[0] < mu[1] <= high, "the loop's parameters are not within the interval")
    with working_precision(precision):
        block = check_block(field, saddle, mu, data["block"], precision)
        meeting = meet(block, data["meeting"], order)
        before, after = (sign(meeting.splitting.at(arb(0), arb(m))) for m in (-block.spread, block.spread))
        require(before * after == -1, "the splitting does not certainly change sign")

        corner = Arc.within(block.enclose((plus_minus(block.size), plus_minus(block.size))))
        curve = Curve((corner, *meeting.arcs), precision)
        x, y = evidence.vector(data["inside"])
        orientation = curve.winding((arb(x), arb(y)))
        require(abs(orientation) == 1, "the loop does not go round the inner point")
        # Orbits follow the loop through the sector between its two ends, which is on the side to which it turns there.
        alike = meeting.names[0][1] == meeting.names[1][1]
        turns_left = (cross(block.unstable, block.stable) > 0) == alike
        return Loop(mu, block.enclose(block.saddle), block.trace, turns_left == (orientation == 1), curve)
