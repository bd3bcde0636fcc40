import re
from pathlib import Path

import pytest

from verify import kernel, search
from verify.language import loads

MANUAL = Path(__file__).parents[2] / "docs" / "derivations.md"
(EXAMPLE,) = re.findall(r"```toml\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)


def verdict(statement):
    return kernel.check(statement, search.certify(statement)).kind


@pytest.mark.parametrize("claim", loads(EXAMPLE), ids=lambda claim: claim.name)
def test_the_manuals_example(claim):
    assert verdict(claim.statement) == claim.expect
    assert claim.corrected is None or verdict(claim.corrected) == "proved"


@pytest.mark.parametrize(
    ("show", "expected"),
    [
        ("root(a, 3) < 0 iff a < 0", "proved"),
        ("root(a^3, 3) = a", "proved"),
        ("root(a, 3) >= 0", "refuted"),
        ("root(a^4, 4) = a", "refuted"),
        ("-1.26 < root(-2, 3) < -1.25", "proved"),
        ("a <= 1 implies (1 - a)^(1/3) = -root(a - 1, 3)", "proved"),
        ("a <= 1 implies (1 - a)^(1/3) >= 0", "proved"),
        ("a^(1/3) = root(a, 3)", "refuted"),
    ],
)
def test_odd_roots_are_real_and_powers_still_need_a_base_that_is_not_negative(show, expected):
    (claim,) = loads(f'variables = ["a"]\n[[claim]]\nid = "c"\nshow = "{show}"')
    assert verdict(claim.statement) == expected
