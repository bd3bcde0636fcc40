import pytest
from formulas import formula

from verify.kernel import Rejected
from verify.kernel.cells import check_cells
from verify.search import decide


def cells(order, reasons, cover, dense=False):
    return {"rule": "cells", "order": list(order), "reasons": reasons, "dense": dense, "cover": cover}


def test_sectors_and_an_irrational_section_cover_the_line():
    reasons = ["x^2 - 2 < 0", "x^3 - 3 > 0"]
    assert check_cells(formula("x^2 < 2 and x^3 > 3"), cells("x", reasons, [["0", [1]], ["2", [0]]])) is None
    cover = [["-2", [1]], ["end", [1]], ["0", [0]], ["end", [0]], ["2", [1]]]
    assert check_cells(formula("x^2 > 2 and x^2 < 2"), cells("x", ["x^2 - 2 > 0", "x^2 - 2 < 0"], cover)) is None


DISC = "x^2 + y^2 - 1 < 0"
REJECTED = [
    # The only solutions are the points between the cells.
    ("x^2 = 2", cells("x", ["x^2 - 2 = 0"], [["-2", [0]], ["0", [0]], ["2", [0]]]), "gap"),
    ("x^2 = 2", cells("x", ["x^2 - 2 = 0"], [["-2", [0]], ["0", [0]], ["2", [0]]], dense=True), "do not make"),
    (
        "x >= 1 and x <= 1",
        cells("x", ["x - 1 >= 0", "x - 1 <= 0"], [["0", [0]], ["2", [1]]], dense=True),
        "do not make",
    ),
    ("x^2 = 2", cells("x", ["x^2 - 2 = 0"], [["-2", [0]], ["end", [0]]]), "true at its sample"),
    ("x^2 < 2", cells("x", ["x^2 - 2 < 0"], [["-2", [0]], ["2", [0]]], dense=True), "gap"),
    ("x > 1", cells("x", ["x - 1 > 0"], [["0", [0]]], dense=True), "gap"),
    ("x < 1", cells("x", ["x - 1 < 0"], [["2", [0]]], dense=True), "gap"),
    # What holds over one sample does not hold over the whole line below: discriminant, leading coefficient, resultant.
    ("x^2 + y^2 < 1", cells("xy", [DISC], [["2", [["0", [0]]]]], dense=True), "gap"),
    ("x*y > 1", cells("xy", ["x*y - 1 > 0"], [["0", [["0", [0]]]]], dense=True), "gap"),
    ("y > x and y < 0", cells("xy", ["x - y < 0", "y < 0"], [["1", [["-1", [0]], ["2", [1]]]]], dense=True), "gap"),
    ("x > 0 or y > 0", cells("x", ["x > 0"], [["-1", [0]], ["1", [0]]]), "do not make"),
    ("x > 0", cells("x", ["x > 0"], []), "do not make"),
    ("x > 0", cells("x", ["x > 0"], [0]), "no value"),
    ("x > 0", cells("x", ["x > 0"], [["0", [-1]]]), "no such reason"),
    ("x > 0", cells("x", ["x > 0"], [["0", [True]]]), "deeper"),
    ("x > 0", cells("x", ["x^2 + 1 < 0"], [["0", [0]]]), "no atom"),
    ("x > 0", cells("xx", ["x > 0"], [["0", [0]]]), "order"),
    ("x > 0", cells("x", ["x > 0"], [["end", [0]]]), "no cell ends"),
    ("x > 0", cells("x", ["x > 0"], [["1/0", [0]]]), "not a rational"),
]


@pytest.mark.parametrize(("text", "step", "why"), REJECTED)
def test_rejected(text, step, why):
    with pytest.raises(Rejected, match=why):
        check_cells(formula(text), step)


@pytest.mark.parametrize(
    ("impossible", "possible"),
    [
        # Each polynomial vanishes on the whole line over x = y = 0.
        ("x*z + y = 0 and x^2 + y^2 <= 0 and z^2 + x < 0", "x*z + y = 0 and x^2 + y^2 <= 0 and z^2 + x > 5"),
        ("x*z = y and x^2 + y^2 <= x*y and z*x + y > 1", "x*z = y and x^2 + y^2 <= x*y and z + y > 1"),
        # Tangencies at irrational points.
        ("(x^2 - 2)^2 + (y^2 - x)^2 + (z^2 - y)^2 < 0", "(x^2 - 2)^2 + (y^2 - x)^2 + (z^2 - y)^2 <= 0"),
        ("x^2 + y^2 <= 1 and (x + y)^2 > 2", "x^2 + y^2 <= 1 and (x + y)^2 >= 2"),
    ],
)
def test_a_covering_does_not_carry_over_to_a_satisfiable_neighbour(impossible, possible):
    (step,) = decide(formula(impossible), fast_paths=False)
    assert isinstance(decide(formula(possible), fast_paths=False), dict)
    with pytest.raises(Rejected):
        check_cells(formula(possible), step)
