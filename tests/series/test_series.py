import random

import pytest
import sympy
from flint import fmpq

from verify.algebra.scalar import Scalar
from verify.algebra.series import Series, expand, implicit, invert, jet

a, x, y = map(Scalar.variable, "axy")


def random_series(rng, order, lowest=0):
    exponents = [(i, d - i) for d in range(lowest, order + 1) for i in range(d + 1)]
    return Series.of({e: a * rng.randint(-1, 1) + rng.randint(-3, 3) for e in exponents}, 2, order)


@pytest.mark.parametrize("scalar", [x * y / (a + x * x + y), (x + y * a).root(2) / x, (x.root(2) + y).root(3)])
def test_a_jet_holds_the_derivatives(scalar):
    point = {"x": Scalar.of(4), "y": a / (a + 1)}
    series = jet(scalar, point, 3)
    for i, j in [(0, 0), (1, 0), (0, 2), (2, 1)]:
        derivative = scalar
        for name in "x" * i + "y" * j:
            derivative = derivative.derivative(name)
        assert not series[i, j] * int(sympy.factorial(i) * sympy.factorial(j)) - derivative.substitute(point)


def test_a_base_point_may_mention_the_variables_themselves():
    point, scalar = {"x": y + 1, "y": Scalar.of(2), "a": x}, (x**3 * y + a * a) / (x + y * a)
    offsets = Series.variables(3, 3)
    assert jet(scalar, point, 3) == expand(scalar, {n: t + point[n] for n, t in zip(point, offsets, strict=True)})


@pytest.mark.parametrize("seed", range(4))
def test_division_and_roots_undo_products(seed):
    rng = random.Random(seed)
    f, g = random_series(rng, 4), random_series(rng, 4, 1) + a
    assert f * g / g == f
    assert g.relative_power(fmpq(1, 3)) ** 3 * a == g
    assert f.integral(1).derivative(1) == f


@pytest.mark.parametrize("seed", range(4))
def test_an_inverse_composes_to_the_identity_both_ways(seed):
    rng = random.Random(seed)
    u, v = Series.variables(2, 4)
    mapping = (u * a + v + random_series(rng, 4, 2), v - u + random_series(rng, 4, 2))
    inverse = invert(mapping)
    assert tuple(s.compose(inverse) for s in mapping) == (u, v) == tuple(s.compose(mapping) for s in inverse)


def test_an_implicit_series_gives_catalans_numbers():
    t, c = Series.variables(2, 7)
    (solution,) = implicit([t + c * c - c])
    assert [solution[n].constant for n in range(8)] == [0, 1, 1, 2, 5, 14, 42, 132]


def test_no_term_is_given_beyond_what_is_known():
    (t,) = Series.variables(1, 5)
    short = (t + 1).truncated(2)
    assert [s.order for s in (short + t, short * (t + 1), short * t, t / short)] == [2, 2, 3, 3]
    assert short.compose([t * t]).order == 5
    assert (t + 1).compose([t.truncated(2)]).order == 2
    with pytest.raises(IndexError):
        short[3]


def test_singular_points_are_refused():
    t, u = Series.variables(2, 3)
    for attempt in (t.reciprocal, lambda: implicit([t - u * u]), lambda: expand(x.root(2), {"x": t * t})):
        with pytest.raises(ZeroDivisionError):
            attempt()
    with pytest.raises(ValueError, match="constant term"):
        t.compose([t + 1, u])
