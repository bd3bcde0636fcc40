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


@pytest.mark.parametrize("first", range(0, 540, 54))
def test_random_formulas_get_the_answers_of_z3(first):
    compared = []
    for seed in range(first, first + 54):
        formula = random_formula(seed)
        ours, theirs = is_satisfiable(formula, fast_paths=False), z3_satisfiable(formula)
        assert is_satisfiable(formula, fast_paths=True) == ours, seed
        if theirs is not None:
            assert ours == theirs, seed
            compared.append(ours)
    assert len(compared) >= 50 and 5 <= sum(compared) <= len(compared) - 5
