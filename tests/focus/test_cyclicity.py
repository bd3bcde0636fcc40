"""How many small cycles a weak focus gives, against the results of Bautin and of Blows and Lloyd."""

import pytest
from one_liners import verdict

BAUTIN = "l*x - y - c*x^2 + (2*b + e)*x*y + f*y^2; x + l*y + b*x^2 + (2*c + d)*x*y - b*y^2"
LIENARD = "y - a*x - b*x^3 - c*x^5 - x^7; -x"


@pytest.mark.parametrize(
    ("show", "assume", "expected"),
    [
        ("cyclicity((0, 0), l, d, e) = 3", "b > 0 and f > 0 and c < f and d = 5*(f - c)", "proved"),
        ("cyclicity((0, 0), l, b, c, d, e, f) >= 4", "b = 1 and c = 4 and f = 1 and d = -15", "refuted"),
        ("cyclicity((0, 0), l, d, e) >= 3", "b = 1 and c = 3 and f = 1 and d = 1", "refuted"),
    ],
)
def test_quadratic_weak_focus(show, assume, expected):
    assert verdict(BAUTIN, show, f"l = 0 and e = 0 and {assume}", "l b c d e f") == expected


@pytest.mark.parametrize(
    ("show", "assume", "expected"),
    [
        ("cyclicity((0, 0), a, b, c) = 3", "a = 0 and b = 0 and c = 0", "proved"),
        ("cyclicity((0, 0), a, b, c) = 2", "a = 0 and b = 0 and c != 0", "proved"),
        ("cyclicity((0, 0), a, b, c) = 1", "a = 0 and b != 0", "proved"),
        ("cyclicity((0, 0), a, b, c) = 0", "a != 0", "proved"),
        ("cyclicity((0, 0), a, b, c) = 1", "a = 0", "refuted"),
        # With too few parameters the count is smaller than the order, and the criterion says nothing.
        ("cyclicity((0, 0), a, b) >= 3", "a = 0 and b = 0 and c = 0", "unknown"),
    ],
)
def test_lienard_weak_focus(show, assume, expected):
    assert verdict(LIENARD, show, assume, "a b c") == expected


@pytest.mark.parametrize(
    ("rates", "size"),
    [
        ("y - a^2*x - x^3; -x", 1),  # the trace does not change sign
        ("y - abs(a)*x - x^3; -x", 1),
        ("y - (a + b)*x - (a + b)*x^3 - x^5; -x", 2),  # two parameters that act as one
        ("y - a*x; -x", 1),  # a centre
    ],
)
def test_parameters_that_unfold_too_little_prove_nothing(rates, size):
    assert verdict(rates, f"cyclicity((0, 0), a, b) >= {size}", "a = 0 and b = 0", "a b") != "proved"


def test_the_equilibrium_is_continued_as_the_parameters_move():
    # At a fixed point (0, 0) the trace would move with a; along the branch x = a it stays zero.
    rates = "y + (x - a)^2 - (x - a)^3 - b*(x - a); a - x"
    assert verdict(rates, "cyclicity((0, 0), a) >= 1", "a = 0 and b = 0", "a b") != "proved"
    assert verdict(rates, "cyclicity((0, 0), b) = 1", "a = 0 and b = 0", "a b") == "proved"
