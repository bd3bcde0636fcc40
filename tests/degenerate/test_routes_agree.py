"""Random sparse fields, each classified along two routes that share no formula."""

import random

import pytest
from one_liners import statement

from verify.algebra.formula import FALSE, TRUE
from verify.dynamics import Reading

PREDICATES = ("attractor", "unstable", "topological_saddle")


def sparse(rng, least):
    powers = [(n, rng.randint(0, n)) for n in (rng.randint(least, least + 3) for _ in range(rng.randint(1, 3)))]
    return " + ".join(f"({rng.choice((-3, -2, -1, -1, 1, 2))})*X^{i}*Y^{n - i}" for n, i in powers)


def classified(first, second, x="x", y="y", region=""):
    """True, False or None for each predicate, with no search: at numbers the kernel answers its own questions."""
    rates = f"{first}; {second}".replace("X", f"({x})").replace("Y", f"({y})")
    shows = [f"{name}((0, 0){region})" for name in PREDICATES[: 2 if region else 3]]
    found = [Reading(statement(rates, show)).conclusion.true for show in shows]
    return [True if bounds.lower == TRUE else False if bounds.upper == FALSE else None for bounds in found]


def assert_agree(pairs):
    answers = [(a, b, label) for first, second, label in pairs for a, b in zip(first, second, strict=True)]
    decided = [(a, b, label) for a, b, label in answers if None not in (a, b)]
    assert [label for a, b, label in decided if a != b] == []
    assert len(decided) > 0.7 * len(answers)
    assert len({a for a, _, _ in decided}) == 2


@pytest.mark.parametrize("linear", [("0", "-Y"), ("Y", "0")], ids=["centre-manifold", "nilpotent"])
def test_blow_up_agrees_with_the_classical_theorems(linear, count=10):
    rng, pairs = random.Random(1), []
    for _ in range(count):
        p, q = (f"{term} + {sparse(rng, 2)}" for term in linear)
        # A change of time that flattens the linear part leaves only the blow-up.
        pairs.append((classified(p, q), classified(f"({p})*(X^2 + Y^2)", f"({q})*(X^2 + Y^2)"), (p, q)))
    assert_agree(pairs)


def test_blow_up_agrees_with_itself_on_another_newton_polygon(count=8):
    rng, pairs = random.Random(2), []
    for _ in range(count):
        p, q = f"{sparse(rng, 3)} - X^5", f"{sparse(rng, 3)} - Y^5"
        # X = x + y and Y = x + 2 y.
        pairs.append((classified(p, q), classified(f"2*({p}) - ({q})", f"{q} - ({p})", "x + y", "x + 2*y"), (p, q)))
    assert_agree(pairs)


def test_quadrant_agrees_with_the_plane_that_covers_it(count=8):
    rng, pairs = random.Random(3), []
    for _ in range(count):
        f, g = f"{sparse(rng, 1)} - X^4", f"{sparse(rng, 1)} - Y^4"
        within = classified(f"X*({f})", f"Y*({g})", region=", x > 0 and y > 0")
        # X = x^2 and Y = y^2, seen through a shear so that the axes play no part.
        covering = [f"({rate})".replace("X", "(U^2)").replace("Y", "(Y^2)") for rate in (f"U*({f})", f"y*({g})")]
        sheared = [rate.replace("U", "(x + y)") for rate in (f"{covering[0]} - {covering[1]}", covering[1])]
        pairs.append((within, classified(*sheared)[:2], (f, g)))
    assert_agree(pairs)
