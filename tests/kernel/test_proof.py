"""Each rule with proofs that it must accept, and with proofs of satisfiable formulas that it must reject."""

import pytest
from formulas import formula

from verify.algebra.formula import Count, subformulas
from verify.kernel import Rejected
from verify.kernel.proof import RULES, check_proof
from verify.kernel.references import reference, references_in, resolve
from verify.kernel.simplify import simplify


def exclude(case, *because):
    return {"rule": "exclude", "case": case, "because": list(because)}


def solve(equation, variable, *degenerate, rule="solve"):
    return {"rule": rule, "equation": equation, "variable": variable, "degenerate": list(degenerate)}


def define(variable, numerator, denominator="1"):
    return {"rule": "define", "variable": variable, "numerator": numerator, "denominator": denominator}


def forget(*conjuncts):
    return {"rule": "forget", "conjuncts": list(conjuncts)}


def scale(variable, **weights):
    return {"rule": "scale", "variable": variable, "weights": weights}


def pi(above, below):
    return {"rule": "pi", "above": above, "below": below}


def line(variable, reasons, *cells):
    return {"rule": "cells", "order": [variable], "reasons": reasons, "dense": True, "cover": list(cells)}


def resultant(first, second, variable):
    return {"rule": "resultant", "equations": [first, second], "variable": variable}


def boxes(polynomials, *tree):
    return {"rule": "boxes", "polynomials": polynomials, "tree": list(tree)}


def below_then_above(variable, first, second, low, high):
    return line(variable, [first, second], [low, [0]], [high, [1]])


ACCEPTED = [
    ("x^3 = y and x^3 = y + 1", [resultant("x^3 - y", "x^3 - y - 1", "x")]),
    ("x^3 = y and x^3 = 2*y and y > 0", [resultant("x^3 - y", "x^3 - 2*y", "x")]),
    ("x > 1 and x^3 < 1/2", [boxes(["x - 1", "2*x^3 - 1"], "x <= 1", [0], [1])]),
    ("x > 0 and y > 1 and x*y <= x/2", [boxes(["y - 1", "2*y - 1"], "y <= 1", [0], [1])]),
    ("a > 0 and x > a^2 and x < 0", [scale("a", a=1, x=2), below_then_above("x", "x - 1 > 0", "x < 0", "-1", "2")]),
    ("x > 0 and x < 0", []),
    ("x > 0 and y > 0 and x*y + x^2 + 1 <= 0", []),
    ("x*y > 0 and x*y*z > 0 and z < 0", []),
    ("x*y > 0 and x*z > 0 and y*z < 0", [exclude("x > 0"), exclude("x < 0")]),
    ("x = y + 1 and y > 0 and x < 0", [solve("x - y - 1 = 0", "x")]),
    ("a*x = 1 and a > 0 and x < 0", [solve("a*x - 1 = 0", "x")]),
    ("a*x = b and b > 0 and a*x < 0", [solve("a*x - b = 0", "x")]),
    ("x^2 = 2 and x > 2", [solve("x^2 - 2 = 0", "x")]),
    ("x^3 = a and x^3 - a + y^2 + 1 < 0", [solve("a - x^3 = 0", "x", rule="reduce")]),
    (
        "x > 1 and x < 0",
        [define("$t", "x - 1"), exclude("$t <= 0", solve("$t - x + 1 = 0", "$t")), solve("$t - x + 1 = 0", "x")],
    ),
    ("x^2 < 0 or (x > 0 and x + 1 < 0 and y = 1)", [forget("y - 1 = 0")]),
    ("pi < 3", [pi("31/10", "4"), below_then_above("pi", "10*pi - 31 > 0", "pi - 3 < 0", "0", "5")]),
]

