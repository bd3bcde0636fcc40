"""Short, seeded runs of the differential and metamorphic campaigns, and signs that they would see a wrong verdict."""

from dataclasses import replace
from random import Random

from campaigns import differential, fixing, formulas, metamorphic
from campaigns.running import Ledger

AMPLE = 600  # seconds, so that no limit of time is ever met
# Those of the first seeds that both solvers, and the search, settle at once.
FORMULAS = [seed for seed in range(28) if seed not in (7, 22)]
SYSTEMS = [2, 5, 6, 7]


def test_z3_and_cvc5_agree_on_random_formulas():
    differential.compare(FORMULAS, ledger := Ledger(differential.COLUMNS), AMPLE, AMPLE)
    assert ledger.faults == []
    assert ledger.total("z3 agrees") == ledger.total("cvc5 agrees") == len(FORMULAS)
    assert {row.removesuffix(", by boxes") for row in ledger.rows} == set(formulas.SPOTS)
    assert all(ledger.total(verdict) for verdict in ("proved", "refuted", "vacuous"))


def test_the_solvers_disagree_with_a_verdict_on_another_formula(monkeypatch):
    def mistranslated(seed):
        return replace(formulas.problem(seed), decisive="(assert false)", domain="(assert false)")

    monkeypatch.setattr(differential, "problem", mistranslated)
    differential.compare(FORMULAS[:4], ledger := Ledger(differential.COLUMNS), AMPLE, AMPLE)
    assert ledger.total("differ") == 4 - ledger.total("vacuous") > 0


def test_verdicts_survive_disguises_and_mirror_in_reversed_time():
    metamorphic.compare(SYSTEMS, ledger := Ledger(metamorphic.COLUMNS), AMPLE)
    assert ledger.faults == []
    assert len(ledger.rows) == 6
    assert all(row["both proved"] and row["both refuted"] for row in ledger.rows.values())


def test_a_disguise_that_reverses_time_is_noticed(monkeypatch):
    monkeypatch.setattr(metamorphic.System, "renamed", lambda system, _: system.timed(-metamorphic.ONE))
    metamorphic.compare(SYSTEMS[:1], ledger := Ledger(metamorphic.COLUMNS), AMPLE)
    assert ledger.rows["renaming"]["differ"] == ledger.total("differ") > 0


def test_a_statement_means_the_same_whichever_names_have_values():
    ledger = Ledger(fixing.COLUMNS)
    for seed in range(20):
        fixing.compare(fixing.random_statement(seed), "random", Random(seed), ledger, AMPLE)
    assert ledger.faults == []
    assert all(ledger.total(answer) for answer in ("true", "false", "undefined"))
