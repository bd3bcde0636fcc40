"""What it costs to evaluate a statement, counted beforehand in the units of `Budget`.

Counts rest on the statement and on the sizes of values, never on what happens to be cached. So a hunt takes the same
path whatever its process did before.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import comb, prod

from verify.algebra.polynomial import Poly
from verify.dynamics import Context
from verify.language import Node, Statement
from verify.search.budget import Budget, OverBudget, resultant_size

# Functions that are worked out in all the variables, even where those have values.
_IN_SYMBOLS = ("cancel", "divides", "resultant", "discriminant")
# Functions whose value is a few arithmetical steps from their arguments, or from the Jacobian there.
_ARITHMETIC = {"sqrt", "root", "abs", "diff", "subs", "roots", "count", "transpose", "dot", *_IN_SYMBOLS}
_LINEAR = {"lie", "equilibrium", "equilibria", "jacobian", "det", "trace", "inverse", "sink", "source", "saddle"}
_LINEAR |= {"stable_node", "unstable_node", "stable_focus", "unstable_focus", "imaginary_pair"}

_NODE = 0.4
_LINEAR_CALL = 15
_EXPANSION = 30


def _nodes(roots: Iterable[Node]) -> list[Node]:
    """Each node once, after its arguments."""
    return sorted(list(Node("set", tuple(roots)).walk())[1:], key=lambda node: node.size.height)


def at_a_point(statement: Statement) -> float:
    """The work of one reading with numbers for the variables."""
    field = [statement.model.field] if statement.model else []
    return sum(map(_numerical, _nodes([*statement.assumptions, statement.conclusion, *field])))


def always_in_symbols(statement: Statement) -> list[Node]:
    """The calls that numbers make no cheaper, and that `at_a_point` so takes too lightly."""
    nodes = _nodes([*statement.assumptions, statement.conclusion])
    return [node for node in nodes if node.op == "call" and node.text in _IN_SYMBOLS]


def _numerical(node: Node) -> float:
    if node.op != "call" or node.text in _ARITHMETIC:
        return _NODE * (1 + node.size.power / 20)
    if node.text in _LINEAR:
        return _LINEAR_CALL
    # The rest expand in series, to an order that grows with their integer arguments.
    orders = [int(arg.value) for arg in node.args if arg.op == "number" and arg.value]
    return _EXPANSION * (1 + max(orders, default=1) ** 2 / 2)


def pay_for_symbols(context: Context, root: Node, budget: Budget) -> None:
    """Evaluates the terms under a node from the leaves up, and raises OverBudget before a step that is too large."""
    nodes = _nodes([root])
    if any(node.op == "call" and node.text not in _ARITHMETIC | _LINEAR for node in nodes):
        raise OverBudget
    parts: dict[Node, list[Poly]] = {}
    for node in nodes:
        operands = [parts[arg] for arg in node.args]
        inputs = [poly for operand in operands for poly in operand]
        if node.op not in ("let", "bind", "and", "or", "not", "implies", "iff", "point", "matrix", "set"):
            terms = _terms(node, operands)
            # Whatever is compared or divided by is factorised too.
            budget.spend(0.1 + terms / (10 if node.type.kind == "formula" else 100))
        if node.type.kind in ("number", "point", "matrix") and node.op != "bind":
            inputs = [p for entry in context.term(node).entries for p in (entry.numerator, entry.denominator)]
        parts[node] = inputs


def _terms(node: Node, operands: list[list[Poly]]) -> int:
    """About how many terms the node's value has."""
    sizes = [max(map(len, operand), default=1) or 1 for operand in operands]
    if node.op == "^":
        power = abs((node.args[1].size.constant or 1).numerator)
        return _power(operands[0], sizes[0], power) * (1 + power // 20)
    if node.op == "call" and node.text == "subs":
        degrees = [max((poly.degree(bind.text) for poly in operands[0]), default=0) for bind in node.args[1:]]
        return sizes[0] * prod(map(_power, operands[1:], sizes[1:], degrees))
    if node.op == "call" and node.text in ("resultant", "discriminant"):
        first, second, name = operands[0][0], operands[-2][0], node.args[-1].text
        if first.degree(name) and second.degree(name):
            return int(resultant_size(first, second, name)) * first.degree(name) * second.degree(name)
    if node.op == "call" and node.text in _LINEAR and operands:
        order = max(node.args[0].type.shape, default=1)
        return 20 * _power(operands[0], sizes[0], order + 1) * order**2
    if node.op in ("*", "/", "call"):
        return prod(sizes)
    denominators = prod(max(map(len, operand[1::2]), default=1) for operand in operands)
    return sum(sizes) * denominators


def _power(polys: list[Poly], size: int, exponent: int) -> int:
    variables = len({name for poly in polys for name in poly.degrees})
    degree = max((int(poly.raw.total_degree()) for poly in polys if poly), default=0) * exponent
    return min(comb(size + exponent - 1, exponent), comb(degree + variables, variables), 10**12)
