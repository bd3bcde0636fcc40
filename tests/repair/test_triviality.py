import pytest

from verify.language import loads
from verify.repair.triviality import is_trivial


def statement(show, assume="true"):
    text = f'variables = ["a", "b"]\nlet.P = "a*b"\n[[claim]]\nid = "it"\nshow = "{show}"\nassume = "{assume}"'
    return loads(text)[0].statement


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (["a = b"], ["a = a"]),
        (["P = a*a"], ["P = a*b"]),
        (["a*b = b"], ["a*b = b*a"]),
        (["a = b"], ["a = b + a - b"]),
        (["a*(a - b) = 0"], ["a*(a - a) = 0"]),
        (["a^0 = 2"], ["1^0 = 1"]),
        (["a > b"], ["a > b", "a > b"]),
        (["a > b"], ["a > b", "b - a < 0"]),
        (["a > 1", "b > 1"], ["b > 1", "b > 1"]),
    ],
)
def test_trivial(old, new):
    assert is_trivial(statement(*old), statement(*new))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (["(a + b)*a = a^2 - P"], ["(a + b)*a = a^2 + P"]),
        (["a = a and a^2 < 0"], ["a = a and a^2 >= 0"]),
        (["a*b > 0", "a > 0"], ["a*b > 0", "a > 0 and b > 0"]),
    ],
)
def test_not_trivial(old, new):
    assert not is_trivial(statement(*old), statement(*new))


def test_no_repair_is_better_than_an_empty_one(mend):
    assert mend("a = b", most=3) == []


def test_the_conclusion_is_not_assumed(mend):
    found = mend("a > b", most=3)
    assert not any(repair.corrected.get("assume") in ("a > b", "b < a") for repair in found)


def test_the_domain_is_not_emptied(mend):
    # Every edit of the assumption that excludes the counterexamples leaves nothing.
    found = mend("a^2 + 1 < 0", "0 < a < 1", most=3)
    assert found
    assert all("assume" not in repair.corrected for repair in found)
