"""Guesses what a blow-up may need: coordinates that suit the region or the field, and Lyapunov functions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import combinations

from flint import fmpq

from verify.algebra.formula import NULL, Formula, polynomials
from verify.algebra.matrix import Vector, total
from verify.algebra.polynomial import factors_of
from verify.algebra.scalar import Scalar
from verify.dynamics.degenerate.blowup import Field, logarithmic
from verify.dynamics.degenerate.cases import Case, Undecided
from verify.dynamics.degenerate.newton import Polygon, monomials
from verify.dynamics.degenerate.plane import Plane, written_in
from verify.dynamics.degenerate.region import is_rational
from verify.dynamics.focus.germ import Germ
from verify.dynamics.stability import Neighbourhood
from verify.search.evidence import Request
from verify.search.lyapunov_fit import fitted, turns

_MAX_SHEARS = 4


class Generic(Case):
    """Nothing vanishes unless it does so as written."""

    def answer(self, _question: Formula) -> bool:
        return False


def aids(request: Request, gap: Formula, functions: bool) -> Iterator[dict[str, list[str]]]:
    """Offers for the part of the domain that is still undecided, the cheapest first; without `functions`, only axes."""
    point = Neighbourhood(request.context, request.node)
    for function in _hinted(request, point.germ) if functions else ():
        yield {"lyapunov": [str(function.numerator)]}
    if len(point.germ.names) != 2:
        return
    try:
        plane = Plane.of(Generic(), point.germ)
    except (Undecided, ZeroDivisionError):
        return
    for axes in _along_borders(request, point, plane):
        yield {"axes": [str(axis.numerator) for axis in axes]}
    frames: list[dict[str, list[str]]] = [{}]
    if sheared := _along_field(point, plane.field):
        yield sheared
        frames.insert(0, sheared)
    if not functions:
        return
    for frame in frames:
        field = Plane.of(Generic(aids=frame), point.germ).field
        for function in dict.fromkeys(_energies(field)):
            yield frame | {"lyapunov": [str(function.numerator)]}
    sample = request.example(gap)
    for frame in frames if sample else ():
        local = Plane.of(Generic(aids=frame), point.germ)
        for function in _fitted(local, sample.rationals if sample else {}, request.effort):
            yield frame | {"lyapunov": [str(function.numerator)]}


def _hinted(request: Request, germ: Germ) -> Iterator[Scalar]:
    if (hint := request.hints.get("lyapunov")) is not None:
        names, context = germ.names, request.context
        function = context.freeing(context.model.state).term(hint).scalar
        if function.denominator.degrees.keys().isdisjoint(names) and written_in(germ).issuperset(function.names):
            local = function.substitute({n: b + Scalar.variable(n) for n, b in zip(names, germ.base, strict=True)})
            local -= local.substitute(dict.fromkeys(names, Scalar.of(0)))
            if is_rational(names, local.names):
                yield from (local, -local)[: 1 if local.denominator.is_constant else 2]


def _along_borders(request: Request, point: Neighbourhood, plane: Plane) -> Iterator[Vector]:
    """Coordinates in which the region's borders through the point, straight or graphs of polynomials, are axes."""
    names = plane.field.names
    x, y = map(Scalar.variable, names)
    chart, zero, lines = dict(zip(names, plane.chart, strict=True)), Scalar.of(0), list[Vector]()
    for factor in polynomials(point.region.condition.upper):
        if factor.degrees.keys().isdisjoint(names) or not plane.written.issuperset(factor.degrees):
            continue
        terms = monomials(Scalar(Scalar(factor).substitute(chart).numerator), names)
        if (value := terms.pop((0, 0), None)) and not request.entails(value.has(NULL)):
            continue
        if terms.keys() <= {(1, 0), (0, 1)}:
            lines.append((terms.get((0, 1), zero), -terms.get((1, 0), zero)))
            continue
        for k, unit in enumerate([(1, 0), (0, 1)]):
            if [power for power in terms if power[k]] == [unit] and terms[unit].constant:
                graph = total(c * x**i * y**j for (i, j), c in terms.items() if (i, j) != unit) / terms[unit]
                yield (x, y - graph) if k else (x - graph, y)
    if any(map(all, lines)):
        lines += [(Scalar.of(1), zero), (zero, Scalar.of(1))][: 2 * (len(lines) == 1)]
        yield from ((a * x + c * y, b * x + d * y) for (a, b), (c, d) in combinations(lines, 2) if a * d - b * c)


def _along_field(point: Neighbourhood, field: Field) -> dict[str, list[str]]:
    """Shears, until no edge of the Newton polygon has a curve y = c x^k or x = c y^k on which the field degenerates."""
    offer, axes = dict[str, list[str]](), tuple(map(Scalar.variable, field.names))
    for _ in range(_MAX_SHEARS):
        if (shear := next(_shears(field), None)) is None:
            break
        axes = tuple(axis.substitute(shear) for axis in axes)
        offer = {"axes": [str(axis.numerator) for axis in axes]}
        field = Plane.of(Generic(aids=offer), point.germ).field
    return offer


def _principal_parts(field: Field) -> Iterator[tuple[int, int, Scalar, Scalar]]:
    """For each edge: the weights, and the field's two terms of least weight, times y and x."""
    polygon, (x, y) = Polygon.of(Generic(), logarithmic(field)), map(Scalar.variable, field.names)
    for (m, n), (p, q) in zip(polygon.vertices, polygon.normals[1:-1], strict=False):
        edge = {(i, j): c for (i, j), c in polygon.terms.items() if p * (i - m) + q * (j - n) == 0}
        first, second = (total(c[k] * x**i * y**j for (i, j), c in edge.items()) for k in (0, 1))
        yield p, q, first, second


def _shears(field: Field) -> Iterator[dict[str, Scalar]]:
    for _, _, first, second in _principal_parts(field):
        for factor in factors_of(first.numerator.gcd(second.numerator)):
            for name in field.names[::-1]:
                rest, *lead = factor.coefficients(name)
                if rest and len(lead) == 1 and lead[0].is_constant:
                    yield {name: Scalar.variable(name) - Scalar(rest, lead[0])}


def _energies(field: Field) -> Iterator[Scalar]:
    """The sum of squares, the energy of the forces on the axes, and the principal parts' Hamiltonians."""
    (x, y), (first, second) = map(Scalar.variable, field.names), (monomials(rate, field.names) for rate in field.rates)
    kinetic = total(c * y ** (j + 1) / (j + 1) for (i, j), c in first.items() if i == 0)
    potential = total(c * x ** (i + 1) / (i + 1) for (i, j), c in second.items() if j == 0)
    yield x * x + y * y
    for energy in (kinetic - potential, *(g * p - f * q for p, q, f, g in _principal_parts(field))):
        if energy:
            yield from (energy, -energy)


def _fitted(plane: Plane, values: Mapping[str, fmpq], effort: int) -> Iterator[Scalar]:
    names = plane.field.names
    try:
        rates = tuple(rate.substitute({n: Scalar.of(v) for n, v in values.items()}) for rate in plane.field.rates)
    except ZeroDivisionError:
        return
    if all(set(rate.names) <= set(names) for rate in rates):
        for p, q, first, second in _principal_parts(Field(rates, names)):
            if turns(second * p - first * q, names):
                yield from fitted(Field(rates, names), (p, q), effort)
