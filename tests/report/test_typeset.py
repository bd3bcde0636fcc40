import pytest

from verify.language import loads
from verify.report.typeset import markdown
from verify.report.typeset.mathml import mathml
from verify.report.typeset.tex import tex

NAMES = '["a", "b", "x4", "lambda_SN", "s_star", "xbar", "x_1_star", "root_product"]'


def term(text):
    return loads(f'variables = {NAMES}\n[[claim]]\nid = "c"\nshow = "{text} = 0"')[0].statement.conclusion.args[0]


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("a - (b - 1)", "a-(b-1)"),
        ("a*-b", r"a\,(-b)"),
        ("a - -b*a", r"a-(-b\,a)"),
        ("(-a)^2", "(-a)^{2}"),
        ("-a^2", "-a^{2}"),
        ("-(a + b)*a", r"-(a+b)\,a"),
        ("(a^2)^3", "(a^{2})^{3}"),
        ("(a/b)^2", r"{\left(\frac{a}{b}\right)}^{2}"),
        ("2*3", r"2\cdot 3"),
        ("2*(1/3)", r"2\cdot \frac{1}{3}"),
        ("1e-3", r"1\cdot {10}^{-3}"),
        ("root(a + 1, 3)", r"\sqrt[3]{a+1}"),
        ("x4^2", "{x_{4}}^{2}"),
        ("lambda_SN", r"{\lambda }_{\mathrm{SN}}"),
        ("x_1_star", r"x_{1}^{\ast }"),
        ("xbar", r"\bar{x}"),
        ("root_product", r"\mathrm{root\_product}"),
    ],
)
def test_brackets_and_names_keep_the_meaning(text, printed):
    assert tex(term(text)) == printed


def test_mathml_has_fractions_and_roots():
    assert mathml(term("sqrt(a)/2")) == "<math><mfrac><msqrt><mi>a</mi></msqrt><mn>2</mn></mfrac></math>"


def test_a_long_sum_can_be_broken_across_lines():
    assert mathml(term(" + ".join(f"a^{k}" for k in range(40)))).count("<wbr>") > 3


@pytest.mark.parametrize(
    ("text", "safe"),
    [("1. x", r"1\. x"), ("- x", r"\- x"), ("a_b _c_", r"a_b \_c\_"), ("http://a", r"http\://a"), ("(2) a", "(2) a")],
)
def test_text_opens_no_list_and_no_link(text, safe):
    assert markdown.escaped(text) == safe
