"""Stability for the orbits that start in a region."""

import pytest
from one_liners import verdict

QUADRANT = "x > 0 and y > 0"
FINDINGS = {"attracts": "{a} and not {u}", "unstable": "{u} and not {a}", "neither": "not {a} and not {u}"}


@pytest.mark.parametrize(
    ("rates", "region", "finding"),
    [
        ("-x; -y", QUADRANT, "attracts"),
        ("-x; -y", "0 < y < x^2", "attracts"),
        ("-x; -y", "x > 1", "neither"),  # the point is not on its edge
        ("-x; -y", "x^2*(x - 1) > y^2", "neither"),
        ("1; -y", QUADRANT, "unstable"),  # no equilibrium
        ("-x; y", "y = 0", "attracts"),
        ("-x; y", "x = 0", "unstable"),
        ("-x; y", "y = x", "unstable"),
        ("-x; y", "y = x^2", "unstable"),
        ("-x; y", "0 < y < x^2", "unstable"),
        ("y; x", "y = -x", "attracts"),
        ("-x; y - 3*x^2", "y = x^2", "attracts"),
        ("-y; x", QUADRANT, "neither"),
        ("-y - x^3; x", QUADRANT, "attracts"),
        ("-y - x^3; x", "y = 0", "attracts"),
        ("-y + x^3; x", "y = 0", "unstable"),
        ("-sqrt(x)^2; y", "x < 0 or y = 0", "attracts"),  # no orbit starts in the region's interior
        ("-x^2; -y", "x >= 0", "attracts"),
        ("-x^2; -y", "x < 0", "unstable"),
        ("-x^2; -y", "y > 0", "unstable"),
        ("-x^2; -y", "x > -y^2", "unstable"),  # a thin horn on the side that repels
        ("-x^2 - y^2; -y", "x > 0", "unstable"),  # orbits cross the edge of the region
        ("-x^2 - y^2; -y", "x > y and x > -y", "attracts"),
        ("-x^2 + y^2; -y", "x > 0", "attracts"),
        ("y; -x*y", "y > 0", "neither"),
        ("y; -x*y", "y < 0", "unstable"),
        ("-y; -x*y", "y > 0", "unstable"),
        ("x*y; x", "x < 0", "neither"),
        ("x*y; x", "x > 0", "unstable"),
        ("-x^2; -y^2", QUADRANT, "attracts"),
        ("-x^2; -y^2", "x > 0", "unstable"),
        ("-x^2; -y^2", "0 < y < x", "attracts"),
        ("-x^2; -y^2 - x^3", QUADRANT, "unstable"),
        ("x^2 - y^2; 2*x*y", "y > 0", "unstable"),  # every orbit returns, some after a long way
        ("x*(1 - x) - x*y; y*(1 - y/x)", QUADRANT, "unstable"),
        ("x*(1 - x)*(x - 1/2) - x*y; y*(1 - y/x)", QUADRANT, "attracts"),
        ("x*(1 - x)*(x - 1/2) - x*y; y*(1 - y/x)", "x >= 0 and y >= 0", "attracts"),
        ("x*(1 - x)*(x - 1/2) - x*y; y*(1 - y/x)", "x > 0", "unstable"),
        ("-x^2*(1 - x) - x*y; y*(1 - y/x)", QUADRANT, "attracts"),
        ("x^2*(1 - x) - 2*x*y; y*(1 - y/x)", QUADRANT, "unstable"),
        ("-x^3/(x^2 + y^2); -y", "true", "attracts"),
    ],
)
def test_origin(rates, region, finding):
    show = FINDINGS[finding].format(a=f"attractor((0, 0), {region})", u=f"unstable((0, 0), {region})")
    assert verdict(rates, show) == "proved"


@pytest.mark.parametrize(
    ("rates", "predicate", "where"),
    [
        ("x*(1 - x) - x*y; y*(a*x - b)", f"attractor((1, 0), {QUADRANT})", "a <= b"),
        ("x*(1 - x) - x*y/(c + x); y*(a*x/(c + x) - b)", "attractor((1, 0), y >= 0)", "a <= b*(c + 1)"),
        ("x*(1 - x - a/(x + b)) - x*y; c*y*(1 - y/x)", f"attractor((0, 0), {QUADRANT})", "a > b or (a = b and b >= 1)"),
        ("x*(a - b) - c*x*y/(x + y); -y + x*y/(x + y)", f"unstable((0, 0), {QUADRANT} and a != b)", "a > b"),
        ("a - b*x*y - a*x; b*x*y - (c + a)*y; c*y - a*z", "unstable((1, 0, 0), y >= 0 and z >= 0)", "b > a + c"),
        ("-b*x*y; b*x*y - c*y", "unstable((a, 0), y > 0)", "a*b > c"),
        ("a - b*x*z - a*x; b*x*z - 2*y; y - c*z", "unstable((1, 0, 0), y >= 0 and z >= 0)", "b > 2*c"),
    ],
)
def test_threshold(rates, predicate, where):
    assert verdict(rates, f"{predicate} iff ({where})", "a > 0 and b > 0 and c > 0", "a b c") == "proved"


@pytest.mark.parametrize("rates", ["-x; -y^2 - x^2; -z", "-x; -y^2 - z^2; -z", "-x; -y^2 - x*z; -z", "-x; y^2; -z"])
def test_orthant_that_orbits_leave_is_not_called_stable(rates):
    assert verdict(rates, "unstable((0, 0, 0), y >= 0 and z >= 0)") != "refuted"


def test_horn_on_the_loose_side_of_a_curve_is_not_called_unstable():
    assert verdict("y; x*y", "unstable((0, 0), x < 0 and 0 < y < x^4)") != "proved"


def test_pole_that_cuts_the_region_is_left_open():
    assert verdict("-x*(x - y)/(x - y); -y", f"attractor((0, 0), {QUADRANT})") == "unknown"


@pytest.mark.parametrize("rates", ["-1 + sqrt(a)*x; -y", "-1 + abs(x)^2; -y"])
def test_a_point_that_orbits_pass_through_does_not_attract(rates):
    assert verdict(rates, "attractor((0, 0), x > 0 and y = 0)", "a = 0", "a") != "proved"


def test_a_region_has_no_orbits_where_the_field_is_undefined():
    assert verdict("-sqrt(x)^2; y", "unstable((0, 0), x < 0 or y = 0)") == "refuted"
