"""The analysis of models whose answers are standard."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from verify.analysis import course, questions
from verify.analysis.domain import Domain
from verify.analysis.solving import Solver
from verify.authoring.formulas import read_equations
from verify.authoring.system import System

MODELS = {
    "Brusselator": (
        ("x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y", "a > 0 and b > 0", {}),
        ["E1 = (a, b/a)", "a sink iff b < a^2 + 1", "a supercritical Hopf bifurcation in b", "never a saddle"],
    ),
    "Rosenzweig-MacArthur": (
        (
            "x' = x*(1 - x/K) - x*y/(1 + x); y' = y*(x/(1 + x) - d)",
            "K > 0 and 0 < d < 1",
            {"region": "x >= 0 and y >= 0", "vary": ["K"]},
        ),
        [
            "a sink iff K < d/(1 - d)",
            "a transcritical bifurcation in K",
            "an imaginary pair iff K = (d + 1)/(1 - d)",
            "a supercritical Hopf bifurcation in K",
        ],
    ),
    "Lorenz": (
        ("x' = 10*(y - x); y' = x*(r - z) - y; z' = x*y - 8/3*z", "r > 0", {}),
        ["a pitchfork in r", "a Hopf bifurcation in r iff r = 470/19", "a subcritical Hopf bifurcation in r"],
    ),
    "Lotka-Volterra": (
        ("x' = x*(a - y); y' = y*(x - c)", "a > 0 and c > 0", {}),
        ["E1 = (0, 0)", "a saddle", "E2 = (c, a)", "a centre"],
    ),
    "SIR with births": (
        (
            "S' = m - b*S*I - m*S; I' = b*S*I - (g + m)*I",
            "b > 0 and g > 0 and m > 0",
            {"region": "I >= 0", "vary": ["b"]},
        ),
        ["E1 = (1, 0)", "a sink iff b < g + m", "a transcritical bifurcation in b"],
    ),
    "cusp catastrophe": (
        ("x' = h + r*x - x^3", "true", {"vary": ["h"]}),
        ["which needs 27*h^2 = 4*r^3", "a fold in h iff x != 0"],
    ),
    "spruce budworm": (
        ("x' = r*x*(1 - x/q) - x^2/(1 + x^2)", "x > 0", {"at": [("r", "0.45"), ("q", "10")]}),
        [f"E{n} = x with 9*x^3 + 209*x = 90*x^2 + 90, about {x}" for n, x in enumerate(["0.556608", "2.64120"], 1)],
    ),
    "FitzHugh-Nagumo": (
        ("v' = v - v^3/3 - w + I; w' = 0.08*(v + 0.7 - 0.8*w)", "true", {}),
        ["an imaginary pair iff 125*v^2 = 117", "a subcritical Hopf bifurcation in I", "never a zero eigenvalue"],
    ),
    "van der Pol": (
        ("x' = y; y' = mu*(1 - x^2)*y - x", "true", {}),
        ["a source iff mu > 0", "an unstable focus iff mu < 2", "a centre"],
    ),
    "Bogdanov's normal form": (
        ("x' = y; y' = a + b*y + x^2 + x*y", "true", {"at": [("a", "0")]}),
        ["E1 = (0, 0)", "a fold in a iff b != 0", "a nilpotent cusp of codimension 2 iff b = 0"],
    ),
    "a line of equilibria": (("S' = -S*I; I' = S*I - I", "true", {}), ["E1 = (S, 0) for each S", "never a sink"]),
    "no linear variable": (("x' = x^2 + y^2 - 4; y' = x^2 - 2*y^2 - 1", "x > 0 and y > 0", {}), ["a saddle"]),
    "names that are taken": (("x' = E1 - x", "true", {}), ["Eq1 = E1", "a sink"]),
}


def analysed(ode, assume="true", options=None):
    with ThreadPoolExecutor(1) as executor:
        return course.study(System.of(read_equations([ode]), None, [assume], {}), executor, **(options or {}))


def texts(study):
    return [found.text for _, found in study.lines() if found.certificate]


@pytest.mark.parametrize("name", MODELS)
def test_the_standard_answers_are_found_and_proved(name):
    model, lines = MODELS[name]
    study = analysed(*model)
    assert not study.unsettled
    assert {*lines, "There are no other equilibria"} <= set(texts(study))


def test_special_parameters_are_excluded_from_completeness():
    assert texts(analysed("x' = a*x"))[-1] == "There are no other equilibria if a != 0"


def test_none():
    assert texts(analysed("x' = x^2 + a", "a > 0")) == ["There are no equilibria"]


def test_a_wrong_condition_is_never_reported(monkeypatch):
    simplified = Domain.simplified
    monkeypatch.setattr(Domain, "simplified", lambda domain, formula: ~simplified(domain, formula))
    system = System({"x": "a*x"}, ("a",), (), {"E": "0"})
    found = questions.answer(system, questions.Question("e:sink", "a sink", "sink(E)", ()))
    assert (found.certificate, found.condition, found.text) == ("", "", "a sink")


def test_a_missed_equilibrium_leaves_completeness_open(monkeypatch):
    branches = Solver.branches
    monkeypatch.setattr(Solver, "branches", lambda *arguments: branches(*arguments)[1:])
    assert [found.id for found in analysed("x' = x - x^3").unsettled] == ["complete"]


def test_a_lost_worker_costs_one_line(monkeypatch):
    def failing(system, question):
        if question.id == "e1:source":
            raise TimeoutError("timed out")
        return questions.answer(system, question)

    monkeypatch.setattr(course, "answer", failing)
    study = analysed("x' = a*x", "a != 0")
    assert [(found.id, found.reason) for found in study.unsettled] == [("e1:source", "timed out")]
    assert "a sink iff a < 0" in texts(study)
