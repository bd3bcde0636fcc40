"""Seeded random formulas of real arithmetic, and an outside solver's opinion of them."""

import random

import z3

from verify.algebra.formula import RELATIONS, SYMBOLS, Atom, Junction, condition, conjunction, disjunction
from verify.algebra.polynomial import Poly

NAMES = ("x", "y", "z")


def random_polynomial(chance, terms=3, degree=2):
    poly = Poly.of(chance.randint(-3, 3))
    for _ in range(chance.randint(2, terms)):
        term = Poly.of(chance.choice([-3, -2, -1, 1, 2, 3]))
        for _ in range(chance.randint(1, degree)):
            term *= Poly.variable(chance.choice(NAMES))
        poly += term
    return poly


def random_formula(seed):
    """In three variables; odd seeds have one or two equations. Atoms are added until about half are unsatisfiable."""
    chance = random.Random(seed)

    def inequality():
        return condition(random_polynomial(chance), RELATIONS[chance.choice(["<", "<=", ">", ">="])])

    parts = [
        condition(random_polynomial(chance, degree=3), RELATIONS["="]) for _ in range(seed % 2 * chance.randint(1, 2))
    ]
    for _ in range(chance.randint(4, 7) - len(parts)):
        parts.append(disjunction([inequality(), inequality()]) if chance.random() < 0.15 else inequality())
    return conjunction(parts)


def in_z3(formula):
    if isinstance(formula, Junction):
        return (z3.And if formula.every else z3.Or)([in_z3(part) for part in formula.parts])
    assert isinstance(formula, Atom)
    value = z3.RealVal(1)
    for factor in formula.factors:
        terms = [
            z3.Product([z3.RealVal(str(c)), *(z3.Real(name) for name, e in powers.items() for _ in range(e))])
            for powers, c in factor.terms()
        ]
        value *= z3.Sum(terms)
    cases = {"<": value < 0, "<=": value <= 0, "=": value == 0, "!=": value != 0, ">=": value >= 0, ">": value > 0}
    return cases[SYMBOLS[formula.signs]]


def z3_satisfiable(formula):
    """None where z3 gives up. Without a limit, some of its releases run for minutes on one of these."""
    solver = z3.SolverFor("QF_NRA")
    solver.set(timeout=5000)
    solver.add(in_z3(formula))
    answer = solver.check()
    return None if answer == z3.unknown else answer == z3.sat
