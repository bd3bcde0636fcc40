"""The curves against a numerical route that knows nothing of normal forms."""

import mpmath
import pytest

from verify.dynamics import Reading
from verify.language import loads

MODEL = """
    assume = "a = 0 and b = 0"
    [model]
    ode = { x = "y + x^2 + b*x/2 - x*y", y = "a + b/3 + b^2 + b*y + (1 + b)*x^2 - 3*x*y + y^2/2" }
    parameters = ["a", "b"]
    [[claim]]
    id = "value"
"""


def field(x, y, a, b):
    return y + x**2 + b * x / 2 - x * y, a + b / 3 + b**2 + b * y + (1 + b) * x**2 - 3 * x * y + y**2 / 2


def linear(x, y, b):
    return (2 * x + b / 2 - y, 1 - x), (2 * (1 + b) * x - 3 * y, b - 3 * x + y)


def value(term):
    statement = loads(f'{MODEL}show = "{term} > 0"')[0].statement
    return float(Reading(statement).context.term(statement.conclusion.bare.args[0]).scalar.constant)


def curve(name, order):
    return value(f"{name}_curve((0, 0), a, b, {order})")


def det(x, y, b):
    (p, q), (r, s) = linear(x, y, b)
    return p * s - q * r


def trace(x, y, b):
    (p, _), (_, s) = linear(x, y, b)
    return p + s


def continued(test, b):
    return mpmath.findroot(lambda x, y, a: (*field(x, y, a, b), test(x, y, b)), (0, 0, 0))


@pytest.mark.parametrize(("name", "test"), [("fold", det), ("hopf", trace)])
def test_series_follow_the_continued_curve(name, test):
    b = 1e-3
    expansion = sum(curve(name, n) * b**n for n in range(1, 5))
    assert float(continued(test, b)[2]) == pytest.approx(expansion, abs=1e-11)


def splitting(a, b):
    """Whether the saddle's unstable separatrix, after one turn, passes outside the stable one and escapes."""
    spread = (continued(det, b)[2] - a) ** 0.5
    x, y = map(float, mpmath.findroot(lambda x, y: field(x, y, a, b), (spread, 0)))
    (p, q), _ = linear(x, y, b)
    rate = (trace(x, y, b) + (trace(x, y, b) ** 2 - 4 * det(x, y, b)) ** 0.5) / 2
    saddle, offset, step = x, 1e-4 * float(spread), 0.02 / rate
    x, y, turned = x - offset, y - offset * (rate - p) / q, False
    for _ in range(5000):
        slopes = [field(x, y, a, b)]
        for part in (step / 2, step / 2, step):
            slopes.append(field(x + part * slopes[-1][0], y + part * slopes[-1][1], a, b))
        dx, dy = (step * (k1 + 2 * k2 + 2 * k3 + k4) / 6 for k1, k2, k3, k4 in zip(*slopes, strict=True))
        x, y, turned = x + dx, y + dy, turned or dx > 0
        if x > saddle or (turned and dx < 0):
            return x > saddle
    raise AssertionError("the separatrix did not come back")


def test_separatrices_swap_across_the_homoclinic_curve():
    b = 2e-4 if value("hopf_side((0, 0), a, b)") > 0 else -2e-4
    x, y, _ = continued(trace, b)
    assert det(x, y, b) > 0
    fold, gap = curve("fold", 1) * b + curve("fold", 2) * b**2, (curve("homoclinic", 2) - curve("fold", 2)) * b**2
    nearer, further = (splitting(fold + share * gap, b) for share in (0.97, 1.03))
    # Between the Hopf points and the loop lies a cycle. It attracts here, so the separatrix winds on to it.
    assert value("cusp_coefficient((0, 0), x, 2, 0)*cusp_coefficient((0, 0), x, 1, 1)") < 0
    assert (nearer, further) == (False, True)
