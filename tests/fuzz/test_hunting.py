"""What a hunt finds, how simple it is, and that the kernel agrees."""

import importlib
import os
from pathlib import Path

import pytest

from verify import kernel
from verify.fuzz import hunt
from verify.language import load, loads

PREDATION = """
[model]
ode = { x = "x*(1 - x/K) - x*y/(1 + x)", y = "y*(x/(1 + x) - d)" }
parameters = ["K", "d"]
assume = "K > 0 and 0 < d < 1"
[let]
xs = "d/(1 - d)"
E = "(xs, (1 + xs)*(1 - xs/K))"
"""


def statement(assume, conclusion, names="ab", mode="show", header=None):
    header = header or f"variables = {list(names)}"
    return loads(f'{header}\n[[claim]]\nid = "c"\nassume = "{assume}"\n{mode} = "{conclusion}"')[0].statement


def witness(subject, examples=100, seed=0):
    found = hunt(subject, examples, seed)
    assert found.certificate is not None
    verdict = kernel.check(subject, found.certificate)
    assert verdict.kind == ("refuted" if subject.mode == "show" else "proved")
    return {name: value if isinstance(value, str) else value["polynomial"] for name, value in verdict.witness.items()}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("assume", "show", "simplest"),
    [
        ("a > 0 and b > 0", "a*b < 3", [{"a": "1", "b": "3"}, {"a": "3", "b": "1"}, {"a": "2", "b": "2"}]),
        ("a > 0 and b > 0", "(a - 2*b)^2 > 0", [{"a": "1", "b": "1/2"}, {"a": "2", "b": "1"}]),
        ("a >= 5 and b = 1", "a^3 > 125", [{"a": "5", "b": "1"}]),
        ("a > 0 and b = 1", "a^2 != 2", [{"a": "a^2 - 2", "b": "1"}]),
        ("b = 1", "(a - 1/3)^2 + (b - 1)^2 > 0", [{"a": "1/3", "b": "1"}]),
        ("a > 0 and b > 0", "(a - 3)^2 + (b - 7)^2 > 0", [{"a": "3", "b": "7"}]),
        ("a > 0 and b = 1", "a < 10^30", [{"a": str(10**30), "b": "1"}]),
    ],
)
def test_counterexample_is_the_simplest(assume, show, simplest, seed):
    assert witness(statement(assume, show), seed=seed) in simplest


@pytest.mark.parametrize(
    ("assume", "show"),
    [
        ("true", "not 0.7 < a < 0.7 + 1e-12"),
        ("a^2 + b^2 = 3", "a*b < 1"),
        ("(a - 1/7)^2 + (b - 22/3)^2 < 1e-30", "a = 1/7"),
        ("a > 0 and b > 0", "sqrt(a) + sqrt(b) != 3"),
        ("0 < a < pi", "a < 3.14159"),
    ],
)
def test_thin_sets_of_counterexamples_are_hit(assume, show):
    assert witness(statement(assume, show)).keys() == {"a", "b"}


@pytest.mark.parametrize("examples", [None, 50])
def test_false_is_preferred_to_undefined(examples):
    assert witness(statement("a >= 0", "1/(a - 1)^2 > 1/100", "a"), examples) == {"a": "11"}


def test_undefined_is_a_counterexample_but_no_witness():
    assert witness(statement("true", "a/a = 1", "a")) == {"a": "0"}
    assert hunt(statement("true", "not a/a = 1", "a", "find"), 20).candidate is None


def test_find_is_hunted():
    assert witness(statement("a > 0", "a^3 = 2", "a", "find")) == {"a": "a^3 - 2"}


def test_bound_state_variables_get_no_value():
    assert witness(statement("true", "count(equilibria(x > 0 and y > 0)) = 1", header=PREDATION)).keys() == {"K", "d"}
    assert witness(statement("true", "lie(x) <= 0", header=PREDATION)).keys() == {"K", "d", "x", "y"}


def test_zero_set_is_found_through_a_predicate_that_expands_in_series():
    assert witness(statement("K > xs", "not supercritical_hopf(E, K)", header=PREDATION)).keys() == {"K", "d"}


def test_only_distinct_points_of_the_domain_are_counted():
    assert hunt(statement("a^2 = 4", "a != 0", "a"), 30).admissible == 2
    assert hunt(statement("a > 0 and b > a", "b > 0"), 30).admissible == 30
    empty = hunt(statement("a^2 + b^2 < 0", "false"), 30)
    assert (empty.admissible, empty.candidate, empty.note) == (0, None, "the assumptions seem to have no solution")


def test_points_that_need_evidence_are_undecided():
    found = hunt(statement("K > 1 + 2*xs", "stable_cycles(E) >= 1", header=PREDATION), 5)
    assert (found.admissible, found.undecided, found.candidate) == (5, 5, None)


def test_large_expansion_is_evaluated_at_points_only():
    found = hunt(statement("a > 0", "(a + b + c + d + e + f + g + 1)^60 >= 0", "abcdefg"))
    assert found.admissible > 0
    assert found.candidate is None


@pytest.mark.parametrize("show", ["focal(E, 9) < 0", "divides(K, (K + d + x + y + 1)^90)"])
def test_heavy_statement_is_skipped_with_a_reason(show):
    found = hunt(statement("K = 1 + 2*xs", show, header=PREDATION))
    assert (found.drawn, found.note) == (0, "one evaluation would pass the limit of work")


def test_hunt_depends_on_the_seed_alone(tmp_path, monkeypatch):
    subject = statement("a > 0 and b > 0", "a*b + a^3 != 77")
    monkeypatch.chdir(tmp_path)
    before = [hunt(subject, 20, seed) for seed in range(4)]
    (tmp_path / "many_constants.py").write_text(f"NUMBERS = {list(range(101, 120))}")
    monkeypatch.syspath_prepend(tmp_path)
    importlib.import_module("many_constants")
    assert [hunt(subject, 20, seed) for seed in range(4)] == before
    assert len({(found.drawn, found.admissible) for found in before}) > 1
    assert ".hypothesis" not in os.listdir()


def test_no_point_contradicts_the_textbook_models():
    settled = 0
    for claim in load([Path(__file__).parents[1] / "models"])[::4]:
        if claim.statement and (certificate := hunt(claim.statement).certificate):
            assert kernel.check(claim.statement, certificate).kind == claim.expect, claim.id
            settled += 1
    assert settled >= 10
