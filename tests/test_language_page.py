import re
from pathlib import Path

import pytest
from formulas import verdict

from verify.language import loads

PAGE = Path(__file__).parents[1] / "docs" / "claim-language.md"
CLAIMS = [c for text in re.findall(r"```toml\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.S) for c in loads(text)]


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.name)
def test_the_examples_get_their_verdicts(claim):
    assert verdict(claim.statement).kind == claim.expect
    assert claim.corrected is None or verdict(claim.corrected).kind == "proved"
