"""A statement as the fuzzer sees it: the formulas that are cheap to have in symbols, and a test of single points."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto
from math import inf, prod

from verify.algebra.formula import TRUE, Count, Formula, polynomials, subformulas
from verify.algebra.point import Point
from verify.algebra.polynomial import Poly
from verify.algebra.scalar import radicals
from verify.algebra.truth import holds, with_radicals
from verify.dynamics import Context, Reading, Unsupported
from verify.dynamics.reading import conjuncts
from verify.fuzz.costs import always_in_symbols, at_a_point, pay_for_symbols
from verify.fuzz.regions import degree, weight
from verify.kernel.simplify import simplify
from verify.kernel.witness import Values, point_of, rationals
from verify.language import Node, Statement
from verify.search.budget import Budget, OverBudget
from verify.search.covering import MeteredJudge


class Trial(Enum):
    """What a point shows."""

    OUTSIDE = auto()
    UNPLACED = auto()  # it is not known to be in the domain, or to be outside it
    UNDECIDED = auto()
    PASSED = auto()
    UNDEFINED = auto()  # a counterexample, but only as the conclusion has no value
    DECISIVE = auto()


class Subject:
    """`hull` holds wherever the assumptions do, and `landmarks` are the known factors of the conclusion."""

    def __init__(self, statement: Statement, budget: Budget, allowance: float) -> None:
        self.statement, self._budget = statement, budget
        self.names = _drawn_variables(statement)
        self.point_work = at_a_point(statement)

        def affordable(context: Context, node: Node) -> bool:
            with suppress(OverBudget, Unsupported):
                pay_for_symbols(context, node, Budget(allowance))
                return True
            return False

        assumptions, plain = list(conjuncts(statement.assumptions)), Context(statement.model)
        if not all(affordable(plain, node) for node in always_in_symbols(statement)):
            self.point_work = inf
        equations = [node for node in assumptions if node.op == "=" and affordable(plain, node)]
        pinned = Reading(replace(statement, assumptions=tuple(equations))).context
        light = [node for node in assumptions if node in equations or (node.op != "=" and affordable(pinned, node))]
        reading = Reading(replace(statement, assumptions=tuple(light)))
        self.hull: Formula = simplify(reading.domain.upper)
        self.landmarks: list[Poly] = []
        self._symbolic: Reading | None = None
        if affordable(pinned, statement.conclusion):
            truth = reading.conclusion
            self.landmarks = polynomials(truth.value.upper & truth.defined.upper) or polynomials(truth.defined.upper)
            # A count is taken far faster once numbers stand for the parameters.
            parts = (part for f in (reading.domain.upper, truth.value.upper) for part in subformulas(f))
            if len(light) == len(assumptions) and not any(isinstance(part, Count) for part in parts):
                self._symbolic = reading

    @property
    def is_symbolic(self) -> bool:
        """Whether the whole statement is at hand as sign conditions."""
        return self._symbolic is not None

    def settling(self, undefined: bool) -> Formula:
        """Where a point of the domain settles the statement in that way, as far as symbols tell."""
        if self._symbolic is None:
            return TRUE
        truth = self._symbolic.conclusion
        if undefined:
            return ~truth.defined.upper
        return (truth.defined & (truth.value if self.statement.mode == "find" else ~truth.value)).lower

    def read(self, values: Values) -> Reading:
        """With the rational values put in. Each variable that is left makes the reading dearer."""
        fixed = rationals(values)
        self._budget.spend(self.point_work * 4 ** (len(self.names) - len(fixed)))
        return Reading(self.statement, fixed=fixed)

    def trial(self, values: Values) -> Trial:
        point, placed = point_of(values), False
        try:
            reading = self._symbolic or self.read(values)
            if not self._holds(reading.domain.lower, point):
                is_outside = reading.domain.is_exact or not self._holds(reading.domain.upper, point)
                return Trial.OUTSIDE if is_outside else Trial.UNPLACED
            placed, truth = True, reading.conclusion
            decisive = truth.true if self.statement.mode == "find" else ~truth.true
            if self._holds(decisive.lower, point):
                return Trial.DECISIVE if self._holds(truth.defined.upper, point) else Trial.UNDEFINED
            return Trial.PASSED if decisive.is_exact or not self._holds(decisive.upper, point) else Trial.UNDECIDED
        except (OverBudget, Unsupported):
            return Trial.UNDECIDED if placed else Trial.UNPLACED

    def _holds(self, formula: Formula, point: Point) -> bool:
        formula = formula if self._symbolic else simplify(formula)
        self._budget.spend(degree(point) * prod(radical.index for radical in radicals(formula.variables)) ** 2)
        point = with_radicals(point, formula.variables)
        self._budget.spend(sum(weight(poly, point) for poly in polynomials(formula)))
        return holds(formula, point, MeteredJudge(self._budget))


def _drawn_variables(statement: Statement) -> list[str]:
    """All variables but the state variables that occur only bound, as in a region."""
    state = frozenset(statement.model.state if statement.model else ())
    free: dict[Node, frozenset[str]] = {}
    whole = Node("set", (*statement.assumptions, statement.conclusion))
    for node in [*sorted(list(whole.walk())[1:], key=lambda node: node.size.height), whole]:
        inner = [free[arg] for arg in node.args]
        if node.op == "name":
            inner = [frozenset([node.text])]
        elif node.op != "call":
            pass
        elif node.text == "lie":
            inner.append(state)
        elif node.text == "subs":
            inner[0] -= {bind.text for bind in node.args[1:]}
        elif node.text in ("roots", "resultant", "discriminant"):
            bound = node.args[2 if node.text == "resultant" else 1].text
            inner = [names - {bound} for names in inner]
        elif node.text in ("taylor", "branch_diff"):
            inner[0] -= state
        else:
            inner = [
                names - state if arg.type.kind == "formula" else names
                for arg, names in zip(node.args, inner, strict=True)
            ]
        free[node] = frozenset().union(*inner)
    return [name for name in statement.variables if name not in state or name in free[whole]]
