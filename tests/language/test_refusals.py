"""What has no single reading is refused, with its line, its cause and its mend."""

import pytest

from verify.language import load, loads


@pytest.mark.parametrize(
    ("formula", "mend"),
    [
        ("2x > 0", "`2*x`"),
        ("xy > 0", "`x*y`"),
        ("x y > 0", "`x*y`"),
        ("x(y + 1) > 0", "`x*(...)`"),
        ("sqrt x > 0", "`sqrt(x)`"),
        ("x > 0,5", "write `0.5`"),
        ("(0,5)*x > 0", "write `0.5`"),
        ("max(x, 0,5) > 0", "write `0.5`"),
        ("x > 1,000", "thousands"),
        ("x > 1\u2009000", "a number has no spaces"),
        ("x > 0, y > 0", "`and`"),
        ("x > 0 AND y > 0", "write `and`"),
        ("x > 0 ∧ y > 0", "write `and`"),
        ("x == 0", "written `=`"),
        ("x 6= 0", "write `!=`"),
        ("2½ > x", "`(1/2)`"),
        ("x² ³ > 0", "two readings"),
        ("x²^3 > 0", "two readings"),
        ("x¹⁄² > 0", "`x^(1/2)`"),
        ("xˆ2 > 0", "write `^`"),
        ("x^{2} > 0", "round brackets"),
        ("k_{1} > 0", "no braces"),
        ("[x + 1]*y > 0", "round brackets"),
        ("x ± 1 > 0", "each sign"),
        ("x\u00ady > 0", "if it is a minus"),
        ("x • y > 0", "BULLET"),
        ("\u202ex > 0", "`\\u202e`"),
        (r"\alpha > 0", "LaTeX is not read"),
        ("exp(x) > 0", "no transcendental"),
        ("sqr(x) > 0", "did you mean `sqrt`?"),
        ("flxu > 0", "did you mean `flux`?"),
        ("k₁ > 0", "did you mean `k_1`?"),
        ("alpha > 0", "did you mean `α`?"),
        ("π > 3", "`pi`"),
        ("x + 1", "expected a formula"),
        ("(x, y) < (0, 0)", "cannot join a point"),
        ("sink((0, 0))", "there is none here"),
    ],
)
def test_formula(shown, refusal, formula, mend):
    message = str(refusal(shown, formula))
    assert message.startswith("<inline>:4: ")
    assert mend in message


@pytest.mark.parametrize(
    ("keys", "line", "mend"),
    [
        ("show = “x > 0”", 4, "straight ones"),
        ('show = "x > 0”', 4, "straight ones"),
        (r'show = "\alpha > 0"', 4, "without LaTeX"),
        (r'show = "x*\nu > 0"', 4, "`\\nu` in plain text"),
        ('show = """\nx > 0 and\n\\theta > 0"""', 6, "`\\theta` in plain text"),
        ("show = x > 0", 4, "go in quotes"),
        ('show: "x > 0"', 4, "`key = value`"),
        ('show = "x > 0\n  and y > 0"', 4, 'between """'),
        ('let = {\n  a = "1" }', 4, "on one line"),
        ('note = "a "b" c"', 4, "single quotes"),
        ('let.β = "1"', 4, '"α" ='),
        ("```", 4, "backticks"),
        ("<<<<<<< HEAD", 4, "merge conflict"),
        ("% a remark", 4, "starts with `#`"),
        ("\0\1\2", 4, "no plain text"),
        ('shwo = "x > 0"', 4, "did you mean `show`?"),
        ('show = "true"\nexpect = "Proved"', 5, "did you mean `proved`?"),
        ('show = "true"\nfind = "true"', 5, "keep one"),
        ('show = "true"\nshow = "false"', 5, "given twice"),
        ('show = "true"\n[[claim]]\nid = "a"\nshow = "true"', 5, "already used at <inline>:2"),
        ('show = "true"\nvariables = ["\u03f5"]', 5, "declared twice"),
        ('show = "true"\nlet = { a = "b", b = "a + 1" }', 5, "in terms of itself"),
        ('show = "true"\n[let]\nvariables = ["u"]', 6, "move it above"),
        ('show = "x > 0"\n[let]\nassume = "x > 1"', 6, "assumes nothing"),
    ],
)
def test_file(claim, refusal, keys, line, mend):
    error = refusal(claim, keys)
    assert (error.place.file, error.place.line) == ("<inline>", line)
    assert mend in error.cause


def test_assume_is_still_a_name(claim):
    assert len(claim('show = "x > 0"\nassume = "assume"\nlet = { assume = "x > 1" }').statement.assumptions) == 1


@pytest.mark.parametrize(
    "text",
    [
        '[let]\na = "b"\nb = "1"\n[[claim]]\nid = "c"\nshow = "true"\nlet = { b = "a" }',
        'let = { a = "b" }\nmodel = { ode = { x = "1" }, let = { b = "a" } }\n[[claim]]\nid = "c"\nshow = "true"',
    ],
)
def test_a_cycle_through_two_levels(refusal, text):
    assert "in terms of itself" in refusal(loads, text).cause


def test_an_id_repeated_in_another_file_names_both(tmp_path, refusal):
    for name in "ab":
        (tmp_path / f"{name}.toml").write_text('[[claim]]\nid = "c"\nshow = "true"')
    error = refusal(load, [tmp_path])
    assert (error.place.file, f"{tmp_path / 'a.toml'}:1" in error.cause) == (str(tmp_path / "b.toml"), True)
