"""The hypothesis that a theorem lacks: a condition that every known counterexample breaks, and few other points do."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations

from verify.algebra.formula import Formula, polynomials
from verify.algebra.polynomial import PI, Poly
from verify.algebra.scalar import Scalar, support
from verify.dynamics import Reading, Unsupported
from verify.language import Node, Statement, unparse
from verify.language.syntax import Type
from verify.repair.edits import Symbols
from verify.repair.evaluation import Sample
from verify.repair.sampling import Samples
from verify.repair.sites import Edit, Sites
from verify.repair.trees import chained, clauses, conjoined, conjuncts, node, numeral
from verify.repair.writing import factored, signed_terms

HYPOTHESIS, THRESHOLD = 2.0, 4.0
_TERMS, _COMPARED, _PAIRED = 40, 14, 40
# The weaker relation comes first.
_RELATIONS = ("!=", ">=", "<=", ">", "<")


class Hypotheses:
    """`landmarks` are the polynomials on whose signs the conclusion depends."""

    def __init__(self, sites: Sites, symbols: Symbols, samples: Samples, landmarks: Sequence[Poly]) -> None:
        self._source, self._samples = sites.source, samples
        names = set(samples.sampler.subject.names)
        usable = [p for p in landmarks if len(p) <= _TERMS and {PI} != support(p.degrees) <= {PI, *names}]
        # Anything may be compared, but a hypothesis on a variable that the claim does not have means nothing.
        numbers = [s for s in symbols.numbers if s.text in names or s.text not in self._source.statement.variables]
        numbers = numbers[:_COMPARED]
        sides = [(0.0, *self._sides(poly)) for poly in usable]
        self._equations = [node("=", left, right) for _, left, right in sides]
        sides += [(0.1, symbol, numeral(bound)) for bound in (0, 1) for symbol in numbers]
        sides += [(0.1, *pair) for pair in combinations(numbers, 2)]
        self._conditions = [
            (extra + rank / 100, node(op, left, right))
            for extra, left, right in sides
            for rank, op in enumerate(_RELATIONS)
        ]
        for named in symbols.of(Type("formula")):
            self._conditions += [(0.0, named), (0.0, node("not", named))]

    def _sides(self, poly: Poly) -> tuple[Node, Node]:
        """As a threshold for one variable if that is shorter, or else with the negative terms on the right."""
        terms = signed_terms(poly)
        left, right = ([("+", term) for op, term in terms if op == wanted] for wanted in "+-")
        options = [(chained(left) if left else numeral(0), chained(right) if right else numeral(0))]
        for name in self._source.statement.variables:
            if threshold := _solved(poly, name):
                slopes = [sample.scalar(Scalar(poly.derivative(name))) for sample in self._samples.all]
                if all(slope > 0 for slope in slopes) or all(slope < 0 for slope in slopes):
                    options.append((Node("name", text=name), threshold))
        return min(options, key=lambda sides: len(unparse(node("=", *sides))) - 6 * (sides[0].op == "name"))

    def edits(self) -> Iterator[Edit]:
        """From the points known now. `Screen` adds to the size for the part of the domain that is lost."""
        source, passing = self._source, self._samples.passing
        failing = [s for s in self._samples.failing if s[source.premise] is True and s[source.goal] is not True]
        partial: dict[tuple[int, int], tuple[float, Node]] = {}
        everywhere = 2 ** len(failing) - 1
        is_blind = not passing and any(sample[source.goal] is None for sample in self._samples.inside)
        kept_of = [s for s in self._samples.inside if s not in failing] if is_blind else passing
        for extra, condition in self._conditions if kept_of else ():
            if not (kept := _mask(condition, kept_of)) or not (excluded := everywhere ^ _mask(condition, failing)):
                continue
            # `x >= 1` on a domain that ends at 1 is an equation in disguise.
            if condition.op in ("<=", ">=") and not _mask(node(condition.op[0], *condition.args), kept_of):
                continue
            size = extra + min((len(unparse(condition)) - len(condition.op)) / 40, 3)
            if excluded == everywhere:
                yield self._edit(size, [condition])
            elif size < partial.get((excluded, kept), (size + 1,))[0]:
                partial[excluded, kept] = size, condition
        best = sorted(partial, key=lambda masks: (-masks[1].bit_count(), partial[masks][0]))[:_PAIRED]
        for first, second in combinations(best, 2):
            if first[0] | second[0] == everywhere and first[1] & second[1]:
                (one, condition), (two, other) = partial[first], partial[second]
                yield self._edit(0.8 + one + two, [condition, other])

    def equations(self) -> Iterator[Edit]:
        """For a degenerate type or a bifurcation that is asserted off its locus."""
        if all(part.op == "call" for part in conjuncts(self._source.goal)):
            for equation in self._equations:
                yield self._edit(min(len(unparse(equation)) / 40, 3), [equation], "missing equation")

    def _edit(self, size: float, conditions: list[Node], kind: str = "missing hypothesis") -> Edit:
        own = self._source.own
        return Edit(HYPOTHESIS + size, kind, {own: conjoined(clauses(own) + conditions)})


def _mask(condition: Node, samples: Sequence[Sample]) -> int:
    return sum((sample[condition] is True) << index for index, sample in enumerate(samples))


def conclusion_of(statement: Statement) -> tuple[Formula, list[Poly]] | None:
    """Where the conclusion surely holds, and the polynomials that bound that set."""
    with suppress(Unsupported):
        truth = Reading(statement).conclusion.true
        return truth.lower, list(dict.fromkeys([*polynomials(truth.lower), *polynomials(truth.upper)]))
    return None


def thresholds(sites: Sites) -> Iterator[Edit]:
    """For an assumed `parameter = value`, the values at which the conclusion can change."""
    source, assumed = sites.source, clauses(sites.source.own)
    for clause in assumed if sites.is_computed(source.goal) else ():
        if clause.op != "=" or (name := clause.args[0].text) not in source.statement.variables:
            continue
        others = conjoined([other for other in assumed if other is not clause])
        found = conclusion_of(source.edited({source.own: others}))
        for poly in found[1] if found else ():
            is_plain = support(poly.degrees) <= {PI, *source.statement.variables} and len(poly) <= _TERMS
            if is_plain and (value := _solved(poly, name)):
                size = THRESHOLD + min(len(unparse(value)) / 100, 0.5)
                yield Edit(size, "true threshold", {clause.args[1]: value})


def _solved(poly: Poly, name: str) -> Node | None:
    if poly.degree(name) != 1 or name in support(poly.degrees.keys() - {name}):
        return None
    rest, slope = poly.coefficients(name)
    return factored(Scalar(-rest, slope))
