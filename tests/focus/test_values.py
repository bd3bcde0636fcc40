"""Focal values and Lyapunov coefficients against results and methods from elsewhere."""

import random

import mpmath
import pytest
import sympy
from flint import fmpq
from one_liners import statement, verdict

from verify.dynamics import Reading
from verify.dynamics.equilibria import Site
from verify.dynamics.focus.germ import Germ
from verify.dynamics.focus.plane import by_recursion, focal_value, traceless
from verify.dynamics.focus.space import first_coefficient

STATE = sympy.symbols("x y z w")
X, Y, Z, W = STATE
BAUTIN = "-y - l3*x^2 + (2*l2 + l5)*x*y + l6*y^2; x + l2*x^2 + (2*l3 + l4)*x*y - l2*y^2"


def written(rates):
    return "; ".join(str(rate) for rate in rates)


def germ_at_origin(rates):
    claimed = statement(written(rates), "equilibrium((0, 0))")
    context = Reading(claimed).context
    return Germ.of(context, Site.of(context, claimed.conclusion.bare.args[0]))


def random_terms(chance, names, degrees, density=1.0):
    monomials = sorted(sympy.itermonomials(names, max(degrees), min(degrees)), key=str)
    return sum(chance.randint(-2, 2) * monomial for monomial in monomials if chance.random() < density)


def random_rotation(chance):
    a, b = chance.randint(-2, 2), chance.choice([-2, -1, 1, 3])
    return a * X + b * Y, -sympy.Rational(a * a + chance.randint(1, 5), b) * X - a * Y


def disguised(rates, chance):
    """The field after shears by random polynomials, then a random affine map; and where the origin has gone."""
    names = STATE[: len(rates)]
    field = sympy.Matrix(rates)
    for k in (0, len(names) - 1):
        bend = random_terms(chance, [names[k - 1]], [2]) + names[k - 1] ** 2 / 3
        field = field.subs(names[k], names[k] + bend)
        field[k] -= bend.diff(names[k - 1]) * field[k - 1]
    while not (linear := sympy.Matrix(len(names), len(names), lambda *_: chance.randint(-1, 2))).det():
        pass
    point = sympy.Matrix([chance.randint(-2, 2) for _ in names])
    images = dict(zip(names, linear * (sympy.Matrix(names) - point), strict=True))
    return written(linear.inv() * field.subs(images, simultaneous=True)), str(tuple(point))


@pytest.mark.parametrize(
    ("assume", "order", "value"),
    [
        ("true", 1, "-pi/4*l5*(l3 - l6)"),
        ("l5 = 0", 2, "pi/24*l2*l4*(l3 - l6)*(l4 + 5*l3 - 5*l6)"),
        ("l5 = 0 and l4 = 5*l6 - 5*l3", 3, "25*pi/32*l2*(l3 - l6)^3*(l3*l6 - 2*l6^2 - l2^2)"),
    ],
)
def test_bautins_values_for_quadratic_systems(assume, order, value):
    show = f"focal((0, 0), {order}, displacement) = {value}"
    assert verdict(BAUTIN, show, assume, "l2 l3 l4 l5 l6") == "proved"


@pytest.mark.parametrize("order", range(1, 7))
def test_lienard_order_is_set_by_the_first_odd_power(order):
    rates = f"y - x^2 + 2*x^4 - a*x^{2 * order + 1}; -x"
    mean = sympy.binomial(2 * order + 2, order + 1) / 4 ** (order + 1)
    show = f"focal((0, 0), {order}, polar) = -a*{mean} and (weak_focus((0, 0), {order}) iff a != 0)"
    assert verdict(rates, show, parameters="a") == "proved"


