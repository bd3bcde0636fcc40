"""One function for each rule of the kernel: it takes the step, decides what is left, and carries a solution back."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, islice

from flint import fmpq

from verify.algebra.formula import NULL, Atom, Count, Formula, Signs, condition, disjunction
from verify.algebra.polynomial import Poly, factors_of
from verify.kernel import steps
from verify.kernel.elimination import at_roots, degenerate, without
from verify.kernel.proof import Step
from verify.kernel.references import reference, references_in
from verify.kernel.witness import point_of
from verify.search.budget import OverBudget
from verify.search.covering import Solution, by_covering
from verify.search.prover import Answer, Prover, filled


def _then(step: Step, answer: Answer, formula: Formula) -> Answer:
    if isinstance(answer, list):
        return [step, *answer]
    return {name: value for name, value in answer.items() if name in formula.variables}


def _named(case: Formula, formula: Formula) -> str:
    return references_in(formula).get(case) or repr(case)


def _new_names(formula: Formula, number: int) -> list[str]:
    taken = steps.names_in(formula)
    return list(islice((f"$t{i}" for i in count(1) if f"$t{i}" not in taken), number))


def extended(prover: Prover, formula: Formula, solution: Solution, names: Sequence[str]) -> Solution | None:
    """The solution with values for these variables too, if there are any that make the formula true."""
    known = filled(solution, formula.variables.difference(names))
    found = by_covering(formula, names, prover.budget, point_of(known))
    return found if isinstance(found, dict) else None


def exclude(prover: Prover, formula: Formula, case: Formula) -> Answer:
    """The case is a part of the formula, or a condition on one irreducible polynomial."""
    because = prover.decide(formula & case)
    if isinstance(because, dict):
        return because
    step = {"rule": "exclude", "case": _named(case, formula), "because": because}
    return _then(step, prover.decide(formula & ~case), formula)


def _by_equation(prover: Prover, formula: Formula, rule: str, equation: Poly, name: str, rest: Formula) -> Answer:
    answer = prover.decide(rest)
    if isinstance(answer, dict):
        solution = answer if rule == "reduce" else extended(prover, formula, answer, [name])
        if solution is None:  # it gave pi a value at which the leading coefficient vanishes, as the true pi's cannot
            raise OverBudget
        return solution
    special = prover.decide(degenerate(formula, equation, name))
    if isinstance(special, dict):
        return special
    return [
        {"rule": rule, "equation": reference(Atom((equation,), NULL)), "variable": name, "degenerate": special},
        *answer,
    ]


def solve(prover: Prover, formula: Formula, equation: Poly, name: str) -> Answer:
    prover.budget.substitution(formula, equation, name)
    return _by_equation(prover, formula, "solve", equation, name, disjunction(at_roots(formula, equation, name)))


def reduce(prover: Prover, formula: Formula, equation: Poly, name: str) -> Answer:
    prover.budget.substitution(formula, equation, name)
    return _by_equation(prover, formula, "reduce", equation, name, steps.reduced(formula, equation, name))


def open_count(prover: Prover, formula: Formula, some: Count) -> Answer:
    names = _new_names(formula, len(some.loci[0].bound))
    answer = prover.decide(steps.opened(formula, some, names))
    return _then({"rule": "open", "count": _named(some, formula), "variables": names}, answer, formula)


def forget(prover: Prover, formula: Formula, dropped: Sequence[Formula]) -> Answer:
    """A solution is one of what is left, and perhaps not of the formula."""
    answer = prover.decide(without(formula, *dropped))
    names = references_in(formula)
    return _then({"rule": "forget", "conjuncts": [names[part] for part in dropped]}, answer, formula)


def scale(prover: Prover, formula: Formula, name: str, weights: dict[str, int]) -> Answer:
    answer = prover.decide(steps.scaled(formula, name, weights))
    if isinstance(answer, dict):
        return answer | {name: fmpq(1)}
    return [{"rule": "scale", "variable": name, "weights": weights}, *answer]


def trade(prover: Prover, formula: Formula, name: str, top: Poly, bottom: Poly, beyond: Signs = 0) -> Answer:
    """Trades a variable for top/bottom, which is linear in it, and by the conjuncts has none of the signs `beyond`."""
    (new,) = _new_names(formula, 1)
    (equation,) = (f for f in factors_of(bottom * Poly.variable(new) - top) if new in f.degrees)
    defined = prover.simplified(steps.defined(formula, new, top, bottom))
    outside = condition(Poly.variable(new), beyond)
    answer = solve(prover, prover.simplified(defined & ~outside), equation, name)
    if isinstance(answer, list) and beyond:
        because = solve(prover, prover.simplified(defined & outside), equation, new)
        answer = [{"rule": "exclude", "case": repr(outside), "because": because}, *answer]
    step = {"rule": "define", "variable": new, "numerator": str(top), "denominator": str(bottom)}
    return _then(step, answer, formula)
