"""Writes what the claim language lacks with further real variables.

Each comes with a definition that some value satisfies, whatever the other variables are. So the definitions may stand
beside the assertions, under whichever negations the terms occur, and the whole has a solution just if the script has.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from verify.language import limits
from verify.language.errors import InputError
from verify.language.operators import build, number, variable
from verify.language.signatures import FORMULA, NUMBER
from verify.language.statement import Statement
from verify.language.syntax import Node, Place, Type

_PLAIN = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")
# Leaves room for the few levels that a definition and the final conjunction add.
_TALL = limits.HEIGHT - 50


class Encoder:
    """Equal terms are one node, so a term that is written twice gets one variable. Errors are laid at `place`."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self._steps = 0
        self._variables: list[str] = []
        self._nodes: dict[object, Node] = {}
        self._definitions: dict[Node, Node] = {}
        self._quotients: dict[Node, tuple[Node, Node]] = {}

    def spend(self, steps: int = 1) -> None:
        self._steps += steps
        if self._steps > limits.SMT_TERMS:
            raise InputError(self.place, f"written out, the script passes the limit of {limits.SMT_TERMS} terms")

    def declare(self, sort: Type, symbol: str = "") -> tuple[str, Node]:
        """A new variable's name, and what it stands for. A Boolean is true where its variable is positive."""
        name = symbol if _PLAIN.fullmatch(symbol) and symbol != "pi" else f"_{len(self._variables) + 1}"
        self._variables.append(name)
        node = variable(name, self.place)
        return name, node if sort == NUMBER else self._plain(">", node, self.number(0))

    def number(self, value: Fraction | int) -> Node:
        if value not in self._nodes:
            self._nodes[value] = number(value, self.place)
        return self._nodes[value]

    def node(self, op: str, *args: Node) -> Node:
        """An operation of the claim language. One that is too deep to evaluate is given a name."""
        node = self._plain(op, *args)
        if node.size.height < _TALL:
            return node
        if node not in self._nodes:
            self._nodes[node] = name = self.declare(node.type)[1]
            self._definitions[name] = self._plain("iff" if node.type == FORMULA else "=", name, node)
        return self._nodes[node]

    def _plain(self, op: str, *args: Node) -> Node:
        if (op, args) not in self._nodes:
            self.spend()
            self._nodes[op, args] = build(op, args, self.place)
        return self._nodes[op, args]

    def junction(self, op: str, parts: Sequence[Node]) -> Node:
        if not parts:
            return self.node("true" if op == "and" else "false")
        return self.node(op, *parts) if parts[1:] else parts[0]

    def balanced(self, op: str, parts: Sequence[Node]) -> Node:
        """An associative operation on any number of operands, as a shallow tree."""
        half = len(parts) // 2
        return self.node(op, self.balanced(op, parts[:half]), self.balanced(op, parts[half:])) if half else parts[0]

    def equal(self, left: Node, right: Node) -> Node:
        return self.node("iff" if left.type == FORMULA else "=", left, right)

    def choice(self, condition: Node, then: Node, otherwise: Node) -> Node:
        if then.type == FORMULA:
            cases = self.node("and", condition, then), self.node("and", self.node("not", condition), otherwise)
            return self.node("or", *cases)
        key = "ite", condition, then, otherwise
        if key not in self._nodes:
            self._nodes[key] = value = self.declare(NUMBER)[1]
            self._definitions[value] = self.choice(condition, self.equal(value, then), self.equal(value, otherwise))
        return self._nodes[key]

    def quotient(self, top: Node, bottom: Node) -> Node:
        if bottom.size.constant:
            return self.node("/", top, bottom)
        key = "quotient", top, bottom
        if key not in self._nodes:
            self._nodes[key] = value = self.declare(NUMBER)[1]
            by_zero = self.equal(bottom, self.number(0))
            self._definitions[value] = self.node("or", by_zero, self.equal(self.node("*", value, bottom), top))
            self._quotients[value] = top, by_zero
        return self._nodes[key]

    def statement(self, assertions: Sequence[Node]) -> Statement:
        parts, quotients = self._with_definitions(assertions)
        self.spend(len(quotients) * (len(quotients) - 1) // 2)
        # t/0 may be any function of t, and it is the same function throughout.
        for first, second in combinations(quotients, 2):
            (top, by_zero), (other, other_by_zero) = self._quotients[first], self._quotients[second]
            alike = self._plain("and", by_zero, other_by_zero, self._plain("=", top, other))
            parts.append(self._plain("implies", alike, self._plain("=", first, second)))
        whole = self._plain("and", *parts) if parts[1:] else self.junction("and", parts)
        return Statement(None, tuple(self._variables), (), "find", whole)

    def _with_definitions(self, assertions: Sequence[Node]) -> tuple[list[Node], list[Node]]:
        """The assertions and the definitions that they lead to; and the quotients among those."""
        parts, seen, stack = list(assertions), dict[Node, None](), list(assertions)
        while stack:
            if (node := stack.pop()) not in seen:
                seen[node] = None
                stack += node.args
                if node in self._definitions:
                    parts.append(self._definitions[node])
                    stack.append(parts[-1])
        return parts, [node for node in seen if node in self._quotients]
