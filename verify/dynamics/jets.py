"""The steps of a derivation: Taylor polynomials, changes of coordinates, implicit series, derivatives along a branch.

A jet is a polynomial like any other term. Each is taken where its operands are smooth, so that they are analytic
nearby, and the inverse and implicit function theorems make the formal series the true Taylor series.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from math import prod

from verify.algebra import matrix, series
from verify.algebra.formula import NONNEGATIVE, NONZERO, TRUE, conjunction
from verify.algebra.matrix import Vector
from verify.algebra.scalar import Scalar, specialise
from verify.algebra.series import Series
from verify.dynamics.arithmetic import determinant
from verify.dynamics.calculus import coordinates, gradient, require_free
from verify.dynamics.context import Context, mentions, rule
from verify.dynamics.values import Term, Unsupported, derived, vanishes
from verify.language import Node

_ZERO = Scalar.of(0)


class Chart:
    """Named variables, set free of whatever is assumed of them, in which terms are expanded."""

    def __init__(self, context: Context, *variables: Node) -> None:
        names = [name.text for point in variables for name in point.args]
        self.values = [context.lookup(name) for name in names]
        # Staying in the same context lets each link of a chain be computed once, however often it is used.
        if all(_is_free(context, name) for name in names):
            self.context, self.symbols = context, [value.scalar.names[0] for value in self.values]
        else:
            self.context, self.symbols = context.freeing(names), [context.fresh(name) for name in names]

    def point(self, leading: Vector = ()) -> dict[str, Scalar]:
        """The point with these first coordinates, and zero for the rest."""
        return {name: leading[i] if i < len(leading) else _ZERO for i, name in enumerate(self.symbols)}

    def value(self, term: Term, leading: Vector = ()) -> Term:
        """The term at a point; defined where it can be expanded about it."""
        require_free(term, self.symbols)
        point = self.point(leading)
        analytic = specialise(term.defined & term.smooth, point)
        return derived(len(term.entries), [], lambda: [entry.substitute(point) for entry in term.entries], analytic)

    def regular(self, term: Term, leading: Vector = ()) -> Term:
        """Defined where the term's Jacobian matrix in the first variables is invertible at the point."""
        size = len(term.entries)
        divisor = determinant(self.value(gradient(term, self.symbols[:size]), leading), size)
        return replace(divisor, defined=divisor.defined & divisor.scalar.has(NONZERO))

    def jets(self, term: Term, order: int, leading: Vector = ()) -> list[Series]:
        return [series.jet(entry, self.point(leading), order) for entry in term.entries]

    def polynomials(
        self, size: int, operands: Sequence[Term], compute: Callable[[], Iterable[Series]], skipped: int = 0
    ) -> Term:
        """Series in all but the first `skipped` variables, as a term of the outer context."""
        values = self.values[skipped:]
        point = [value.scalar for value in values]
        return derived(size, [*operands, *values], lambda: [jet.polynomial(point) for jet in compute()])


def _is_free(context: Context, name: str) -> bool:
    """Whether the name stands for its own variable, or a fresh copy of it, which no other value mentions."""
    value = context.lookup(name)
    symbol = next(iter(value.scalar.names), "")
    if symbol not in (name, *(f"{name}#{depth + 1}" for depth in range(context.depth))):
        return False
    others = [term for other, term in context.values.items() if other != name]
    return value == Term((Scalar.variable(symbol),)) and not any(
        symbol in term.scalar.support or mentions(term.defined, [symbol]) for term in others
    )


def _require_zero(value: Term, why: str) -> None:
    # Not a condition of definedness, since a misplaced base point would then refute the claim.
    if any(value.entries):
        raise Unsupported(why)


@rule("jet()")
def _jet(context: Context, node: Node) -> Term:
    chart, order = Chart(context, node.args[1]), int(node.args[2].value)
    term = chart.context.term(node.args[0])
    return chart.polynomials(len(term.entries), [chart.value(term)], lambda: chart.jets(term, order))


@rule("coefficient()")
def _coefficient(context: Context, node: Node) -> Term:
    chart, exponents = Chart(context, node.args[1]), tuple(int(arg.value) for arg in node.args[2:])
    term = chart.context.term(node.args[0])
    size = prod(node.type.shape)
    return derived(size, [chart.value(term)], lambda: [jet[exponents] for jet in chart.jets(term, sum(exponents))])


