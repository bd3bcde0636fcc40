import pytest


@pytest.mark.parametrize(
    ("show", "assume", "mended"),
    [
        ("sink((0, 0))", None, {"show": "saddle((0, 0))"}),
        ("subcritical_hopf(E, K)", "K = 1 + 2*xs", {"show": "supercritical_hopf(E, K)"}),
        ("count(equilibria(x >= 0 and y >= 0)) = 2", "K > xs", {"show": "count(equilibria(x >= 0 and y >= 0)) = 3"}),
        ("equilibria(y = 0) = {(K, 0)}", None, {"show": "equilibria(y = 0) = {(K, 0), (0, 0)}"}),
        ("det(E) < 0", "K > xs", {"show": "det(E) > 0"}),
        ("sink((K, 0))", "K <= xs", {"assume": "K < xs"}),
        ("sink((K, 0))", None, {"assume": "K < xs"}),
        ("sink(E)", "K > xs", {"assume": "K > xs and K < (d + 1)/(1 - d)"}),
        ("hopf(E, K)", "K = 1 + 3*xs", {"assume": "K = 1 + 2*xs"}),
        ("hopf(E, K)", "K = 7/d + d^3 + 5", {"assume": "K = (d + 1)/(1 - d)"}),
        ("hopf(E, K)", None, {"assume": "K = (d + 1)/(1 - d)"}),
    ],
)
def test_what_does_hold(mend, show, assume, mended):
    assert mend(show, assume, model=True)[0].corrected == mended


def test_the_weakest_hypothesis_comes_first(mend):
    assert mend("x/x = 1")[0].corrected == {"assume": "x != 0"}
    assert mend("sqrt(x)^2 = x")[0].corrected == {"assume": "x >= 0"}


def test_two_hypotheses_at_once(mend):
    assert mend("a/a + b/b = 2")[0].corrected == {"assume": "a != 0 and b != 0"}


def test_a_list_of_assumptions_is_kept(mend):
    assert mend("a*b/c*c = a*b", ["0 < a < 1", "b > 0"])[0].corrected == {"assume": "0 < a < 1 and b > 0 and c != 0"}


def test_a_find_gets_the_type_that_occurs(mend):
    assert mend("sink((0, 0))", model=True, mode="find")[0].corrected == {"find": "saddle((0, 0))"}
