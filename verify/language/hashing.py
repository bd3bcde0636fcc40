"""The hash that binds a certificate to what a statement means, and to nothing of how it is written."""

from __future__ import annotations

import json
from collections.abc import Sequence
from hashlib import sha256
from weakref import WeakKeyDictionary

from verify.language.statement import Statement
from verify.language.syntax import Node

_DIGESTS: WeakKeyDictionary[Node, str] = WeakKeyDictionary()


def meaning(statement: Statement) -> str:
    model = statement.model
    system = model and [model.state, sorted(model.parameters), digest(model.field)]
    domain = dict.fromkeys(digest(node) for node in _operands("and", statement.assumptions))
    return "sha256:" + _hash(["statement", system, list(domain), statement.mode, digest(statement.conclusion)])


def digest(node: Node) -> str:
    """The SHA-256 of a node's operation and of its arguments' digests, in hexadecimal."""
    stack = [node.bare]
    while stack:
        top = stack.pop()
        if top in _DIGESTS:
            continue
        is_junction = top.op in ("and", "or")
        args = _operands(top.op, top.args) if is_junction else [arg.bare for arg in top.args]
        if missing := [arg for arg in args if arg not in _DIGESTS]:
            stack += [top, *missing]
            continue
        parts = [_DIGESTS[arg] for arg in args]
        # Hexadecimal, because Python refuses to write very long integers in decimal.
        label = f"{top.value.numerator:x}/{top.value.denominator:x}" if top.op == "number" else top.text
        # A repeated operand of `and` or `or` is reached only when its first copy decided nothing.
        _DIGESTS[top] = _hash([top.op, label, list(dict.fromkeys(parts)) if is_junction else parts])
    return _DIGESTS[node.bare]


def _operands(op: str, nodes: Sequence[Node]) -> list[Node]:
    """The operands of nested `and`s or `or`s, left to right; how they are grouped changes nothing."""
    seen: dict[Node, None] = {}
    stack = list(reversed(nodes))
    while stack:
        node = stack.pop().bare
        if node not in seen:
            seen[node] = None
            if node.op == op:
                stack.extend(reversed(node.args))
    return [node for node in seen if node.op != op]


def _hash(parts: list[object]) -> str:
    return sha256(json.dumps(parts, separators=(",", ":")).encode()).hexdigest()
