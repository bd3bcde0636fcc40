"""Builds and takes apart trees as the parser gives them, before names are resolved."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from verify.language import Node
from verify.language.grammar import parse
from verify.language.tokens import Text

RELATIONS = ("=", "!=", "<", "<=", ">", ">=")
SUMS, PRODUCTS = ("+", "-"), ("*", "/")

# An operand of a sum or a product, after the operator that precedes it.
Operand = tuple[str, Node]


def read(text: str) -> Node:
    return parse(Text(text))


def node(op: str, *args: Node) -> Node:
    return Node(op, args)


def with_args(old: Node, args: Iterable[Node]) -> Node:
    return Node(old.op, tuple(args), old.text, old.value)


def numeral(value: Fraction | int) -> Node:
    if value < 0:
        return node("neg", numeral(-value))
    if value.denominator != 1:
        return node("/", numeral(value.numerator), numeral(value.denominator))
    return Node("number", text=str(value), value=Fraction(value))


def constant(tree: Node) -> Fraction | None:
    """The value of a literal, or of a fraction of literals, with its sign."""
    if tree.op == "number":
        return tree.value
    if tree.op == "neg" and (inner := constant(tree.args[0])) is not None:
        return -inner
    if tree.op == "/" and tree.args[1].op == "number" and tree.args[1].value and (top := constant(tree.args[0])):
        return top / tree.args[1].value
    return None


def power(base: Node, exponent: Fraction | int) -> Node:
    return base if exponent == 1 else node("^", base, numeral(exponent))


def operands(tree: Node, ops: tuple[str, str]) -> list[Operand]:
    """The terms of a sum or the factors of a product. Any other tree is its own only operand."""
    found = []
    while tree.op in ops:
        found.append((tree.op, tree.args[1]))
        tree = tree.args[0]
    return [(ops[0], tree), *reversed(found)]


def chained(parts: Sequence[Operand]) -> Node:
    """The inverse of `operands`. With no operands it is the empty product."""
    if not parts or parts[0][0] == "/":
        parts = [("*", numeral(1)), *parts]
    tree = negated(parts[0][1]) if parts[0][0] == "-" else parts[0][1]
    for op, operand in parts[1:]:
        tree = node(op, tree, operand)
    return tree


def negated(tree: Node) -> Node:
    """With the sign in front of the first factor, where people write it."""
    (_, first), *rest = operands(tree, PRODUCTS)
    return chained([("*", first.args[0] if first.op == "neg" else node("neg", first)), *rest])


def split_coefficient(term: Node) -> tuple[Fraction, list[Operand]]:
    """The product of a term's signs and literals, and its other factors."""
    coefficient, rest = Fraction(1), []
    for op, factor in operands(term, PRODUCTS):
        if factor.op == "neg":
            coefficient, factor = -coefficient, factor.args[0]
        if value := constant(factor):
            coefficient *= value if op == "*" else 1 / value
        else:
            rest.append((op, factor))
    return coefficient, rest


def with_coefficient(coefficient: Fraction, factors: Sequence[Operand]) -> Node:
    top, bottom = abs(coefficient.numerator), coefficient.denominator
    tree = chained([("*", numeral(top))] * (top != 1) + [*factors] + [("/", numeral(bottom))] * (bottom != 1))
    return negated(tree) if coefficient < 0 else tree


def conjuncts(tree: Node) -> list[Node]:
    return [part for arg in tree.args for part in conjuncts(arg)] if tree.op == "and" else [tree]


def clauses(tree: Node) -> list[Node]:
    """The formulas that `and` joins as written: a chain such as `0 < a < 1` is one."""
    is_chain = all(a.op in RELATIONS and b.op in RELATIONS and a.args[1] is b.args[0] for a, b in pairwise(tree.args))
    return [] if tree.op == "true" else list(tree.args) if tree.op == "and" and not is_chain else [tree]


def conjoined(parts: Sequence[Node]) -> Node:
    return node("and", *parts) if len(parts) > 1 else parts[0] if parts else node("true")


def upwards(roots: Iterable[Node], below: Callable[[Node], Sequence[Node]]) -> Iterator[Node]:
    """Each node once, after those below it. A long sum is a deep tree, so this does not recurse."""
    seen: set[Node] = set()
    stack = [(root, False) for root in reversed(list(roots))]
    while stack:
        top, is_ready = stack.pop()
        if is_ready:
            yield top
        elif top not in seen:
            seen.add(top)
            stack.append((top, True))
            stack += [(arg, False) for arg in reversed(below(top))]
