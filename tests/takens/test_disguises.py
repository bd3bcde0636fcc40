"""Normal forms behind random polynomial changes of coordinates and time, which also move with the parameters."""

import random
from fractions import Fraction

import pytest

from verify.algebra.formula import FALSE, TRUE
from verify.dynamics import Reading
from verify.language import loads

NAMES = ("m1", "m2", "m3", "m4")
DECIDING = {2: 1, 3: 3, 4: 4}
DIRECTIONS = ("1", "Y", "X*Y", "X^3*Y")
SEEDS = range(3)


class Disguise:
    """X' = Y, Y' = force, seen in coordinates x, y about the point P, at zero parameters."""

    def __init__(self, seed, linear=None):
        self.random = random.Random(seed)
        self.point = (self.small(), self.small())
        while not linear or linear[0] * linear[3] == linear[1] * linear[2]:
            linear = [self.small() for _ in range(4)]
        a, b, c, d = linear
        self.speed = self.random.choice((2, 3))
        # Along the kernel, X is this multiple of the offset of x.
        self.scale = Fraction(a * d - b * c, d) if d else None
        self.change = [f"{p}*u + {q}*v + {self.terms(2, 3)} + {self.drift()}" for p, q in ((a, b), (c, d))]
        self.time = f"{self.speed} + {self.terms(1, 3)} + {self.drift()}"

    def small(self):
        return self.random.choice((-3, -2, -1, 1, 2, 3))

    def terms(self, low, high):
        powers = [(n, self.random.randint(0, n)) for n in range(low, high + 1)]
        return " + ".join(f"{self.small()}*u^{i}*v^{n - i}" for n, i in powers)

    def drift(self):
        return " + ".join(f"{name}*({self.small()}*{self.random.choice('uv')} + {self.small()})" for name in NAMES)

    def truth(self, force, *shows, moving=False):
        still = ", ".join(f"{name} = 0" for name in NAMES)
        change, time = (
            text if moving else f"subs({text}, {still})" for text in (f"({', '.join(self.change)})", self.time)
        )
        claims = "\n".join(f'[[claim]]\nid = "c{i}"\nshow = "{show}"' for i, show in enumerate(shows))
        text = f"""
            assume = "{still.replace(",", " and")}"
            [model]
            ode = {{ x = "F[1]", y = "F[2]" }}
            parameters = {list(NAMES)}
            [let]
            P = "{self.point}"
            u = "x - {self.point[0]}"
            v = "y - {self.point[1]}"
            H = "{change}"
            X = "H[1]"
            Y = "H[2]"
            F = "({time})*(inverse(jacobian(H, (x, y)))*(Y, {force}))"
            {claims}
        """
        values = [Reading(claim.statement).conclusion.true for claim in loads(text)]
        assert all(value.is_exact for value in values)
        return [{TRUE: True, FALSE: False}[value.lower] for value in values]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("codimension", [2, 3, 4, 5])
def test_codimension_survives(seed, codimension):
    force = f"X^2 - X^{DECIDING.get(codimension, 6)}*Y"
    shows = [*(f"cusp(P, {k})" for k in range(1, 5)), *(f"cusp_at_least(P, {k})" for k in range(2, 6))]
    expected = [*(k == codimension for k in range(1, 5)), *(k <= codimension for k in range(2, 6))]
    assert Disguise(seed).truth(force, *shows) == expected


@pytest.mark.parametrize("linear", [(1, 0, 0, 1), (0, 1, 1, 0), (0, 2, -1, 0), (1, 2, 3, 0), (0, 1, 1, 1)])
@pytest.mark.parametrize("codimension", DECIDING)
def test_any_linear_part(linear, codimension):
    force = f"X^2 + X^{DECIDING[codimension]}*Y"
    found = Disguise(0, linear).truth(force, *(f"cusp(P, {k})" for k in DECIDING))
    assert found == [k == codimension for k in DECIDING]


@pytest.mark.parametrize("seed", SEEDS)
def test_coefficients_scale_with_the_change(seed):
    disguise = Disguise(seed)
    scale, speed = f"({disguise.scale})", disguise.speed
    quadratic = [
        f"cusp_coefficient(P, x, 2, 0) = 5*{speed}^2*{scale}",
        f"cusp_coefficient(P, x, 1, 1) = 7*{speed}*{scale}",
    ]
    higher = [f"cusp_coefficient(P, x, {n}, 1) = {c}*{speed}*{scale}^{n}" for n, c in ((3, 7), (4, -11))]
    assert all(disguise.truth("5*X^2 + 7*X*Y", *quadratic))
    assert all(disguise.truth("5*X^2 + 7*X^3*Y - 11*X^4*Y", *higher))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("force", ["X*Y", "X^3 + X*Y", "X^4 + X^2*Y", "X^2 + Y", "X^2 + X + X*Y", "1 + X^2 + X*Y"])
def test_other_points_are_no_cusps(seed, force):
    assert not any(Disguise(seed).truth(force, "cusp_at_least(P, 2)", *(f"cusp(P, {k})" for k in DECIDING)))


def unfolds(seed, codimension, perturbations):
    terms = " + ".join(f"{name}*({term})" for name, term in zip(NAMES, perturbations, strict=False))
    show = f"bogdanov_takens(P, {', '.join(NAMES[:codimension])})"
    return Disguise(seed).truth(f"X^2 + X^{DECIDING[codimension]}*Y + {terms}", show, moving=True)[0]


@pytest.mark.parametrize("codimension", DECIDING)
def test_versal_family_unfolds(codimension):
    assert unfolds(codimension, codimension, DIRECTIONS[:codimension])


@pytest.mark.parametrize(("codimension", "lost"), [(k, i) for k in DECIDING for i in range(k)])
def test_parameter_that_only_moves_the_coordinates_unfolds_nothing(codimension, lost):
    perturbations = ["X^2 + Y^2" if i == lost else DIRECTIONS[i] for i in range(codimension)]
    assert not unfolds(lost, codimension, perturbations)


@pytest.mark.parametrize(
    ("last", "expected"),
    [("X^2*Y", False), ("X^4*Y", False), ("Y^3", True), ("Y^3 + 3*X^3*Y", False), ("X", True), ("X + 2*X^3*Y", False)],
)
def test_hidden_directions_in_codimension_four(last, expected):
    # Y^3 is equivalent to -3 X^3 Y. A shift of X turns X into -2 X^3 Y.
    assert unfolds(0, 4, [*DIRECTIONS[:3], last]) == expected


@pytest.mark.parametrize("seed", SEEDS[:2])
@pytest.mark.parametrize("sign", [1, -1])
def test_criticality_and_curves_survive(seed, sign):
    # The fold is m1 = 3 m2 + 2 m2^2. With a unit coefficient of X Y, the Hopf points are m2^2 away.
    force = f"m1 - 3*m2 - 2*m2^2 + m2*Y + X^2 + {sign}*X*Y"
    values = {"fold": "2", "hopf": "1", "homoclinic": "2 - 49/25"}
    shows = [
        f"{'sub' if sign > 0 else 'super'}critical_bogdanov_takens(P, m1, m2)",
        f"not {'super' if sign > 0 else 'sub'}critical_bogdanov_takens(P, m1, m2)",
        f"hopf_side(P, m1, m2) {'>' if sign > 0 else '<'} 0",
        *(f"{name}_curve(P, m1, m2, 1) = 3 and {name}_curve(P, m1, m2, 2) = {c}" for name, c in values.items()),
    ]
    assert all(Disguise(seed).truth(force, *shows, moving=True))