@rule("pullback()")
def _pullback(context: Context, node: Node) -> Term:
    """If old = h(new) and old' = f(old), then Dh(new) new' = f(h(new)). Further variables are constant in time."""
    chart, order = Chart(context, node.args[1]), int(node.args[3].value)
    field, change = chart.context.term(node.args[0]), chart.context.term(node.args[2])
    size, base, divisor = len(field.entries), chart.value(change), chart.regular(change)

    def compute() -> Sequence[Series]:
        old = chart.jets(change, order + 1)
        images = [*(jet.truncated(order) for jet in old), *Series.variables(len(chart.symbols), order)[size:]]
        moved = [series.expand(entry, dict(zip(chart.symbols, images, strict=True))) for entry in field.entries]
        linear = tuple(row[:size] for row in series.linear_coefficients(old))
        inverse = matrix.scaled(matrix.adjugate(linear), divisor.scalar**-1)
        rates = series.transform(inverse, [jet.truncated(0) for jet in moved])
        for degree in range(1, order + 1):
            rates = tuple(rate.padded(degree) for rate in rates)
            errors = [f - h.truncated(degree + 1).along(rates) for f, h in zip(moved, old, strict=True)]
            steps = series.transform(inverse, [error.truncated(degree) for error in errors])
            rates = tuple(rate + step for rate, step in zip(rates, steps, strict=True))
        return rates

    return chart.polynomials(size, [base, divisor, chart.value(field, base.entries)], compute)


@rule("pushforward()")
def _pushforward(context: Context, node: Node) -> Term:
    """If new = g(old) and old' = f(old), then new' = Dg(old) f(old), at the local inverse of g."""
    chart, order = Chart(context, node.args[1]), int(node.args[3].value)
    field, change = chart.context.term(node.args[0]), chart.context.term(node.args[2])
    size = len(field.entries)
    base = chart.value(chart.context.term(node.args[4])) if node.args[4:] else Term((_ZERO,) * size)
    image = chart.value(change, base.entries)
    _require_zero(image, "`pushforward` needs, as its last argument, the point that the change sends to the origin")

    def compute() -> list[Series]:
        new, rates = chart.jets(change, order + 1, base.entries), chart.jets(field, order, base.entries)
        constants = Series.variables(len(chart.symbols), order + 1)[size:]
        inverse = series.invert([jet.truncated(max(order, 1)) for jet in (*new, *constants)])
        return [jet.along(rates).truncated(order).compose(inverse).truncated(order) for jet in new]

    operands = [base, image, chart.regular(change, base.entries), chart.value(field, base.entries)]
    return chart.polynomials(size, operands, compute)


@rule("implicit()")
def _implicit(context: Context, node: Node) -> Term:
    chart, order = Chart(context, node.args[1], node.args[2]), int(node.args[3].value)
    equations = chart.context.term(node.args[0])
    size, residue = len(equations.entries), chart.value(equations)
    _require_zero(residue, "`implicit` needs equations that hold at the origin; move their solution there by `subs`")

    def compute() -> list[Series]:
        point = dict.fromkeys([*chart.symbols[size:], *chart.symbols[:size]], _ZERO)
        solution = series.implicit([series.jet(entry, point, max(order, 1)) for entry in equations.entries])
        return [jet.truncated(order) for jet in solution]

    return chart.polynomials(size, [residue, chart.regular(equations)], compute, skipped=size)


@rule("branch_diff()")
def _branch_diff(context: Context, node: Node) -> Term:
    """Along f(x, mu) = 0 the state moves by dx/dmu = -Df^-1 df/dmu."""
    state, parameter = context.model.state, node.args[2].text
    inner, size = context.freeing([*state, parameter]), len(state)
    *symbols, moving = (context.fresh(name) for name in (*state, parameter))
    term, field = inner.term(node.args[0]), inner.term(context.model.field)
    require_free(term, [*symbols, moving])
    base = coordinates(state, context.term(node.args[1])) | {parameter: context.lookup(parameter)}
    linear, forcing = gradient(field, symbols), gradient(field, [moving])
    divisor = determinant(linear, size)

    def compute() -> Vector:
        rates = [-matrix.dot(row, forcing.entries) / divisor.scalar for row in matrix.adjugate(linear.matrix(size))]
        entries = term.entries
        for _ in range(int(node.args[3].value) if node.args[3:] else 1):
            entries = tuple(
                e.derivative(moving) + matrix.dot([e.derivative(name) for name in symbols], rates) for e in entries
            )
        return entries

    result = context.settle(derived(len(term.entries), [term, linear], compute, term.smooth), base)
    residue, pivot = context.settle(field, base), context.settle(divisor, base)
    defined = conjunction([result.defined, vanishes(residue.entries), pivot.scalar.has(NONZERO)])
    return derived(len(term.entries), [result], lambda: result.entries, defined)


@rule("root()")
def _root(context: Context, node: Node) -> Term:
    term, index = context.term(node.args[0]), int(node.args[1].value)
    real = TRUE if index % 2 else term.scalar.has(NONNEGATIVE)
    return derived(1, [term], lambda: [term.scalar.root(index)], real, term.scalar.has(NONZERO))
