"""Fits a polynomial Lyapunov function to a numerical planar field by linear programming."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import z3
from flint import fmpq

from verify.algebra.matrix import dot, total
from verify.algebra.scalar import Scalar
from verify.dynamics.degenerate.blowup import Field, logarithmic
from verify.dynamics.degenerate.cases import MAX_AID_DEGREE
from verify.dynamics.degenerate.newton import Pair, monomials

Row = dict[Pair, fmpq]  # a linear form in the unknown coefficients

_MULTIPLES, _CORRECTIONS = (3, 5, 8), (2, 4, 6)  # by effort
_STEPS = 300_000  # z3's own measure of work, which is the same on every run
_RATIOS = [
    fmpq(0),
    *(fmpq(s * k, 8) for s in (1, -1) for k in range(1, 9)),
    *(fmpq(s, 2**k) for s in (1, -1) for k in (4, 6)),
]
_SAMPLES = [point for s in (1, -1) for r in _RATIOS for point in ((fmpq(s), r), (r, fmpq(s)))]


def turns(angular: Scalar, names: tuple[str, ...]) -> bool:
    """Whether the angular motion seems to keep one sense. If not, the blow-up decides whatever a function would."""
    values = [angular.numerator.at(dict(zip(names, sample, strict=True))).leading for sample in _SAMPLES]
    return any(values) and (min(values) >= 0 or max(values) <= 0)


def fitted(field: Field, weights: Pair, effort: int) -> Iterator[Scalar]:
    """Functions whose lowest form is positive, and whose rate's lowest form has one sign, at some sample points."""
    p, q = weights
    tries = product(range(_CORRECTIONS[effort] * max(weights) + 1), range(1, _MULTIPLES[effort] + 1))
    rise = min(p * (i - 1) + q * (j - 1) for i, j in logarithmic(field))
    for corrections, multiple in tries:
        low = 2 * p * q * multiple
        # A definite form has an even power of each variable.
        if (low + corrections + rise) % (2 * p * q) == 0 and low + corrections <= MAX_AID_DEGREE * min(weights):
            for sense in (-1, 1):
                if function := _fit(field, weights, range(low, low + corrections + 1), rise, sense):
                    yield function


@lru_cache(maxsize=256)
def _fit(field: Field, weights: Pair, span: range, rise: int, sense: int) -> Scalar:
    """Zero if there is none with terms whose weights lie in the span; the field raises weights by `rise` or more."""

    def weight(power: Pair) -> int:
        return weights[0] * power[0] + weights[1] * power[1]

    (x, y), top = map(Scalar.variable, field.names), span[-1] + rise
    terms = {(i, j): x**i * y**j for i, j in product(range(span.stop), repeat=2) if weight((i, j)) in span}
    rates = dict[Pair, Row]()
    for power, term in terms.items():
        for image, c in monomials(dot(field.rates, [term.derivative(n) for n in field.names]), field.names).items():
            if weight(image) <= top:
                rates.setdefault(image, {})[power] = c.numerator.leading
    positive: list[Row] = []
    for u, v in _SAMPLES:
        rate = dict.fromkeys(terms, fmpq(0))
        for (i, j), row in rates.items():
            for power, entry in row.items() if weight((i, j)) == top else ():
                rate[power] += entry * u**i * v**j * sense
        positive += [rate, {(i, j): u**i * v**j for i, j in terms if weight((i, j)) == span[0]}]
    values = _solve(list(terms), [row for image, row in rates.items() if weight(image) < top], positive)
    return total(terms[power] * value for power, value in values.items())


def _solve(unknowns: list[Pair], zero: list[Row], positive: list[Row]) -> Row:
    """Values that make the first linear forms zero and the others positive; empty if none are found."""
    names = {power: f"c_{power[0]}_{power[1]}" for power in unknowns}

    def form(row: Row) -> str:
        terms = (f"({'-' if c < 0 else '+'} (* (/ {abs(c.p)} {c.q}) {names[k]}))" for k, c in row.items() if c)
        return f"(+ 0 {' '.join(terms)})"

    # As text, which z3 reads far faster than its Python layer builds terms.
    lines = [f"(declare-const {name} Real)" for name in names.values()]
    lines += [f"(assert (= {form(row)} 0))" for row in zero] + [f"(assert (>= {form(row)} 1))" for row in positive]
    solver = z3.SolverFor("QF_LRA", ctx=z3.Context())
    solver.set("rlimit", _STEPS)
    solver.from_string("".join(lines))
    if solver.check() != z3.sat:
        return {}
    value = solver.model().eval
    return {power: fmpq(value(z3.Real(name, solver.ctx), True).as_string()) for power, name in names.items()}
