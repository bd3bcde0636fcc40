"""Edits that make a claim true by making it say nothing."""

from __future__ import annotations

from collections import Counter

from verify.dynamics import Context, Unsupported
from verify.dynamics.reading import conjuncts
from verify.language import Node, Statement, digest
from verify.repair.trees import PRODUCTS, RELATIONS, SUMS


def is_trivial(old: Statement, new: Statement) -> bool:
    """Whether the new statement compares a term with itself, cancels one, or assumes what it concludes."""
    if _idle(new) - _idle(old) or (_has_subject(old) and not _has_subject(new)):
        return True
    known = {digest(part) for part in conjuncts(old.assumptions)} & {digest(p) for p in conjuncts([old.conclusion])}
    assumed, concluded = list(conjuncts(new.assumptions)), list(conjuncts([new.conclusion]))
    before = {digest(part) for part in conjuncts([*old.assumptions, old.conclusion])}
    context = Context(new.model)
    concluded = [part for part in concluded if digest(part) not in known]
    # Where the conclusion has not changed, it takes all of it to be assumed; where it has, the new clause.
    fresh = [part for part in concluded if digest(part) not in before] or concluded
    return bool(fresh) and all(any(_are_alike(context, part, other) for other in assumed) for part in fresh)


def _has_subject(statement: Statement) -> bool:
    return any(part.op in ("name", "call") for part in statement.conclusion.walk())


def _idle(statement: Statement) -> set[str]:
    whole = Node("set", (*statement.assumptions, statement.conclusion))
    return {digest(part) for part in list(whole.walk())[1:] if _is_idle(part)}


def _is_idle(part: Node) -> bool:
    if part.op in (*RELATIONS, "iff", "implies", "-", "/") and digest(part.args[0]) == digest(part.args[1]):
        return part.op not in "-/" or part.size.constant is None
    if part.op in RELATIONS:
        return all(arg.bare.op == "number" for arg in part.args) or _shape(part.args[0]) == _shape(part.args[1])
    return part.op == "set" and len({digest(arg) for arg in part.args}) < len(part.args)


def _shape(side: Node) -> object:
    """Equal for sums, or products, that differ only by the order of their operands and by ones that cancel."""
    side = side.bare
    ops = SUMS if side.op in SUMS else PRODUCTS
    counts, stack = Counter[str](), [(side, 1)]
    while stack:
        part, times = stack.pop()
        if part.op in ops:
            stack += [(part.args[0].bare, times), (part.args[1].bare, times if part.op == ops[0] else -times)]
        else:
            counts[digest(part)] += times
    left = {operand: times for operand, times in counts.items() if times}
    return left if list(left.values()) == [1] else (ops, left)


def _are_alike(context: Context, first: Node, second: Node) -> bool:
    """The same text, or one comparison of written-out terms in two arrangements."""
    if digest(first) == digest(second):
        return True
    if not all(part.op in RELATIONS and all(inner.op != "call" for inner in part.walk()) for part in (first, second)):
        return False
    try:
        return context.truth(first).value == context.truth(second).value
    except Unsupported:
        return False
