"""Finds the cases of a classification that occur in a claim's domain."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from verify.algebra.formula import FALSE, Formula, conjunction, disjunction, polynomials
from verify.algebra.scalar import Scalar
from verify.dynamics.degenerate.cases import GO_ON, MAX_ANSWERS, NO, PROBLEMS, YES, Case, Problem, Undecided
from verify.dynamics.values import Bounds
from verify.search.evidence import Request, finder

# By effort: how many cases are followed, how often one may turn to the less likely answer, and a question's terms.
_CASES, _TURNS, _TERMS = (12, 40, 100), (2, 4, 8), (1_500, 6_000, 30_000)
_DOUBTS = (0, 1, 8)


class Start(NamedTuple):
    """Answers to give first, and the part of the domain that they lead to."""

    answers: str
    part: Formula
    turns: int = 0
    doubts: int = 0  # turns into a part of which no point was found


class Probe(Case):
    """Beyond its start it takes an answer that the domain allows, and notes the other if that may occur as well."""

    def __init__(self, request: Request, start: Start, aids: Mapping[str, list[str]]) -> None:
        super().__init__(start.answers, aids)
        self.request, self.part, self.turns = request, start.part, start.turns
        self.doubts = start.doubts
        self.others: list[Start] = []
        self.asked: set[str] = set()
        self.needed = 0  # the answers that the last finding rests on

    def _occurs(self, condition: Formula) -> bool:
        return (part := self.part & condition) != FALSE and not self.request.entails(~part)

    def answer(self, question: Formula) -> bool:
        if self.used == len(self.answers):
            if self.used == MAX_ANSWERS or sum(map(len, polynomials(question))) > _TERMS[self.request.effort]:
                raise Undecided
            may_hold = self._occurs(question)
            may_fail = not may_hold or self._occurs(~question)
            if may_hold and may_fail:
                # A case that only seems to occur, because the question was hard, waits for a greater effort.
                doubts = 0 if self.request.example(self.part & question) else self.doubts + 1
                if doubts <= _DOUBTS[self.request.effort]:
                    self.others.append(Start(self.answers + YES, self.part & question, self.turns + 1, doubts))
                self.part &= ~question
            self.answers += NO if may_fail else YES
        return super().answer(question)

    def aid(self, key: str, allowed: Iterable[str]) -> list[Scalar]:
        self.asked.add(key)
        return super().aid(key, allowed)

    def goes_on(self, so_far: Bounds) -> bool:
        self.needed = self.used
        if self.used == len(self.answers) < MAX_ANSWERS and self._occurs(gap := so_far.upper & ~so_far.lower):
            self.answers, self.part = self.answers + GO_ON, self.part & gap
        return super().goes_on(so_far)


class Survey(NamedTuple):
    """Cases, where they leave the predicate undecided, and the aids that they asked for there."""

    cases: list[object]
    gap: Formula
    asked: set[str]


def _follow(request: Request, problem: Problem, part: Formula, aids: Mapping[str, list[str]]) -> Survey:
    cases, gaps, asked, starts = dict[str, None](), list[Formula](), set[str](), deque([Start("", part)])
    for _ in range(_CASES[request.effort]):
        if not starts:
            break
        probe = Probe(request, starts.popleft(), aids)
        findings = problem.findings(probe)
        is_exact = bool(findings) and findings[-1][1].is_exact
        if findings:
            cases[probe.answers[: probe.used if is_exact else probe.needed]] = None
        if not is_exact:
            gaps.append(probe.part & conjunction(bounds.upper & ~bounds.lower for _, bounds in findings[-1:]))
            asked |= probe.asked
        starts += [other for other in probe.others if other.turns <= _TURNS[request.effort]]
        gaps += [other.part for other in probe.others if other.turns > _TURNS[request.effort]]
    gap = disjunction([*gaps, *(start.part for start in starts)])
    is_closed = gap == FALSE or (bool(asked) and request.entails(~gap))
    return Survey([{"answers": answers, **aids} for answers in cases], FALSE if is_closed else gap, asked)


@finder(*PROBLEMS)
def _cases(request: Request) -> object:
    problem = PROBLEMS[request.node.text](request.context, request.node)
    known = problem.known.value
    gap = FALSE if known.is_exact else problem.premise & known.upper & ~known.lower
    if gap == FALSE or request.entails(~gap):
        return None
    cases, gap, asked = _follow(request, problem, gap, {})
    if asked and gap != FALSE:
        from verify.search.stability_aids import aids  # it loads z3, which few claims need

        for offer in aids(request, gap, "lyapunov" in asked):
            more, left, _ = _follow(request, problem, gap, offer)
            if more and (left == FALSE or request.example(gap & ~left)):
                cases, gap = cases + more, left
            if gap == FALSE or len(cases) >= _CASES[request.effort]:
                break
    return cases or None
