"""Stability in any dimension, where there is no Newton polygon: rays that lead away, and Lyapunov functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NONPOSITIVE, NULL, POSITIVE, TRUE, Formula
from verify.algebra.matrix import Vector
from verify.algebra.scalar import Scalar, exists
from verify.dynamics.degenerate.cases import Case
from verify.dynamics.degenerate.plane import cleared, written_in
from verify.dynamics.degenerate.verdicts import UNSTABLE, Stability
from verify.dynamics.focus.germ import Germ
from verify.dynamics.values import vanishes

Powers = tuple[int, ...]
Terms = dict[Powers, Scalar]


def stability(case: Case, germ: Germ) -> Iterator[Stability]:
    """Of an equilibrium at which the field is smooth."""
    names, variables = germ.names, [Scalar.variable(name) for name in germ.names]
    shift = {name: base + variable for name, base, variable in zip(names, germ.base, variables, strict=True)}
    numerators, scale = cleared(germ)
    time = case.sign(germ.at_base(scale))
    rates = tuple(rate.substitute(shift) * time for rate in numerators)
    terms = [terms_of(rate, names) for rate in rates]
    if any(_leaves_along_axis(case, terms, k) for k in range(len(names))):
        yield UNSTABLE
        return
    for function in case.aid("lyapunov", written_in(germ)) or [matrix.dot(variables, variables)]:
        rate = matrix.dot(rates, [function.derivative(name) for name in names])
        if _positive_in(case, function, names) == len(names) and _positive_in(case, -rate, names) is not None:
            yield Stability(stable=TRUE)
    # A ray on which the terms of lowest degree point outwards is a radially repelling point of the blow-up.
    for degree in sorted({sum(powers) for rate in terms for powers in rate}):
        forms = [{powers: c for powers, c in rate.items() if sum(powers) == degree} for rate in terms]
        if not all(case.vanishes(c) for form in forms for c in form.values()):
            lowest: Vector = tuple(_polynomial(form, names) for form in forms)
            across = [lowest[i] * variables[j] - lowest[j] * variables[i] for i in range(len(names)) for j in range(i)]
            if degree > 1:
                yield Stability(unstable=exists(names, vanishes(across) & matrix.dot(lowest, variables).has(POSITIVE)))
            return


def folds(germ: Germ) -> Formula:
    """The kernel of the linear part is a line, on which the quadratic terms are not in its range.

    The Jordan block of 0 then reads x^(k) = c x^2 to leading weight, and one of its solutions grows from the point as
    a power of time. The field has an orbit that follows it, whatever the other eigenvalues are (Kozlov and Furta).
    """
    linear, span = germ.jacobian(), range(len(germ.rates))
    if (singular := matrix.determinant(linear).has(NULL)) == FALSE:
        return FALSE
    # There the adjugate's columns lie in the kernel, and its rows annihilate just the range, unless all are zero.
    adjugate, images = matrix.adjugate(linear), list[Scalar]()
    for q in matrix.transpose(adjugate):
        square = [matrix.total(germ.partial(i, j)[k] * q[i] * q[j] for i in span for j in span) for k in span]
        images += [matrix.dot(row, square) for row in adjugate]
    return singular & ~vanishes(images)


def terms_of(value: Scalar, names: Sequence[str]) -> Terms:
    """The coefficients of a polynomial in these variables."""
    found = {Powers(): value.numerator}
    for name in names:
        found = {(*powers, k): c for powers, p in found.items() for k, c in enumerate(p.coefficients(name)) if c}
    return {powers: Scalar(c, value.denominator) for powers, c in found.items()}


def _polynomial(terms: Terms, names: Sequence[str]) -> Scalar:
    found = Scalar.of(0)
    for powers, term in terms.items():
        for name, power in zip(names, powers, strict=True):
            term *= Scalar.variable(name) ** power
        found += term
    return found


def _on_axis(case: Case, terms: Terms, k: int) -> tuple[int, int] | None:
    """The order and the sign of the first term on the k-th axis."""
    pure = ((powers[k], case.sign(c)) for powers, c in sorted(terms.items()) if powers[k] == sum(powers))
    return next((term for term in pure if term[1]), None)


def _leaves_along_axis(case: Case, rates: Sequence[Terms], k: int) -> bool:
    if any(_on_axis(case, rate, k) for i, rate in enumerate(rates) if i != k):
        return False
    first = _on_axis(case, rates[k], k)
    return first is not None and (first[0] % 2 == 0 or first[1] > 0)


def _positive_in(case: Case, value: Scalar, names: Sequence[str]) -> int | None:
    """If a polynomial is seen to be nowhere negative near the origin: in how many variables it is definite.

    Its first terms on the axes give weights to those variables. The terms of weight 1 in them alone must make a
    definite form. That outweighs any other term of weight 1 or more, and the rest must be squares.
    """
    terms = terms_of(value, names)
    firsts = {k: first for k in range(len(names)) if (first := _on_axis(case, terms, k))}
    if any(order % 2 or not order or sign < 0 for order, sign in firsts.values()):
        return None
    form: Terms = {}
    for powers, c in terms.items():
        weight = sum(Fraction(powers[k], order) for k, (order, _) in firsts.items())
        if weight == 1 and sum(powers[k] for k in firsts) == sum(powers):
            form[powers] = c
        elif weight < 1 and (sign := case.sign(c)) and (sign < 0 or any(power % 2 for power in powers)):
            return None
    if len(form) > len(firsts):
        bound = [names[k] for k in firsts]
        fails = ~vanishes(map(Scalar.variable, bound)) & _polynomial(form, names).has(NONPOSITIVE)
        if case.holds(exists(bound, fails)):
            return None
    return len(firsts)
