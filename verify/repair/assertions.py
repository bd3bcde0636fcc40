"""Edits of what a theorem asserts or assumes: a type, a count, a relation, a member of a set, a clause."""

from __future__ import annotations

from collections.abc import Iterator

from verify.language import Node, unparse
from verify.language.syntax import Type
from verify.repair.edits import Symbols, Variant
from verify.repair.evaluation import Sample
from verify.repair.sites import Edit, Sites
from verify.repair.trees import RELATIONS, conjoined, node, numeral, with_args

_LINEAR = ("stable_node", "stable_focus", "unstable_node", "unstable_focus", "saddle", "sink", "source")
_DEGENERATE = ("saddle_node", "topological_saddle", "centre", "attractor", "repeller", "imaginary_pair", "unstable")
_ORDERED = ("weak_focus", "cusp")
# Predicates that take the same arguments, the more telling ones first.
_FAMILIES = (
    ("attracting_saddle_node", "repelling_saddle_node"),
    ("stable_separatrix", "unstable_separatrix"),
    ("supercritical_hopf", "subcritical_hopf", "fold", "transcritical", "pitchfork", "hopf"),
    ("supercritical_bogdanov_takens", "subcritical_bogdanov_takens", "bogdanov_takens"),
    ("stable_cycles", "unstable_cycles", "cycles"),
    ("stable_homoclinic", "unstable_homoclinic", "homoclinic"),
    ("globally_stable", "attractor"),
)
_TYPES = {*_LINEAR, *_DEGENERATE, *_ORDERED, *_FAMILIES[0], "cusp_at_least", "globally_stable"}
# What each relation is mistaken for. An equation is never turned into its mere denial.
_MISTAKEN = {
    "<": ("<=", ">", ">=", "="),
    ">": (">=", "<", "<=", "="),
    "<=": ("<", ">=", ">"),
    ">=": (">", "<=", "<"),
    "!=": ("=", ">", "<"),
    "=": (),
}
_TYPE, _TURNED, _CLAUSE, _COUNTS = 1.4, 0.7, 9.0, 7


def assertions(sites: Sites, symbols: Symbols, counterexample: Sample | None) -> Iterator[Edit]:
    for site in sites.all:
        part, is_assumed = site.node, site.node in sites.assumed
        for size, kind, tree in _variants(part, sites, symbols, is_assumed):
            if counterexample and not is_assumed and _is_excluded(tree, counterexample):
                continue
            # One alternative of several is seldom all that is wrong.
            size += 1.0 * (kind == "type" and sites.parent(part).op == "or")
            # Turning a region or a hypothesis round changes the subject, while moving its edge does not.
            is_turned = kind == "relation" and not site.is_plain and tree.op[0] != part.op[0]
            yield Edit(size + min(site.penalty, 1.0) + _TURNED * is_turned * (1 + (not is_assumed)), kind, {part: tree})


def _is_excluded(tree: Node, sample: Sample) -> bool:
    """A degenerate type is dear to test, and needs no test at a hyperbolic equilibrium."""
    if tree.op != "call" or tree.text not in _TYPES - {
        *_LINEAR,
        "attractor",
        "repeller",
        "unstable",
        "globally_stable",
    }:
        return False
    return any(sample[_call(name, tree.args[0])] is True for name in ("saddle", "sink", "source"))


def _variants(part: Node, sites: Sites, symbols: Symbols, is_assumed: bool) -> Iterator[Variant]:
    if part.op == "call":
        yield from _types(part)
    elif part.op in RELATIONS:
        yield from _relations(part, sites, is_assumed)
    elif part.op == "set":
        yield from _members(part, sites, symbols)
    elif part.op in ("and", "or", "iff", "implies", "not") and not is_assumed:
        yield from _connectives(part)


def _call(function: str, *args: Node) -> Node:
    return Node("call", args, function)


def _types(part: Node) -> Iterator[Variant]:
    name, args = part.text, part.args
    for family in _FAMILIES:
        if name in family:
            others = (other for other in family if other != name)
            yield from ((_TYPE - 0.1 + rank / 20, "type", _call(other, *args)) for rank, other in enumerate(others))
    if name in (*_ORDERED, "cusp_at_least"):
        yield from (
            (1.1 + k / 50, "order", _call(name, args[0], numeral(k))) for k in range(1, 5) if k != args[1].value
        )
    if name in _TYPES:
        for rank, other in enumerate((*_LINEAR, *_DEGENERATE)):
            if other != name or len(args) > 1:
                yield _TYPE + rank / 20 + 1.5 * (other == "unstable"), "type", _call(other, args[0])
        for other, order in (("weak_focus", 1), ("cusp", 2), ("weak_focus", 2)):
            if other != name:
                yield _TYPE + 0.4, "type", _call(other, args[0], numeral(order))


def _relations(part: Node, sites: Sites, is_assumed: bool) -> Iterator[Variant]:
    left, right = part.args
    is_count = sites.source.typed(left).type.kind == "count"
    if is_count and right.op == "number":
        for count in range(_COUNTS):
            if count != right.value and (part.op == "=" or count):
                yield 1.1 + abs(count - float(right.value)) / 20, "count", node(part.op, left, numeral(count))
        if part.op != "=":
            yield 2.0, "count", node("=", left, numeral(0))
        elif right.value:
            yield from ((3.5, "relation", node(op, left, right)) for op in ("<=", ">="))
    elif is_assumed and part.op == "=":
        yield from ((2.5, "relation", node(op, left, right)) for op in ("<", ">"))
    for rank, op in enumerate(_MISTAKEN[part.op]):
        if not (is_assumed and op == "=") and not (is_count and unparse(right) == "0"):
            yield 1.0 + rank / 10 + 2.0 * (part.op == "!="), "relation", node(op, left, right)


def _members(part: Node, sites: Sites, symbols: Symbols) -> Iterator[Variant]:
    for index in range(len(part.args)):
        yield 1.5, "extra member", with_args(part, part.args[:index] + part.args[index + 1 :])
    if len(part.args) > 1:
        yield 2.5, "extra members", with_args(part, ())
    model = sites.source.statement.model
    kind = sites.source.typed(part.args[0]).type if part.args else Type("point", (len(model.state) if model else 0,))
    origin = node("point", *[numeral(0)] * kind.shape[0]) if kind.shape else numeral(0)
    for member in [*symbols.of(kind), origin]:
        yield 1.6, "missing member", with_args(part, [*part.args, member])


def _connectives(part: Node) -> Iterator[Variant]:
    if part.op == "not":
        yield 3.0, "negation", part.args[0]
    elif part.op in ("iff", "implies"):
        if part.op == "iff":
            yield 3.0, "one direction only", node("implies", *part.args)
        yield 3.1, "the converse only", node("implies", *part.args[::-1])
    elif part.op == "and":
        for index in range(len(part.args)):
            yield _CLAUSE, "false clause", conjoined(part.args[:index] + part.args[index + 1 :])
    elif all(arg.op == "call" and arg.text in _TYPES for arg in part.args):
        is_one_point = len({unparse(arg.args[0]) for arg in part.args}) == 1
        yield from _types(part.args[0]) if is_one_point else ()
