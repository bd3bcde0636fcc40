"""A witness that is not written down: the one solution of some equations in a small box, by Krawczyk's test."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import arb, arb_mat, ctx, fmpq

from verify.algebra.box import truth
from verify.algebra.formula import ANY, NEGATIVE, NULL, POSITIVE, Formula, Signs
from verify.algebra.point import enclose
from verify.algebra.polynomial import PI, Poly
from verify.kernel.boxes import read_polynomials
from verify.kernel.errors import Rejected, read, read_rational, record, require
from verify.kernel.witness import decimal

MAX_BITS = 10_000


@dataclass(frozen=True)
class Enclosure:
    """The points whose coordinates are each at most `radius` from those of `centre`."""

    centre: Mapping[str, fmpq]
    radius: fmpq

    def shown(self, name: str) -> object:
        middle = self.centre[name]
        return {"interval": [str(middle - self.radius), str(middle + self.radius)], "decimal": decimal(middle)}


def check_enclosure(formula: Formula, data: object) -> Enclosure:
    """Raises Rejected unless the formula, whose radicals must be tied to their values, holds at a point of the box."""
    box = record(data, ("centre", "radius", "equations"))
    centre = {name: read_rational(value) for name, value in read(box["centre"], dict).items()}
    radius, equations = read_rational(box["radius"]), read_polynomials(box["equations"], formula)
    require(centre.keys() == formula.variables - {PI}, "the box is not in just the variables that have no value")
    require(len(equations) == len(centre) > 0, "a box needs one equation for each of its variables")
    require(radius > 0 and radius.height_bits() <= MAX_BITS, f"a radius is positive, and has at most {MAX_BITS} bits")
    with ctx.workprec(128 + 2 * radius.height_bits()):
        offset = arb(-radius).union(arb(radius))
        middle = {PI: arb.pi(), **{name: arb(value) for name, value in centre.items()}}
        balls = middle | {name: middle[name] + offset for name in centre}
        moves = _krawczyk(equations, list(centre), middle, balls, offset)
        require(all(abs(move) < arb(radius) for move in moves), "the box is not seen to hold a solution")

        def signs(poly: Poly) -> Signs:
            if poly in equations:
                return NULL
            value = enclose(poly, balls)
            return POSITIVE if value > 0 else NEGATIVE if value < 0 else ANY

        require(truth(formula, signs), "the formula is not seen to hold at the solution in the box")
    return Enclosure(centre, radius)


def _krawczyk(
    equations: Sequence[Poly], names: Sequence[str], middle: dict[str, arb], balls: dict[str, arb], offset: arb
) -> list[arb]:
    """K - c, for K = c - Y f(c) + (1 - Y f'(X))(X - c). If K is in the interior of X, f has just one zero in X.

    That holds for any matrix Y, so an approximate inverse will do.
    """
    size = len(names)
    slopes = arb_mat([[enclose(poly.derivative(name), balls) for name in names] for poly in equations])
    identity = arb_mat([[int(i == j) for j in range(size)] for i in range(size)])
    try:
        inverse = slopes.mid().solve(identity, algorithm="approx").mid()
    except ZeroDivisionError:
        raise Rejected("the equations of the box are singular") from None
    values = arb_mat([[enclose(poly, middle)] for poly in equations])
    return list(((identity - inverse * slopes) * arb_mat([[offset]] * size) - inverse * values).entries())
