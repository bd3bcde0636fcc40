"""Substitution, derivatives and resultants. Each works on fresh variables, and puts their values in afterwards."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import factorial

from verify.algebra import polynomial
from verify.algebra.formula import NULL, TRUE, Atom, Formula, conjunction, members
from verify.algebra.matrix import total
from verify.algebra.scalar import Scalar, support
from verify.dynamics.context import Context, mentions, rule
from verify.dynamics.values import Term, Unsupported, Value, derived
from verify.language import Node


@rule("subs()")
def _subs(context: Context, node: Node) -> Value:
    values = {bind.text: context.term(bind.args[0]) for bind in node.args[1:]}
    result = context.binding(values).evaluate(node.args[0])
    if isinstance(result, Term):
        # A derivative taken inside does not see the roots in these values. One taken outside does.
        return replace(result, smooth=conjunction([result.smooth, *(value.smooth for value in values.values())]))
    return result


def is_equation(part: Formula) -> bool:
    """Whether it says that one of some polynomials is zero."""
    return all(isinstance(case, Atom) and case.signs == NULL for case in members(part, every=False))


def require_free(term: Term, names: Sequence[str]) -> None:
    """A term such as a focal value exists only where an equation holds, and has no derivative across it."""
    for part in members(term.defined):
        if is_equation(part) and mentions(part, names) and ~part not in members(term.smooth):
            raise Unsupported("a term is differentiated off the set where it is defined; solve for that with `subs`")


def differentiated(term: Term, names: Sequence[str]) -> Term:
    """The partial derivative in each of these variables in turn."""
    require_free(term, names)

    def compute() -> Sequence[Scalar]:
        entries = term.entries
        for name in names:
            entries = tuple(entry.derivative(name) for entry in entries)
        return entries

    return derived(len(term.entries), [term], compute, term.smooth if names else TRUE)


def gradient(term: Term, names: Sequence[str]) -> Term:
    """The Jacobian matrix: a row for each entry."""
    require_free(term, names)
    size = len(term.entries) * len(names)
    return derived(size, [term], lambda: [e.derivative(name) for e in term.entries for name in names], term.smooth)


def coordinates(names: Sequence[str], point: Term) -> dict[str, Term]:
    return {name: replace(point, entries=(entry,)) for name, entry in zip(names, point.entries, strict=True)}


@rule("diff()")
def _diff(context: Context, node: Node) -> Term:
    name, order = node.args[1].text, int(node.args[2].value) if node.args[2:] else 1
    term = context.freeing([name]).term(node.args[0])
    return context.restore(differentiated(term, [context.fresh(name)] * order), [name])


@rule("jacobian()")
def jacobian(context: Context, node: Node) -> Term:
    if len(node.args) == 1:
        return linear_part(context, context.term(node.args[0]))
    names = [name.text for name in node.args[1].args]
    term = context.freeing(names).term(node.args[0])
    return context.restore(gradient(term, [context.fresh(name) for name in names]), names)


def linear_part(context: Context, point: Term) -> Term:
    """The model's Jacobian matrix at a point."""
    state = context.model.state
    field = context.freeing(state).term(context.model.field)
    return context.settle(gradient(field, [context.fresh(name) for name in state]), coordinates(state, point))


@rule("taylor()")
def _taylor(context: Context, node: Node) -> Term:
    state = context.model.state
    term = context.freeing(state).term(node.args[0])
    for name, order in zip(state, (int(arg.value) for arg in node.args[2:]), strict=True):
        term = differentiated(term, [context.fresh(name)] * order)
        term = replace(term, entries=tuple(entry / factorial(order) for entry in term.entries))
    return context.settle(term, coordinates(state, context.term(node.args[1])))


@rule("lie()")
def _lie(context: Context, node: Node) -> Term:
    state, field = context.model.state, context.model.field.bare
    inner = context.freeing(state)
    term = inner.term(node.args[0])
    # An equation whose variable is not written in the term need not be defined.
    written = {part.text for part in node.args[0].walk() if part.op in ("name", "call")}
    rates = {}
    for i, name in enumerate(state):
        if name in written or "lie" in written:
            side = inner.term(field.args[i] if field.op == "point" else field)
            rates[context.fresh(name)] = side if field.op == "point" else replace(side, entries=(side.entries[i],))

    def compute() -> list[Scalar]:
        return [total(e.derivative(name) * rate.scalar for name, rate in rates.items()) for e in term.entries]

    return context.restore(derived(len(term.entries), [term, *rates.values()], compute, term.smooth), state)


@rule("resultant()", "discriminant()")
def _eliminant(context: Context, node: Node) -> Term:
    # Degrees are taken before any name gets its value.
    *operands, variable = node.args
    inner, name = context.freeing([variable.text, *context.values]), context.fresh(variable.text)
    terms = [inner.term(operand) for operand in operands]
    for term in terms:
        beside = [*term.scalar.denominator.degrees, *(term.scalar.numerator.degrees.keys() - {name})]
        if name in support(beside) or mentions(term.defined & term.smooth, [name]):
            raise Unsupported(f"`{node.text}` needs polynomials in `{variable.text}`, with no division by it")
    scalars = [term.scalar for term in terms]
    result = derived(1, terms, lambda: [_resultant(*scalars, name=name) if scalars[1:] else _disc(scalars[0], name)])
    used = result.scalar.support | support(result.defined.variables | result.smooth.variables)
    return context.restore(result, [other for other in context.values if context.fresh(other) in used])


def _resultant(*pair: Scalar, name: str) -> Scalar:
    p, q = pair
    m, n = p.numerator.degree(name), q.numerator.degree(name)
    if not (p and q):
        return Scalar.of(0)
    if not (m and n):
        return p**n * q**m
    return Scalar(polynomial.resultant(p.numerator, q.numerator, name), p.denominator**n * q.denominator**m)


def _disc(p: Scalar, name: str) -> Scalar:
    if not (degree := p.numerator.degree(name)):
        raise Unsupported("a constant has no discriminant")
    return Scalar(polynomial.discriminant(p.numerator, name), p.denominator ** (2 * degree - 2))
