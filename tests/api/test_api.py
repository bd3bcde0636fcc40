import json
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import verify
from verify.api.expressions import Translator

x, y = sympy.symbols("x y")
HOSTILE = "<script>alert(1)</script> & \\u001b[31m"


def test_every_public_name_is_there_and_no_other():
    assert all(getattr(verify, name) for name in verify.__all__)
    assert not hasattr(verify, "Translator")


def test_nothing_is_loaded_before_it_is_used():
    program = (
        "import sys, verify; assert [m for m in sys.modules if m.startswith(('verify.', 'flint'))] == [];"
        "import verify.cli.main, verify.cli.commands.check;"
        "assert not {'verify.api', 'verify.analysis', 'verify.authoring'} & sys.modules.keys();"
        "verify.Model(\"x' = -x\"); assert 'sympy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True, cwd=Path(verify.__file__).parents[1])


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (x - 2 * y / (3 * (x + 1) ** 2), "x - 2*y/(3*(1 + x)^2)"),
        (-(x ** sympy.Rational(3, 2)), "-x^(3/2)"),
        (1 / sympy.sqrt(x), "1/sqrt(x)"),
        (sympy.Pow(-2, x), "(-2)^x"),
        (sympy.Float(0.1) * sympy.pi, "0.1*pi"),
        (sympy.Ne(abs(x), 1), "abs(x) != 1"),
        (sympy.Implies(x >= 0, sympy.Eq(x, y)), "x >= 0 implies x = y"),
        (sympy.Max(x, y, 1), "max(1, max(x, y))"),
        (sympy.Matrix([[x, 1], [0, y]]), "[[x, 1], [0, y]]"),
        (sympy.Matrix([x, y]), "(x, y)"),
        (sympy.FiniteSet((0, 1)), "{(0, 1)}"),
        (sympy.Symbol(r"\bar{x}_1"), "x_1_bar"),
        ((Fraction(-1, 3), 1e-7, "a + b"), "(-1/3, 1e-07, a + b)"),
    ],
    ids=str,
)
def test_translations(value, text):
    assert Translator().text(value) == text


@pytest.mark.parametrize(
    "value",
    [
        sympy.exp(x),
        sympy.I * x,
        sympy.oo,
        float("nan"),
        sympy.Function("Abs")(x),
        sympy.Symbol("n", integer=True),
        sympy.Symbol("x + 1"),
        sympy.Symbol("pi"),
        x + sympy.Symbol("x", positive=True),
        "__import__('os').getcwd()",
    ],
    ids=str,
)
def test_what_has_no_faithful_translation_is_refused(value):
    with pytest.raises(verify.InputError):
        Translator().text(value)


@pytest.mark.parametrize("value", [x == y, None, object()])
def test_what_is_no_formula(value):
    with pytest.raises(TypeError):
        verify.prove(value)


def test_only_a_proof_is_true():
    proved, refuted, vacuous = (verify.prove(x**2 > x, assume=a) for a in (x > 1, x > 0, "x^2 < 0"))
    assert [bool(result) for result in (proved, refuted, vacuous)] == [True, False, False]
    assert 0 < refuted.witness["x"] <= 1
    assert json.loads(vacuous.certificate)["verdict"] == vacuous.verdict == "vacuous"


def test_a_declared_sign_is_an_assumption_that_is_shown():
    p = sympy.Symbol("p", positive=True)
    result = verify.prove(p + 1 / p >= 2)
    assert result
    assert "p > 0" in repr(result)


def test_with_a_model_a_misspelt_name_is_an_error():
    with pytest.raises(verify.InputError, match="did you mean `K`"):
        verify.prove("k > 0", verify.Model("x' = K - x"))


def test_a_time_limit_gives_unknown():
    result = verify.prove("(a + b + c + d + e + f + 1)^60 > a", timeout=0.05)
    assert (result.verdict, result.certificate) == ("unknown", None)
    assert "timed out" in result.reason


def test_an_audit_writes_nothing_unasked_and_keeps_text_plain(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file = tmp_path / "a.toml"
    file.write_text(f'variables = ["u"]\n[[claim]]\nid = "<script>"\ntitle = "{HOSTILE}"\nshow = "u < 1"\n')
    (result,) = verify.audit(file)
    assert list(tmp_path.iterdir()) == [file]
    assert "<script" not in result._repr_html_()
    assert result._repr_html_().count("&lt;script&gt;") == 2
    assert "\x1b" not in result._repr_html_() + repr(result)


def test_an_analysis_displays_and_never_overwrites(tmp_path):
    analysis = verify.analyze(verify.Model(r"\dot x = \mu - x^2"), at={"mu": 2})
    assert analysis.equilibria == {"E1": "-sqrt(2)", "E2": "sqrt(2)"}
    assert (analysis.conditions["e2:sink"], analysis.unsettled) == ("true", [])
    assert re.search("<msqrt>.*a sink", analysis._repr_html_())
    analysis.write(tmp_path / "found.toml")
    with pytest.raises(FileExistsError):
        analysis.write(tmp_path / "found.toml")
