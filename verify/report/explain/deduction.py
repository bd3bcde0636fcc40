"""Retells a proof that the kernel has accepted, taking each step with the kernel's own operations."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from verify.algebra.formula import FALSE, Atom, Formula, disjunction, members
from verify.algebra.polynomial import Poly
from verify.kernel import steps as moves
from verify.kernel.boxes import read_polynomials
from verify.kernel.elimination import at_roots, degenerate
from verify.kernel.proof import RULES, Proof
from verify.kernel.references import resolve
from verify.kernel.simplify import simplify
from verify.language import Node
from verify.report.explain.covering import covering
from verify.report.explain.naming import Naming, apply, call, number, shaped
from verify.report.typeset.prose import Part, Step, listed, say

_STEPS = 60


class Deduction:
    def __init__(self, naming: Naming) -> None:
        self.naming = naming
        self._told = 0

    def steps(self, formula: Formula, proof: Proof) -> Iterator[Step]:
        formula = simplify(formula)
        if formula == FALSE:
            yield say("The signs of the factors contradict each other at once.")
        for position, step in enumerate(proof):
            if formula == FALSE:
                return
            if self._told >= _STEPS and not self.naming.full:
                yield say(
                    f"The certificate goes on for {len(proof) - position} more steps; `explain --full` shows all."
                )
                return
            self._told += 1
            if step["rule"] == "cells":
                yield covering(self.naming, formula, step)
                return
            told, after = self._taken(formula, step)
            after = simplify(after)
            yield self._with_result(told, formula, after)
            formula = after

    def _with_result(self, told: Step, before: Formula, after: Formula) -> Step:
        if after == FALSE:
            return say(*told.parts, " No solution is left.").because([*told.reasons, *self.naming.legend()])
        known = set(members(before))
        new = self.naming.formulas([part for part in members(after) if part not in known])
        legend = self.naming.legend()
        if not new:
            return told.because([*told.reasons, *legend])
        if told.reasons and not all(step.parts[0] == "Here " for step in told.reasons):
            return told.because([*told.reasons, say("So the new conditions are").showing(new), *legend])
        return say(*told.parts, " The new conditions are").showing(new).because([*told.reasons, *legend])

    def _taken(self, formula: Formula, step: dict[str, Any]) -> tuple[Step, Formula]:
        naming, rule = self.naming, step["rule"]
        if rule == "exclude":
            case = resolve(step["case"], formula)
            told = say("The case ", naming.formula(case), " is impossible.")
            return told.because([*naming.legend(), *self.steps(formula & case, step["because"])]), formula & ~case
        if rule in ("solve", "reduce"):
            return self._eliminated(formula, step)
        words: list[Part] = [f"Apply the kernel's rule {rule}."]
        if rule == "define":
            quotient = naming.quotient(Poly.parse(step["numerator"]), Poly.parse(step["denominator"]))
            words = ["Put ", apply("=", naming.variable(step["variable"]), quotient), " wherever that is defined."]
        elif rule == "open":
            point = shaped([naming.variable(variable) for variable in step["variables"]])
            words = ["Let ", point, " be a solution, as ", naming.formula(resolve(step["count"], formula)), " gives."]
        elif rule == "forget":
            dropped = naming.formulas([resolve(part, formula) for part in step["conjuncts"]])
            words = ["Drop ", *listed(dropped, "; "), ", which the rest does not need."]
        elif rule == "scale":
            names, weights = map(naming.variable, step["weights"]), map(number, step["weights"].values())
            words = ["Each polynomial is homogeneous if ", shaped(list(names)), " have the weights "]
            one = apply("=", naming.variable(step["variable"]), number(1))
            words += [shaped(list(weights)), ", so any solution can be scaled to one with ", one, "."]
        elif rule == "resultant":
            first, second = map(naming.poly, read_polynomials(step["equations"], formula))
            words = ["As ", first, " and ", second, " are zero, so is their resultant in "]
            words += [naming.variable(step["variable"]), "."]
        elif rule == "boxes":
            boxes = sum(not isinstance(entry, str) for entry in step["tree"])
            polys = [naming.poly(poly) for poly in read_polynomials(step["polynomials"], formula)]
            words = [f"Cut the space into {boxes} boxes. On each, the signs of the Bernstein coefficients of some of "]
            words += [*listed(polys), " contradict a condition."]
        elif rule == "pi":
            bounds = apply("<", number(step["above"]), Node("pi")), apply("<", Node("pi"), number(step["below"]))
            words = ["Use ", apply("and", *bounds), "."]
        return say(*words), RULES[rule](formula, step)

    def _eliminated(self, formula: Formula, step: dict[str, Any]) -> tuple[Step, Formula]:
        naming, atom, name = self.naming, resolve(step["equation"], formula), step["variable"]
        assert isinstance(atom, Atom)
        equation, variable = atom.factors[0], naming.variable(name)
        *lower, lead = equation.coefficients(name)
        if step["rule"] == "reduce":
            told = say("Replace each polynomial by its remainder in ", variable, " modulo ", naming.formula(atom), ".")
            after = moves.reduced(formula, equation, name)
        else:
            if len(lower) == 1:
                value, times = naming.quotient(-lower[0], lead), " and substitute "
            else:
                square = naming.quotient(lower[1] ** 2 - lower[0] * lead * 4)
                top = apply("+", naming.quotient(-lower[1]), call("sqrt", square))
                value, times = apply("/", top, naming.quotient(lead * 2)), " and, with each sign of the root, put "
            told = say("Solve ", naming.formula(atom), times, apply("=", variable, value), ".")
            after = disjunction(at_roots(formula, equation, name))
        reasons = naming.legend()
        if not lead.is_constant and step["degenerate"]:
            proof = list(self.steps(degenerate(formula, equation, name), step["degenerate"]))
            reasons.append(say("The leading coefficient ", naming.poly(lead), " cannot be zero.").because(proof))
        elif not lead.is_constant:
            reasons.append(say("The leading coefficient ", naming.poly(lead), " cannot be zero, by the signs at hand."))
        return told.because(reasons), after
