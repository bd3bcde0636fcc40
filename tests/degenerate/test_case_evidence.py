"""Evidence that is malformed is rejected, and evidence that is wrong proves nothing."""

from itertools import product

import pytest
from flint import fmpq
from one_liners import statement

from verify import kernel, search
from verify.algebra.formula import FALSE
from verify.algebra.polynomial import Poly
from verify.algebra.truth import holds
from verify.dynamics import BadEvidence, Reading
from verify.kernel.witness import point_of

FOCUS = "-y^3 - x^3/2; x^3 + y^3/4"  # it attracts, and its divergence has both signs


def bounds(evidence, rates, show, **keywords):
    return Reading(statement(rates, show, **keywords), lambda _context, _node: evidence).conclusion.true


@pytest.mark.parametrize(
    "evidence",
    [
        "n",
        {"answers": ""},
        [None],
        [{}],
        [{"answers": 1}],
        [{"answers": "nxn"}],
        [{"answers": "n" * 1001}],
        [{"answers": ""}] * 257,
        [{"answers": "", "order": 3}],
        [{"answers": "", "axes": ["x#1"]}],
        [{"answers": "", "axes": ["x#1", 2]}],
        [{"answers": "", "axes": ["x#1 + 1", "y#1"]}],
        [{"answers": "", "lyapunov": "x#1"}],
        [{"answers": "", "lyapunov": ["(x#1"]}],
        [{"answers": "", "lyapunov": ["x#1^2 + q^2"]}],
        [{"answers": "", "lyapunov": ["x#1^26 + y#1^2"]}],
    ],
)
def test_malformed_evidence_is_rejected(evidence):
    with pytest.raises(BadEvidence):
        bounds(evidence, FOCUS, "attractor((0, 0))")


@pytest.mark.parametrize(
    "aids",
    [
        {"lyapunov": ["x#1^4 + y#1^4"]},  # its rate has both signs
        {"lyapunov": ["0"]},
        {"lyapunov": ["1"]},
        {"lyapunov": ["x#1^2"]},
        {"axes": ["x#1", "x#1"], "lyapunov": ["x#1^2 + y#1^2"]},
        {"axes": ["x#1^2", "y#1"], "lyapunov": ["x#1^2 + y#1^2"]},
    ],
)
def test_useless_aid_decides_nothing(aids):
    found = bounds([{"answers": "", **aids}], FOCUS, "attractor((0, 0))")
    assert (found.lower, ~found.upper) == (FALSE, FALSE)


def test_negated_lyapunov_function_does_not_reverse_the_verdict():
    (case,) = next(iter(search.certify(statement(FOCUS, "attractor((0, 0))"))["proof"]["evidence"].values()))
    negated = str(-Poly.parse(case["lyapunov"][0]))
    assert bounds([{**case, "lyapunov": [negated]}], FOCUS, "attractor((0, 0))").upper != FALSE


@pytest.mark.parametrize(
    ("rates", "show", "truth"),
    [
        ("a*x^2 + b*x^3; -y", "attractor((0, 0))", lambda a, b: a == 0 and b < 0),
        ("a*x^2 + b*x^4; -y + x^2", "saddle_node((0, 0))", lambda a, b: bool(a or b)),
        ("y; a*x^3 + b*x^2*y", "attractor((0, 0))", lambda a, b: a < 0 and b < 0),
        ("a*x^2; b*y^2", "attractor((0, 0), x >= 0 and y >= 0)", lambda a, b: a < 0 and b < 0),
    ],
)
def test_any_answers_give_true_bounds(rates, show, truth):
    evidence = [{"answers": "".join(letters)} for letters in product("yn", repeat=4)]
    evidence += [{"answers": f"{case['answers']}.n"} for case in evidence]
    found, decided = bounds(evidence, rates, show, parameters="a b"), 0
    for a, b in product((-1, 0, 2), repeat=2):
        point = point_of({"a": fmpq(a), "b": fmpq(b)})
        assert holds(found.lower, point) <= truth(a, b) <= holds(found.upper, point)
        decided += holds(found.lower | ~found.upper, point)
    assert decided >= 5


def test_certificate_needs_each_of_its_cases():
    claimed = statement("a*x^2 + x^4; -y", "saddle_node((0, 0))", parameters="a")
    certificate = search.certify(claimed)
    (cases,) = certificate["proof"]["evidence"].values()
    assert len(cases) == 2 and kernel.check(claimed, certificate).kind == "proved"
    cases.pop()
    with pytest.raises(kernel.Rejected):
        kernel.check(claimed, certificate)
