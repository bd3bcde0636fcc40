"""Witnesses that are boxes."""

import pytest
from formulas import formula, statement

from verify import kernel
from verify.kernel import Rejected
from verify.kernel.enclosure import check_enclosure
from verify.search.certify import settled_by

SYSTEM = "x^2 + y^2 = 3 and x^3 = 2*y"
EQUATIONS = ["x^2 + y^2 - 3", "x^3 - 2*y"]


def box(x="13240/10000", y="11160/10000", radius="1/50", equations=EQUATIONS):
    return {"centre": {"x": x, "y": y}, "radius": radius, "equations": equations}


def test_a_box_holds_a_solution_at_which_the_inequalities_hold():
    assert check_enclosure(formula(f"{SYSTEM} and x > y and (y < 0 or x*y < pi)"), box()).radius * 50 == 1


@pytest.mark.parametrize(
    ("text", "offer", "why"),
    [
        (SYSTEM, box(x="3/2"), "hold a solution"),
        (SYSTEM, box(radius="1/1000000"), "hold a solution"),
        (SYSTEM, box(radius="5"), "hold a solution"),
        (SYSTEM, box(radius="0"), "positive"),
        (SYSTEM, box(radius="-1/50"), "positive"),
        (SYSTEM, box(x="0", y="0"), "singular"),
        (SYSTEM, box(equations=EQUATIONS[:1]), "one equation for each"),
        (SYSTEM, box(equations=EQUATIONS[:1] * 2), "singular|hold a solution"),
        (SYSTEM, box(equations=["x - 1", "y - 1"]), "no such polynomial"),
        (f"{SYSTEM} and z > 0", box(), "just the variables"),
        (f"{SYSTEM} and x < y", box(), "not seen to hold at"),
        (f"{SYSTEM} and x > 1.32", box(), "not seen to hold at"),
        (f"{SYSTEM} and x*y = 1.48", box(), "not seen to hold at"),
        ("x^2 + y^2 = 3 and x^3 > 2*y", box(), "not seen to hold at"),
        (f"{SYSTEM} and count(roots(z^4 + z + x*y, z)) >= 1", box(), "not seen to hold at"),
        # Two curves that nearly touch.
        ("x^2 + y^2 = 2 and x*y = 1.001", box("1", "1", "1/10", ["x^2 + y^2 - 2", "1000*x*y - 1001"]), "sing|hold a"),
    ],
)
def test_a_box_is_rejected(text, offer, why):
    with pytest.raises(Rejected, match=why):
        check_enclosure(formula(text), offer)


def test_a_verdict_shows_the_box_beside_the_exact_values():
    claim = statement("x^2 + y^2 = a and x^3 = 2*y", mode="find", names="xya")
    witness = kernel.check(claim, settled_by(claim, {"values": {"a": "3"}, "box": box()})).witness
    assert witness["a"] == "3" and witness["x"]["interval"] == ["163/125", "168/125"]
    for values in ({"a": "4"}, {"a": "3", "x": "1"}, {"a": {"polynomial": "x^2 - 9001/1000", "root": 2}}):
        with pytest.raises(Rejected):
            kernel.check(claim, settled_by(claim, {"values": values, "box": box()}))
