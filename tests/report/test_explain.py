import re
from pathlib import Path

import pytest

from verify.dynamics import Reading
from verify.kernel.proof import RULES
from verify.language import load_file, loads, unparse
from verify.language.signatures import SIGNATURES
from verify.report.explain import evidence, theorems
from verify.report.explain.argument import argument
from verify.report.explain.naming import Naming
from verify.report.typeset.prose import as_lines, sentence
from verify.search import certify

INTERNAL = re.compile(r"root#|@\w|\w#\d|\$\w|#[0-9a-f]{12}")
MODELS = Path(__file__).parents[1] / "models"


def statement(show, assume="true", ode=""):
    head = f'model = {{ ode = {{ {ode} }}, parameters = ["a", "b"] }}' if ode else 'variables = ["a", "b", "r1"]'
    return loads(f'{head}\n[[claim]]\nid = "c"\nassume = "{assume}"\nshow = "{show}"')[0].statement


def told(statement, full=False):
    sections = argument(statement, certify(statement), full)
    text = " ".join(line.text.strip() for section in sections for line in as_lines(section))
    assert not INTERNAL.search(text)
    return text


def test_a_proof_names_its_radical_apart_from_the_variables_and_substitutes_for_it():
    text = told(statement("sqrt(a) < a + 1", "a > 0"))
    assert "r2 = sqrt(a)" in text
    assert "substitute a = r2^2" in text
    assert "The assumptions can be met" in text


def test_cells_are_given_with_their_ends():
    text = told(statement("a^3 > 2", "a^2 > 3 and a > 0"))
    assert "Split the space along a" in text
    assert "near 1.732050808" in text or "near 1.259921050" in text


def test_a_counterexample_has_the_jacobian_and_its_invariants():
    text = told(statement("sink((0, 0))", "a = 2 and b = 3", 'x = "a*x - y", y = "b*x"'))
    assert "J = [[2, -1], [3, 0]] trace(J) = 2 det(J) = 3 trace(J)^2 - 4*det(J) = -8" in text
    assert "Hartman-Grobman" in text


def test_a_point_that_is_no_equilibrium_has_the_field_shown():
    assert "field((1, 0)) = (2, 3)" in told(statement("sink((1, 0))", "a = 2 and b = 3", 'x = "a*x - y", y = "b*x"'))


def test_a_wrong_count_lists_the_equilibria():
    text = told(statement("count(equilibria(true)) = 1", "a = 2", 'x = "x^2 - a", y = "y - 1"'))
    assert "count(equilibria(true)) = 2" in text
    assert "(-1.414213562, 1), (1.414213562, 1)" in text


def test_an_irrational_witness_is_given_exactly():
    assert "a is the root of a^2 - 2 between 1 and 2" in told(statement("a^2 != 2", "a > 0"))


def test_an_undefined_conclusion_names_the_divisor():
    assert re.search(r"undefined.*a - 1 = 0", told(statement("(a - 1)/(a - 1) = 1")))


def test_an_empty_domain_is_explained():
    assert "no point meets the assumptions" in told(statement("a = 1", "a^2 < 0"))


def test_long_polynomials_are_abridged_unless_all_is_asked_for():
    long = statement("(a + b + 1)^7 + 1 = 1 + (1 + b + a)^7")
    assert "polynomial of 28 terms" in told(long)
    assert "a^6 + 6*a^5*b" in told(long, full=True)


def test_dulacs_function_is_shown():
    text = told(statement("no_cycles(x > 0 and y > 0)", "a > 0 and b > 0", 'x = "x*(1 - x - a*y)", y = "y*(b*x - 1)"'))
    assert "the kernel checks this evidence" in text
    assert "Bendixson-Dulac" in text


@pytest.mark.parametrize("name", ["algebra", "brusselator", "budworm", "herd"])
def test_textbook_models_are_explained_with_no_internal_name(name):
    for claim in load_file(MODELS / f"{name}.toml"):
        if claim.statement and claim.expect != "unknown":
            assert re.match("Proof|Counterexample|Witness", told(claim.statement))


def test_evidence_and_functions_that_are_not_known_are_still_shown(monkeypatch):
    sink = statement("sink((0, 0))", ode='x = "-x", y = "-y"')
    (step,) = evidence._outline(Naming(sink), {"by": "novel", "gauge": "x#1^2 + a", "depth": 3})
    assert [sentence(own) for own in (step, *step.reasons)] == [
        "By the criterion novel.",
        "Gauge: a + x1^2.",
        "Depth: 3.",
    ]
    monkeypatch.delitem(theorems.GROUNDS, "sink")
    assert [sentence(step) for step in theorems.relied_on(sink)] == [f"sink: {theorems._UNLISTED}"]


def test_the_theorems_are_those_of_real_functions():
    assert theorems.GROUNDS.keys() | theorems.ALGEBRA <= SIGNATURES.keys()


def test_a_rule_with_no_wording_is_still_taken(monkeypatch):
    own = statement("a^3 > 2", "a^2 > 3 and a > 0")
    certificate = certify(own)
    certificate["proof"]["steps"].insert(0, {"rule": "rest"})
    monkeypatch.setitem(RULES, "rest", lambda formula, _: formula)
    texts = [sentence(step) for step in next(argument(own, certificate)).steps]
    assert "Apply the kernel's rule rest." in texts
    assert any(text.startswith("Split the space") for text in texts)


@pytest.mark.parametrize(
    "term", ["-(a - b)/(2*a)", "(b - a)^3", "-a*(a - 1)", "1 - sqrt(a)/3", "-a - b", "(1 - a)^2/-4"]
)
def test_a_scalar_is_printed_as_a_term_of_the_same_value(term):
    def value(text):
        own = statement(f"{text} = 0")
        return Reading(own).context.term(own.conclusion.args[0]).scalar

    assert value(unparse(Naming(statement("true")).scalar(value(term)))) == value(term)
