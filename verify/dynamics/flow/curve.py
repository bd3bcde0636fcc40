"""Enclosures of a curve: boxes that cover it, its winding numbers and its extent."""

from collections.abc import Callable
from dataclasses import dataclass

from flint import arb, arb_poly, fmpq

from verify.dynamics.flow.balls import Box, FlowError, between, require, sign, working_precision

MAX_DEPTH = 64  # halvings of one arc
MAX_SPLITS = 20_000  # halvings in one covering


def polynomial_range(polynomial: arb_poly, times: arb) -> arb:
    """By the mean value theorem, whose excess shrinks with the square of the interval."""
    middle = times.mid()
    return polynomial(middle) + polynomial.derivative()(times) * (times - middle)


@dataclass(frozen=True)
class Arc:
    """A piece of a curve that lies in (x(t), y(t)) at each t from `start` to `stop`."""

    x: arb_poly
    y: arb_poly
    start: fmpq
    stop: fmpq

    @staticmethod
    def within(box: Box) -> "Arc":
        """A piece of which only a box is known."""
        return Arc(arb_poly([box[0]]), arb_poly([box[1]]), fmpq(0), fmpq(0))

    def box(self) -> Box:
        times = between(self.start, self.stop)
        return polynomial_range(self.x, times), polynomial_range(self.y, times)

    def halves(self) -> tuple["Arc", "Arc"]:
        middle = (self.start + self.stop) / 2
        return Arc(self.x, self.y, self.start, middle), Arc(self.x, self.y, middle, self.stop)

    def reversed(self) -> "Arc":
        return Arc(self.x, self.y, self.stop, self.start)


@dataclass(frozen=True)
class Curve:
    """Arcs in order; each begins where the one before it ends."""

    arcs: tuple[Arc, ...]
    precision: int

    def cover(self, accept: Callable[[Box], bool] = lambda box: True) -> tuple[Box, ...]:
        """Boxes along the curve that cover it, each refined until `accept` holds of it. FlowError if one never does."""
        boxes, splits = [], 0
        pending = [(arc, 0) for arc in reversed(self.arcs)]
        with working_precision(self.precision):
            while pending:
                arc, depth = pending.pop()
                box = arc.box()
                if accept(box):
                    boxes.append(box)
                    continue
                splits += 1
                require(depth < MAX_DEPTH and splits <= MAX_SPLITS, "the curve cannot be covered as asked")
                pending += [(half, depth + 1) for half in reversed(arc.halves())]
        return tuple(boxes)

    def visits(self, accept: Callable[[Box], bool]) -> bool:
        """Whether `accept` holds of a box round some point of the curve; a few points of each arc are tried."""
        times = ((arc, arb(arc.start + (arc.stop - arc.start) * k / 8)) for arc in self.arcs for k in range(8))
        with working_precision(self.precision):
            return any(accept((arc.x(t), arc.y(t))) for arc, t in times)

    def winding(self, point: Box) -> int:
        """Anticlockwise turns of a closed curve about every point of a box. Success proves that it misses the box."""

        def side(box: Box) -> int:
            """An open half-plane about the point that holds the box: 1 to 4 for east, north, west, south; else 0."""
            east, north = sign(box[0] - point[0]), sign(box[1] - point[1])
            return 2 - east if east else 3 - north if north else 0

        with working_precision(self.precision):
            try:
                sides = [side(box) for box in self.cover(lambda box: side(box) > 0)]
            except FlowError:
                raise FlowError("the curve cannot be told apart from the point") from None
        turns = [(after - before + 1) % 4 - 1 for before, after in zip(sides, sides[1:] + sides[:1], strict=True)]
        require(2 not in turns, "the curve is not closed")  # neighbours share a point, so they are never opposite
        return sum(turns) // 4

    def extent(self, axis: int) -> tuple[arb, arb]:
        """Enclosures of the least and of the greatest value of x (axis 0) or y (axis 1) on the curve."""
        with working_precision(self.precision):
            return -self._greatest(axis, -1), self._greatest(axis, 1)

    def _greatest(self, axis: int, direction: int) -> arb:
        arcs, low, high = list(self.arcs), arb("-inf"), arb("inf")
        for _ in range(MAX_DEPTH):
            for arc in arcs:
                low = low.max((direction * (arc.x, arc.y)[axis](arb(arc.start))).lower())
            tops = [(direction * arc.box()[axis]).upper() for arc in arcs]
            high = max(tops)
            arcs = [arc for arc, top in zip(arcs, tops, strict=True) if not top < low]
            if len(arcs) > 64 + len(self.arcs):  # the enclosure's own thickness has been reached
                break
            arcs = [half for arc in arcs for half in (arc.halves() if arc.start != arc.stop else [arc])]
        return between(low, high)
