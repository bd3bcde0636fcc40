"""Numbers, points and matrices: the operators, and where each is defined."""

from __future__ import annotations

from itertools import chain
from math import prod

from verify.algebra import matrix
from verify.algebra.formula import NONNEGATIVE, NONZERO, POSITIVE, TRUE
from verify.algebra.polynomial import PI, rational
from verify.algebra.scalar import Scalar
from verify.dynamics import tallies
from verify.dynamics.context import Context, rule
from verify.dynamics.values import Term, Unsupported, Value, derived
from verify.language import Node, limits

flat = chain.from_iterable


@rule("number")
def _number(_context: Context, node: Node) -> Term:
    return Term((Scalar.of(rational(node.value)),))


@rule("pi")
def _pi(_context: Context, _node: Node) -> Term:
    return Term((Scalar.variable(PI),))


@rule("name")
def _name(context: Context, node: Node) -> Term:
    return context.lookup(node.text)


@rule("point", "matrix")
def _gathered(context: Context, node: Node) -> Term:
    parts = [context.term(arg) for arg in node.args]
    return derived(prod(node.type.shape), parts, lambda: flat(part.entries for part in parts))


@rule("index")
def _entry(context: Context, node: Node) -> Term:
    whole, position = context.term(node.args[0]), 0
    for index, length in zip(node.args[1:], node.args[0].type.shape, strict=True):
        position = position * length + int(index.value) - 1
    return Term((whole.entries[position],), whole.defined, whole.smooth)


@rule("neg")
def _negative(context: Context, node: Node) -> Term:
    term = context.term(node.args[0])
    return Term(tuple(-entry for entry in term.entries), term.defined, term.smooth)


@rule("+", "-")
def _sum(context: Context, node: Node) -> Value:
    if node.type.kind == "count":
        return tallies.total([context.evaluate(arg) for arg in node.args])
    left, right = map(context.term, node.args)
    pairs = zip(left.entries, right.entries, strict=True)
    return derived(len(left.entries), [left, right], lambda: [a + b if node.op == "+" else a - b for a, b in pairs])


@rule("*")
def _product(context: Context, node: Node) -> Value:
    first, second = node.args
    if node.type.kind == "count":
        count, times = (first, second) if first.type.kind == "count" else (second, first)
        return tallies.multiple(context.evaluate(count), int(times.bare.value))
    left, right, size = context.term(first), context.term(second), prod(node.type.shape)
    if "number" in (first.type.kind, second.type.kind):
        return derived(size, [left, right], lambda: [a * b for a in left.entries for b in right.entries])
    rows, columns = left.matrix(first.type.shape[1]), right.matrix(prod(second.type.shape[1:]))
    return derived(size, [left, right], lambda: flat(matrix.product(rows, columns)))


@rule("/")
def _quotient(context: Context, node: Node) -> Term:
    top, bottom = map(context.term, node.args)
    divisor = bottom.scalar
    return derived(len(top.entries), [top, bottom], lambda: [a / divisor for a in top.entries], divisor.has(NONZERO))


@rule("^")
def _power(context: Context, node: Node) -> Term:
    base, exponent = map(context.term, node.args)
    power = exponent.scalar.constant
    if power is None:
        raise Unsupported("an exponent must come out as a rational number")
    if max(abs(power.p), power.q) > limits.POWER:
        raise Unsupported(f"an exponent is over the limit of {limits.POWER}")
    times, index = int(power.p), int(power.q)
    if node.type.kind == "matrix":
        return _matrix_power(base, node.type.shape[0], times)
    value = base.scalar
    if index == 1:
        return derived(1, [base, exponent], lambda: [value**times], value.has(NONZERO) if times < 0 else TRUE)
    defined = value.has(POSITIVE if times < 0 else NONNEGATIVE)
    return derived(1, [base, exponent], lambda: [value.root(index) ** times], defined, value.has(NONZERO))


@rule("sqrt()")
def _sqrt(context: Context, node: Node) -> Term:
    term = context.term(node.args[0])
    return derived(1, [term], lambda: [term.scalar.root(2)], term.scalar.has(NONNEGATIVE), term.scalar.has(NONZERO))


@rule("abs()")
def _abs(context: Context, node: Node) -> Term:
    term = context.term(node.args[0])
    return derived(1, [term], lambda: [(term.scalar**2).root(2)], smooth=term.scalar.has(NONZERO))


@rule("transpose()")
def _transpose(context: Context, node: Node) -> Term:
    term = context.term(node.args[0])
    return Term(tuple(flat(matrix.transpose(term.matrix(node.type.shape[0])))), term.defined, term.smooth)


@rule("dot()")
def _dot(context: Context, node: Node) -> Term:
    left, right = map(context.term, node.args)
    return derived(1, [left, right], lambda: [matrix.dot(left.entries, right.entries)])


@rule("inverse()")
def _inverse(context: Context, node: Node) -> Term:
    return _matrix_power(context.term(node.args[0]), node.type.shape[0], -1)


def determinant(term: Term, size: int) -> Term:
    return derived(1, [term], lambda: [matrix.determinant(term.matrix(size))])


def _matrix_power(term: Term, size: int, times: int) -> Term:
    divisor = determinant(term, size) if times < 0 else Term((Scalar.of(1),))

    def compute() -> list[Scalar]:
        base, result = term.matrix(size), matrix.identity(size)
        if times < 0:
            base = matrix.scaled(matrix.adjugate(base), divisor.scalar**-1)
        for bit in f"{abs(times):b}":
            result = matrix.product(result, result)
            result = matrix.product(result, base) if bit == "1" else result
        return list(flat(result))

    return derived(size * size, [term, divisor], compute, divisor.scalar.has(NONZERO))
