import pytest
from formulas import certificate, statement, verdict

from verify import kernel
from verify.language import meaning

TRUE = statement("x^2 + 1 >= 2*x and x > 0", "x > 1")
FALSE = statement("x^2 + 1 > 2*x", "x > 0")


def forged(claim, kind, values=None, steps=None):
    parts = {"point": {"values": values}} if values is not None else {}
    parts |= {"proof": {"steps": steps}} if steps is not None else {}
    return {"format": 1, "statement": meaning(claim), "verdict": kind, **parts}


@pytest.mark.parametrize(
    ("claim", "kind", "witness"),
    [
        (TRUE, "proved", None),
        (statement("x^2 + 1 > 2*x", "x > 0", names="x"), "refuted", {"x": "1"}),
        (statement("x > 5", "x^2 < 0"), "vacuous", None),
        (statement("x > 5", "x^2 < 0", "find"), "vacuous", None),
        (statement("2*x = 1", mode="find", names="x"), "proved", {"x": "1/2"}),
        (statement("x^2 = -1", mode="find"), "refuted", None),
        (statement("x/x = 1", names="x"), "refuted", {"x": "0"}),
        (statement("x > 3.14159265358979323846", "x = pi"), "proved", None),
        (statement("x > 3.14159265358979323847", "x = pi", names="x"), "refuted", {}),
    ],
)
def test_verdicts(claim, kind, witness):
    found = verdict(claim)
    assert (found.kind, found.witness) == (kind, witness)


def test_an_irrational_witness_has_a_polynomial_an_interval_and_a_decimal():
    shown = verdict(statement("x^2 != 2", "x > 0", names="x")).witness["x"]
    assert (shown["polynomial"], shown["interval"]) == ("x^2 - 2", ["1", "2"])
    assert shown["decimal"].startswith("1.41421356")


EMPTY = statement("x > 5", "x^2 < 0")
ROOT = statement("x^2 != 2", "x > 0")


@pytest.mark.parametrize(
    ("claim", "forgery", "why"),
    [
        (EMPTY, forged(EMPTY, "proved", {"x": "1"}, []), "not in the domain"),
        (EMPTY, forged(EMPTY, "proved", {}, []), "not in the domain"),
        (EMPTY, forged(EMPTY, "proved", None, []), "keys"),
        (EMPTY, forged(EMPTY, "refuted", {"x": "1"}), "does not settle"),
        (FALSE, forged(FALSE, "proved", {"x": "2"}, []), "contradiction"),
        (FALSE, forged(FALSE, "proved", {"x": "2"}), "keys"),
        (FALSE, forged(FALSE, "vacuous", None, []), "contradiction"),
        (FALSE, forged(FALSE, "unknown"), "no verdict"),
        (TRUE, forged(TRUE, "refuted", {"x": "-1"}), "does not settle"),
        (TRUE, forged(TRUE, "refuted", {}), "does not settle"),
        (TRUE, forged(TRUE, "refuted", {"pi": "3"}), "lacks"),
        (TRUE, forged(TRUE, "refuted", {"x": 1.5}), "expected"),
        (ROOT, forged(ROOT, "refuted", {"x": {"polynomial": "x^2 - 2", "root": 1}}), "does not settle"),
        (ROOT, forged(ROOT, "refuted", {"x": {"polynomial": "x^2 - 2", "root": 0}}), "no such real root"),
        (ROOT, forged(ROOT, "refuted", {"x": {"polynomial": "x^2 + 2", "root": 1}}), "no such real root"),
        (ROOT, forged(ROOT, "refuted", {"x": {"polynomial": "x^2 - y", "root": 1}}), "alone"),
        (ROOT, forged(ROOT, "refuted", {"x": "14142135623730951/10000000000000000"}), "does not settle"),
        (FALSE, {**forged(FALSE, "refuted", {"x": "1"}), "format": 2}, "format"),
        (FALSE, {**forged(FALSE, "refuted", {"x": "1"}), "format": True}, "format"),
    ],
)
def test_forgeries_are_rejected(claim, forgery, why):
    with pytest.raises(kernel.Rejected, match=why):
        kernel.check(claim, forgery)


def test_a_certificate_is_bound_to_the_meaning_and_not_to_the_layout():
    proof = certificate(TRUE)
    assert kernel.check(statement("(x**2+1.0 >= 2 * x) and x > 0", "x>1"), proof).kind == "proved"
    for other in (statement("x^2 + 1 >= 2*x and x > 0", "x > 2"), statement("x^2 + 1 >= 2*x", "x > 1")):
        with pytest.raises(kernel.Stale):
            kernel.check(other, proof)


@pytest.mark.parametrize("text", ["", "[]", "{", '{"verdict": "proved", "verdict": "refuted"}', "[" * 100_000])
def test_text_that_is_no_certificate(text):
    with pytest.raises(kernel.Rejected):
        kernel.read_certificate(text)
