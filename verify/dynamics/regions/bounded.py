"""That each orbit of the flow which stays in a set is bounded: one function after another is bounded above on it."""

from __future__ import annotations

from dataclasses import dataclass, field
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
    condition,
    conjunction,
    members,
)
from verify.algebra.matrix import total
from verify.algebra.polynomial import ONE, ZERO, Poly, factorise
from verify.algebra.scalar import Scalar, exists
from verify.dynamics.regions import offers
from verify.dynamics.regions.offers import Reader, items, record, require
from verify.dynamics.regions.plane import Plane, product
from verify.dynamics.regions.shapes import closure, sides

MAX_WEIGHT = 12


def form(plane: Plane, poly: Poly, weights: tuple[int, int], degree: int) -> Poly:
    """The terms of this weighted degree."""
    x, y = plane.coordinates
    terms = plane.monomials(poly).items()
    return sum((c * x**i * y**j for (i, j), c in terms if i * weights[0] + j * weights[1] == degree), ZERO)


def definite(plane: Plane, homogeneous: Poly, cone: Formula) -> Formula:
    """A weighted homogeneous polynomial is positive on a cone, but for its tip at the origin."""
    x, y = plane.coordinates
    slices = (condition(x - 1, NULL), condition(x + 1, NULL), condition(x, NULL) & condition(y * y - 1, NULL))
    return conjunction(plane.nowhere(cut & cone & condition(homogeneous, NONPOSITIVE)) for cut in slices)


def grows(plane: Plane, region: Formula, poly: Poly, data: object) -> Formula:
    """On the region the polynomial tends to infinity with the point, as fast as some power of its distance."""
    if isinstance(data, dict):
        return _grows_as_a_square(plane, poly, offers.integer(record(data, "square")["square"], 0, 1))
    a, b = (offers.integer(weight, 1, MAX_WEIGHT) for weight in items(data, 2))
    degree = max((i * a + j * b for i, j in plane.monomials(poly)), default=0)
    axes = [side for side, _ in sides(plane, region) if side in plane.coordinates or -side in plane.coordinates]
    cone = conjunction(condition(axis, NONNEGATIVE) for axis in axes)
    return definite(plane, form(plane, poly, (a, b), degree), cone) if degree else FALSE


def _grows_as_a_square(plane: Plane, poly: Poly, axis: int) -> Formula:
    """For a*u^2 + b(w)*u + c(w), with u the coordinate `axis`: 4*a times it is (2*a*u + b)^2 + 4*a*c - b^2."""
    coefficients = poly.coefficients(plane.names[axis])
    if len(coefficients) != 3 or plane.moves(coefficients[2]):
        return FALSE
    c, b, a = coefficients
    rest = (a * c * 4 - b * b).coefficients(plane.names[1 - axis])
    return condition(a, POSITIVE) & condition(rest[-1], POSITIVE) if len(rest) % 2 and rest[1:] else FALSE


def lyapunov_rate(plane: Plane, function: Scalar, logarithms: list[tuple[Poly, Scalar]]) -> Scalar:
    """The derivative along the flow of the function minus the sum of the c*log(p)."""
    require(all(base for base, _ in logarithms), "the logarithm of zero")
    return plane.rate(function) - total(Scalar(plane.lie(base), base) * c for base, c in logarithms)


def _eventually_not_positive(poly: Poly, name: str) -> Formula:
    """For all large values of its one variable."""
    holds = TRUE
    for coefficient in poly.coefficients(name):
        holds = condition(coefficient, NEGATIVE) | (condition(coefficient, NULL) & holds)
    return holds