REJECTED = [
    ("x^3 = y and x^3 < y + 1", [resultant("x^3 - y", "x^3 - y - 1", "x")], "two equations"),
    ("x^3 = y and (x^3 = y + 1 or z > 0)", [resultant("x^3 - y", "x^3 - y - 1", "x")], "two equations"),
    ("x^3 = y", [resultant("x^3 - y", "x^3 - y - 1", "x")], "no such polynomial"),
    ("x^3 = y and y = 2", [resultant("x^3 - y", "y - 2", "x")], "does not have"),
    ("x^3 = y and y^3 = 2", [resultant("x^3 - y", "y^3 - 2", "z")], "does not have"),
    ("a*x^2 + x = 1 and a*x^3 + x = 1 and x > 0", [resultant("a*x^2 + x - 1", "a*x^3 + x - 1", "x")], "contradiction"),
    ("x >= 1 and x^3 + x <= 2*x^2", [boxes(["x - 1", "x"], "x <= 1", [0, 1], [0, 1])], "not seen to be false"),
    ("x >= 1 and x^3 + x <= 2*x^2", [boxes(["x - 1", "x"], "x < 1", [0, 1], [0, 1])], "not seen to be false"),
    ("x > 1 and x^3 < 2", [boxes(["x - 1", "x^3 - 2"], "x <= 1", [0], [1])], "not seen to be false"),
    ("x > 1 and x^3 < 2", [boxes(["x - 1"], "x <= 1", [0])], "gap"),
    ("x > 1 and x^3 < 2", [boxes([])], "gap"),
    ("x > 1 and x^3 < 2", [boxes(["x - 1"], "x <= 1", [0], "x < 1", [0], [0])], "misses its box"),
    ("x > 1 and x^3 < 2", [boxes(["x - 1"], "x <= 1", [0], [1])], "no such polynomial"),
    ("x > 1 and x^3 < 2", [boxes(["x - 1"], "x <= 1", [0], [-1])], "no such polynomial"),
    ("x > 1 and x^3 < 2", [boxes(["x - 1"], "x > 1", [0], [0])], "a cut is written"),
    ("x > 1 and x^3 < 1/2", [boxes(["x - 1", "2*x^3 - 1"], "x <= 1", [0], [1], [1])], "goes on"),
    ("a > 0 and a > 2", [scale("a", a=1)], "not homogeneous"),
    ("a > 0 and a > 2", [scale("a", a=0)], "must move"),
    ("a > 0 and a > 2", [scale("a", x=1)], "must move"),
    ("a > 0 and a > 2*pi", [scale("a", a=1, pi=1)], "leave pi"),
    ("a < 0", [scale("a", a=1)], "positive"),
    ("a >= 0 and a*x = 0 and x > 0", [scale("a", a=1)], "positive"),
    ("a > 0 and count(roots(x^5 - a*x + 1, x)) = 3", [scale("a", a=1)], "not homogeneous"),
    ("x > 0", [], "contradiction"),
    ("x >= 0 and y >= 0 and x*y + x <= 0", [], "contradiction"),
    ("x >= 0 and x*y >= 0 and y < 0", [], "contradiction"),
    ("x*y > 0 and x*z > 0", [exclude("x > 0"), exclude("x < 0")], "contradiction"),
    ("x*y >= 0 and y > 0 and x <= 0", [exclude("x < 0")], "contradiction"),
    ("x > 0", [exclude("#0123456789ab")], "no part"),
    ("x > 0", [exclude("x + > 0")], "not a polynomial"),
    ("y > 0 and x < 0", [solve("x - y - 1 = 0", "x")], "not one of the conjuncts"),
    ("(x = y + 1 or z > 0) and y > 0 and x < 0", [solve("x - y - 1 = 0", "x")], "not one of the conjuncts"),
    ("x <= y + 1 and y > 0 and x < 0", [solve("x - y - 1 <= 0", "x")], "not one of the conjuncts"),
    ("a*x = b and a >= 0 and b >= 0 and x < 0", [solve("a*x - b = 0", "x")], "contradiction"),
    ("a*x = 1 and x < 0", [solve("a*x - 1 = 0", "x")], "contradiction"),
    ("x^2 = 2 and x < -1", [solve("x^2 - 2 = 0", "x")], "contradiction"),
    ("x^2 = a and a <= 0", [solve("a - x^2 = 0", "x")], "contradiction"),
    ("x^3 = 2", [solve("x^3 - 2 = 0", "x")], "cannot be solved"),
    ("x = 2 and y > 0", [solve("x - 2 = 0", "y")], "does not have"),
    ("a*x^3 = 1 and a < 0 and x^3 + y < 0 and y > 0", [solve("a*x^3 - 1 = 0", "x", rule="reduce")], "contradiction"),
    ("a*x^3 = b and a >= 0 and b >= 0 and x < 0", [solve("a*x^3 - b = 0", "x", rule="reduce")], "contradiction"),
    ("x > 0", [define("x", "-1")], "written like"),
    ("x > 0", [define("pi", "-1")], "written like"),
    ("x > 0", [define("$t", "1"), define("$t", "2")], "in use"),
    ("x > 0", [define("$t", "$t + 1")], "stray"),
    ("x = 0", [define("$t", "1", "x")], "contradiction"),
    ("x > 0", [define("$t", "1", "0")], "contradiction"),
    ("x > 0 and y > 0", [forget("x > 0", "y > 0")], "contradiction"),
    ("pi > 3", [pi("2", "3")], "not between"),
    ("pi < 4", [pi("22/7", "5")], "not between"),
    ("pi < 4", [pi("4", "3")], "not between"),
    ("pi < 4", [pi("3.1", "4")], "not a rational"),
    ("x > 0", [{"rule": "trust"}], "no rule"),
    ("x > 0", [{"rule": "exclude", "case": "x > 0"}], "keys"),
    ("x > 0", ["cells"], "expected a JSON dict"),
    ("x > 0", None, "expected a JSON list"),
]


