import random
import re
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

from verify.authoring.formulas import read_equations, read_formula, read_name, tree
from verify.language import InputError

PAGE = (Path(__file__).parents[2] / "docs/new-paper.md").read_text(encoding="utf-8")


def documented(heading):
    rows = PAGE.partition(heading)[2].partition("\n\n")[0].splitlines()[2:]
    assert rows
    return [[cell.strip("` ") for cell in row.strip("|").split("|")] for row in rows]


def read(source):
    return read_formula(source, latex=True)


@pytest.mark.parametrize(
    ("source", "reading"),
    [
        *documented("| LaTeX | read as"),
        (r"x^2_1", "x_1^2"),
        (r"x^*_1 - x_1^\ast", "x_1_star - x_1_star"),
        (r"\bar{x_1} - \overline{x}_1", "x_1_bar - x_1_bar"),
        (r"{x^*}^2", "x_star^2"),
        (r"x^2y", "x^2*y"),
        (r"x^a_1 y", "x_1^a*y"),
        (r"\frac ab c", "a/b*c"),
        (r"-x^2 - -y", "-x^2 - -y"),
        (r"a - (b - c)(d + 1)", "a - (b - c)*(d + 1)"),
        (r"x^{-1/2}", "x^(-1/2)"),
        (r"|a| + |b - c|", "abs(a) + abs(b - c)"),
        (r"\left|a\left|b\right|c\right|", "abs(a*abs(b)*c)"),
        (r"2.5 \times 10^{-3}", "2.5*10^-3"),
        (r"λ − α·μ ≥ ϵ", "lambda - alpha*mu >= epsilon"),
        (r"$$ a > 0 \text{ or } b > 0. $$", "a > 0 or b > 0"),
        (r"a_{\max} + k_{cat}", "a_max + k_cat"),
        (r"\frac{dx}{1 + x}", "d*x/(1 + x)"),
        (r"x(1 - x)^2", "x*(1 - x)^2"),
    ],
)
def test_readings(source, reading):
    assert read(source) == reading


@pytest.mark.parametrize(("source", "_why", "mended"), documented("| refused as ambiguous"))
def test_the_documented_ambiguities_are_refused_and_their_mends_are_read(source, _why, mended):
    with pytest.raises(InputError, match="is ambiguous"):
        read(source)
    tree(read(mended))


@pytest.mark.parametrize(
    "source",
    [
        *["1/2x", "a/b(c + d)", "a/b/c", r"a/b \cdot c", "f(x)^2", "f(x, y)", "g(0)", "|a|b|c|", "x^a^b", "x_1_2"],
        *["x'", "2 3", "{a + b}^2", "c - {a + b}", r"c \cdot {a + b}", "alpha x", r"a > 0, b > 0 \lor c > 0", "a, b"],
        *[r"\sqrt23", r"\frac123", "f_1(x^*)", r"f\left(x\right)", r"\frac{dx_1}{dt}", r"\frac{d^2x}{dt^2}"],
    ],
)
def test_ambiguous(source):
    with pytest.raises(InputError, match="is ambiguous"):
        read(source)


@pytest.mark.parametrize(
    "source",
    [
        *[
            "",
            "x +",
            r"\frac{a}",
            "(a]",
            "x_",
            "x_{}",
            "x^",
            r"\bar",
            r"a \pm b",
            r"\sin x",
            r"\input{file}",
            "{" * 500,
        ],
        *["__import__('os').getcwd()", r"\begin{pmatrix} a & b \end{pmatrix}", r"\bar{" * 500, "x_{1", r"\text{if} x"],
        "+".join("x" * 5000) + ")",
    ],
    ids=lambda source: source[:30],
)
def test_malformed(source):
    with pytest.raises(InputError):
        read(source)


def test_an_error_points_at_its_place():
    with pytest.raises(InputError) as caught:
        read(r"x + a/bc + y")
    place = caught.value.place
    assert place.source[place.start : place.end] == "a/bc"


