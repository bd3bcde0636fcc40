"""Newton polygons at the origin of the plane, and the signs that a polynomial takes near it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import gcd

from verify.algebra.formula import ANY, NEGATIVE, NULL, POSITIVE, Signs, disjunction, only, times
from verify.algebra.matrix import Vector, total
from verify.algebra.polynomial import factorise, sign
from verify.algebra.scalar import Scalar, exists
from verify.dynamics.degenerate.cases import Case
from verify.dynamics.focus.germ import size

Pair = tuple[int, int]
Piece = Pair  # the signs of the coordinates: an open quadrant, or a half-axis if one of them is 0
QUADRANTS: tuple[Piece, ...] = ((1, 1), (-1, 1), (-1, -1), (1, -1))
HALF_AXES: tuple[Piece, ...] = ((1, 0), (0, 1), (-1, 0), (0, -1))


def monomials(value: Scalar, names: Sequence[str]) -> dict[Pair, Scalar]:
    """The coefficients of a polynomial in these two variables."""
    return dict(_monomials(value, tuple(names)))


@lru_cache(maxsize=256)
def _monomials(value: Scalar, names: tuple[str, ...]) -> dict[Pair, Scalar]:
    return {
        (i, j): Scalar(coefficient, value.denominator)
        for i, column in enumerate(value.numerator.coefficients(names[0]))
        for j, coefficient in enumerate(column.coefficients(names[1]))
        if coefficient
    }


def reflected(value: Scalar, names: Sequence[str], piece: Piece) -> Scalar:
    """Moved from this piece to the first quadrant or one of its half-axes."""
    return value.substitute({name: Scalar.variable(name) * s for name, s in zip(names, piece, strict=True) if s != 1})


@dataclass(frozen=True)
class Polygon:
    """The vertices run from the side of the y-axis to that of the x-axis, and their coefficients are not zero."""

    terms: Mapping[Pair, Vector]
    vertices: list[Pair]

    @staticmethod
    def of(case: Case, terms: Mapping[Pair, Vector]) -> Polygon:
        left, vertices = dict(terms), list[Pair]()
        while candidates := [point for point in left if not vertices or point[1] < vertices[-1][1]]:
            point = min(candidates, key=lambda p: (_slope(vertices[-1], p), p[1])) if vertices else min(candidates)
            if all(map(case.vanishes, sorted(left[point], key=size))):
                del left[point]
            else:
                vertices.append(point)
        return Polygon(left, vertices)

    @property
    def normals(self) -> list[Pair]:
        """Vertex k leads between normals k and k + 1. Those in the middle are the weights of x and y on the edges."""
        steps = [(first[1] - second[1], second[0] - first[0]) for first, second in pairwise(self.vertices)]
        return [(1, 0), *((p // gcd(p, q), q // gcd(p, q)) for p, q in steps), (0, 1)]

    def face(self, vertex: Pair, normal: Pair) -> Iterator[tuple[int, Vector]]:
        """The terms with the vertex's weight, nearest first, each with its distance in lattice steps."""
        offsets = {(i - vertex[0], j - vertex[1]): c for (i, j), c in self.terms.items()}
        level = {gcd(i, j): c for (i, j), c in offsets.items() if i * normal[0] + j * normal[1] == 0}
        return ((distance, level[distance]) for distance in sorted(level))


def _slope(start: Pair, end: Pair) -> Fraction:
    return Fraction(end[1] - start[1], end[0] - start[0])


def signs_on(case: Case, value: Scalar, names: Sequence[str], piece: Piece) -> Signs:
    """The signs that a polynomial can take on a piece, near the origin. NULL alone if it is zero throughout, and
    otherwise it is not."""
    value = case.reduced(reflected(value, names, piece))
    if not value:
        return NULL
    constant, factors = factorise(value.numerator)
    signs = only(sign(constant) * case.sign(Scalar(value.denominator)))
    for factor, power in factors:
        own = _signs_in_quadrant(case, Scalar(factor), names)
        signs = times(signs, own if power % 2 else times(own, own) & ~NEGATIVE)
    return signs


def _signs_in_quadrant(case: Case, value: Scalar, names: Sequence[str]) -> Signs:
    """If no edge's polynomial has a zero in the open quadrant, every approach to the origin has the vertices' sign."""
    polygon = Polygon.of(case, {point: (c,) for point, c in monomials(value, names).items()})
    if not polygon.vertices:
        return NULL
    lead, ratio = case.sign(polygon.terms[polygon.vertices[0]][0]), Scalar.variable(names[0])
    for vertex, normal in zip(polygon.vertices, polygon.normals[1:-1], strict=False):
        face = [(distance, c) for distance, (c,) in polygon.face(vertex, normal)]
        if case.holds(disjunction(c.has(only(-lead)) for _, c in face)):
            edge = total(c * ratio**distance for distance, c in face)
            if len(face) == 2 or case.holds(exists(names[:1], ratio.has(POSITIVE) & edge.has(NULL))):
                return ANY
    return only(lead)
