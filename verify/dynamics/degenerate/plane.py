"""A rational planar field near a point at which it need not be defined, piece by piece."""

from __future__ import annotations

from dataclasses import dataclass, replace

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NEGATIVE, POSITIVE, TRUE, Formula, Signs, disjunction
from verify.algebra.matrix import Vector
from verify.algebra.polynomial import factors_of
from verify.algebra.scalar import Scalar
from verify.dynamics.degenerate import blowup
from verify.dynamics.degenerate.blowup import Field, Portrait
from verify.dynamics.degenerate.cases import Case, Undecided
from verify.dynamics.degenerate.newton import HALF_AXES, QUADRANTS, Piece, signs_on
from verify.dynamics.degenerate.region import Region, is_rational
from verify.dynamics.degenerate.verdicts import Stability
from verify.dynamics.focus.germ import Germ, common_denominator
from verify.dynamics.values import BadEvidence, Bounds


def written_in(germ: Germ) -> frozenset[str]:
    """The variables and radicals that an aid may use."""
    return frozenset(germ.names).union(*(value.names for value in (*germ.rates, *germ.base)))


def cleared(germ: Germ) -> tuple[Vector, Scalar]:
    """The rates times their least common denominator, and that. The case ends if they are not rational."""
    if not is_rational(germ.names, written_in(germ)):
        raise Undecided
    scale = common_denominator(germ.rates)
    return tuple(Scalar(rate.numerator * (scale / rate.denominator)) for rate in germ.rates), Scalar(scale)


@dataclass(frozen=True)
class Plane:
    """In local coordinates, of which the model's are the functions `chart`, the field is `field` over `scale`."""

    case: Case
    field: Field
    scale: Scalar
    chart: Vector
    written: frozenset[str]

    @staticmethod
    def of(case: Case, germ: Germ, straight: bool = False) -> Plane:
        """The coordinates are the model's, shifted, unless the case offers `axes` and they need not be `straight`."""
        names, written, (rates, scale) = germ.names, written_in(germ), cleared(germ)
        offsets = ([] if straight else case.aid("axes", written)) or [Scalar.variable(name) for name in names]
        derivative = tuple(tuple(offset.derivative(name) for name in names) for offset in offsets)
        area, origin = matrix.determinant(derivative), dict.fromkeys(names, Scalar.of(0))
        if any(offset.substitute(origin) for offset in offsets):
            raise BadEvidence("`axes` must fix the point")
        if case.vanishes(area.substitute(origin)):
            raise Undecided
        chart = {name: base + offset for name, base, offset in zip(names, germ.base, offsets, strict=True)}
        moved = [rate.substitute(chart) for rate in rates]
        field = Field(tuple(matrix.dot(row, moved) for row in matrix.adjugate(derivative)), names)
        return Plane(case, field, scale.substitute(chart) * area, tuple(chart.values()), written)

    def signs(self, value: Scalar, piece: Piece) -> Signs:
        """Of a polynomial in the local coordinates."""
        return signs_on(self.case, value, self.field.names, piece)

    def within(self, region: Region, piece: Piece) -> Bounds:
        """The piece lies in the region, or may meet it."""
        chart = dict(zip(self.field.names, self.chart, strict=True))
        return region.given(lambda factor: self.signs(Scalar(factor).substitute(chart), piece))

    def time(self, piece: Piece) -> int:
        """The sign of `scale` on the piece, or 0 if it may have none."""
        return {POSITIVE: 1, NEGATIVE: -1}.get(self.signs(self.scale, piece), 0)

    @property
    def on_a_curve(self) -> bool:
        """Whether a factor of both rates is seen to vanish on every small circle: on an axis, or between two."""
        first, second = (self.case.reduced(rate).numerator for rate in self.field.rates)
        signs = ({self.signs(Scalar(factor), axis) for axis in HALF_AXES} for factor in factors_of(first.gcd(second)))
        return any(found not in ({POSITIVE}, {NEGATIVE}) for found in signs)

    def portrait(self, piece: Piece, time: int) -> Portrait:
        field = self.field.facing(piece, time)
        found = blowup.quadrant(self.case, field) if all(piece) else blowup.half_axis(self.case, field)[1]

        def turned(tangent: Vector) -> Vector:
            return (tangent[0] * piece[0], tangent[1] * piece[1]) if all(piece) else tuple(map(Scalar.of, piece))

        return replace(found, orbits=tuple(replace(each, tangent=turned(each.tangent)) for each in found.orbits))


