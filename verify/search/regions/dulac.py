"""Dulac functions that are products of powers of the field's own factors, and Cherkas functions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, combinations, product

from verify.algebra.formula import NONZERO, Formula, condition, polynomials
from verify.algebra.matrix import Vector, total
from verify.algebra.polynomial import Poly, factorise
from verify.algebra.scalar import Scalar, radicals
from verify.dynamics.regions.acyclic import weighted_divergence
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.shapes import hull
from verify.search.regions.landmarks import centres, moving_factors, place
from verify.search.regions.lyapunov import NOTHING, integral
from verify.search.regions.samples import one_sign
from verify.search.regions.trial import Proof, Trial, written

Powers = list[tuple[Poly, Scalar]]

_EXPONENTS = (0, -1, 1, -2)
_MAX_BASES = 5


def written_powers(powers: Powers) -> list[list[object]]:
    return [[str(base), written(power)] for base, power in powers if power]


def bases(trial: Trial, region: Formula) -> list[Poly]:
    """The factors in sight that have no zero in the region, invariant ones first."""
    plane = trial.plane
    factors = moving_factors(plane, *plane.coordinates, plane.scale, *plane.field, *polynomials(region))
    steady = [f for f in factors if all(sample.sign(Scalar(f), region) for sample in trial.samples)]
    usable = [f for f in steady if trial.holds(plane.throughout(region, condition(f, NONZERO)))]
    return sorted(usable, key=lambda f: plane.cofactor(f) is None)[:_MAX_BASES]


def hinted(trial: Trial) -> Iterator[Powers]:
    """A hint multiplies the model, and the polynomial field is that times the scale."""
    if hint := trial.hint("dulac"):
        weight = hint / Scalar(trial.plane.scale)
        parts = ((weight.numerator, 1), (weight.denominator, -1))
        yield [(f, Scalar.of(k * side)) for poly, side in parts for f, k in factorise(poly)[1] if trial.plane.moves(f)]


def whole_powers(trial: Trial, region: Formula, factors: Sequence[Poly]) -> Iterator[Powers]:
    """Small integer exponents with which the divergence seems to keep its sign, those that serve most samples first."""
    plane = trial.plane
    terms = [Scalar(plane.divergence), *(Scalar(plane.lie(f), f) for f in factors)]
    tables = [[[s.value(term, at) for term in terms] for at in s.grid(region)] for s in trial.samples]
    ranked = []
    for exponents in product(_EXPONENTS, repeat=len(factors)):
        weights = (1, *exponents)
        signs = [one_sign(_cancelled(weights, row) for row in table) for table in tables]
        if served := sum(sign is not None for sign in signs):
            powers = [(f, Scalar.of(e)) for f, e in zip(factors, exponents, strict=True) if e]
            ranked.append((-served, sum(map(abs, exponents)), len(ranked), powers))
    best = [(served, powers) for served, *_, powers in sorted(ranked)[:24]]
    best.sort(key=lambda entry: (entry[0], len(weighted_divergence(plane, entry[1], NOTHING).numerator)))
    yield from (powers for _, powers in best)


def _cancelled(weights: Sequence[int], row: Sequence[float]) -> float:
    """The weighted sum, relative to its terms, so that rounding does not pass for a sign."""
    terms = [w * value for w, value in zip(weights, row, strict=True)]
    return sum(terms) / (sum(map(abs, terms)) or 1)


def tangent_weights(trial: Trial, region: Formula, factors: Sequence[Poly]) -> Iterator[tuple[Powers, Scalar]]:
    """Powers and an exponent that make an equilibrium a critical point of the divergence, as it must be at a Hopf
    point. The unknowns are the powers of one or two factors, or the coefficients of a linear exponent."""
    plane, (x, y) = trial.plane, map(Scalar, trial.plane.coordinates)
    free = [f for f in factors if plane.cofactor(f) is not None]
    pairs = [(p, q) for p, q in combinations(factors, 2) if p in free and (q in free or _share_axis(plane, p, q))]
    for point in centres(trial, region):
        # The functions that work leave a divergence that is free of the coordinate with the radical.
        point = tuple(Scalar.of(1) if radicals(entry.names) else entry for entry in point)
        try:
            slopes = {f: _slopes(plane, Scalar(plane.lie(f), f), point) for f in factors}
            own, *linear = (_slopes(plane, Scalar(poly), point) for poly in (plane.divergence, *plane.field))
        except ZeroDivisionError:
            continue
        for chosen in [*pairs, *combinations(free, 1), ()]:
            others = [f for f in factors if f not in chosen][:3]
            for exponents in product(_EXPONENTS if len(others) < 3 else _EXPONENTS[:3], repeat=len(others)):
                fixed = [(f, Scalar.of(e)) for f, e in zip(others, exponents, strict=True) if e]
                base = [entry + total(slopes[f][i] * e for f, e in fixed) for i, entry in enumerate(own)]
                for values in _cancelling(base, [slopes[f] for f in chosen] or linear):
                    if chosen:
                        yield [*fixed, *zip(chosen, values, strict=True)], NOTHING
                    else:
                        yield fixed, x * values[0] + y * values[1]


def _share_axis(plane: Plane, first: Poly, second: Poly) -> bool:
    return any(name not in first.degrees and name not in second.degrees for name in plane.names)


def _slopes(plane: Plane, value: Scalar, point: Vector) -> list[Scalar]:
    """The derivatives in x, in y, and in both."""
    dx, dy = (value.derivative(name) for name in plane.names)
    return [place(plane, slope, point) for slope in (dx, dy, dx.derivative(plane.names[1]))]


def _cancelling(base: list[Scalar], columns: list[list[Scalar]]) -> Iterator[list[Scalar]]:
    """Multiples of the columns that cancel as many entries of the base, the first that they can."""
    if len(columns) == 1:
        yield from ([-b / c] for b, c in zip(base[:2], columns[0], strict=False) if c)
        return
    for i, j in combinations(range(3), 2):
        (a, c), (b, d) = ((column[i], column[j]) for column in columns)
        if det := a * d - b * c:
            yield [(b * base[j] - d * base[i]) / det, (c * base[i] - a * base[j]) / det]
            return


def with_signs(trial: Trial, region: Formula, rate: Scalar, proof: Proof) -> Iterator[Proof]:
    """The proof with each sign that its rate seems to keep at some sample."""
    signs = {sample.sign(rate, region) for sample in trial.samples}
    for sign in (-1, 1):
        if sign in signs or (sign < 0 and signs == {0}):
            yield proof | ({"sign": 1} if sign > 0 else {})


def _offers(trial: Trial, region: Formula, weights: Iterable[tuple[Powers, Scalar]]) -> Iterator[Proof]:
    for powers, exponent in weights:
        proof = {
            "by": "dulac",
            "powers": written_powers(powers),
            **({"exponent": written(exponent)} if exponent else {}),
        }
        yield from with_signs(trial, region, weighted_divergence(trial.plane, powers, exponent), proof)


def plain_offers(trial: Trial, region: Formula) -> Iterator[Proof]:
    filled = hull(trial.plane, region)
    powers = chain(hinted(trial), whole_powers(trial, filled, bases(trial, filled)))
    return _offers(trial, filled, ((entry, NOTHING) for entry in powers))


def tangent_offers(trial: Trial, region: Formula) -> Iterator[Proof]:
    filled = hull(trial.plane, region)
    return _offers(trial, filled, tangent_weights(trial, filled, bases(trial, filled)))


def cherkas_offers(trial: Trial, region: Formula) -> Iterator[Proof]:
    plane, filled = trial.plane, hull(trial.plane, region)
    poles = [(f, Scalar.of(-k)) for f, k in factorise(plane.scale)[1] if plane.moves(f)]
    divergence = weighted_divergence(plane, poles, NOTHING)
    for function in _cherkas_functions(trial, filled):
        for s in (Scalar.of(-k) / 6 for k in (12, 6, 3, 2, 4, -6, -12)):
            proof = {"by": "dulac", "powers": written_powers(poles), "cherkas": [str(function), written(s)], "order": 3}
            rate = Scalar(plane.lie(function)) + s * Scalar(function) * divergence
            yield from with_signs(trial, filled, rate, proof)


def _cherkas_functions(trial: Trial, region: Formula) -> Iterator[Poly]:
    plane = trial.plane
    if hint := trial.hint("cherkas"):
        yield hint.numerator
    for axis in (0, 1):
        with suppress(ZeroDivisionError):
            yield from _lienard(plane, axis)
    for point in centres(trial, region):
        u, v = (Scalar(z) - value for z, value in zip(plane.coordinates, point, strict=True))
        yield (u * u + v * v).numerator


def _lienard(plane: Plane, axis: int) -> Iterator[Poly]:
    """If x'' + f(x)*x' + g(x) = 0: the level of the energy that passes through the zeros of the damping f."""
    own, other = plane.names[axis], plane.names[1 - axis]
    speed, damping = Scalar(plane.field[axis], plane.scale), Scalar(-plane.divergence, plane.scale)
    force = -(plane.rate(speed) / Scalar(plane.scale) + damping * speed)
    if plane.moves(plane.scale) or other in force.support | damping.support:
        return
    potential = integral(force, own) * 2
    for factor in moving_factors(plane, damping.numerator):
        remainder, steps = potential.numerator.pseudo_remainder(factor, own)
        if not plane.moves(remainder):
            level = Scalar(remainder, potential.denominator * factor.coefficients(own)[-1] ** steps)
            yield (speed * speed + potential - level).numerator
