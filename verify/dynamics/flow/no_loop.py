"""No homoclinic loop exists: for each parameter, neither unstable separatrix is either stable one.

Two of the three reasons rest on one fact. A loop with its saddle is a Jordan curve that has its inside always on
the same hand, so it meets a segment transversal to the flow at most once, however long it is followed.
"""

from dataclasses import dataclass
from itertools import product

from flint import arb, fmpq

from verify.dynamics.flow import evidence
from verify.dynamics.flow.balls import Vector, plus_minus, require, sign, working_precision
from verify.dynamics.flow.barriers import heights, read_sides, require_transversal, require_trap
from verify.dynamics.flow.field import Field
from verify.dynamics.flow.lohner import carry
from verify.dynamics.flow.loops import meet
from verify.dynamics.flow.saddle import STABLE, UNSTABLE, Block, MovingPoint, check_block
from verify.dynamics.flow.section import Section, align, cross_section

Pairs = frozenset[tuple[str, str]]

PAIRS: Pairs = frozenset(product(UNSTABLE, STABLE))
MAX_PIECES = 256


@dataclass(frozen=True)
class NoLoop:
    """For no parameter from the first of `mu` to the second is the given point a saddle with a homoclinic loop."""

    mu: Vector


def check_no_loop(field: Field, saddle: MovingPoint, low: fmpq, high: fmpq, proof: object) -> NoLoop:
    evidence.require_small(proof)
    data = evidence.record(proof, "precision", "pieces")
    precision = evidence.precision(data)
    reached = low
    with working_precision(precision):
        for item in evidence.items(data["pieces"], 1, MAX_PIECES):
            piece = evidence.record(item, "mu", "order", "block", "reasons")
            mu = evidence.vector(piece["mu"])
            require(mu[0] <= reached <= mu[1], "the pieces leave a gap in the interval")
            block = check_block(field, saddle, mu, piece["block"], precision)
            order = evidence.order(piece)
            apart = [separated(block, reason, order) for reason in evidence.items(piece["reasons"], 1, 4)]
            require(frozenset().union(*apart) == PAIRS, "some pair of separatrices may still connect")
            reached = mu[1]
    require(high <= reached, "the pieces leave a gap in the interval")
    return NoLoop((low, high))


def separated(block: Block, proof: object, order: int) -> Pairs:
    """The pairs of separatrices that one reason keeps apart, for all of the block's parameters."""
    name, body = evidence.items(proof, 2, 2)
    rules = {"split": _split, "spiral": _spiral, "trap": _trap}
    mu = block.mu - block.spread, block.mu + block.spread
    return rules[evidence.choice(name, *rules)](block, mu, body, order)


def pairs_with(name: str) -> Pairs:
    return frozenset(pair for pair in PAIRS if name in pair)


def _split(block: Block, mu: Vector, proof: object, order: int) -> Pairs:
    """Two separatrices cross one transversal segment at different points."""
    meeting = meet(block, proof, order, align)
    require(sign(meeting.splitting.at(arb(0), plus_minus(block.spread))) != 0, "the separatrices may meet")
    require_transversal(block.field, mu, meeting.section, meeting.positions)
    return frozenset([meeting.names])


def _spiral(block: Block, mu: Vector, proof: object, order: int) -> Pairs:
    """One separatrix crosses a transversal segment at two times; being no periodic orbit, at two points."""
    data = evidence.record(proof, "separatrix", "section", "first", "second")
    name, section = evidence.choice(data["separatrix"], *UNSTABLE, *STABLE), Section.read(data["section"])
    field, bundle = block.separatrix(name)
    times, positions = [], []
    for steps in (data["first"], data["second"]):
        bundle, _ = carry(field, bundle, evidence.durations(steps), order, align)
        crossing = cross_section(field, bundle, section)
        times.append(crossing.delay.at(*bundle.labels) + bundle.time + bundle.lag)
        positions.append(crossing.position.at(*bundle.labels))
    require(times[0] < times[1], "the two crossings may be one")
    require_transversal(field, mu, section, positions[0].union(positions[1]))
    return pairs_with(name)


def _trap(block: Block, mu: Vector, proof: object, order: int) -> Pairs:
    """One separatrix enters a closed set that it cannot leave and that does not hold the saddle."""
    data = evidence.record(proof, "separatrix", "sides", "steps")
    name = evidence.choice(data["separatrix"], *UNSTABLE, *STABLE)
    sides = read_sides(data["sides"])
    field, bundle = block.separatrix(name)
    require_trap(field, mu, sides)
    require(any(height < 0 for height in heights(sides, block.enclose(block.saddle))), "the trap may hold the saddle")
    bundle, _ = carry(field, bundle, evidence.durations(data["steps"]), order, align)
    require(all(height > 0 for height in heights(sides, bundle.box())), "the steps do not end in the trap")
    return pairs_with(name)