def test_jumbled_tokens_are_read_or_refused_and_never_crash():
    chance = random.Random(0)
    pieces = re.findall(r"\S+", r"x y 2 13 ^ _ { } { } ( ) | * / - + = < , ' \bar \frac \sqrt \dot \mathrm [ ] \\ d t")
    readings = 0
    for _ in range(4000):
        source = " ".join(chance.choices(pieces, k=chance.randint(1, 8)))
        for reader in (
            read,
            lambda text: read_equations([rf"\dot x = {text}"])["x"],
            lambda t: read_equations([f"${t}"]),
        ):
            try:
                readings += bool(reader(source))
            except InputError:
                continue
    assert readings > 100


def value(node, at):
    if node.op in ("number", "name"):
        return at[node.text] if node.op == "name" else Fraction(node.text)
    a, b = (*(value(arg, at) for arg in node.args), 0)[:2]
    return {
        "+": lambda: a + b,
        "-": lambda: a - b,
        "*": lambda: a * b,
        "/": lambda: a / b,
        "^": lambda: a**b,
        "neg": lambda: -a,
    }[node.op]()


def test_what_sympy_prints_reads_back_with_the_same_value():
    chance, symbols = random.Random(1), sympy.symbols("x alpha k_1")
    at = dict(zip(map(str, symbols), (Fraction(101, 7), Fraction(-53, 11), Fraction(29, 13)), strict=True))

    def term(depth):
        if not depth:
            return chance.choice([*symbols, sympy.Rational(chance.randint(1, 12), chance.randint(1, 3))])
        a, b = term(depth - 1), term(depth - 1)
        return chance.choice([a + b, a - b, a * b, a / b if b != 0 else a, a**2])

    for _ in range(150):
        expression = term(3)
        exact = expression.subs({symbol: sympy.Rational(at[str(symbol)]) for symbol in symbols})
        assert value(tree(read(sympy.latex(expression))), at) == Fraction(exact.p, exact.q), expression


@pytest.mark.parametrize(
    "source",
    [
        "x' = y; y' = -a*x + 1",
        "dx/dt = y,\ndy/dt = -a*x + 1",
        r"\dot x = y, \quad \dot{y} = -ax + 1.",
        r"$x'(t) = y(t), y^{\prime}(t) = -a x(t) + 1$",
        r"\left\{\begin{array}{l} dx/d\tau = y \\[2mm] dy/d\tau = -ax + 1 \end{array}\right.",
        "\\begin{cases}\\frac{\\mathrm{d}x}{\\mathrm{d}t} &= y \\label{a}\\\\\n"
        "\\dfrac{dy}{dt} &= -ax \\\\ &+ 1\\end{cases}",
    ],
)
def test_spellings_of_one_system(source):
    assert list(read_equations([source]).items()) == [("x", "y"), ("y", "-a*x + 1")]


def test_decorated_state_variables():
    assert read_equations([r"\dot{x}_1 = x_2, \dot{x_2} = \bar u, \dot{\bar u} = 1"]) == {
        "x_1": "x_2",
        "x_2": "u_bar",
        "u_bar": "1",
    }
    assert read_name(r"\beta_1") == "beta_1"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (r"\epsilon \dot x = y", "an equation starts with"),
        (r"\dot x = y, \quad a = 2", "an equation starts with"),
        ("x = y", "an equation starts with"),
        (r"\dot x = y \\ \dot x = 1", "two equations"),
        (r"\dot x = x(t - \tau)", "delay"),
        (r"\dot x = tx", "depends on the time"),
        (r"\frac{dx}{dt} = y, \frac{dy}{ds} = x", "different times"),
        (r"\dot x = y \\ z", "no equation"),
        ("x' = 2x", "between \\$ signs"),
    ],
)
def test_refused_systems(source, cause):
    with pytest.raises(InputError, match=cause):
        read_equations([source])
