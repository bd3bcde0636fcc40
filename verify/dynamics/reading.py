"""A whole statement as two conditions on its variables: its domain, and where its conclusion is true."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from flint import fmpq

from verify.algebra.formula import FALSE, NULL, TRUE, Formula
from verify.algebra.scalar import Scalar
from verify.dynamics.context import Context, Oracle, no_evidence
from verify.dynamics.values import Bounds, Term, Truth, Unsupported, every
from verify.language import Node, Statement


def conjuncts(nodes: Sequence[Node]) -> Iterator[Node]:
    """A conjunction is true just where each operand is, in whatever order they are read."""
    seen, stack = set[Node](), list(reversed(nodes))
    while stack:
        node = stack.pop().bare
        if node not in seen:
            seen.add(node)
            if node.op == "and":
                stack += reversed(node.args)
            else:
                yield node


class Reading:
    """With `fixed` variables at their values. A variable that an assumption equates to a term is replaced by that
    term from the start, which keeps every later computation small; `domain` still holds the equation."""

    def __init__(
        self, statement: Statement, oracle: Oracle = no_evidence, fixed: Mapping[str, fmpq] | None = None
    ) -> None:
        self.statement = statement
        self._assumptions = list(conjuncts(statement.assumptions))
        self._pins = TRUE
        values = {name: Term((Scalar.of(value),)) for name, value in (fixed or {}).items()}
        for node in self._assumptions:
            if node.op == "=" and node.args[0].type.kind == node.args[1].type.kind == "number":
                left, right = (arg.bare for arg in node.args)
                values = self._pinned(values, left, right) or self._pinned(values, right, left) or values
        self.context = Context(statement.model, values, oracle)

    def _pinned(self, values: dict[str, Term], variable: Node, node: Node) -> dict[str, Term] | None:
        if variable.op != "name" or variable.text in values:
            return None
        name = variable.text
        try:
            term = Context(self.statement.model, values).term(node)
            moved = {other: Term((value.scalar.substitute({name: term.scalar}),)) for other, value in values.items()}
        except (Unsupported, ZeroDivisionError):
            return None
        if name in term.scalar.support or term.defined == FALSE:
            return None
        self._pins &= term.defined & (Scalar.variable(name) - term.scalar).has(NULL)
        return {**moved, name: Term(term.entries)}

    @cached_property
    def domain(self) -> Bounds:
        parts: list[Bounds | Formula] = [self._pins]
        for node in self._assumptions:
            parts.append(true := self.context.truth(node).true)
            if true.upper == FALSE:
                break
        return every(parts)

    @cached_property
    def conclusion(self) -> Truth:
        return self.context.truth(self.statement.conclusion)

    @cached_property
    def decisive(self) -> Bounds:
        """The points that would settle the statement: counterexamples to `show`, or witnesses for `find`."""
        if self.domain.upper == FALSE:
            return self.domain
        return self.domain & (self.conclusion.true if self.statement.mode == "find" else ~self.conclusion.true)
