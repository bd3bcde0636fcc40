"""Textbook models through search and kernel. Each `expect` is what the mathematics says, never what a run gave."""

from pathlib import Path

import pytest

from verify import kernel, search
from verify.language import load

CLAIMS = load([Path(__file__).with_name("models")])


def verdict(statement):
    text = kernel.write_certificate(search.certify(statement))
    return kernel.check(statement, kernel.read_certificate(text)).kind


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.name)
def test_claim_gets_its_verdict(claim):
    assert verdict(claim.statement) == claim.expect


@pytest.mark.parametrize("claim", [claim for claim in CLAIMS if claim.corrected], ids=lambda claim: claim.name)
def test_correction_is_proved(claim):
    assert verdict(claim.corrected) == "proved"
