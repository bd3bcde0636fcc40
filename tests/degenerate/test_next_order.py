"""Points that the first terms leave open: nilpotent foci, and folds beside other critical eigenvalues."""

import pytest
from one_liners import verdict


@pytest.mark.parametrize(
    ("rates", "attracts", "repels"),
    [
        # Dumortier, Roussarie, Sotomayor and Zoladek's 5 a3 b2 - 3 a4 b1.
        ("y; -x^3 + 5*x^4 + x*y + a*x^2*y", "a < -3", "a > -3"),
        ("y; -x^3 + x*y + 5*y^2 + a*x^2*y", "a < -1", "a > -1"),
        ("y; -x^5 + 7*x^6 + x^3*y + a*x^4*y", "a < -5", "a > -5"),
        ("-y^3 + 5*y^4 + x*y + a*y^2*x; x", "a < -3", "a > -3"),
    ],
)
def test_nilpotent_focus_with_odd_damping(rates, attracts, repels):
    show = f"(attractor((0, 0)) iff {attracts}) and (repeller((0, 0)) iff {repels})"
    assert verdict(rates, show, f"{attracts} or {repels}", "a") == "proved"


def test_a_centre_in_disguise_is_no_focus():
    # x' = y, y' = -x^3 + x*y, with x + x^2 for x.
    rates = "y/(1 + 2*x); -(x + x^2)^3 + (x + x^2)*y"
    assert verdict(rates, "attractor((0, 0)) or repeller((0, 0))") != "proved"


def test_a_family_is_reversible_at_its_threshold():
    assert verdict("y - x^2 - a*x^3; -x^3", "attractor((0, 0)) iff a > 0", parameters="a") == "proved"


@pytest.mark.parametrize("rates", ["x^2 + y^2 + z^2; -z + x^2; y + x*z", "y; x^2 + z; -z + x*y", "y; z; x^2"])
def test_fold_in_space_is_unstable(rates):
    assert verdict(rates, "unstable((0, 0, 0))") == "proved"


@pytest.mark.parametrize("rates", ["-x^3; -z + x^2 - y^3; y - z^3", "x*y; -x^2 - z; y", "0; 0; -z + x^2"])
def test_stable_point_with_quadratic_terms_is_no_fold(rates):
    assert verdict(rates, "unstable((0, 0, 0))") != "proved"
