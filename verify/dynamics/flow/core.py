"""A Lyapunov function near an equilibrium, which shows that one orbit tends to it, forwards or backwards in time.

The plane is written in z, where a point is the equilibrium plus Re(z) times (1, 0) plus Im(z) times a second axis.
Near a focus a normal form then makes the function's derivative nearly independent of the angle, and sums of absolute
values bound the rest. The field is taken without its denominator, which changes no orbit.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from flint import acb, acb_poly, arb, arb_poly, fmpq

from verify.dynamics.flow import evidence
from verify.dynamics.flow.balls import Box, Vector, between, require, sign
from verify.dynamics.flow.curve import polynomial_range
from verify.dynamics.flow.field import BallField, Field, horner

Terms = Mapping[tuple[int, int], acb]  # the coefficients of z^j * conj(z)^k

MAX_DEGREE = 32
PARTS = 256  # of the circle and of the radius


class Chart:
    """Polynomials in z and its conjugate are kept in one variable t, with z = t and conj(z) = t^stride."""

    def __init__(self, field: Field, point: Box, axis: Box) -> None:
        self._point = point
        self._stride = MAX_DEGREE + 1 + max(int(field.p.total_degree()), int(field.q.total_degree()), 0)
        halves = acb(1, -axis[0]) / 2, acb(0, -axis[1]) / 2
        x, y = (
            self._packed({(0, 0): acb(place), (1, 0): half, (0, 1): half.conjugate()})
            for place, half in zip(point, halves, strict=True)
        )
        p, q = (horner(table, x, y) + acb_poly() for table in BallField(field, arb(0)).tables[:2])
        require(sign(axis[1]) != 0, "the axes of a frame are parallel")
        self._upright = acb(-axis[0], 1) / axis[1]  # the z of a unit step in y
        self._velocity = p + q * self._upright

    def _packed(self, terms: Terms) -> acb_poly:
        dense = [acb(0)] * (1 + max(j + self._stride * k for j, k in terms))
        for (j, k), value in terms.items():
            dense[j + self._stride * k] = value
        return acb_poly(dense)

    def place(self, start: Vector) -> acb:
        return (arb(start[1]) - self._point[1]) * self._upright + (arb(start[0]) - self._point[0])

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
    """The function |z|^2 + 2 Re(terms) on a chart. Up to the degree `radial`, its derivative depends on |z| alone."""

    chart: Chart
    terms: Terms
    radial: int = 0

    @staticmethod
    def at_focus(field: Field, point: Box, degree: int) -> "Core":
        """The balls hold the exact normal form, so the parts of the derivative that it cancels are exactly zero."""
        (a, b, _), (c, d, _) = BallField(replace(field, denominator=field.p * 0 + 1), arb(0)).jacobian(*point)
        turning = -b * c - (a - d) * (a - d) / 4
        require(turning > 0, "the equilibrium may be no focus")
        rate = acb((a + d) / 2, turning.sqrt())
        chart = Chart(field, point, ((a - d) / 2 / rate.imag, c / rate.imag))  # in which z' = rate*z + ...
        terms: dict[tuple[int, int], acb] = {}
        for total in range(3, degree + 1):
            derivative = chart.derivative(terms)
            for j, k in ((total - k, k) for k in range((total + 1) // 2)):
                terms[j, k] = -derivative.get((j, k), acb(0)) / (j * rate + k * rate.conjugate())
        return Core(chart, terms, degree)

    def margin(self, weak: bool) -> arb_poly:
        """Where this polynomial in |z| is positive, the derivative has the sign that it has next to the equilibrium.

        If `weak`, the trace is zero, and with it the derivative's part of degree 2.
        """
        derivative = self.chart.derivative(self.terms)
        size = max((j + k for j, k in derivative), default=2) - 1
        mean, swing = [arb(0)] * size, [arb(0)] * size
        for (j, k), value in derivative.items():
            if j == k:
                mean[j + k - 2] += value.real
            elif j + k > self.radial:
                swing[j + k - 2] += value.abs_upper()
        require(not weak or self.radial >= 4, "a weak focus needs a normal form of degree 4")
        leading = arb_poly(mean[2 * weak :])
        return leading * sign(leading(arb(0))) - arb_poly(swing[2 * weak :])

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


def is_positive(margin: arb_poly, radius: fmpq) -> bool:
    parts = (between(radius * i / PARTS, radius * (i + 1) / PARTS) for i in range(PARTS))
    return all(polynomial_range(margin, part) > 0 for part in parts)


def read_core(field: Field, point: Box, function: object) -> Core:
    """From the degree of a normal form, or from the second axis of a chart in which |z|^2 will do."""
    if type(function) is int:
        require(2 <= function <= MAX_DEGREE, f"the degree must be from 2 to {MAX_DEGREE}")
        return Core.at_focus(field, point, function)
    x, y = evidence.vector(function)
    return Core(Chart(field, point, (arb(x), arb(y))), {})


def check_core(field: Field, point: Box, proof: object, weak: bool) -> Vector:
    """A start whose orbit tends to the point in one direction of time.

    That the point is an equilibrium, and if `weak` that its trace is zero, is for the caller to show. While the
    function falls, the orbit cannot reach the rim. So it stays in the disc, and LaSalle's theorem applies.
    """
    data = evidence.record(proof, "function", "radius", "start")
    core = read_core(field, point, data["function"])
    radius, start = evidence.positive(data["radius"]), evidence.vector(data["start"])
    require(is_positive(core.margin(weak), radius), "the Lyapunov function may not be monotone in its disc")
    z = core.chart.place(start)
    require(abs(z) < arb(radius) and core.value(z) < core.rim(radius), "the start may not be in the core")
    return start
