"""A short, seeded run of the mutation campaign, on the kernel as it is and with each fault planted in it."""

from functools import cache
from pathlib import Path
from random import Random

import pytest

from campaigns.faults import FAULTS
from campaigns.mutation import Campaign
from campaigns.subjects import subjects
from verify.kernel.proof import RULES
from verify.language import load

AMPLE = 600  # seconds, so that no limit of time is ever met
CLAIMS = {claim.name: claim for claim in load([Path(__file__).parent])}
SLOW = {"lyapunov-function", "integrating-factor", "census", "some-cycle", "escape"}  # for the long campaign alone

# For each fault, a claim near which it shows soon.
EXPOSING = {
    "cells-gap": "nearly-pi",
    "cells-true-reason": "nearly-pi",
    "cells-too-few-reasons": "nowhere",
    "cells-dense-closed-set": "inhomogeneous",
    "cells-no-discriminant": "inhomogeneous",
    "cells-no-resultant": "irrational",
    "boxes-gap": "system-bounded",
    "boxes-not-false": "system-touching",
    "boxes-no-edge": "system-touching",
    "box-no-krawczyk": "system-with-a-root",
    "box-no-formula": "system-with-a-root",
    "resultant-off-by-one": "irrational",
    "solve-one-root": "two-roots",
    "solve-no-degenerate-case": "leading-coefficient",
    "scale-inhomogeneous": "inhomogeneous",
    "pi-unchecked": "nearly-pi",
    "proof-unfinished": "two-roots",
    "point-outside": "nearly-pi",
}


@cache
def around(name):
    return subjects([CLAIMS[name]], None, 2, AMPLE, Random(0))


@pytest.mark.parametrize("name", sorted(CLAIMS.keys() - SLOW))
def test_the_certificates_to_be_mutated_give_the_expected_verdicts(name):
    found = {subject.name: subject.truth for subject in around(name)}
    assert found[f"trust/{name}"] == CLAIMS[name].expect
    assert found.get(f"trust/{name}@corrected") == (CLAIMS[name].corrected and "proved")


def test_no_mutant_gives_a_wrong_verdict_or_crashes():
    campaign = Campaign([subject for name in sorted(CLAIMS.keys() - SLOW) for subject in around(name)], seed=0)
    campaign.round(12)
    assert campaign.ledger.faults == []
    tried = {rule for rule, row in campaign.ledger.rows.items() if row["for a wrong verdict"]}
    assert tried >= {*RULES, "point", "box", "simplify", "evidence: a centre", "evidence: criterion dulac"}
    assert campaign.ledger.total("counted") > 500


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_found(fault):
    campaign = Campaign(around(EXPOSING[fault]), seed=0)
    with FAULTS[fault]():
        for _ in range(200):
            campaign.round(3)
            if campaign.ledger.total("accepted, wrongly"):
                break
    assert campaign.ledger.total("accepted, wrongly")
