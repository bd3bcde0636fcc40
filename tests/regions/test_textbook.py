"""Textbook models through search and kernel, with no hints. Each `expect` is what the mathematics says."""

import re
from pathlib import Path

import pytest

from verify import kernel, search
from verify.language import load, loads

MANUAL = Path(__file__).parents[2] / "docs" / "global-dynamics.md"
(EXAMPLE,) = re.findall(r"```toml\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("claim", [*load([Path(__file__).with_name("models")]), *loads(EXAMPLE)], ids=lambda c: c.name)
def test_claim_gets_its_verdict(claim):
    text = kernel.write_certificate(search.certify(claim.statement))
    assert kernel.check(claim.statement, kernel.read_certificate(text)).kind == claim.expect
