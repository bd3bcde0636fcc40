"""Each predicate at points where it holds, and at near misses."""

import re
from pathlib import Path

import pytest
from one_liners import statement, verdict

from verify import kernel, search
from verify.language import InputError, loads

MANUAL = (Path(__file__).parents[2] / "docs" / "hopf.md").read_text(encoding="utf-8")
EXAMPLES = [claim for text in re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL) for claim in loads(text)]

R2 = "(x^2 + y^2)"
NORMAL = f"m*x - w0*y + a*x*{R2}; w0*x + m*y + a*y*{R2}"
PLAIN = f"m*x - y - x*{R2}; x + m*y - y*{R2}"
PREY = "x*(1 - x/K) - x*y/(1 + x); y*(x/(1 + x) - d)"
BRUSSELATOR = "A - (B + 1)*x + x^2*y; B*x - x^2*y"
LORENZ = "10*(y - x); x*(r - z) - y; x*y - 8/3*z"
WING = "(sqrt(8/3*(r - 1)), sqrt(8/3*(r - 1)), r - 1)"
BAUTIN = "-y - l3*x^2 + (2*l2 + l5)*x*y + l6*y^2; x + l2*x^2 + (2*l3 + l4)*x*y - l2*y^2"
O2, O3, O4 = "(0, 0)", "(0, 0, 0)", "(0, 0, 0, 0)"

