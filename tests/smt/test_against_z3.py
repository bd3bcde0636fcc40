"""The reader, and the writer of obligations, held against z3. VERIFY_SCRIPTS sets the number of random scripts."""

import os
from collections import Counter
from pathlib import Path

import pytest
from random_scripts import random_script, z3_answer

from verify.algebra.formula import NULL, Locus, at_least, condition
from verify.algebra.polynomial import Poly
from verify.dynamics import Reading, Unsupported
from verify.kernel import check
from verify.language import load, loads
from verify.language.smtlib import read_script
from verify.report.answers import answer
from verify.report.obligations import obligations, open_question
from verify.report.smtlib import MOST_POINTS, script
from verify.search import certify, decide
from verify.search.budget import OverBudget

SCRIPTS = int(os.environ.get("VERIFY_SCRIPTS", 200))


def test_random_scripts():
    agreed = Counter()
    for seed in range(SCRIPTS):
        text = random_script(seed)
        statement = read_script(text).statement
        try:
            decide(Reading(statement).decisive.upper, 5_000)
        except OverBudget:
            continue
        ours, theirs = answer(check(statement, certify(statement)).kind), z3_answer(text)
        assert theirs in (ours, "unknown"), text
        agreed[theirs] += 1
    print(agreed)
    assert min(agreed["sat"], agreed["unsat"]) > SCRIPTS / 4


def statement_of(show, assume="true", variables="abx"):
    (claim,) = loads(f'variables = {list(variables)}\n[[claim]]\nid = "c"\nassume = "{assume}"\nshow = "{show}"')
    return claim.statement


def written(statement):
    certificate = certify(statement)
    check(statement, certificate)
    return {one.name: (one.status, script(one.formula, "unknown")) for one in obligations(statement, certificate)}


@pytest.mark.parametrize(
    ("show", "assume", "statuses"),
    [
        ("a/b + b/a >= 2", "a > 0 and b > 0", {"domain": "sat", "counterexamples": "unsat"}),
        ("a/b + b/a > 2", "a > 0 and b > 0", {"counterexamples": "sat"}),
        ("a = 1", "a^2 < -b^2", {"domain": "unsat"}),
        ("sqrt(a^2 + 1) > abs(a)", "true", {"domain": "sat", "counterexamples": "unsat"}),
        ("a < 355/113", "0 < a < pi", {"domain": "sat", "counterexamples": "unsat"}),
        ("a < 3.14159265", "0 < a < pi", {"counterexamples": "sat"}),
        ("count(roots(x^3 + x + a, x)) = 1", "a > 0", {"domain": "sat", "counterexamples": "unsat"}),
        ("count(roots(x^3 - 3*x + a, x)) <= 2", "a > 0", {"counterexamples": "sat"}),
    ],
)
def test_obligations_have_their_status(show, assume, statuses):
    scripts = written(statement_of(show, assume))
    assert {name: status for name, (status, _) in scripts.items()} == statuses
    assert {name: z3_answer(text) for name, (_, text) in scripts.items()} == statuses
    assert any("(exists" in text for _, text in scripts.values()) == ("count" in show)


def test_obligations_of_a_model_and_their_reading_back():
    answers = Counter()
    for claim in load([Path(__file__).parents[1] / "models" / "sir.toml"]):
        for status, text in written(claim.statement).values():
            answers[z3_answer(text) == status] += 1
            assert z3_answer(text) in (status, "unknown"), claim.id
            if "QF_NRA" in text:
                again = read_script(text).statement
                assert answer(check(again, certify(again)).kind) == status
    assert answers[True] >= 15


def test_names_that_solvers_reserve():
    statement = statement_of("exists^2 + ite^2 + α^2 > 1", variables=["exists", "ite", "α"])
    question = open_question(statement)
    text = script(question.formula, question.status, ["a comment\n(assert false)"])
    assert text.isascii()
    assert (question.status, z3_answer(text)) == ("unknown", "sat")


@pytest.mark.parametrize(("threshold", "expected"), [(1, "sat"), (5, "sat"), (6, "unsat")])
def test_points_are_counted_in_each_locus(threshold, expected):
    loci = [Locus(("u",), condition(Poly.parse(text), NULL)) for text in ("u^2 - 2", "u^2 - 2", "u^3 - 2")]
    assert z3_answer(script(at_least(threshold, loci), "unknown")) == expected


def test_too_many_points_are_refused():
    body = condition(Poly.parse("u^2 - 2"), NULL)
    with pytest.raises(Unsupported, match="points"):
        script(at_least(MOST_POINTS + 1, [Locus(("u",), body)]), "unknown")
