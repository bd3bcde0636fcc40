"""The equilibria that a cycle may go round, in floating point."""

from flint import arb, fmpq, fmpq_mpoly, fmpq_poly

from verify.algebra.real import ball, real_roots
from verify.dynamics.flow import Field
from verify.dynamics.flow.balls import near, working_precision
from verify.dynamics.flow.field import BallField, horner
from verify.search.orbits.floats import middle


def turning_points(field: Field) -> list[complex]:
    """The isolated equilibria that are no hyperbolic saddles and lie on no invariant axis.

    Every cycle surrounds one, by its index. Irrational constants are rounded first.
    """
    with working_precision(128):
        values = {f"c{i}": near(constant) for i, constant in enumerate(field.constants)}
        p, q = (f.subs(values) if values else f for f in (field.p, field.q))  # type: ignore[arg-type]
        if p.is_zero() or q.is_zero():
            return []
        x, y = p.context().gens()[:2]
        axes = (p % x).is_zero(), (q % y).is_zero()
        common = p.gcd(q)
        p, q = p / common, q / common
        xs, ys = (_zeros(p.resultant(q, other)) for other in ("y", "x"))
        balls, found = BallField(Field(p, q, p * 0 + 1, (), field.constants), arb(0)), []
        for point in ((a, b) for a in xs for b in ys):
            on_axis = any(invariant and place.is_zero() for invariant, place in zip(axes, point, strict=True))
            if not on_axis and all(horner(table, *point).contains(0) for table in balls.tables[:2]):
                (a, b, _), (c, d, _) = balls.jacobian(*point)
                if not a * d - b * c < 0:
                    found.append(middle(point))
    return sorted(found, key=lambda z: (min(z.real, z.imag) < 0, z.real, z.imag))


def _zeros(poly: fmpq_mpoly) -> list[arb]:
    """Of a polynomial in one variable."""
    dense = [fmpq(0)] * (poly.total_degree() + 1)
    for exponents, coefficient in poly.terms():
        dense[sum(exponents)] = coefficient
    return [ball(root) for root in real_roots(fmpq_poly(dense))] if len(dense) > 1 else []