@pytest.mark.parametrize("seed", range(8))
def test_order_and_sign_survive_a_change_of_coordinates(seed):
    order, sign = 1 + seed % 4, (-1) ** (seed // 4)
    growth = sign * (X**2 + Y**2) ** order
    rates, point = disguised([-2 * Y * (1 + X**2) + X * growth, 2 * X * (1 + X**2) + Y * growth], random.Random(seed))
    show = f"weak_focus({point}, {order}) and focal({point}, {order}) {'>' if sign > 0 else '<'} 0"
    assert verdict(rates, f"{show} and not weak_focus({point}, {order + 1}) and not centre({point})") == "proved"


@pytest.mark.parametrize("seed", range(8))
def test_direction_survives_a_change_of_coordinates_in_space(seed):
    # On the centre manifold z = r^2/decay, which outweighs the cubic term.
    decay, mu, square = (-1) ** seed, sympy.Symbol("mu"), X**2 + Y**2
    growth = mu + Z + decay * -square / 2
    field = [-Y + X * growth, X + Y * growth, -decay * Z + square, -3 * W + X * Z][: 3 + seed // 6]
    rates, point = disguised(field, random.Random(seed))
    right, wrong = ("sub", "super")[::decay]
    show = f"{right}critical_hopf({point}, mu) and not {wrong}critical_hopf({point}, mu)"
    assert verdict(rates, f"{show} and {decay}*lyapunov({point}, kuznetsov) > 0", "mu = 0", "mu") == "proved"


@pytest.mark.parametrize("seed", range(10))
def test_the_three_routes_to_the_first_value_agree(seed):
    chance = random.Random(seed)
    rates = [(side + random_terms(chance, [X, Y], [2, 3])) / (1 + X - 2 * Y) for side in random_rotation(chance)]
    germ = germ_at_origin(rates)
    _, b, c, w = traceless(germ.jacobian())
    assert focal_value(germ, 1) == by_recursion(germ, 1) == first_coefficient(germ, w) * (b - c) / b / 2


def displacement(rates, start):
    """After one turn, along the line where v = 0: by extrapolated midpoint steps in the polar angle."""
    (a, b), (c, _) = sympy.Matrix(rates).jacobian([X, Y]).subs({X: 0, Y: 0}).tolist()
    field = sympy.lambdify((X, Y), rates, "mpmath")
    a, b, omega = mpmath.mpf(a), mpmath.mpf(b), mpmath.sqrt(mpmath.mpf(-a * a - b * c))

    def slope(angle, radius):
        cos, sin = mpmath.cos_sin(angle)
        f, g = field(radius * cos, -radius * (a * cos + omega * sin) / b)
        h = -(a * f + b * g) / omega
        return radius * (cos * f + sin * h) / (cos * h - sin * f)

    radius, length = start, mpmath.pi / 6
    for step in range(12):
        row = []
        for k in range(1, 14):
            small = length / (2 * k)
            before, now = radius, radius + small * slope(step * length, radius)
            for i in range(1, 2 * k):
                before, now = now, before + 2 * small * slope(step * length + i * small, now)
            for j, earlier in enumerate(row):
                row[j], now = now, now + (now - earlier) / (mpmath.mpf(k * k) / (k - j - 1) ** 2 - 1)
            row.append(now)
        radius = row[-1]
    return radius - start


@pytest.mark.parametrize("seed", range(6))
def test_values_agree_with_a_return_map(seed):
    chance, order = random.Random(seed), 1 + seed % 3
    rates = [(side + random_terms(chance, [X, Y], [2, 3], 0.6)) / (1 + X) for side in random_rotation(chance)]
    for k in range(1, order):
        # The k-th value is linear in the coefficients of degree 2k + 1.
        power = X ** (2 * k + 1)
        at_0, at_1 = (focal_value(germ_at_origin([rates[0] + t * power, rates[1]]), k).constant for t in (0, 1))
        rates[0] += sympy.Rational(str(at_0 / (at_0 - at_1))) * power
    germ = germ_at_origin(rates)
    value, square = focal_value(germ, order).constant, traceless(germ.jacobian())[-1].constant
    assert value != fmpq(0)
    with mpmath.workdps(60):
        start, number = mpmath.mpf("2e-5"), lambda q: mpmath.mpf(int(q.p)) / int(q.q)
        far, near = (displacement(rates, r) / r ** (2 * order + 1) for r in (start, start / 2))
        assert abs((2 * near - far) / (mpmath.pi * number(value) / mpmath.sqrt(number(square))) - 1) < 1e-4
