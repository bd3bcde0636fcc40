import pytest
from flint import arb, ctx, fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.algebra.point import Point
from verify.algebra.polynomial import Poly
from verify.algebra.real import ball, between, compare, real_roots

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)
P = Poly.parse


@seeded
@given(st.lists(st.integers(-20, 20), min_size=2, max_size=9).filter(lambda c: any(c[1:])))
def test_real_roots_are_those_that_arb_finds(coefficients):
    poly = fmpq_poly(coefficients)
    expected = sorted((z.real for z, _ in poly.complex_roots() if z.imag == 0), key=float)
    roots = real_roots(poly)
    assert len(roots) == len(expected)
    assert all(ball(root).overlaps(other) for root, other in zip(roots, expected, strict=True))


def test_a_ball_holds_its_root_at_any_precision():
    for bits in (64, 5000, 100):
        with ctx.workprec(bits):
            enclosure = ball(real_roots(fmpq_poly([-2, 0, 1]))[1])
            assert enclosure.overlaps(arb(2).sqrt()) and enclosure.rel_accuracy_bits() >= bits


def test_close_roots_are_told_apart():
    # Mignotte's polynomial: two roots within 1e-20 of 1/100.
    low, high = real_roots(P("x^20 - 20000*x^2 + 400*x - 2").univariate())[1:3]
    assert compare(low, high) < 0
    assert between(low, high) == fmpq(1, 100)


def tower(*equations):
    point = Point()
    for name, equation in zip("xyz", equations, strict=False):
        point = point.lift(name, point.roots(P(equation), name)[-1])
    return point


@pytest.mark.parametrize(
    ("poly", "sign"),
    [("z - x - y", 0), (f"z - x - y + 1/{10**200}", 1), (f"z - x - y - 1/{10**200}", -1), ("z^2 - 2*x*y - 5", 0)],
)
def test_signs_are_exact_in_a_tower(poly, sign):
    assert tower("x^2 - 2", "y^2 - 3", "z^4 - 10*z^2 + 1").sign(P(poly)) == sign


@pytest.mark.parametrize(
    ("poly", "expected"),
    [
        ("z^2 - 2*x*z + 2", [2**0.5]),
        ("z^2 - 2*y*z + x", [2**0.25]),
        ("z^2 + y", []),
        ("x*z^2 - y^2*z^2 + z - y", [2**0.25]),
        # On the conjugate branch, y = -2^(1/4), this one vanishes for every z.
        ("x*y*z + y^3*z + x^2*z + 2*y^2*z - 2*z - 2*x*z - x*y - y^3", [1.0]),
        (f"z^2 - 2*x*z + 2 + 1/{10**100}", []),
    ],
)
def test_roots_over_irrational_coordinates(poly, expected):
    roots = tower("x^2 - 2", "y^2 - x").roots(P(poly), "z")
    assert [float(ball(root)) for root in roots] == pytest.approx(expected)


def test_a_polynomial_that_vanishes_on_the_line_has_the_roots_of_its_residue():
    assert tower("x^2 - 2", "y").roots(P("x^2 - 2 + y*z - 3*y"), "z") == [fmpq(3)]
