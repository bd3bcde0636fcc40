import pytest

from verify.repair import QUICK

CUBE = "(a + b)^3 = a^3 + 3*a^2*b + 3*a*b^2 + b^3"
SLOPE = "diff(a*x^2/(b + x), x) = a*x*(2*b + x)/(b + x)^2"
ROOT = "subs(x^2 - a*x - b, x = (a + sqrt(a^2 + 4*b))/2) = 0"
POSITIVE = "a > 0 and b > 0 and c > 0 and x > 0"


@pytest.mark.parametrize(
    ("true", "right", "wrong", "kind"),
    [
        (CUBE, "+ b^3", "- b^3", "sign"),
        (CUBE, "3*a^2", "4*a^2", "coefficient"),
        (CUBE, "3*a^2", "3719*a^2", "coefficient"),
        (CUBE, "3*a*b^2", "a*b^2", "coefficient"),
        (CUBE, "a*b^2", "a*b^3", "exponent"),
        (CUBE, "a*b^2", "a*b", "exponent"),
        (CUBE, "a^2*b", "c^2*b", "symbol"),
        (CUBE, "a^2*b", "a^2", "missing factor"),
        (CUBE, "a^2*b", "a^2*b*c", "extra factor"),
        (CUBE, "+ b^3", "+ b^3 + c", "extra term"),
        (CUBE, " + b^3", "", "missing term"),
        (CUBE, "+ 3*a*b^2 + b^3", "- 3*a*b^2 + b^2", "sign and exponent"),
        (SLOPE, "/(b + x)^2", "/(b + x)", "exponent"),
        (SLOPE, "(2*b + x)", "(x + 2*b)*(c + 1)", None),
        (SLOPE, "a*x*(2*b + x)", "a*x*(2*b - x)", "sign"),
        (ROOT, "+ 4*b", "+ 2*b", "coefficient"),
        (ROOT, "sqrt(a^2", "sqrt(a", "exponent"),
        ("diff(a*x^2 + a*b*x, x) = a*(2*x + b)", "a*(2*x + b)", "a*2*x + b", None),
        ("diff(0.125*x^2, x) = 0.25*x", "0.25", "0.52", "coefficient"),
        ("diff((a*x, x^2, b), x) = (a, 2*x, 0)", "2*x, 0", "x, 0", "coefficient"),
        ("diff(a*b^2*x, x) = a*b^2", "= a*b^2", "= 0", "true value"),
    ],
)
def test_a_slip_is_undone(mend, true, right, wrong, kind):
    assert true.count(right) == 1
    (repair,) = mend(true.replace(right, wrong), POSITIVE)
    if kind:
        assert (repair.corrected, repair.kind) == ({"show": true}, kind)
    else:
        assert repair.corrected["show"].partition(" = ")[0] == true.partition(" = ")[0]
        assert repair.size < 2


def test_the_printed_side_is_edited_wherever_it_stands(mend):
    assert mend("-2*x = diff(x^2, x)")[0].corrected == {"show": "2*x = diff(x^2, x)"}


def test_an_edited_let_is_shown_in_place_and_written_out_where_it_is_used(mend):
    (repair,) = mend("(a - b)^2 = D", let={"D": "a^2 + M + b^2", "M": "-3*a*b"})
    assert repair.shown == ("let M: -[-3-]{+2+}*a*b",)
    assert repair.corrected == {"show": "(a - b)^2 = a^2 + -2*a*b + b^2"}


def test_a_slip_in_an_equilibrium(mend):
    (repair,) = mend("equilibria(x > 0 and y > 0) = {P}", "K > xs", {"P": "(xs, (1 - xs)*(1 - xs/K))"}, model=True)
    assert repair.shown == ("let P: (xs, (1 [- - -]{+ + +} xs)*(1 - xs/K))",)


def test_the_same_slip_in_two_places(mend):
    (repair,) = mend("roots(x^2 - 4*a, x) = {sqrt(a), -sqrt(a)}", "a > 0")
    assert repair.kind.endswith("repeated")


def test_the_true_value_is_factored(mend):
    (repair,) = mend("diff((x - a)^3*(x + b)^2, x) = 7*c + x^5 - 1")
    assert repair.corrected == {"show": "diff((x - a)^3*(x + b)^2, x) = (a - x)^2*(b + x)*(3*b + 5*x - 2*a)"}


def test_each_wrong_entry_is_mended(mend):
    (repair,) = mend("diff((x^2, x^3, a*x), x) = (3*x, 3*x, -a)")
    assert repair.corrected == {"show": "diff((x^2, x^3, a*x), x) = (2*x, 3*x^2, a)"}


@pytest.mark.parametrize(
    ("printed", "mended"),
    [
        ("sqrt(2) ~ 1.441", "sqrt(2) ~ 1.414"),
        ("sqrt(2) = 1.414", "sqrt(2) ~ 1.414"),
        ("sqrt(2) ~ 1.5000 and -pi ~ -3.41", "sqrt(2) ~ 1.4142 and -pi ~ -3.14"),
    ],
)
def test_decimals_get_the_right_digits(mend, printed, mended):
    assert mend(printed)[0].corrected == {"show": mended}


def test_repairs_come_in_order_of_size_and_alike_each_time(mend):
    found = mend("stable_node(E)", "K = 2 and d = 1/2", model=True, most=3)
    assert len(found) == 3
    assert [repair.size for repair in found] == sorted(repair.size for repair in found)
    assert found == mend("stable_node(E)", "K = 2 and d = 1/2", model=True, most=3)


def test_little_work_finds_a_plain_slip_and_no_work_finds_nothing(mend):
    wrong = CUBE.replace("+ b^3", "- b^3")
    assert mend(wrong, effort=QUICK)[0].corrected == {"show": CUBE}
    assert mend(wrong, effort=QUICK._replace(arithmetic=0)) == []