TRUE = {
    "normal form": (NORMAL, f"hopf({O2}, m) iff m = 0 and w0 != 0", "true", "m w0 a"),
    "direction": (
        NORMAL,
        f"(supercritical_hopf({O2}, m) iff a < 0) and (subcritical_hopf({O2}, m) iff a > 0)",
        "m = 0 and w0 != 0",
        "m w0 a",
    ),
    "the side of the cycle does not name it": (
        PLAIN.replace("m*", "-m*"),
        f"supercritical_hopf({O2}, m)",
        "m = 0",
        "m",
    ),
    "conventions": (
        NORMAL,
        f"lyapunov({O2}, matcont) = 2*a and lyapunov({O2}, kuznetsov) = 2*a/abs(w0) "
        f"and lyapunov({O2}, perko) = 12*pi*a/abs(w0) and focal({O2}, 1, polar) = a/abs(w0)",
        "m = 0 and w0 != 0",
        "m w0 a",
    ),
    "amplitude in another coordinate": (
        "-2*y - x^3; x/2",
        f"focal({O2}, 1, series, y) = 4*focal({O2}, 1, series) and focal({O2}, 1, polar, x + 2*y + y^2) = -3/16",
    ),
    "predator and prey": (
        PREY,
        "supercritical_hopf((d/(1 - d), (1 - d/(1 - d)/K)/(1 - d)), K)",
        "0 < d < 1 and K = (1 + d)/(1 - d)",
        "K d",
    ),
    "brusselator": (
        BRUSSELATOR,
        "supercritical_hopf((A, B/A), B) and lyapunov((A, B/A), kuznetsov) = -(2 + A^2)/(2*A*(1 + 2*A^2))",
        "A > 0 and B = 1 + A^2",
        "A B",
    ),
    "an equation that is not solved": (
        BRUSSELATOR,
        "supercritical_hopf((x, y), A)",
        "A > 0 and equilibrium((x, y)) and trace((x, y)) = 0",
        "A B",
    ),
    "only the moving point changes the trace": ("y; m - x + x*y", f"hopf({O2}, m)", "m = 0", "m"),
    "an algebraic point": (
        "x - x^3/3 - y + c; (x - y/2)/5",
        "hopf((x, y), c) and not centre((x, y))",
        "10*x^2 = 9 and equilibrium((x, y))",
        "c",
    ),
    "a root in the field": ("y; 1 - sqrt(1 + 2*x) + m*y - y^3", f"supercritical_hopf({O2}, m)", "m = 0", "m"),
    "lorenz": (LORENZ, f"subcritical_hopf({WING}, r)", "r = 470/19", "r"),
    "lorenz, not solved": (LORENZ, "subcritical_hopf((x, y, z), r) iff hopf((x, y, z), r)", "r > 1", "r"),
    "lorenz has one threshold": (LORENZ, f"hopf({WING}, r) iff r = 470/19", "r > 1", "r"),
    "feedback control": (
        "y; z; -a*z - b*y - x + x^2",
        f"supercritical_hopf({O3}, a) "
        f"and lyapunov({O3}, matcont) = -b^2*(1 + 8*b^3)/((1 + 4*b^3)*(1 + b^3)*(1 + b + b^2))",
        "b > 0 and a = 1/b",
        "a b",
    ),
    "an unstable third direction": (f"{PLAIN}; z + x^2", f"supercritical_hopf({O3}, m)", "m = 0", "m"),
    "beside a neutral saddle": (
        f"{PLAIN}; w + x^2; z",
        f"supercritical_hopf({O4}, m) and lyapunov({O4}, matcont) = -2",
        "m = 0",
        "m",
    ),
    "beside any real pair": (f"{PLAIN}; -z; a*w", f"hopf({O4}, m) iff a != 0", "m = 0", "m a"),
    "a derivative along the threshold": (
        BRUSSELATOR,
        "diff(subs(lyapunov((A, B/A), matcont), B = 1 + A^2), A) > 0",
        "A > 0",
        "A B",
    ),
    "hamiltonian": ("y + x^4; -x - 4*x^3*y", f"centre({O2}) and not weak_focus({O2}, 2)"),
    "lotka-volterra": ("x*(a - y); y*(x - b)", "centre((b, a))", "a > 0 and b > 0", "a b"),
    "separable": ("x*(1 - y^2)*(1 + x^2); y*(x - 1)/(2 + y)", "centre((1, 1))"),
    "mirror": ("y - a*x^2 - x^4; -x - x^3", f"centre({O2})", "true", "a"),
    "slanted mirror": ("y - (x + 2*y)^4 + 2*(x + 2*y); -(x + 2*y)", f"centre({O2})"),
    "a centre on part of the domain": ("y - x^4 - a*x^3; -x", f"centre({O2}) iff a = 0", "true", "a"),
    "bautin's fourth family": (
        BAUTIN,
        f"centre({O2})",
        "l5 = 0 and l4 = 5*l6 - 5*l3 and l3*l6 = 2*l6^2 + l2^2",
        "l2 l3 l4 l5 l6",
    ),
    "a resultant of focal values": (
        "y - (a^2 + b)*x^3 - (a - b)*x^5; -x",
        f"divides(a*(a + 1), resultant(cancel(focal({O2}, 1, series)), cancel(focal({O2}, 2, series)), b))",
        "true",
        "a b",
    ),
    "a common root outside the domain": (
        "y - (a^2 + b)*x^3 - (a - b)*x^5; -x",
        f"not (focal({O2}, 1) = 0 and focal({O2}, 2) = 0)",
        "a > 0",
        "a b",
    ),
    "cancel": ("y; -x", "cancel((a^2 - 1)/(a - 1)) = 2", "a = 1", "a"),
}

