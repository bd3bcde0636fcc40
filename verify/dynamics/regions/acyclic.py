"""Bounds on the periodic orbits of the flow that lie in a set: none at all, or fewer than k inside one another."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from verify.algebra.formula import (
    FALSE,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    NULL,
    POSITIVE,
    TRUE,
    Formula,
    at_least,
    condition,
    conjunction,
    disjunction,
)
from verify.algebra.matrix import Vector, total
from verify.algebra.polynomial import Poly, factors_of
from verify.algebra.scalar import Scalar, locus
from verify.dynamics.regions import offers
from verify.dynamics.regions.germs import Germ
from verify.dynamics.regions.offers import Reader, items, record, require
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.shapes import hull, is_graph

MAX_DEPTH = 10


def narrowed(reader: Reader, region: Formula, data: object) -> tuple[Formula, Formula]:
    """A condition, and a smaller set that then holds every compact invariant subset of the region.

    On such a subset a polynomial has a greatest value, at a point where its derivative along the flow is zero.
    """
    plane, (text, relation) = reader.plane, items(data, 2)
    require(relation in ("<", "<="), "a bound is `<` or `<=`")
    bound = reader.region([data])
    return plane.nowhere(region & condition(plane.lie(reader.poly(text)), NULL) & ~bound), region & bound


def weighted_divergence(plane: Plane, powers: list[tuple[Poly, Scalar]], exponent: Scalar) -> Scalar:
    """div(B*field)/B, for B = exp(exponent) times the product of the |p|^e."""
    logarithmic = total(Scalar(plane.lie(base), base) * power for base, power in powers)
    return Scalar(plane.divergence) + logarithmic + plane.rate(exponent)


def off_curve(plane: Plane, region: Formula, poly: Poly, order: int) -> Formula:
    """No periodic orbit in the region lies among the zeros of the polynomial. It would lie in those of one factor."""
    conditions = [TRUE if poly else FALSE]
    for factor in factors_of(poly) if poly else ():
        if is_graph(plane, factor):
            conditions.append(plane.nontrivial(factor))
        else:
            stays = Germ(plane, order).within(condition(factor, NULL)).upper
            conditions.append(plane.nowhere(region & condition(factor, NULL) & stays & ~plane.rest))
    return conjunction(conditions)


@dataclass(frozen=True)
class Nest:
    """`size` periodic orbits inside one another; all round the point `about` if given; limit cycles if `isolated`."""

    reader: Reader
    size: int = 1
    about: Vector | None = None
    isolated: bool = False

    def excluded(self, region: Formula, proof: object, depth: int = 0) -> Formula:
        """Sufficient for the region to hold no such orbits."""
        require(depth <= MAX_DEPTH, "the criteria are nested too deeply")
        plane = self.reader.plane
        match offers.kind(proof, "any", "case", "wall", "bound", "still", "index", "cooperative", "monotone", "dulac"):
            case "any":
                options = items(record(proof, "by", "of")["of"])
                return disjunction(self.excluded(region, option, depth + 1) for option in options)
            case "case":
                data = record(proof, "by", "if", "then", "else")
                case = self.reader.constant(data["if"]).has(NONNEGATIVE)
                first, second = (self.excluded(region, data[key], depth + 1) for key in ("then", "else"))
                return (~case | first) & (case | second)
            case "wall":
                return self._wall(region, record(proof, "by", "wall", "positive", "negative"), depth)
            case "bound":
                data = record(proof, "by", "bound", "then")
                holds, smaller = narrowed(self.reader, region, data["bound"])
                return holds & self.excluded(smaller, data["then"], depth + 1)
            case "still":
                record(proof, "by")
                return plane.nowhere(region & ~plane.rest)
            case "index":
                # The indices of the equilibria inside a periodic orbit add up to 1, and that of a saddle is -1.
                record(proof, "by")
                return plane.nowhere(hull(plane, region) & plane.rest & condition(plane.determinant, NONNEGATIVE))
            case "cooperative":
                return self._cooperative(region, offers.sign(record(proof, "by", "sign")))
            case "monotone":
                return self._monotone(region, record(proof, "by", "function", optional=("slopes", "order")))
        return self._dulac(region, record(proof, "by", "powers", optional=("exponent", "sign", "cherkas", "order")))

    def _wall(self, region: Formula, data: dict[str, Any], depth: int) -> Formula:
        """No periodic orbit meets a curve that is invariant and not closed, or that is crossed in one direction only.

        Neither side has holes, so nested orbits, and a point that they surround, are all on one side.
        """
        plane, wall = self.reader.plane, self.reader.poly(data["wall"])
        require(is_graph(plane, wall), "a wall must be linear in one coordinate")
        apart = plane.nontrivial(wall)
        if plane.cofactor(wall) is None:
            on, rate = region & condition(wall, NULL) & ~plane.rest, plane.lie(wall)
            apart &= disjunction(plane.nowhere(on & condition(rate, signs)) for signs in (NONPOSITIVE, NONNEGATIVE))
        for key, signs in (("positive", POSITIVE), ("negative", NEGATIVE)):
            side = condition(wall, signs)
            elsewhere = ~plane.at(side, self.about) if self.about else FALSE
            apart &= elsewhere | self.excluded(region & side, data[key], depth + 1)
        return apart

    def _cooperative(self, region: Formula, sign: int) -> Formula:
        """The velocity v of the model obeys v' = J*v. If neither J12 nor J21 has the sign opposite to this one, v
        never leaves some quadrant once it is there. But round a periodic orbit it takes every direction."""
        plane = self.reader.plane
        pairs = zip(plane.field, plane.names[::-1], strict=True)
        slopes = [Scalar(side, plane.scale).derivative(name) * sign for side, name in pairs]
        smooth = condition(plane.scale, NONZERO)
        return plane.throughout(region, smooth) & conjunction(plane.nowhere(region & s.has(NEGATIVE)) for s in slopes)

    def _monotone(self, region: Formula, data: dict[str, Any]) -> Formula:
        """V = function + the integrals of u(x) and v(y) returns to its value round any closed curve off the poles.

        So if V' is never positive, it is zero all along a periodic orbit. The region may have any shape.
        """
        plane, function = self.reader.plane, self.reader.function(data["function"])
        slopes = [self.reader.function(slope) for slope in items(data.get("slopes", ["0", "0"]), 2)]
        require(
            all(other not in slope.support for slope, other in zip(slopes, plane.names[::-1], strict=True)),
            "a slope depends on the other coordinate",
        )
        rate = plane.rate(function) + total(u * Scalar(side) for u, side in zip(slopes, plane.field, strict=True))
        smooth = conjunction(condition(part.denominator, NONZERO) for part in (function, *slopes))
        falls = plane.throughout(region, smooth) & plane.nowhere(region & rate.has(POSITIVE))
        return falls & off_curve(plane, region, rate.numerator, offers.order(data))

    def _dulac(self, region: Formula, data: dict[str, Any]) -> Formula:
        """By Green's theorem, div(B*field) has mean zero inside a periodic orbit, and between two nested ones."""
        plane, powers = self.reader.plane, self.reader.powers(data["powers"])
        exponent = self.reader.function(data.get("exponent", "0"))
        require(all(base for base, _ in powers), "a factor is zero")
        smooth = conjunction(condition(p, NONZERO) for p in (exponent.denominator, *(base for base, _ in powers)))
        divergence, filled = weighted_divergence(plane, powers, exponent), hull(plane, region)
        if not divergence and "cherkas" not in data:
            # The flow keeps a measure, so that no orbit is attracted to a periodic one from either side of time.
            return plane.throughout(region, smooth) if self.isolated else FALSE
        if "cherkas" in data:
            text, s = items(data["cherkas"], 2)
            function, weight = self.reader.poly(text), self.reader.constant(s)
            divergence = Scalar(plane.lie(function)) + weight * Scalar(function) * divergence
            strict = weight.has(NONZERO) & plane.nontrivial(divergence.numerator)
            strict &= self._ovals(region, function, divergence, offers.order(data))
        else:
            strict = TRUE if self.isolated else plane.nontrivial(divergence.numerator)
        keeps_sign = plane.nowhere(filled & (divergence * offers.sign(data)).has(NEGATIVE))
        return plane.throughout(filled, smooth) & keeps_sign & strict

    def _ovals(self, region: Formula, function: Poly, rate: Scalar, order: int) -> Formula:
        """For Cherkas' function V, where rate = V' + s*V*div(B*field)/B keeps its sign.

        That is a linear differential inequality for V, so a periodic orbit that meets V = 0 has V = rate = 0 all
        along. Off V = 0, B*|V|^(1/s) is a Dulac function. Hence V has zeros inside the first orbit and between any
        two, and each of these compact sets of zeros has a rightmost point.
        """
        plane, zero = self.reader.plane, condition(function, NULL)
        dx, dy = plane.gradient(function)
        rightmost = zero & condition(dy, NULL) & condition(dx * plane.gradient(dy)[1], NONNEGATIVE)
        few = ~at_least(self.size, [locus(plane.names, hull(plane, region) & rightmost)])
        return few & off_curve(plane, region & zero, rate.numerator, order)
