"""Asks the finders for the evidence that predicates need, and keeps what they gave for the certificate."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from importlib import import_module
from typing import Any, TypeVar

from verify.algebra.formula import TRUE, Formula
from verify.algebra.point import Point
from verify.algebra.truth import with_radicals
from verify.dynamics import Context
from verify.dynamics.context import import_rules
from verify.kernel.witness import point_of
from verify.language import Node, Statement
from verify.search.budget import OverBudget
from verify.search.decision import decide

# The module of `verify.search` that has each predicate's finder. It is imported when the predicate is first met.
FINDERS: dict[str, str] = {
    "centre": "centres",
    **dict.fromkeys(("cycles", "stable_cycles", "unstable_cycles"), "orbits.finders"),
    **dict.fromkeys(("homoclinic", "stable_homoclinic", "unstable_homoclinic"), "orbits.finders"),
    **dict.fromkeys(("invariant", "no_cycles", "approached"), "regions.finders"),
    **dict.fromkeys(("nested_cycles", "attracting_cycle", "repelling_cycle"), "regions.finders"),
}

EFFORTS = range(3)
_QUICK = (2_000, 10_000, 50_000)


@lru_cache(maxsize=512)
def _briefly(formula: Formula, work: int) -> object:
    """Each reading of a statement puts the same questions again."""
    try:
        return decide(formula, work)
    except OverBudget:
        return None


@dataclass(frozen=True)
class Request:
    """`wanted` says whether it helps to show that the predicate holds or that it fails; None if either may."""

    context: Context
    node: Node
    hints: Mapping[str, Node]
    domain: Formula
    effort: int
    wanted: bool | None
    everywhere: bool  # on the whole domain, and not just at some point

    def _decide(self, formula: Formula) -> object:
        return _briefly(self.domain & formula, _QUICK[self.effort])

    def entails(self, formula: Formula) -> bool:
        """True if a short search shows that the formula holds on the whole domain."""
        return isinstance(self._decide(~formula), list)

    def example(self, formula: Formula) -> Point | None:
        """A point of the domain where the formula holds, with its radicals, if a short search finds one."""
        found = self._decide(formula)
        return with_radicals(point_of(found), (self.domain & formula).variables) if isinstance(found, dict) else None


Finder = TypeVar("Finder", bound=Callable[[Request], object])
_FINDERS: dict[str, Callable[[Request], object]] = {}


def finder(*predicates: str) -> Callable[[Finder], Finder]:
    """Makes a function the source of these predicates' evidence, which is JSON or None."""

    def register(function: Finder) -> Finder:
        _FINDERS.update(dict.fromkeys(predicates, function))
        return function

    return register


def _load_finder(predicate: str) -> None:
    # Imported here, since most statements never ask for evidence.
    from verify.dynamics.degenerate.cases import PROBLEMS
    from verify.dynamics.regions.predicates import FATES

    import_rules()
    module = "cases" if predicate in PROBLEMS else "regions.finders" if predicate in FATES else FINDERS.get(predicate)
    if module:
        import_module(f"verify.search.{module}")


class Scout:
    """An oracle for one reading of a statement, which is to have a point or, if `emptying`, to be shown empty."""

    def __init__(self, statement: Statement, effort: int | None, emptying: bool) -> None:
        self.effort, self.emptying = effort, emptying
        self.hints = dict(statement.hints)
        self.domain: Formula = TRUE
        self.answers: dict[str, Any] = {}
        self._wanted: dict[Node, bool | None] = {}
        for node in statement.assumptions:
            self._mark(node, not emptying)
        self._mark(statement.conclusion, (statement.mode == "show") == emptying)

    def _mark(self, node: Node, wanted: bool | None) -> None:
        node = node.bare
        if node.type.kind == "count":
            wanted = True
        if node in self._wanted:
            if self._wanted[node] in (wanted, None):
                return
            wanted = None
        self._wanted[node] = wanted
        for position, arg in enumerate(node.args):
            if (
                node.op in ("and", "or")
                or (node.op, position) == ("implies", 1)
                or (node.text, position) == ("subs", 0)
            ):
                self._mark(arg, wanted)
            else:
                self._mark(arg, not wanted if wanted is not None and node.op in ("not", "implies") else None)

    def __call__(self, context: Context, node: Node) -> Any:
        if self.effort is None:
            return None
        key = context.key(node)
        if key not in self.answers:
            _load_finder(node.text)
            wanted = self._wanted.get(node)
            request = Request(context, node, self.hints, self.domain, self.effort, wanted, self.emptying)
            self.answers[key] = _FINDERS[node.text](request) if node.text in _FINDERS else None
        return self.answers[key]

    def entry(self) -> dict[str, object]:
        """What the certificate has to hold."""
        found = {key: answer for key, answer in sorted(self.answers.items()) if answer is not None}
        return {"evidence": found} if found else {}
