"""Statements that coverings alone do not finish within this work, each with the step that brings it in reach."""

import json

import pytest
from formulas import statement

from verify.algebra.truth import closed, holds
from verify.dynamics import Reading
from verify.kernel.proof import check_proof
from verify.kernel.witness import point_of
from verify.search import decide


@pytest.mark.parametrize(
    ("conclusion", "assume", "rule"),
    [
        ("x^4 + y^4 + z^4 + a^4 >= 4*x*y*z*a", "x > 0 and y > 0 and z > 0 and a > 0", "scale"),
        ("sqrt(a^2 + b^2) + sqrt(x^2 + y^2) >= sqrt((a + x)^2 + (b + y)^2)", "true", "define"),
    ],
)
def test_a_true_statement_is_proved_and_its_strict_form_is_not(conclusion, assume, rule):
    formula = Reading(statement(conclusion, assume)).decisive.upper
    proof = decide(formula, 100_000)
    assert f'"rule": "{rule}"' in json.dumps(proof)
    check_proof(closed(formula), proof)
    strict = Reading(statement(conclusion.replace(">=", ">"), assume)).decisive.upper
    assert holds(strict, point_of(decide(strict, 100_000)))
