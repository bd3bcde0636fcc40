"""Statements one edit away from a given one, and certificates readdressed to them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from random import Random
from typing import Any

from verify.algebra.formula import RELATIONS
from verify.dynamics import Context, Reading, Unsupported
from verify.kernel import Rejected
from verify.kernel.certificate import Certificate
from verify.kernel.verdict import OBLIGATIONS, region
from verify.kernel.witness import rationals, read_values
from verify.language import Node, Statement, meaning
from verify.language.operators import build, number

# Functions of one signature, which a paper could confuse.
_SIBLINGS = [
    ("sink", "source", "saddle"),
    ("stable_node", "unstable_node", "stable_focus", "unstable_focus"),
    ("attractor", "unstable"),
    ("repeller", "topological_saddle", "saddle_node", "attracting_saddle_node", "repelling_saddle_node", "centre"),
    ("stable_separatrix", "unstable_separatrix"),
    ("fold", "transcritical", "pitchfork"),
    ("hopf", "supercritical_hopf", "subcritical_hopf"),
    ("supercritical_bogdanov_takens", "subcritical_bogdanov_takens"),
    ("invariant", "bounded", "no_cycles"),
    ("limits_in", "eventually", "reaches"),
    ("stable_cycles", "unstable_cycles"),
    ("stable_homoclinic", "unstable_homoclinic"),
]
_OPPOSITES = {"+": "-", "-": "+", "and": "or", "or": "and"}


def _edited(node: Node, chance: Random) -> Node | None:
    if node.op in RELATIONS and node.args[0].type.kind in ("number", "count", "sign") and chance.random() < 0.7:
        return replace(node, op=chance.choice([op for op in RELATIONS if op != node.op]))
    if node.op in ("+", "-", "*", "/", "point", *RELATIONS):
        for position, arg in enumerate(node.args):
            if arg.op == "number" and node.type.kind != "count":
                other = number(arg.value + chance.choice([1, Fraction(1, 2), Fraction(1, 1000)]), arg.place)
                return replace(node, args=(*node.args[:position], other, *node.args[position + 1 :]))
    if node.op in _OPPOSITES and node.type.kind != "count":
        return replace(node, op=_OPPOSITES[node.op])
    for family in _SIBLINGS:
        if node.op == "call" and node.text in family:
            return replace(node, text=chance.choice([name for name in family if name != node.text]))
    return None


def mapped(statement: Statement, change: Callable[[Node], Node | None]) -> Statement:
    """With each node for which `change` gives another replaced by that, in the model and the hints too."""

    @cache
    def visit(node: Node) -> Node:
        args = tuple(map(visit, node.args))
        return change(node) or (node if args == node.args else replace(node, args=args))

    return replace(
        statement,
        model=statement.model and replace(statement.model, field=visit(statement.model.field)),
        assumptions=tuple(map(visit, statement.assumptions)),
        conclusion=visit(statement.conclusion),
        hints=tuple((key, visit(hint)) for key, hint in statement.hints),
    )


def negated(statement: Statement) -> Statement:
    return replace(statement, conclusion=build("not", (statement.conclusion,), statement.conclusion.place))


def neighbour(statement: Statement, chance: Random) -> Statement:
    """With an assumption dropped, or a relation, number, sign or predicate changed. It may well be true."""
    if statement.assumptions and chance.random() < 0.2:
        gone = chance.choice(statement.assumptions)
        return replace(statement, assumptions=tuple(node for node in statement.assumptions if node is not gone))
    roots = [statement.conclusion] * 3 + list(statement.assumptions)
    nodes = list(chance.choice([*roots, statement.model.field] if statement.model else roots).walk())
    for node in chance.sample(nodes, len(nodes)):
        if other := _edited(node, chance):
            return mapped(statement, {node: other}.get)
    return negated(statement)


def readdressed(certificate: Certificate, statement: Statement) -> Certificate:
    """With the statement's hash, and each piece of evidence under a key that the kernel will ask for."""
    result = {**certificate, "statement": meaning(statement)}
    for part, name in zip(("point", "proof"), OBLIGATIONS[statement.mode, result["verdict"]], strict=True):
        if name and (offered := result[part].get("evidence")):
            asked: dict[str, None] = {}

            def note(context: Context, node: Node, asked: dict[str, None] = asked) -> None:
                asked[context.key(node)] = None

            with suppress(Rejected, Unsupported):
                fixed = rationals(read_values(result[part].get("values", {}), statement.variables))
                region(Reading(statement, note, fixed), name)
            result[part] = {**result[part], "evidence": _dealt(offered, list(asked))}
    return result


def _dealt(offered: dict[str, Any], keys: list[str]) -> dict[str, Any]:
    dealt = {}
    for turn, key in enumerate(keys):
        alike = [piece for other, piece in offered.items() if other.split(":")[0] == key.split(":")[0]]
        pieces = [offered[key]] if key in offered else alike or list(offered.values())
        dealt[key] = pieces[turn % len(pieces)]
    return dealt
