"""The rewriting that the kernel trusts, held against plain evaluation on a grid where signs are often zero."""

import random
from itertools import product

import pytest
from flint import fmpq
from random_formulas import NAMES, random_polynomial

from verify.algebra.formula import NULL, Locus, at_least, condition, junction
from verify.algebra.polynomial import Poly
from verify.algebra.truth import Judge
from verify.kernel.simplify import simplify
from verify.kernel.witness import point_of


def tangle(chance, pool, depth):
    if not depth:
        return condition(chance.choice(pool) * chance.choice([Poly.of(1), Poly.of(-1), *pool]), chance.randint(1, 6))
    return junction(chance.random() < 0.5, [tangle(chance, pool, chance.randrange(depth)) for _ in range(3)])


def agree(formula, names):
    simple, judge = simplify(formula), Judge()
    for values in product(map(fmpq, (-1, 0, 1, 2)), repeat=len(names)):
        point = point_of(dict(zip(names, values, strict=True)))
        assert judge.find(simple, point).value == judge.find(formula, point).value, (formula, point)


def polynomials(chance):
    return [*map(Poly.variable, NAMES), *(random_polynomial(chance, terms=2) for _ in range(2))]


@pytest.mark.parametrize("seed", range(60))
def test_conditions_keep_their_truth(seed):
    chance = random.Random(seed)
    agree(tangle(chance, polynomials(chance), 3), NAMES)


@pytest.mark.parametrize("seed", range(60))
def test_counts_keep_their_truth(seed):
    chance = random.Random(seed)
    pool, bound = polynomials(chance), NAMES[1 + seed % 2 :]
    body = tangle(chance, pool, 1)
    for _ in bound:
        body &= condition(random_polynomial(chance, degree=3 - len(bound) // 2) * chance.choice(pool), NULL)
    agree(at_least(chance.randint(1, 3), [Locus(bound, body)]), NAMES[: 1 + seed % 2])
