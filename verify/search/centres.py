"""Evidence on a planar point with imaginary eigenvalues: enough focal values, or a reason why it is a centre."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import Any

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NULL
from verify.algebra.polynomial import ONE, Poly, factors_of
from verify.algebra.scalar import Scalar, support
from verify.dynamics import BadEvidence
from verify.dynamics.equilibria import Site
from verify.dynamics.focus.centres import Powers, decisive_order, gradient
from verify.dynamics.focus.fate import MAX_ITEMS, MAX_ORDER, fate
from verify.dynamics.focus.focal import turning
from verify.dynamics.focus.germ import Germ, common_denominator, divergence, size
from verify.dynamics.focus.plane import focal_value
from verify.search.evidence import EFFORTS, Request, finder

ORDERS = (3, 6, 9, MAX_ORDER)  # by effort, one step up where there are no parameters
TERMS = (60, 400, 2000)  # a focal value longer than this is the last: the next would be far longer
EQUATIONS = 80  # a linear fit stops at this many; the kernel checks them all
NOUGHT, UNIT = Scalar.of(0), Scalar.of(1)


@finder("centre")
def _centre(request: Request) -> object:
    return focus_evidence(request, Site.of(request.context, request.node.args[0]))


def focus_evidence(request: Request, site: Site) -> dict[str, Any] | None:
    """What `fate` takes."""
    if (place := turning(site)) == FALSE:
        return None
    germ = Germ.of(request.context, site)
    is_numerical = support(name for value in germ.rates + germ.base for name in value.names) <= set(germ.names)
    flat, order = place, 0
    try:
        for order in range(1, ORDERS[request.effort + is_numerical] + 1):
            value = focal_value(germ, order)
            flat &= value.has(NULL)
            if flat == FALSE or (value and request.entails(~flat)) or order == decisive_order(germ):
                return {"order": order}
            # A value that is not zero throughout may refute a centre as it is, and the next costs far more.
            if value and not request.effort and not request.entails(~place | flat):
                return {"order": order}
            if size(value) > TERMS[request.effort]:
                break
    except ZeroDivisionError:
        return None
    reasons: dict[str, list[Any]] = {}
    # Reasons are dear to try, so until the last effort the focal values must be seen to vanish somewhere.
    is_likely = request.effort == EFFORTS[-1] or request.entails(~place | flat) or request.example(flat)
    for key, item in _candidates(request, germ) if is_likely and request.wanted is not False else ():
        with suppress(BadEvidence):
            if (centre := fate(germ, {"order": 0, key: [item]}).centre) != FALSE:
                if request.entails(~place | centre):
                    return {"order": 0, key: [item]}
                reasons[key] = [*reasons.get(key, []), item][:MAX_ITEMS]
    return {"order": order, **reasons}


def _written(function: Scalar) -> list[str]:
    return [str(function.numerator), str(function.denominator)]


def _darboux(powers: Powers, exponential: Scalar = NOUGHT) -> dict[str, Any]:
    pairs = [[_written(base), _written(exponent)] for base, exponent in powers if exponent]
    return {"powers": pairs, "exponential": _written(exponential)}


def _candidates(request: Request, germ: Germ) -> Iterator[tuple[str, Any]]:
    if hint := request.hints.get("first_integral"):
        yield "integrals", _darboux([], request.context.freeing(request.context.model.state).term(hint).scalar)
    spread = divergence(germ.rates, germ.names)
    if not spread:
        yield "factors", _darboux([])
    # The divergence is odd about a mirror line, so the line is among its zeros.
    normals = [tuple(map(germ.at_base, gradient(germ, Scalar(f)))) for f in _moving_factors(germ, [spread.numerator])]
    for a, b in dict.fromkeys([(UNIT, NOUGHT), (NOUGHT, UNIT), (UNIT, UNIT), (UNIT, -UNIT), *normals]):
        yield "axes", [_written(-b), _written(a)]
    with suppress(ZeroDivisionError):
        yield "factors", _from_own_factors(germ, spread)
    for degree in range(1, 4 + 2 * request.effort):
        with suppress(ZeroDivisionError):
            yield "factors", _inverse_factor(germ, degree)


def _moving_factors(germ: Germ, polys: Sequence[Poly]) -> list[Poly]:
    factors = dict.fromkeys(factor for poly in polys for factor in factors_of(poly))
    return [factor for factor in factors if not support(factor.degrees).isdisjoint(germ.names)]


def _monomials(germ: Germ, degree: int) -> list[Scalar]:
    """Those that vanish at the point."""
    x, y = (Scalar.variable(name) - value for name, value in zip(germ.names, germ.base, strict=True))
    return [x ** (n - j) * y**j for n in range(1, degree + 1) for j in range(n + 1)]


def _from_own_factors(germ: Germ, spread: Scalar) -> dict[str, Any]:
    """Powers of the factors of the field and its divergence, times the exponential of a quadratic."""
    polys = [poly for rate in (*germ.rates, spread) for poly in (rate.numerator, rate.denominator)]
    bases = [base for base in map(Scalar, _moving_factors(germ, polys)) if germ.at_base(base)]
    monomials = _monomials(germ, 2)
    columns = [matrix.dot(gradient(germ, base), germ.rates) / base for base in bases]
    columns += [matrix.dot(gradient(germ, monomial), germ.rates) for monomial in monomials]
    weights = _combination(germ, columns, spread)
    return _darboux(list(zip(bases, weights, strict=False)), matrix.dot(monomials, weights[len(bases) :]))


def _inverse_factor(germ: Germ, degree: int) -> dict[str, Any]:
    """The field's denominator over a polynomial V of this degree. The equation for V is linear."""
    common = Scalar(common_denominator(germ.rates))
    cleared = tuple(rate * common for rate in germ.rates)
    spread, monomials = divergence(cleared, germ.names), _monomials(germ, degree)
    columns = [monomial * spread - matrix.dot(gradient(germ, monomial), cleared) for monomial in monomials]
    return _darboux([(common, UNIT), (matrix.dot(monomials, _combination(germ, columns, spread)) + 1, -UNIT)])


def _combination(germ: Germ, columns: Sequence[Scalar], rest: Scalar) -> list[Scalar]:
    """Weights, free of the state, that make rest + sum of weight * column vanish as far as it can.

    Equations that no weights satisfy are passed over: they may hold on the claim's domain.
    """
    common = common_denominator([*columns, rest])
    rows = [[f.numerator * (common / f.denominator) for f in (*columns, rest)]]
    for name in sorted({name for poly in rows[0] for name in poly.degrees}):
        if not support([name]).isdisjoint(germ.names):
            split = (zip_longest(*(p.coefficients(name) for p in row), fillvalue=ONE * 0) for row in rows)
            rows = [list(row) for group in split for row in group if any(row)]
    pending, solved = [list(map(Scalar, row)) for row in rows[:EQUATIONS]], []
    for k in range(len(columns)):
        if pivot := min((row for row in pending if row[k]), key=lambda row: size(row[k]), default=None):
            if size(pivot[k]) > TERMS[0]:
                break
            pivot = [entry / pivot[k] for entry in pivot]
            pending = [[a - row[k] * b for a, b in zip(row, pivot, strict=True)] if row[k] else row for row in pending]
            solved.append((k, pivot))
    weights = [NOUGHT] * len(columns) + [UNIT]
    for k, row in reversed(solved):
        weights[k] = -matrix.dot(row, weights)
    return weights[:-1]