@pytest.mark.parametrize(("text", "proof"), ACCEPTED)
def test_accepted(text, proof):
    assert check_proof(formula(text), proof) is None


@pytest.mark.parametrize(("text", "proof", "why"), REJECTED)
def test_rejected(text, proof, why):
    with pytest.raises(Rejected, match=why):
        check_proof(formula(text), proof)


def opening(text, *names):
    whole = simplify(formula(text))
    count = next(part for part in subformulas(whole) if isinstance(part, Count))
    return whole, {"rule": "open", "count": reference(count), "variables": list(names)}


def test_open_names_a_point_of_the_locus():
    whole, step = opening("a > 0 and count(roots(x^4 + x^2 - 2*x + 1 + a, x, x > 2)) >= 1", "$t")
    shift = [define("$u", "$t - 2"), exclude("$u <= 0", solve("$t - $u - 2 = 0", "$u")), solve("$t - $u - 2 = 0", "$t")]
    assert check_proof(whole, [step, *shift]) is None


@pytest.mark.parametrize(
    ("text", "names", "why"),
    [
        ("count(roots(x^4 - a, x)) = 0", ["$t"], "can be opened"),
        ("b > 0 or count(roots(x^4 - a, x)) >= 1", ["$t"], "can be opened"),
        ("a > 1 and count(roots(x^4 - a, x, x < 0)) >= 1", ["a"], "written like"),
        ("count(roots(x^4 - a, x)) >= 1", [], "needs one"),
        ("count(roots(x^4 - a, x)) >= 1", ["$t", "$t"], "distinct"),
    ],
)
def test_open_is_rejected(text, names, why):
    whole, step = opening(text, *names)
    with pytest.raises(Rejected, match=why):
        check_proof(whole, [step])


def test_every_rule_is_tried_here():
    tried = {step.get("rule") for _, proof, _ in REJECTED for step in proof or () if isinstance(step, dict)}
    assert tried | {"open", "cells"} >= RULES.keys()


def test_parts_that_differ_only_in_order_have_names_of_their_own():
    first, second = formula("x > 0 or y > 0"), formula("y > 0 or x > 0")
    names = references_in(whole := first & second)
    assert reference(first) == reference(second)
    assert [resolve(names[part], whole) for part in (first, second)] == [first, second]
