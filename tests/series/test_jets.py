import random

import pytest
import sympy

from verify.algebra.formula import FALSE, TRUE
from verify.dynamics import Reading, Unsupported
from verify.language import InputError, loads

MODEL = '[model]\node = { x = "mu - x^2", y = "x - y" }\nparameters = ["mu"]\n'


def truth(show, assume="true"):
    text = f'variables = ["a", "b", "u", "v"]\n{MODEL}[[claim]]\nid = "c"\nassume = "{assume}"\nshow = "{show}"'
    return Reading(loads(text)[0].statement).conclusion


@pytest.mark.parametrize(
    "show",
    [
        "jet(1/(1 - x - a*y), (x, y), 2) = 1 + x + a*y + (x + a*y)^2",
        "jet(sqrt(4 + x), x, 2) = 2 + x/4 - x^2/64",
        "jet(root(x - 8, 3), x, 2) = -2 + x/12 + x^2/288",
        "root(-a, 3)^3 = -a",
        "jet(abs(x - 1), x, 3) = 1 - x",
        "coefficient((x*y/(1 - a*x), y), (x, y), 3, 1) = (a^2, 0)",
        "subs(jet(1/(1 - x), x, 1), x = 1) = 2",
        "subs(jet(a*x, x, 1), a = x) = x^2",
        "subs(coefficient(x*y, (x, y), 1, 1), y = x) = 1",
        "subs(jet(x + y^2, (x, y), 1), x = y, y = x) = y",
        "diff(jet(1/(1 - a*x), x, 2), a) = x + 2*a*x^2",
        "pullback(x, x, x + x^2, 3) = x - x^2 + 2*x^3",
        "pullback(field(), (x, y), (x + 1, 2*y), 0) = (mu - 1, 1/2)",
        "pullback(field(), (x, y, mu), (x + mu, y), 1) = (mu, x + mu - y)",
        "pushforward(x, x, x + x^2, 3) = x + x^2 - 2*x^3",
        "pushforward((a + y, x*y), (x, y), (x, a + y), 2, (0, -a)) = (y, x*y - a*x)",
        "pushforward((a + y, x*y), (x, y, a), (x, a + y), 2) = (y, x*y - a*x)",
        "pushforward((1, a), (x, y), (x + y, y), 0) = (1 + a, a)",
        "implicit(x + y^2 - y, y, x, 4) = x + x^2 + 2*x^3 + 5*x^4",
        "implicit((x + y^2 - u, y - x - v), (x, y), (u, v), 2) = (u - (u + v)^2, u + v - (u + v)^2)",
        "subs(branch_diff(trace((x, y)), (2, 2), mu), mu = 4) = -1/2",
        "subs(branch_diff(y + mu, (2, 2), mu, 2), mu = 4) = -1/32",
    ],
)
@pytest.mark.parametrize("assume", ["true", "x = 3 and y = 1", "a = x"])
def test_identities_hold_whatever_is_assumed_of_the_variables(show, assume):
    assert truth(show, assume).true.lower == TRUE
    assert truth("1 + 1 = 2 and not " + show, assume).true.upper == FALSE


@pytest.mark.parametrize(
    ("term", "singular", "regular"),
    [
        ("jet((x + a)/(x + a), x, 1)", "a = 0", "a = 1"),
        ("coefficient(sqrt(x + a), x, 1)", "a = 0", "a = 1"),
        ("coefficient(sqrt(x + a), x, 1)", "a = -1", "a = 2"),
        ("root(a, 4)", "a = -1", "a = 0"),
        ("coefficient(root(x + a, 3), x, 1)", "a = 0", "a = -2"),
        ("jet(abs(x + a), x, 1)", "a = 0", "a = -1"),
        ("pullback(x, x, a*x + x^3, 1)", "a = 0", "a = 1"),
        ("pullback(1/(x - 1), x, x + a, 1)", "a = 1", "a = 0"),
        ("pushforward(x, x, a*x + x^3, 1)", "a = 0", "a = 1"),
        ("pushforward(1/x, x, x - a, 1, a)", "a = 0", "a = 1"),
        ("implicit(a*y + y^3 - a*x, y, x, 1)", "a = 0", "a = 1"),
        ("subs(branch_diff(mu, (a, a), mu), mu = a^2)", "a = 0", "a = 1"),
        ("subs(branch_diff(x, (a, a), mu), mu = 1)", "a = 2", "a = -1"),
    ],
)
def test_a_singular_step_is_undefined(term, singular, regular):
    show = f"{term} = {term}"
    assert truth(show, singular).defined.upper == FALSE
    assert truth(show, regular).defined.lower == TRUE
    assert truth(show).defined.lower not in (TRUE, FALSE)


@pytest.mark.parametrize(
    "term", ["pushforward(x, x, x + a, 1)", "pushforward(x, x, x, 1, 1)", "implicit(y - 1, y, x, 1)"]
)
def test_a_misplaced_base_point_gives_no_verdict(term):
    with pytest.raises(Unsupported, match="origin"):
        truth(f"{term} = 0")


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        ("coefficient(x, (x, y), 1)", "an exponent for each variable"),
        ("jet(x, (x, x), 1)", "named twice"),
        ("pullback((x, y), x, (x, y), 1)", "a variable for each"),
        ("pullback((x, y), (x, y), x, 1)", "as many entries"),
        ("pushforward((x, y), (x, y), (x, y), 1, 0)", "as many entries"),
        ("implicit((x, y), x, y, 1)", "as many unknowns"),
        ("implicit(x, x, (x, y), 1)", "named twice"),
    ],
)
def test_arguments_that_do_not_fit_are_input_errors(term, cause):
    with pytest.raises(InputError, match=cause):
        truth(f"{term} = 0")


@pytest.mark.parametrize("seed", range(4))
def test_changes_agree_with_sympy_and_undo_each_other(seed):
    rng, (x, y, t) = random.Random(seed), sympy.symbols("x y t")

    def terms(*degrees):
        return sum(rng.randint(-3, 3) * x**i * y ** (d - i) for d in degrees for i in range(d + 1))

    field = sympy.Matrix([terms(0, 1, 2, 3), terms(0, 1, 2)])
    change = sympy.Matrix([2 * x + y + terms(2), x - y + terms(2, 3)])
    jacobian, ray = change.jacobian([x, y]), {x: t * x, y: t * y}
    tops = jacobian.adjugate() * field.subs(dict(zip((x, y), change, strict=True)), simultaneous=True)
    over = sympy.Poly(jacobian.det().subs(ray, simultaneous=True), t)
    gap = 1 - over.as_expr() / over.eval(0)
    products = (
        sympy.Poly(top.subs(ray, simultaneous=True), t) * sympy.Poly(1 + gap + gap**2 + gap**3, t) for top in tops
    )
    expected = tuple(sympy.expand(sum(p.nth(k) for k in range(4)) / over.eval(0)) for p in products)
    pulled = f"pullback({tuple(field)}, (x, y), {tuple(change)}, 3)"
    assert truth(f"{pulled} = {expected}").true.lower == TRUE
    assert truth(f"pushforward({pulled}, (x, y), {tuple(change)}, 3) = {tuple(field)}").true.lower == TRUE


@pytest.mark.parametrize("outer", ["jet({}, a, 1)", "coefficient({}, a, 1)", "branch_diff({}, (1, 1), mu)"])
def test_a_term_that_needs_an_equation_is_not_expanded_across_it(outer):
    with pytest.raises(Unsupported, match="off the set"):
        truth(outer.format("branch_diff(x, (a + 1, a + 1), mu)") + " = 0")
