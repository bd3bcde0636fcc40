"""Cusps through search and kernel. Each `expect` is what the mathematics says."""

from pathlib import Path

import pytest

from verify import kernel, search
from verify.dynamics import BadEvidence, Reading
from verify.language import load, loads

CLAIMS = load([Path(__file__).with_name("models")])


def verdict(statement):
    try:
        text = kernel.write_certificate(search.certify(statement))
    except search.Unsettled:
        return "unknown"
    return kernel.check(statement, kernel.read_certificate(text)).kind


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.name)
def test_claim_gets_its_verdict(claim):
    assert verdict(claim.statement) == claim.expect


def statement(assume):
    text = f"""
        [model]
        ode = {{ x = "y", y = "a + x^2 + b*x*y + x^3*y" }}
        parameters = ["a", "b"]
        [[claim]]
        id = "cusp"
        assume = "{assume}"
        show = "cusp((0, 0), 3)"
    """
    return loads(text)[0].statement


def test_certificate_with_other_answers_is_rejected():
    true = statement("a^3 = 0 and b = 0")
    certificate = search.certify(true)
    assert kernel.check(true, certificate).kind == "proved"
    evidence = certificate["proof"]["evidence"]
    assert evidence
    for key in evidence:
        evidence[key] = [{"answers": "n"}]
    with pytest.raises(kernel.Rejected):
        kernel.check(true, certificate)


@pytest.mark.parametrize("answers", ["", "y", "n", "yy", "yn", "yny", "yyy", "ynyn"])
def test_no_answers_prove_a_false_claim(answers):
    reading = Reading(statement("a^3 = 0 and b = 1"), lambda *_: [{"answers": answers}])
    assert isinstance(search.decide(reading.decisive.upper), dict)


def test_malformed_evidence_is_refused():
    with pytest.raises(BadEvidence):
        Reading(statement("a^3 = 0"), lambda *_: {"answers": 3}).conclusion  # noqa: B018
