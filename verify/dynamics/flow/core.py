"""A Lyapunov function near an equilibrium, which shows that one orbit tends to it, forwards or backwards in time.

The plane is written in z, where the point is the equilibrium plus Re(z) times one axis plus Im(z) times another.
Near a focus a normal form then makes the function's derivative nearly independent of the angle, and sums of absolute
values bound the rest. The field is taken without its denominator, which changes no orbit.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from flint import acb, acb_poly, arb, arb_poly, fmpq

from verify.dynamics.flow import evidence
from verify.dynamics.flow.balls import Box, Vector, between, column, inverse, require, sign
from verify.dynamics.flow.curve import polynomial_range
from verify.dynamics.flow.field import BallField, Field, horner

Terms = Mapping[tuple[int, int], acb]  # the coefficients of z^j * conj(z)^k

MAX_DEGREE = 32
PARTS = 256  # of the circle and of the radius


class Chart:
    """Polynomials in z and its conjugate are kept in one variable t, with z = t and conj(z) = t^stride."""

    def __init__(self, field: Field, point: Box, first: Vector, second: Vector) -> None:
        self._point, self._back = point, inverse(first, second)
        self._stride = MAX_DEGREE + 1 + max(int(field.p.total_degree()), int(field.q.total_degree()), 0)
        halves = (acb(arb(a), arb(-b)) / 2 for a, b in zip(first, second, strict=True))
        x, y = (
            self._packed({(0, 0): acb(place), (1, 0): half, (0, 1): half.conjugate()})
            for place, half in zip(point, halves, strict=True)
        )
        p, q = (horner(table, x, y) + acb_poly() for table in BallField(field, arb(0)).tables[:2])
        (a, b), (c, d) = self._back.tolist()
        self._velocity = p * acb(a, c) + q * acb(b, d)

    def _packed(self, terms: Terms) -> acb_poly:
        dense = [acb(0)] * (1 + max(j + self._stride * k for j, k in terms))
        for (j, k), value in terms.items():
            dense[j + self._stride * k] = value
        return acb_poly(dense)

    def place(self, start: Vector) -> acb:
        return acb(*(self._back * column(arb(start[0]) - self._point[0], arb(start[1]) - self._point[1])).entries())

    def derivative(self, terms: Terms) -> Terms:
        """Along the field, of |z|^2 + 2 Re(terms). The parts of degree 0 and 1 are zero at an equilibrium."""
        by_z = {(0, 1): acb(1)}
        for (j, k), value in terms.items():  # j > k, so no two of these fall together
            by_z[j - 1, k] = j * value
            if k:
                by_z[k - 1, j] = k * value.conjugate()
        product = (self._packed(by_z) * self._velocity).coeffs()
        half = {(i % self._stride, i // self._stride): value for i, value in enumerate(product)}
        keys = sorted({key for j, k in half for key in ((j, k), (k, j)) if j + k >= 2})
        return {(j, k): half.get((j, k), acb(0)) + half.get((k, j), acb(0)).conjugate() for j, k in keys}


@dataclass(frozen=True)
class Core:
    """The function |z|^2 + 2 Re(terms) on a chart."""

    chart: Chart
    terms: Terms

    def slopes(self) -> tuple[arb_poly, arb_poly]:
        """Over |z|^2, the derivative is within the second of these polynomials in |z| from the first."""
        derivative = self.chart.derivative(self.terms)
        size = max((j + k for j, k in derivative), default=2) - 1
        mean, swing = [arb(0)] * size, [arb(0)] * size
        for (j, k), value in derivative.items():
            if j == k:
                mean[j + k - 2] += value.real
            else:
                swing[j + k - 2] += value.abs_upper()
        return arb_poly(mean), arb_poly(swing)

    def value(self, z: acb) -> arb:
        """For z away from zero."""
        parts = (2 * (value * z**j * z.conjugate() ** k).real for (j, k), value in self.terms.items())
        return sum(parts, (z * z.conjugate()).real)

    def rim(self, radius: fmpq) -> arb:
        """A lower bound on the circle |z| = radius."""
        waves = [acb(0)] * (MAX_DEGREE + 1)
        for (j, k), value in self.terms.items():
            waves[j - k] += value * arb(radius ** (j + k))
        angles = (between(fmpq(2 * i, PARTS), fmpq(2 * i + 2, PARTS)) for i in range(PARTS))
        series, least = acb_poly(waves), arb("inf")
        for angle in angles:
            least = least.min((2 * series(acb(angle).exp_pi_i()).real + arb(radius**2)).lower())
        return least


def is_monotone(slopes: tuple[arb_poly, arb_poly], radius: fmpq) -> bool:
    """Whether the derivative has one strict sign for 0 < |z| <= radius."""
    mean, swing = slopes
    margin = mean * sign(mean(arb(0))) - swing
    parts = (between(radius * i / PARTS, radius * (i + 1) / PARTS) for i in range(PARTS))
    return all(polynomial_range(margin, part) > 0 for part in parts)


def check_core(field: Field, point: Box, proof: object) -> Vector:
    """A start whose orbit tends to the point in one direction of time, provided that the point is an equilibrium.

    While the function falls, the orbit cannot reach the rim. So it stays in the disc, and LaSalle's theorem applies.
    """
    data = evidence.record(proof, "axes", "terms", "radius", "start")
    first, second = map(evidence.vector, evidence.items(data["axes"], 2, 2))
    terms = {}
    for row in evidence.items(data["terms"], 0, MAX_DEGREE**2):
        j, k, value = evidence.items(row, 3, 3)
        is_term = type(j) is type(k) is int and 0 <= k < j and 3 <= j + k <= MAX_DEGREE
        require(is_term, f"a term needs j > k and a degree from 3 to {MAX_DEGREE}")
        terms[j, k] = acb(*map(arb, evidence.vector(value)))
    core = Core(Chart(field, point, first, second), terms)
    radius, start = evidence.positive(data["radius"]), evidence.vector(data["start"])
    require(is_monotone(core.slopes(), radius), "the Lyapunov function may not be monotone in its disc")
    z = core.chart.place(start)
    require(abs(z) < arb(radius) and core.value(z) < core.rim(radius), "the start may not be in the core")
    return start
