import json

import pytest
from random_formulas import random_formula, z3_satisfiable

from verify.algebra.truth import closed, holds
from verify.kernel.proof import check_proof
from verify.kernel.witness import point_of
from verify.search import decide


def is_satisfiable(formula, **options):
    """The search's answer, once the trusted base has confirmed it."""
    answer = decide(formula, **options)
    if isinstance(answer, dict):
        assert holds(formula, point_of(answer))
    else:
        check_proof(closed(formula), json.loads(json.dumps(answer)))
    return isinstance(answer, dict)


@pytest.mark.parametrize("fast_paths", [False, True])
@pytest.mark.parametrize("first", range(0, 500, 50))
def test_random_formulas_get_the_answers_of_z3(first, fast_paths):
    answers = []
    for seed in range(first, first + 50):
        formula = random_formula(seed)
        answers.append(is_satisfiable(formula, fast_paths=fast_paths))
        assert answers[-1] == z3_satisfiable(formula), seed
    assert 5 <= sum(answers) <= 45