FALSE = {
    "a centre has no direction": ("m*x + y + x^2; -x", f"supercritical_hopf({O2}, m) or subcritical_hopf({O2}, m)"),
    "a centre is no weak focus": ("y + x^2; -x", f"weak_focus({O2}, 1) or weak_focus({O2}, 2) or weak_focus({O2}, 3)"),
    "a neutral saddle": ("m*x + y; x - y^3", f"hopf({O2}, m)"),
    "a tangential crossing": (PLAIN.replace("m*", "m^2*"), f"hopf({O2}, m)"),
    "a crossing at zero speed": (PLAIN.replace("m*", "m^3*"), f"hopf({O2}, m)"),
    "a parameter that unfolds nothing": ("-y - x^3 + m*y; x", f"hopf({O2}, m)"),
    "the point's motion cancels the crossing": ("y; m - x + (x - m)*y - y^3", f"hopf({O2}, m)"),
    "a line of equilibria": ("y; m*y + x*y", f"hopf({O2}, m)"),
    "no equilibrium": ("1 + m*x - y; x", f"hopf({O2}, m)"),
    "a zero third eigenvalue": (f"{PLAIN}; z^2", f"hopf({O3}, m)"),
    "a neutral saddle in space": ("m*x + y; x; -z", f"hopf({O3}, m)"),
    "a second pair": (f"{PLAIN}; 2*w; -2*z", f"hopf({O4}, m)"),
    "a double pair": (f"{PLAIN}; w; -z", f"hopf({O4}, m)"),
    "only the other pair moves": ("-y; x; m*z + w; z", f"hopf({O4}, m)"),
    "one dimension": ("m*x", "hopf(0, m)"),
    "a focus of high order": ("y - x^2 - x^9; -x", f"centre({O2})"),
    "a sink": ("-x + y; -x", f"centre({O2})"),
    "no value off the threshold": ("x + y; -2*x - x^3", f"focal({O2}, 1) <= 0 or focal({O2}, 1) > 0"),
    "no value at a saddle": ("y; x", f"lyapunov({O2}, matcont) = 0"),
    "no polar value after a first that is not zero": ("y - x^3; -x", f"focal({O2}, 2, polar) < 10"),
    "a power too many": ("y; -x", "divides(m^3, m^2*(m + 1))"),
}

OPEN = {
    "no derivative": ("y; -x + m*y - y*abs(y)", f"hopf({O2}, m)"),
    "no derivative in the parameter": ("y; -x + abs(m)*y", f"hopf({O2}, m)"),
    "a nilpotent centre": ("y; -x^3", f"centre({O2})"),
    "a derivative across the threshold": (PLAIN, f"diff(lyapunov({O2}, matcont), m) = 0"),
    "no polynomial off the threshold": (PLAIN, f"cancel(lyapunov({O2}, matcont)) = -2"),
}


@pytest.mark.parametrize("case", TRUE.values(), ids=TRUE)
def test_proved(case):
    assert verdict(*case) == "proved"


@pytest.mark.parametrize("case", FALSE.values(), ids=FALSE)
def test_refuted(case):
    assert verdict(*case, "m = 0", "m") == "refuted"


@pytest.mark.parametrize("case", OPEN.values(), ids=OPEN)
def test_left_open(case):
    assert verdict(*case, "m = 0", "m") == "unknown"


def test_a_first_integral_can_be_hinted():
    # The field of this integral, times a factor that hides it.
    integral = "x^2 + y^2 + x^5*y + y^3"
    rates = "(2*y + x^5 + 3*y^2)*(1 + x + y^3); -(2*x + 5*x^4*y)*(1 + x + y^3)"
    assert verdict(rates, f"centre({O2})", extra=f'hints = {{ first_integral = "{integral}" }}') == "proved"


def test_a_normalisation_must_be_known():
    with pytest.raises(InputError, match="normalisation"):
        statement("y; -x", f"focal({O2}, 1, polr) = 0")


@pytest.mark.parametrize("claim", EXAMPLES, ids=lambda claim: claim.name)
def test_the_manuals_examples(claim):
    assert kernel.check(claim.statement, search.certify(claim.statement)).kind == claim.expect


def test_the_wrong_direction_at_a_point_that_is_not_solved_for():
    assert verdict(LORENZ, "supercritical_hopf((x, y, z), r)", "hopf((x, y, z), r)", "r") == "refuted"


@pytest.mark.parametrize(("rates", "show"), [("abs(m)*x - y; x", "hopf"), ("m + abs(m) - x^2; -y", "fold")])
def test_no_bifurcation_is_read_where_the_parameter_has_a_kink(rates, show):
    assert verdict(rates, f"{show}({O2}, m)", "m = 0", "m") != "proved"
