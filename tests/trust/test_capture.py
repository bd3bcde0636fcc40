"""A free variable must never take the name of a bound one. Each of these once gave a wrong answer."""

import pytest
from formulas import formula, statement, verdict

from verify import kernel
from verify.algebra.formula import substitute
from verify.algebra.point import Point
from verify.algebra.polynomial import ONE, Poly, rational
from verify.algebra.truth import Judge
from verify.kernel.elimination import at_roots
from verify.kernel.steps import reduced
from verify.language import meaning
from verify.search.budget import Budget
from verify.search.systems.subdivision import by_boxes

THREE_ROOTS = "count(roots(x^3 - 3*x - a, x)) >= 3"
BOUND = "@1#1"


def test_a_case_cannot_bring_in_the_variable_of_a_count():
    # With a = $t + u^3 - 4*u put in under the quantifier on u, the cubic would become linear.
    claim = statement(f"not {THREE_ROOTS}", names="xa")
    rest = [
        {"rule": "define", "variable": "$t", "numerator": f"a - {BOUND}^3 + 4*{BOUND}", "denominator": "1"},
        {"rule": "solve", "equation": f"$t + {BOUND}^3 - 4*{BOUND} - a = 0", "variable": "a", "degenerate": []},
    ]
    steps = [{"rule": "exclude", "case": f"{BOUND} > 0", "because": rest}, *rest]
    forgery = {"format": 1, "statement": meaning(claim), "verdict": "proved", "point": {"values": {}}}
    with pytest.raises(kernel.Rejected, match="not free"):
        kernel.check(claim, forgery | {"proof": {"steps": steps}})
    assert verdict(claim).kind == "refuted"


@pytest.mark.parametrize("case", [f"{BOUND}^3 - 3*{BOUND} - a = 0", "z > 0", "pi - 3 > 0"])
def test_a_case_is_in_the_free_variables(case):
    with pytest.raises(kernel.Rejected, match="not free"):
        kernel.proof.check_proof(formula(THREE_ROOTS), [{"rule": "exclude", "case": case, "because": []}])


@pytest.mark.parametrize(
    "change",
    [
        lambda count: substitute(count, "a", Poly.variable(BOUND), ONE),
        lambda count: at_roots(count, Poly.parse(f"a - {BOUND}"), "a"),
        lambda count: reduced(count, Poly.parse(f"a - {BOUND}"), "a"),
    ],
)
def test_no_substitution_passes_under_a_quantifier_on_its_variables(change):
    with pytest.raises(ValueError, match="capture"):
        change(formula(THREE_ROOTS))


def test_a_count_is_not_taken_where_its_variable_has_a_value():
    point = Point().lift(BOUND, rational("1")).lift("a", rational("0"))
    with pytest.raises(ValueError, match="bound variable"):
        Judge().find(formula(THREE_ROOTS), point)


def test_boxes_are_not_cut_along_the_variable_of_a_count():
    counted = "count(roots(x^5 - 3*x - a, x, x > 0)) >= 2"
    impossible = formula(f"a^2 + y^2 < 1 and (a > 2 and {counted} or y > 2)")
    kernel.boxes.check_boxes(impossible, *by_boxes(impossible, Budget(1_000)))
