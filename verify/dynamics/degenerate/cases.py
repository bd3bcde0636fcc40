"""Classification by cases.

A classification is written as it would be for one numerical system, and puts each question about the coefficients
("is this zero?") to a `Case`. The evidence lists the answers, a string for each case. No answer is believed: it joins
the case's guard, and what the case concludes is claimed only where its guard holds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from verify.algebra import truth
from verify.algebra.formula import FALSE, NULL, POSITIVE, TRUE, Formula, condition, conjunction, disjunction
from verify.algebra.point import Point
from verify.algebra.polynomial import Poly, factors_of
from verify.algebra.scalar import Scalar, radicals, support
from verify.dynamics.context import Context, rule
from verify.dynamics.values import UNKNOWN, BadEvidence, Bounds, Truth
from verify.language import Node

MAX_CASES, MAX_ANSWERS, MAX_AID_DEGREE, MAX_AID_LENGTH = 256, 1000, 24, 20_000
YES, NO, GO_ON = "y", "n", "."
AIDS = {"axes": 2, "lyapunov": 1}  # what else a case may offer, each a list of so many polynomials


class Undecided(Exception):
    """The case ends here: its answers have run out, or no theorem applies."""


class Case:
    """The questions put so far, each with its answer."""

    def __init__(self, answers: str = "", aids: Mapping[str, list[str]] | None = None) -> None:
        self.answers = answers
        self.aids = dict(aids or {})
        self.used = 0
        self.facts: dict[Formula, None] = {}
        self._solved: list[tuple[str, Scalar]] = []
        self._under_roots: set[str] = set()

    @property
    def guard(self) -> Formula:
        return conjunction(self.facts)

    def answer(self, _question: Formula) -> bool:
        if self.used == len(self.answers):
            raise Undecided
        self.used += 1
        return self.answers[self.used - 1] == YES

    def goes_on(self, _so_far: Bounds) -> bool:
        """Whether to try a further and dearer method."""
        return self.used < len(self.answers) and not self.answer(TRUE)

    def holds(self, question: Formula) -> bool:
        if question == TRUE or question in self.facts:
            return True
        if question == FALSE or ~question in self.facts:
            return False
        if not support(question.variables):
            return truth.holds(question, Point())
        answer = self.answer(question)
        self.facts[question if answer else ~question] = None
        return answer

    def reduced(self, value: Scalar) -> Scalar:
        """An equal value, without the variables for which the guard's equations have been solved."""
        for name, image in self._solved:
            value = value.substitute({name: image})
        return value

    def vanishes(self, value: Scalar) -> bool:
        self._under_roots.update(*(radical.support for radical in radicals(value.names)))
        if not (value := self.reduced(value)):
            return True
        for factor in factors_of(value.numerator):
            if self.holds(condition(factor, NULL)):
                self._solve(factor)
                return True
        return False

    def _solve(self, factor: Poly) -> None:
        """So that what vanishes throughout the case is seen to: a curve of equilibria shows as a common factor."""
        linear = [name for name, degree in factor.degrees.items() if degree == 1 and support([name]) == {name}]
        if options := [name for name in linear if name not in self._under_roots]:
            name = min(options, key=factor.derivative)
            rest, lead = factor.coefficients(name)
            if not self.holds(condition(lead, NULL)):
                self._solved.append((name, Scalar(-rest, lead)))

    def sign(self, value: Scalar) -> int:
        return 0 if self.vanishes(value) else 1 if self.holds(value.has(POSITIVE)) else -1

    def first_sign(self, values: Iterable[Scalar]) -> int:
        """The sign of the first value that is not zero, or 0."""
        return next(filter(None, map(self.sign, values)), 0)

    def aid(self, key: str, allowed: Iterable[str]) -> list[Scalar]:
        """The polynomials offered under this key, if any."""
        try:
            polys = [Poly.parse(text) for text in self.aids.get(key, [])]
        except ValueError as error:
            raise BadEvidence(f"`{key}`: {error}") from None
        names = set(allowed)
        if any(not names.issuperset(p.degrees) or max(p.degrees.values(), default=0) > MAX_AID_DEGREE for p in polys):
            raise BadEvidence(f"`{key}` has a foreign variable, or a degree above {MAX_AID_DEGREE}")
        return [Scalar(poly) for poly in polys]


@dataclass(frozen=True)
class Problem:
    """A predicate: what is `known` without cases, and `stages`, whose bounds are valid where `premise` holds."""

    known: Truth
    premise: Formula
    stages: Callable[[Case], Iterator[Bounds]]

    def findings(self, case: Case) -> list[tuple[Formula, Bounds]]:
        """What each stage of the case concludes, and under which guard."""
        found: list[tuple[Formula, Bounds]] = []
        # A divisor is zero as written only if the answers contradict each other.
        with suppress(Undecided, ZeroDivisionError):
            for bounds in self.stages(case):
                if not support(bounds.lower.variables | bounds.upper.variables):
                    bounds = bounds.map(lambda closed: TRUE if case.holds(closed) else FALSE)
                if bounds != UNKNOWN:
                    found.append((case.guard, bounds))
                    if bounds.is_exact or not case.goes_on(bounds):
                        break
        return found

    def truth(self, evidence: Any) -> Truth:
        cases, known = _read(evidence), self.known.value
        if self.premise == FALSE or known.is_exact:
            return self.known
        found = [finding for case in cases for finding in self.findings(case)]
        holds = self.premise & disjunction(guard & bounds.lower for guard, bounds in found)
        fails = self.premise & disjunction(guard & ~bounds.upper for guard, bounds in found)
        return Truth(Bounds(known.lower | holds, known.upper & ~fails), self.known.defined)


def _read(evidence: Any) -> list[Case]:
    if evidence is None:
        return [Case()]
    if not isinstance(evidence, list) or len(evidence) > MAX_CASES:
        raise BadEvidence(f"expected a list of at most {MAX_CASES} cases")
    return [_read_case(entry) for entry in evidence]


def _read_case(entry: Any) -> Case:
    aids = dict(entry) if isinstance(entry, dict) else {}
    answers = aids.pop("answers", None)
    if not isinstance(answers, str) or len(answers) > MAX_ANSWERS or answers.strip(YES + NO + GO_ON):
        raise BadEvidence(f"a case needs `answers`: at most {MAX_ANSWERS} of `{YES}`, `{NO}` and `{GO_ON}`")
    for key, texts in aids.items():
        fits = isinstance(texts, list) and len(texts) == AIDS.get(key)
        if not fits or not all(isinstance(text, str) and len(text) <= MAX_AID_LENGTH for text in texts):
            raise BadEvidence("a case may offer `axes` (two polynomials) and `lyapunov` (one), and nothing else")
    return Case(answers, aids)


Posing = Callable[[Context, Node], Problem]
PROBLEMS: dict[str, Posing] = {}


def by_cases(*names: str) -> Callable[[Posing], Posing]:
    """Makes a problem the meaning of these predicates."""

    def register(pose: Posing) -> Posing:
        PROBLEMS.update(dict.fromkeys(names, pose))
        rule(*(f"{name}()" for name in names))(lambda context, node: pose(context, node).truth(context.evidence(node)))
        return pose

    return register
