"""Systems of equations that are too large for coverings."""

import pytest
from formulas import certificate, formula, statement

from verify import kernel
from verify.kernel.proof import check_proof
from verify.report.explain.argument import argument
from verify.report.typeset.prose import as_lines
from verify.search.budget import Budget
from verify.search.systems import settling
from verify.search.systems.subdivision import by_boxes

CURVES = "x^9 + 3*x^2*y^5 - y^8 + 2*x*y^3 = 2 and y^9 - x^7*y^2 + 5*x^3*y^3 + x^8 = 7"
SURFACES = "x^5 + y^4*z^2 - z^5 + x*y = 2 and y^5 - x^3*z^2 + z^4 + x^2*y*z = 3 and z^5 + x^4*y^2 - y^3 + x*z^2 = 4"


def told(claim, proof):
    return " ".join(line.text.strip() for section in argument(claim, proof) for line in as_lines(section))


def test_a_solution_of_three_quintics_is_a_certified_box():
    claim = statement(SURFACES, "x > 0 and y > 0 and z > 0", "find", "xyz")
    proof = certificate(claim)
    x, y, z = (float(value["decimal"]) for value in kernel.check(claim, proof).witness.values())
    assert "box" in proof["point"] and x**5 + y**4 * z**2 - z**5 + x * y == pytest.approx(2)
    assert "Krawczyk" in told(claim, proof)


def test_candidates_from_a_resultant_are_each_excluded():
    empty = formula(f"{CURVES} and 0 < x < 1/2 and y < 1")
    steps = settling.refutation(empty)
    assert check_proof(empty, steps) is None


def test_a_system_with_a_solution_gets_no_refutation():
    assert settling.refutation(formula(f"{CURVES} and x > 0 and y > 0")) is None


def test_subdivision_reaches_infinity_and_stops_at_a_solution():
    empty = formula("x > 0 and y > 0 and (x^2 + 1)*(y^2 + 1) < 3*x*y")
    assert check_proof(empty, by_boxes(empty, Budget(1e6))) is None
    assert by_boxes(formula("x^2 = 2"), Budget(1e6)) is None
