"""Every drawn point lies in the domain, and the draws reach its edges and extremes."""

import pytest
from flint import fmpq

from verify.algebra.polynomial import Poly
from verify.algebra.real import Root, compare, real_roots
from verify.fuzz.engine import explore
from verify.fuzz.lines import SPOTS, in_sector
from verify.fuzz.strategies import Domain
from verify.fuzz.subject import Subject
from verify.kernel.verdict import contains
from verify.language import loads
from verify.search.budget import Budget


def drawn(assume, names, number):
    statement = loads(f'variables = {list(names)}\n[[claim]]\nid = "c"\nassume = "{assume}"\nshow = "true"')[
        0
    ].statement
    budget, points = Budget(), []
    explore(Domain(Subject(statement, budget, 5000), budget, 10_000).points(), points.append, number, 0)
    return statement, points


@pytest.mark.parametrize(
    "assume",
    [
        "0 < a < b < c < 1e-40",
        "a^2 + b^2 + c^2 = 7",
        "a^2 = 2 and b^3 = a and c > b",
        "a*b = 1 and b + c = a and c > 5",
        "(a - 3)^2 + (b + 1/3)^2 + (c - 100)^2 < 1e-24",
        "a^2 + (b - 5)^2 <= 0",
        "abs(a - b^2) < 1e-15 and c = sqrt(a)",
        "a = 7 or b = c^2 + 1",
        "count(roots(c^2 + a*c + b, c)) = 1",
    ],
)
def test_draws_are_inside_the_domain_and_differ(assume):
    statement, points = drawn(assume, "abc", 20)
    assert all(point and contains(statement, "domain", point, lambda *_: None) for point in points)
    assert len({tuple(point.values()) for point in points}) >= 8


def test_draws_reach_edges_and_extreme_scales():
    _, points = drawn("a > 0 and b^2 <= 2", "ab", 150)
    assert any(isinstance(point["b"], Root) for point in points)
    assert min(point["a"] for point in points) < fmpq(1, 10**12) < 10**12 < max(point["a"] for point in points)


def test_every_spot_is_strictly_inside_its_sector():
    low, high = real_roots(Poly.parse("t^2 - 2").univariate())
    for ends in [(None, None), (low, high), (None, low), (high, None), (fmpq(141421356, 10**8), high)]:
        for spot in range(SPOTS):
            value = in_sector(*ends, spot)
            assert ends[0] is None or compare(ends[0], value) < 0
            assert ends[1] is None or compare(value, ends[1]) < 0
