"""A file as an editor saved it, or with mathematics pasted from a PDF, reads as the clean file does."""

import codecs

import pytest

from verify.language import load, meaning

PAPER = """citation = "É. Müller – 2020"
[models.m]
ode = { x = "r*x*(1 - x)" }  # à la Verhulst
parameters = ["r"]
"""
CLAIMS = '''title = "Stabilité"
model = "m"
[[claim]]
id = "a"
show = """
r > 0 implies
  sink(1)"""
'''
SAVERS = {
    **{name: lambda text, name=name: text.encode(name) for name in ["utf-8-sig", "utf-16", "utf-32", "cp1252"]},
    "utf-16-le, no mark": lambda text: text.encode("utf-16-le"),
    "utf-16-be, no mark": lambda text: text.encode("utf-16-be"),
    "utf-16-be, crlf": lambda text: codecs.BOM_UTF16_BE + text.replace("\n", "\r\n").encode("utf-16-be"),
    "two marks": lambda text: codecs.BOM_UTF8 * 2 + text.encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "ctrl-z": lambda text: text.rstrip().encode() + b"\x1a",
    "no-break spaces": lambda text: text.replace(" = ", "\u00a0=\u202f").encode(),
    "a stray byte": lambda text: text.encode() + b"# caf\xe9",
}


@pytest.fixture
def saved(tmp_path):
    def read(claims, paper=PAPER.encode()):  # noqa: B008
        (tmp_path / "paper.toml").write_bytes(paper)
        (tmp_path / "unit.toml").write_bytes(claims)
        (claim,) = load([tmp_path])
        return meaning(claim.statement), claim.place.line, claim.title, claim.citation

    return read


@pytest.mark.parametrize("way", SAVERS)
def test_encodings_and_line_ends(saved, way):
    clean = saved(CLAIMS.encode())[0]
    assert saved(SAVERS[way](CLAIMS), SAVERS[way](PAPER)) == (clean, 3, "Stabilité", "É. Müller – 2020")


@pytest.mark.parametrize(("title", "encoding"), [("Устойчивость", "cp1251"), ("稳定性", "gbk"), ("안정성", "cp949")])
def test_prose_in_any_code_page_leaves_the_statement_alone(saved, title, encoding):
    assert saved(CLAIMS.replace("Stabilité", title).encode(encoding))[0] == saved(CLAIMS.encode())[0]


@pytest.mark.parametrize(
    ("data", "line"),
    [
        (CLAIMS.replace("r > 0", "2×r > 0").encode("cp1252"), 5),
        (CLAIMS.replace('"a"', '"é"').encode("cp1252"), 4),
        (CLAIMS.replace("Stabilité", "表").encode("cp932"), 1),
        (CLAIMS.encode("utf-16")[:-1], 7),
    ],
    ids=["formula", "id", "backslash byte", "cut"],
)
def test_no_statement_rests_on_a_guessed_encoding(saved, refusal, data, line):
    error = refusal(saved, data)
    assert (error.place.file.endswith("unit.toml"), error.place.line) == (True, line)
    assert "as UTF-8" in error.cause


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        ("x − y – z ≤ 2·x×y⋅z∗h\u2062x", "x - y - z <= 2*x*y*z*h*x"),
        ("x ≥ y ⩾ z ⩽ h ≠ 1 =\u0338 2 \u0338= x", "x >= y >= z <= h != 1 != 2 != x"),
        ("x\u0338= 0", "x != 0"),
        ("x² + y⁻¹ + (x + 1)¹⁰ = 1.5×10⁻³ + 1e−3", "x^2 + y^-1 + (x + 1)^10 = 1.5*10^-3 + 1e-3"),
        ("x\u00a0>\u2009y\u200b\u202fand\u3000\u200ez > 0", "x > y and z > 0"),
        ("\u03f5 + \u03d5 + \u00b5 + \u2206 > 0", "ε + φ + μ + Δ > 0"),
        ("diﬀ(ﬂux, x) > 0 iﬀ true", "diff(flux, x) > 0 iff true"),
        ("𝑥 + ℎ + 𝑘_𝟣 + 𝛼 + 𝜀 + 𝜖 + 𝜑 + 𝜙 + 𝜇 + 𝜃 + 𝛥 > 𝟤", "x + h + k_1 + α + ε + ε + φ + φ + μ + θ + Δ > 2"),
        ("（ｘ＋１）＊ｙ＞＝０", "(x + 1)*y >= 0"),
        ("x ÷ y ∕ z ∼ −0.50", "x/y/z ~ -0.50"),
    ],
)
def test_pasted_mathematics(shown, pasted, plain):
    assert meaning(shown(pasted)) == meaning(shown(plain))


def test_a_declaration_may_be_pasted_too(claim):
    statement = claim('variables = ["𝑢", "ﬁt", "e\u0301"]\nshow = "u + fit + \u00e9 > 0"').statement
    assert statement.variables[-3:] == ("u", "fit", "\u00e9")


@pytest.mark.parametrize("letter", ["ϑ", "𝜗", "𝐱", "X"])
def test_letters_that_a_paper_may_tell_apart_stay_apart(shown, refusal, letter):
    assert "undeclared name" in refusal(shown, f"{letter} > 0").cause


def test_latex_in_prose_keeps_its_backslashes(claim):
    note = claim(r'note = "\beta, \\beta, \frac{\tau}{\nu}\nnext\tline"' + '\nshow = "true"').note
    assert note == r"\beta, \beta, \frac{\tau}{\nu}" + "\nnext\tline"
