"""Writes a tree as text that reads back as the same tree."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from verify.language.grammar import AND, ATOM, COMPARISON, IFF, IMPLIES, LEVELS, NOT, OR, POWER, PRODUCT, SIGNED, SUM
from verify.language.syntax import Node

# Text, or a node with the loosest level at which it needs no brackets.
Piece = str | tuple[Node, int]


def unparse(node: Node) -> str:
    """The node with as few brackets as its shape allows. A `let` appears by its name."""
    written: list[str] = []
    stack: list[Piece] = [(node, IFF)]
    while stack:
        piece = stack.pop()
        if isinstance(piece, str):
            written.append(piece)
        else:
            level, pieces = _layout(piece[0])
            stack += reversed(pieces if level >= piece[1] else ["(", *pieces, ")"])
    return "".join(written)


def _layout(node: Node) -> tuple[int, list[Piece]]:
    op, args = node.op, node.args
    if op == "number":
        text = node.text or str(node.value)
        return PRODUCT if "/" in text else SIGNED if text[0] == "-" else ATOM, [text]
    if op == "neg":
        return SIGNED, ["-", (args[0], SIGNED)]
    if op == "not":
        return NOT, ["not ", (args[0], NOT)]
    if op == "bind":
        return IFF, [f"{node.text} = ", (args[0], SUM)]
    level = LEVELS.get(op, ATOM)
    if level == COMPARISON or is_chain(node):
        links = args if op == "and" else (node,)
        pieces: list[Piece] = [(links[0].args[0], SUM)]
        for link in links:
            pieces += [f" {link.op} ", (link.args[1], SUM)]
        return COMPARISON, pieces
    if level in (AND, OR):
        return level, _joined(args, f" {op} ", level + 1)
    if level == POWER:
        return level, [(args[0], ATOM), op, (args[1], SIGNED)]
    if level != ATOM:
        left, right = (level + 1, level) if level == IMPLIES else (level, level + 1)
        return level, [(args[0], left), op if level == PRODUCT else f" {op} ", (args[1], right)]
    return ATOM, _atom(node)


def _atom(node: Node) -> list[Piece]:
    op, args = node.op, node.args
    if op == "call":
        return [f"{node.text}(", *_joined(args), ")"]
    if op == "point":
        return ["(", *_joined(args), ",)" if len(args) == 1 else ")"]
    if op == "set":
        return ["{", *_joined(args), "}"]
    if op == "index":
        return [(args[0], ATOM), "[", *_joined(args[1:]), "]"]
    if op == "matrix":
        rows: list[Piece] = [piece for row in args for piece in ("], [", *_joined(row.args))]
        return ["[[", *rows[1:], "]]"]
    if op == "string":
        return [f"'{node.text}'" if '"' in node.text else f'"{node.text}"']
    return [node.text or op]


def _joined(nodes: Sequence[Node], separator: str = ", ", level: int = IFF) -> list[Piece]:
    pieces: list[Piece] = []
    for node in nodes:
        pieces += [separator, (node, level)]
    return pieces[1:]


def is_chain(node: Node) -> bool:
    return (
        node.op == "and"
        and all(LEVELS.get(link.op) == COMPARISON for link in node.args)
        and all(left.args[1] is right.args[0] for left, right in pairwise(node.args))
    )