class Reach:
    """The pieces that orbits from a region can enter while they stay near the point: a trapping region.

    `times` has those on which the field is defined, each with the sign of its time. Unless `blocked`, they are all.
    """

    def __init__(self, plane: Plane, region: Region, defined: Region) -> None:
        self.plane, self.blocked, self.times = plane, False, dict[Piece, int]()
        self.portraits: dict[Piece, Portrait] = {}
        self._borders: dict[Piece, Portrait] = {}
        self._exits: dict[Piece, list[Piece]] = {}
        self._passages, case = 0, plane.case
        self.inside = {piece: plane.within(region, piece) for piece in (*QUADRANTS, *HALF_AXES)}
        met = [piece for piece, inside in self.inside.items() if case.holds(inside.upper)]
        # No orbit starts where the field is undefined.
        pieces = [piece for piece in met if case.holds(plane.within(defined, piece).upper)]
        for piece in pieces:
            if case.holds(plane.within(defined, piece).lower) and (time := plane.time(piece)):
                self.times[piece], self.portraits[piece] = time, plane.portrait(piece, time)
                self._exits[piece] = self._find_exits(piece, time)
                pieces += [other for other in self._exits[piece] if other not in pieces]
            else:
                self.blocked = True
        self.blocked |= not pieces
        self.whole = sum([*self.portraits.values(), *self._borders.values()], Portrait())

    def _find_exits(self, piece: Piece, time: int) -> list[Piece]:
        case, field = self.plane.case, self.plane.field
        if not all(piece):
            side, self._borders[piece] = blowup.half_axis(case, field.facing(piece, time))[0], Portrait()
            return [(piece[0] or side, piece[1] or side)] if side else []
        sides = {(piece[0], 0): piece[1], (0, piece[1]): piece[0]}
        crossings = {axis: blowup.half_axis(case, field.facing(axis, time)) for axis in sides}
        self._borders[piece] = sum((portrait for _, portrait in crossings.values()), Portrait())
        inward = {axis: crossing * sides[axis] for axis, (crossing, _) in crossings.items()}
        self._passages += sorted(inward.values()) == [-1, 1]
        return [axis for axis in sides if inward[axis] < 0]

    def _downstream(self, start: Piece) -> Portrait:
        pieces = [start]
        for piece in pieces:
            pieces += [other for other in self._exits.get(piece, []) if other not in pieces]
        return sum((self.portraits[piece] for piece in pieces if piece in self.portraits), Portrait())

    @property
    def circulates(self) -> bool:
        """Orbits cross all four half-axes in one sense, as any that winds round the point must."""
        return self._passages == len(QUADRANTS)

    @property
    def isolated(self) -> Formula:
        """No equilibrium is within reach, and all characteristic orbits are known."""
        return FALSE if self.blocked else self.whole.isolated

    def stability(self, ample: bool) -> Stability:
        """`ample` says that the region's interior comes arbitrarily close to the point.

        By Poincare and Bendixson, if no orbit winds round the point, one that stays near it tends to it or to a loop
        through it. So the point attracts if no orbit leaves it, and almost all orbits depart if no fan arrives.
        """
        whole = self.whole
        leaving = whole.leaving
        plain = self.isolated & ((whole.arriving | leaving) if self.circulates else TRUE)
        # Orbits of a quadrant follow one that leaves along its border, even if the field is undefined there.
        unstable = [
            self.inside[piece].lower & (own + self._borders[piece]).leaving for piece, own in self.portraits.items()
        ]
        if ample:
            unstable.append(plain & ~whole.collects)
        # Infinitely many orbits cross a half-axis that has an exit, and those of the region do if it leads there.
        for piece, exits in self._exits.items():
            for axis in exits if all(piece) else [piece] * len(exits):
                unstable.append(self.inside[piece].lower & plain & ~self._downstream(axis).collects)
        lingers = disjunction(self.inside[piece].lower for piece, own in self.portraits.items() if own.rests)
        return Stability(plain & ~leaving, FALSE, disjunction(unstable), lingers)
