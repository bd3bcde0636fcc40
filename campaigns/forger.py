"""A forger who can see the formula at each step: fits steps to it, invents some, and has the search finish the rest.

Blind changes seldom survive to the end of a proof. These do whenever one rule loses a solution.
"""

from __future__ import annotations

from contextlib import suppress
from difflib import get_close_matches
from random import Random
from unittest.mock import patch

from verify.algebra.formula import FALSE, RELATIONS, Count, Formula, Junction, condition, members, polynomials
from verify.algebra.polynomial import PI, Poly
from verify.kernel import Rejected, proof
from verify.kernel.boxes import polynomial_reference
from verify.kernel.elimination import equations
from verify.kernel.proof import Proof, Step
from verify.kernel.references import parts_by_reference, reference
from verify.kernel.simplify import simplify
from verify.kernel.steps import names_in
from verify.search import covering
from verify.search.budget import Budget, OverBudget
from verify.search.prover import Prover
from verify.search.strategy import with_fast_paths
from verify.search.systems.subdivision import by_boxes

_WORK = 150


class Forger:
    """`inventions` is how many random steps it may add; with none, it only fits the references of those there are."""

    def __init__(self, chance: Random, inventions: int) -> None:
        self.chance, self.left, self.finishing = chance, inventions, inventions > 0
        self.invented: list[Step] = []

    def forge(self, formula: Formula, steps: Proof) -> None:
        """Changes the steps in place."""
        with patch.object(proof, "check_proof", self._walk):
            self._walk(formula, steps)

    def _walk(self, formula: Formula, steps: Proof) -> None:
        formula, position = simplify(formula), 0
        while formula != FALSE:
            if self.left and formula.variables and self.chance.random() < 0.8:
                self.left -= 1
                self.invented.append(self._invention(formula))
                steps[position:] = self.invented[-1:]
            if position == len(steps):
                break
            _fit(step := steps[position], formula)
            try:
                formula, position = simplify(proof.RULES[step["rule"]](formula, step)), position + 1
            except Rejected:
                return
        if self.finishing and formula != FALSE:
            with suppress(OverBudget):
                steps += self._finish(formula, Budget(_WORK))

    def _finish(self, formula: Formula, budget: Budget) -> Proof:
        if (way := self.chance.random()) > 0.35:
            rest = Prover(with_fast_paths, budget).decide(formula)
            return rest if isinstance(rest, list) else []
        if way > 0.15:
            found = by_boxes(formula, budget) or []
        else:
            # A covering that skips single points, whether or not the solutions may lie on them.
            with patch.object(covering, "is_open", lambda _: True):
                rest = covering.by_covering(formula, self.chance.choice(covering.orders(formula)), budget)
            found = rest if isinstance(rest, list) else []
        self.invented += found
        return found

    def _polynomial(self, names: list[str]) -> Poly:
        poly = Poly.of(self.chance.randint(-2, 2))
        for name in self.chance.sample(names, min(len(names), self.chance.randint(1, 2))):
            poly += Poly.variable(name) ** self.chance.choice([1, 1, 1, 2, 3]) * self.chance.choice([-2, -1, 1, 3])
        return poly

    def _invention(self, formula: Formula) -> Step:
        chance, parts = self.chance, members(formula)
        # Now and then with names that are not the forger's to use.
        names = sorted(formula.variables if chance.random() < 0.7 else {*names_in(formula), PI})
        new = [f"$f{self.left}x{i}" for i in range(9)]
        case = chance.choice(
            [*parts_by_reference(formula), f"{self._polynomial(names)} {chance.choice([*RELATIONS])} 0"]
        )
        top, bottom = str(self._polynomial(names)), str(self._polynomial(names)) if chance.random() < 0.5 else "1"
        options: list[Step] = [
            {"rule": "exclude", "case": case, "because": []},
            {"rule": "define", "variable": new[0], "numerator": top, "denominator": bottom},
            {"rule": "forget", "conjuncts": [reference(chance.choice(parts))]},
        ]
        if PI in formula.variables:
            low, high = sorted(chance.sample(range(305, 323), 2))
            options.append({"rule": "pi", "above": f"{low}/100", "below": f"{high}/100"})
        for poly in equations(formula):
            equation, name = reference(condition(poly, RELATIONS["="])), chance.choice(list(poly.degrees))
            options += [
                {"rule": r, "equation": equation, "variable": name, "degenerate": []} for r in ("solve", "reduce")
            ]
        if len(pair := chance.sample(equations(formula), min(2, len(equations(formula))))) == 2:
            texts = list(map(polynomial_reference, pair))
            options.append({"rule": "resultant", "equations": texts, "variable": chance.choice(list(pair[0].degrees))})
        for name in sorted(formula.variables):
            if condition(Poly.variable(name), RELATIONS[">"]) in parts and chance.random() < 0.3:
                weights = {other: chance.choice([-1, 0, 1, 1, 1, 2]) for other in names}
                options.append({"rule": "scale", "variable": name, "weights": weights})
        for part in parts:
            if isinstance(part, Count):
                options += [{"rule": "open", "count": reference(part), "variables": new[: len(part.loci[0].bound)]}] * 2
        return chance.choice(options)


def _fit(step: Step, formula: Formula) -> None:
    """Points each reference that the formula lacks at the part that is most like it."""
    parts = parts_by_reference(formula)
    known = [name for name, part in parts.items() if step["rule"] != "cells" or not isinstance(part, Junction)]

    def closest(name: str) -> str:
        return name if name in parts else next(iter(get_close_matches(name, known, 1, 0.0)), name)

    for key in step.keys() & {"equation", "count", "case"}:
        if key != "case" or step[key].startswith("#"):
            step[key] = closest(step[key])
    for key in step.keys() & {"reasons", "conjuncts"}:
        step[key] = [closest(name) for name in step[key]]
    polys = list(map(polynomial_reference, polynomials(formula)))
    for key in step.keys() & {"polynomials", "equations"}:
        step[key] = [next(iter(get_close_matches(name, polys, 1, 0.0)), name) for name in step[key]]
    if "order" in step:
        step["order"] = [name for name in step["order"] if name in formula.variables]
        step["order"] += sorted(formula.variables.difference(step["order"]))
