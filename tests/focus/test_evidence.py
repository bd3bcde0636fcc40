"""Evidence that is malformed is rejected, and evidence that is wrong shows no centre."""

import pytest
from one_liners import statement

from verify.algebra.formula import FALSE, TRUE
from verify.dynamics import BadEvidence, Reading

X, Y, ONE, ZERO = ["x#1", "1"], ["y#1", "1"], ["1", "1"], ["0", "1"]
SQUARE = ["x#1^2 + y#1^2", "1"]
FOCUS = "-y - x*(x^2 + y^2)^2; x - y*(x^2 + y^2)^2"


def bounds(rates, evidence):
    true = Reading(statement(rates, "centre((0, 0))"), lambda *_: evidence).conclusion.true
    return true.lower, true.upper


@pytest.mark.parametrize(
    "evidence",
    [
        {"axes": [[ZERO, ONE]]},
        {"factors": [{"powers": [], "exponential": ["2*y#1", "1"]}]},
    ],
)
def test_a_right_reason_shows_a_centre(evidence):
    assert bounds("y + x^2; -x", {"order": 0, **evidence}) == (TRUE, TRUE)


def test_a_first_integral_shows_a_centre():
    assert bounds("y; -x", {"order": 0, "integrals": [{"powers": [], "exponential": SQUARE}]}) == (TRUE, TRUE)


@pytest.mark.parametrize(
    "evidence",
    [
        {"axes": [[ONE, ZERO], [ONE, ONE]]},
        {"axes": [[ZERO, ZERO]]},
        {"axes": [[X, Y]]},
        # A true integrating factor, but singular at the point.
        {"factors": [{"powers": [[SQUARE, ["-3", "1"]]], "exponential": ZERO}]},
        {"factors": [{"powers": [[SQUARE[::-1], ["3", "1"]]], "exponential": ZERO}]},
        {"factors": [{"powers": [[ZERO, ONE]], "exponential": ZERO}]},
        {"factors": [{"powers": [[["2", "1"], X]], "exponential": ZERO}]},
        {"integrals": [{"powers": [], "exponential": ONE}]},
        {"integrals": [{"powers": [[["x#1 + 1", "1"], ONE], [["1", "x#1 + 1"], ONE]], "exponential": ZERO}]},
        {"integrals": [{"powers": [], "exponential": SQUARE}]},
    ],
)
def test_a_wrong_reason_shows_nothing(evidence):
    assert bounds(FOCUS, evidence) == (FALSE, TRUE)


def test_only_enough_focal_values_decide():
    quadratic = "-y - x^2 + 2*x*y; x + x^2 - 3*x*y - y^2"  # a weak focus of order 3
    assert bounds(quadratic, {"order": 2}) == (FALSE, TRUE)
    assert bounds(quadratic, {"order": 3}) == (FALSE, FALSE)
    assert bounds("y - x^13; -x", {"order": 5}) == (FALSE, TRUE)


@pytest.mark.parametrize(
    "evidence",
    [
        [],
        {"centre": True},
        {"order": True},
        {"order": -1},
        {"order": 10**6},
        {"axes": [[ONE]]},
        {"axes": [[ONE, ZERO]] * 100},
        {"axes": [[ONE, [1, 1]]]},
        {"axes": [[ONE, ["1", "0"]]]},
        {"axes": [[ONE, ["stranger", "1"]]]},
        {"factors": [{"powers": []}]},
        {"factors": [{"powers": [], "exponential": ["x#1^999", "1"]}]},
    ],
)
def test_malformed_evidence_is_rejected(evidence):
    with pytest.raises(BadEvidence):
        bounds(FOCUS, evidence)
