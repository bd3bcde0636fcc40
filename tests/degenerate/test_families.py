"""Whole families, each with the exact set of parameters at which a predicate holds."""

import pytest
from one_liners import verdict

O = "(0, 0)"  # noqa: E741


@pytest.mark.parametrize(
    ("rates", "predicate", "where"),
    [
        ("a*x^2 + b*x^3 + c*x^4; -y + x^2", f"saddle_node({O})", "a != 0 or (b = 0 and c != 0)"),
        ("a*x^2 + b*x^3; -y + x^2", f"attractor({O})", "a = 0 and b < 0"),
        ("a*x^2 + b*x^3; -y + x^2", f"unstable({O})", "a != 0 or b > 0"),
        ("x*y + a*x^3; -y + b*x^2", f"topological_saddle({O})", "a + b > 0"),
        ("x^2; a*y", f"attracting_saddle_node({O})", "a < 0"),
        ("y; a*x^3 + b*x^2*y", f"attractor({O})", "a < 0 and b < 0"),
        ("y; a*x^3 + b*x*y", f"topological_saddle({O})", "a > 0"),
        ("-y + a*x^3 + b*x^5; x", f"attractor({O})", "a < 0 or (a = 0 and b < 0)"),
        ("-y + a*x^3; x", f"unstable({O})", "a > 0"),
        ("-y^3 + a*x^3; x^3 + a*y^3", f"repeller({O})", "a > 0"),
        ("a*x^3; b*y^3", f"topological_saddle({O})", "a*b < 0"),
        ("a*x^3; b*y^3", f"attractor({O})", "a < 0 and b < 0"),
        ("y; x", f"unstable_separatrix({O}, (a, b))", "a = b and a != 0"),
        ("x^3; -y", f"unstable_separatrix({O}, (a, b))", "b = 0 and a != 0"),
        ("x^3; -y", f"stable_separatrix({O}, (a, b))", "a = 0 and b != 0"),
        ("y; x^3", f"stable_separatrix({O}, (a, b))", "b = 0 and a != 0"),
        ("y^3; x^3", f"stable_separatrix({O}, (a, b))", "a = -b and a != 0"),
        ("x^3; -y^3", f"stable_separatrix({O}, (a, b))", "a = 0 and b != 0"),
    ],
)
def test_predicate_holds_just_there(rates, predicate, where):
    assert verdict(rates, f"{predicate} iff ({where})", parameters="a b c") == "proved"


@pytest.mark.parametrize(
    ("rates", "show", "assume"),
    [
        ("a*(y - x); c*x - y - x*z; x*y - b*z", "pitchfork((0, 0, 0), c) and not unstable((0, 0, 0))", "c = 1"),
        ("a - b*x*y - a*x; b*x*y - (c + a)*y; c*y - a*z", "transcritical((1, 0, 0), b)", "b = a + c"),
        ("x*(1 - x) - a; -b*y", "fold((1/2, 0), a) and not fold((1/2, 0), b)", "a = 1/4"),
        ("x*(1 - x) - a; -b*y", "fold((x, y), a) iff 4*a = 1", "equilibrium((x, y))"),
        ("x*(1 - x) - a; -b*y", "count(equilibria(saddle_node((x, y)))) = 1 iff 4*a = 1", "true"),
        ("a - 1 - x^2; -z; y", "not fold((0, 0, 0), a)", "a = 1"),  # an imaginary pair as well
        ("y; a - 1 + x^2", "not fold((0, 0), a)", "a = 1"),  # a double zero
        ("a - 1 - x^2; -y", "not fold((0, 1), a) and not saddle_node((0, 1))", "a = 1"),  # no equilibrium
        ("sqrt(1 + x) - a - x/2; -y", "fold((0, 0), a) and attracting_saddle_node((0, 0))", "a = 1"),
        ("(x^2 - 2)^2; -y", "saddle_node((sqrt(2), 0))", "true"),
        ("y; -x^3 - a*y^3", "attractor((0, 0))", "true"),
        ("-x*y; -x*y", "not unstable((0, 0), x > 0 and y > 0)", "true"),
        ("y; -x^3 + x*y", "not unstable((0, 0)) and not attractor((0, 0))", "true"),  # a reversible nilpotent centre
        ("-a*x^3; -b*y^3 + x^2*z^2; -c*z^3", "not unstable((0, 0, 0))", "true"),
        ("-y; x; -a*z + x*z", "not unstable((0, 0, 0))", "true"),
        ("-x^3 + y*z^2; -y^3; -z^3", "not unstable((0, 0, 0))", "true"),
        ("a*y*z; b*x*z; x*y", "unstable((0, 0, 0))", "true"),
        ("x^3; -y^3; -z + x*y", "unstable((0, 0, 0))", "true"),
        ("-x^3; 0", "not unstable((0, 0)) and not attractor((0, 0))", "true"),
        ("-2*x^3 - y^3; x^3 + y^3/2", "not attractor((0, 0))", "true"),  # a line of equilibria, of irrational slope
        ("-y^3 - x^3/2 + x^4; x^3 + y^3/4", "attractor((0, 0))", "true"),  # a focus whose divergence has both signs
    ],
)
def test_model(rates, show, assume):
    assert verdict(rates, show, f"a > 0 and b > 0 and c > 0 and {assume}", "a b c") == "proved"


def test_hinted_lyapunov_function_is_checked():
    rates, hint = "-y^3 - x^3; x^3 - y^3", 'hints = { lyapunov = "-x^4 - y^4" }'
    assert verdict(rates, "repeller((0, 0))", extra=hint) == "refuted"


def test_hinted_lyapunov_function_in_space():
    rates = "y; -x^3 - y; -z^3"
    assert (
        verdict("y; -x^3; -z", "unstable((0, 0, 0))", extra='hints = { lyapunov = "x^4 + 2*y^2 + z^2" }') == "refuted"
    )
    assert verdict(rates, "unstable((0, 0, 0))", extra='hints = { lyapunov = "-x^2" }') == "unknown"


@pytest.mark.parametrize("rates", ["y; 0; -z", "-x^3 + 3*y^3; -y^3 + 3*x^3; -z", "y^2; 0; 0"])
def test_unstable_point_in_space_is_not_called_stable(rates):
    assert verdict(rates, "unstable((0, 0, 0))") != "refuted"


def test_field_with_no_derivative_is_left_open():
    assert verdict("-x*abs(x); -y", "attractor((0, 0))") == "unknown"
