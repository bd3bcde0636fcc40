"""Cycles and loops through search and kernel. Each verdict is what the mathematics says."""

import re
from pathlib import Path

import pytest
from one_liners import statement, verdict

from verify import kernel, search
from verify.algebra.formula import FALSE, TRUE
from verify.dynamics import BadEvidence, Reading
from verify.language import loads
from verify.search.decision import decide
from verify.search.orbits import finders

HOPF = "a*x - y - x*(x^2 + y^2); x + a*y - y*(x^2 + y^2)"  # a circle of radius sqrt(a), and of period 2*pi
PREY = "x*(1 - x/a) - x*y/(1 + x); y*(x/(1 + x) - 1/2)"
TAKENS = "y; -1 + a*y + x^2 + x*y"  # the saddle (1, 0) has a repelling loop round (-1, 0) at a = 0.74344
WELLS = "y; x - x^3 + a*y - x^2*y"  # at a = 9/10 a cycle goes round all three equilibria
O = "(0, 0)"  # noqa: E741


@pytest.mark.parametrize(
    ("rates", "assume", "show", "expected"),
    [
        (HOPF, "a = 1", f"stable_cycles({O}) >= 1", "proved"),
        (HOPF, "a = 1", f"cycles({O}, period, 2*pi - 1e-20, 2*pi + 1e-20) >= 1", "proved"),
        (HOPF, "a = 1", f"cycles({O}, multiplier, 3.48e-6, 3.49e-6) >= 1", "proved"),
        (HOPF, "a = sqrt(2)", f"cycles({O}, amplitude, y, 1.1892, 1.1893) >= 1", "proved"),
        (HOPF, "a = 1", f"cycles({O}, min, x, -1.001, -0.999) >= 1", "proved"),
        (HOPF, "a = 1", "cycles(0.9 < x^2 + y^2 < 1.1) >= 1", "proved"),
        (HOPF, "a = 2", f"subs(cycles({O}, max, x, 0.49, 0.51), a = 1/4) >= 1", "proved"),
        (PREY, "a = 4", "cycles((1, 3/2)) = 1 and unstable_cycles((1, 3/2)) = 0", "proved"),
        (PREY, "a = 4", "cycles((1, 3/2)) >= 2", "refuted"),
        (PREY, "a = 4", "cycles((1, 3/2), period, 18.43, 18.44) = 1", "proved"),
        (PREY, "a = 4", "cycles((1, 3/2), period, 18.44, 19) >= 1", "refuted"),
        (PREY, "a = 2", "cycles((1, 1)) >= 1", "refuted"),
        (PREY, "a = 4", "no_cycles(x > 0 and y > 0)", "refuted"),
        (HOPF, "a = 1", "cycles((1/(a - 1), 0)) >= 0", "refuted"),
        (WELLS, "a = 9/10", f"stable_cycles({O}) >= 1 and stable_cycles((1, 0)) >= 1", "proved"),
        (TAKENS, "true", "unstable_homoclinic((1, 0), a, 0.7434, 0.7435, (-1, 0))", "proved"),
        (TAKENS, "true", "homoclinic((1, 0), a, 0.7435, 0.7436)", "refuted"),
        (TAKENS, "true", "stable_homoclinic((1, 0), a, 0, 1)", "refuted"),
        (TAKENS, "true", "homoclinic((-1, 0), a, 0, 1)", "refuted"),
        (TAKENS, "true", "homoclinic((1, 0), a, 1, 0)", "refuted"),
        ("y; a + y/2 + x^2 + x*y", "true", "homoclinic((sqrt(-a), 0), a, -1, 1)", "proved"),
    ],
)
def test_verdict(rates, assume, show, expected):
    assert verdict(rates, show, assume, "a") == expected


def bounds(rates, show, assume, proof):
    return Reading(statement(rates, show, assume, "a"), lambda _, node: proof.get(node.text)).conclusion.value


def evidence(rates, show, assume):
    certificate = search.certify(statement(rates, show, assume, "a"))
    return {key.partition(":")[0]: value for key, value in certificate["proof"]["evidence"].items()}


@pytest.mark.parametrize(
    "show",
    [
        f"cycles({O}) >= 2",
        "cycles((2, 0)) >= 1",
        "cycles((1/2, 0)) >= 1",
        "cycles(x > -1) >= 1",
        f"cycles({O}, period, 6, 6.28) >= 1",
        f"cycles({O}, max, x, 1.0001, 2) >= 1",
    ],
)
def test_evidence_of_a_cycle_proves_no_more_than_is_true(show):
    proof = evidence(HOPF, f"cycles({O}) >= 1", "a = 1")
    assert bounds(HOPF, f"cycles({O}) >= 1", "a = 1", proof).lower == TRUE
    assert bounds(HOPF, show, "a = 1", proof).lower == FALSE


@pytest.mark.parametrize(
    ("rates", "assume"), [(HOPF, "a = 1.001"), (HOPF, "a > 0"), (HOPF + " + 0*sqrt(x)", "a = 1"), ("-y; x", "a = 1")]
)
def test_evidence_of_a_cycle_serves_no_other_model(rates, assume):
    with pytest.raises(BadEvidence):
        bounds(rates, f"cycles({O}) >= 1", assume, evidence(HOPF, f"cycles({O}) >= 1", "a = 1"))


@pytest.mark.parametrize("arguments", ["(1, 0), a, 0.75, 1", "(1, 0), a, 0, 1, (2, 0)", "(1, 1e-30), a, 0, 1"])
def test_evidence_of_a_loop_proves_no_more_than_is_true(arguments):
    proof = evidence(TAKENS, "homoclinic((1, 0), a, 0.7, 0.8)", "true")
    assert isinstance(decide(bounds(TAKENS, f"homoclinic({arguments})", "true", proof).lower), list)  # a disproof


def test_certificate_is_the_same_in_each_run():
    claimed, texts = statement(HOPF, f"cycles({O}) = 1", "a = 1/4", "a"), set()
    for _ in range(2):
        for function in (finders._located, finders._certified, finders._census):
            function.cache_clear()
        texts.add(kernel.write_certificate(search.certify(claimed)))
    assert len(texts) == 1


def test_examples_of_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "orbits.md").read_text(encoding="utf-8")
    claims = [claim for text in re.findall(r"```toml\n(.*?)```", page, re.S) for claim in loads(text)]
    statements = [claim.statement for claim in claims] + [claim.corrected for claim in claims if claim.corrected]
    assert [kernel.check(s, search.certify(s)).kind for s in statements] == ["proved", "refuted", "proved"]