@dataclass
class Ceilings:
    """`known` lists functions that are bounded above on each orbit that stays in `region`, if all steps held."""

    reader: Reader
    region: Formula
    known: list[Scalar] = field(default_factory=list)

    @property
    def missing(self) -> list[Scalar]:
        """Those of x, -x, y, -y that are not yet bounded above."""
        plane = self.reader.plane
        given = [Scalar(-side) for side, _ in sides(plane, self.region)]
        wanted = [Scalar(z * sign) for z in plane.coordinates for sign in (1, -1)]
        return [function for function in wanted if function not in self.known and function not in given]

    def step(self, proof: object) -> Formula:
        """The step's condition. What it bounds is added to `known`."""
        plane, by = self.reader.plane, offers.kind(proof, "level", "tail", "below", "proper")
        if by == "proper":
            holds = self._proper(record(proof, "by", "function", "weights", optional=("logarithms", "level", "decay")))
            self.known += self.missing
            return holds
        keys = {"level": ("level",), "tail": ("axis", "invert"), "below": ("known", "factor")}[by]
        data = record(proof, "by", "function", *keys)
        function = self.reader.function(data["function"])
        holds = plane.throughout(self.region, condition(function.denominator, NONZERO))
        if by == "level":
            holds &= self._falls(function, plane.rate(function), data["level"])
        elif by == "tail":
            holds &= self._tail(function, offers.integer(data["axis"], 0, 1), offers.flag(data, "invert"))
        else:
            other = self.known[offers.integer(data["known"], 0, len(self.known) - 1)]
            factor = self.reader.constant(data["factor"])
            holds &= factor.has(NONNEGATIVE) & plane.nowhere(self.region & (function - other * factor).has(POSITIVE))
        self.known.append(function)
        return holds

    def _falls(self, function: Scalar, rate: Scalar, level: object) -> Formula:
        above = (function - self.reader.constant(level)).has(POSITIVE)
        return self.reader.plane.nowhere(self.region & above & rate.has(POSITIVE))

    def _proper(self, data: dict[str, Any]) -> Formula:
        """V = A - sum of c*log(p) is bounded above; and it tends to infinity as A does, if no c is negative."""
        plane, poly = self.reader.plane, self.reader.poly(data["function"])
        logarithms = self.reader.powers(data.get("logarithms", []))
        require(sum(key in data for key in ("logarithms", "level", "decay")) <= 1, "two ways to bound one function")
        rate = lyapunov_rate(plane, Scalar(poly), logarithms)
        holds = grows(plane, self.region, poly, data["weights"])
        for base, c in logarithms:
            holds &= c.has(NONNEGATIVE) & plane.throughout(self.region, condition(base, POSITIVE))
        if "decay" in data:
            return holds & grows(plane, self.region, -plane.lie(poly), data["decay"])
        if "level" in data:
            return holds & self._falls(Scalar(poly), rate, data["level"])
        return holds & plane.nowhere(self.region & rate.has(POSITIVE))

    def _tail(self, function: Scalar, axis: int, invert: bool) -> Formula:
        """V' <= 0 wherever V is large, read off V' in the coordinates V and w.

        With u the coordinate `axis`, V is 1/u, or u or -u plus a function of w. And w is the other coordinate, or if
        `invert` its reciprocal.
        """
        plane = self.reader.plane
        (u_name, w_name), holds = plane.names[:: 1 - 2 * axis], TRUE
        u, w, one = Scalar.variable(u_name), Scalar.variable(w_name), Scalar(ONE)
        if function == one / u:
            image, holds = one / u, plane.throughout(self.region, u.has(POSITIVE))
        else:
            slope = function.derivative(u_name)
            require(slope in (one, -one), "the function is no coordinate")
            image = (u - (function - u * slope)) * slope
        # From here on the name of u stands for V.
        rate = plane.rate(function).substitute({u_name: image})
        signed = plane.throughout(self.region, w.has(POSITIVE if invert else NONNEGATIVE))
        if invert:
            rate, holds = rate.substitute({w_name: one / w}), holds & signed
            is_bounded, span = one / w in self.known, w.has(NONNEGATIVE)
        else:
            is_bounded = w not in self.missing and -w not in self.missing
            span = conjunction(p for p in members(closure(plane, self.region)) if u_name not in p.variables)
        if not rate:
            return holds
        # Only the sign matters, so even powers go; and so does w, where it is known not to be negative.
        constant, factors = factorise(rate.numerator * rate.denominator)
        odd = [factor for factor, power in factors if power % 2]
        whole, bare = product(odd) * constant, product(f for f in odd if f != w.numerator) * constant
        termwise = conjunction(_eventually_not_positive(c, u_name) for c in bare.coefficients(w_name))
        falls = termwise & (signed if w_name in whole.degrees else TRUE)
        if is_bounded:
            # The highest coefficient that these parameters leave is negative on a compact range of w.
            leads = FALSE
            for c in bare.coefficients(u_name):
                absent = ~plane.nontrivial(c)
                leads = ~exists([w_name], span & condition(c, NONNEGATIVE)) | (absent & leads)
            falls |= leads & (signed if bare != whole else TRUE)
        return holds & falls


def bounded(reader: Reader, region: Formula, proof: object) -> Formula:
    ceilings = Ceilings(reader, region)
    holds = conjunction([ceilings.step(step) for step in items(proof)])
    require(not ceilings.missing, "the steps leave a coordinate unbounded")
    return holds
