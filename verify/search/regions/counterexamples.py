"""Finds periodic orbits in a region, and orbits that go astray."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from math import isfinite

from flint import fmpq

from verify.algebra.formula import (
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    TRUE,
    Formula,
    condition,
    conjunction,
    polynomials,
)
from verify.algebra.polynomial import Poly
from verify.algebra.scalar import Scalar
from verify.dynamics.regions.acyclic import weighted_divergence
from verify.dynamics.regions.shapes import closure, sides
from verify.search.orbits.finders import cycle_evidence
from verify.search.regions import dulac, lyapunov, segments
from verify.search.regions.landmarks import biomasses, ceilings, centres, moving_factors
from verify.search.regions.traps import circling
from verify.search.regions.trial import Proof, Trial, written, written_region

_LEVELS = (fmpq(1), fmpq(1, 8), fmpq(8), fmpq(1, 1000), fmpq(1000))


def periodic(trial: Trial) -> Iterator[Proof]:
    """Offers for a periodic orbit in the region."""
    question, plane = trial.question, trial.plane
    for powers in _integrating_factors(trial):
        yield {"by": "measure", "powers": powers}
    for point in centres(trial, question.start):
        if all(entry.constant is not None for entry in point) and trial.holds(
            plane.at(condition(plane.divergence, NULL), point)
        ):
            yield {"by": "centre", "at": list(map(written, point))}
    yield from trapped(trial)
    if cycles := cycle_evidence(question.context, question.region_nodes[0], wholly=True):
        yield {"by": "cycle", "cycles": cycles}


def _integrating_factors(trial: Trial) -> Iterator[list[list[object]]]:
    plane = trial.plane
    factors = [f for f in moving_factors(plane, *plane.field, plane.scale) if plane.cofactor(f) is not None]
    factors += [f for f in moving_factors(plane, plane.scale) if f not in factors]
    for size in range(min(len(factors), 3) + 1):
        for chosen in combinations(factors, size):
            powers = [(f, Scalar.of(-1)) for f in chosen]
            rate = weighted_divergence(plane, powers, lyapunov.NOTHING)
            if any(sample.sign(rate, TRUE) == 0 for sample in trial.samples):
                yield dulac.written_powers(powers)


def trapped(trial: Trial) -> Iterator[Proof]:
    """Traps with no equilibrium but sources, forwards or backwards in time."""
    for backwards in (False, True):
        timed = trial.on(trial.plane.reversed()) if backwards else trial
        for proof in circling(timed, _annuli(trial), trial.question.start):
            yield proof | ({"backwards": True} if backwards else {})


def surrounding(trial: Trial) -> Iterator[Proof]:
    """The same, if the question's point is a source or a sink."""
    plane = trial.plane
    focus = condition(plane.determinant, POSITIVE) & condition(plane.divergence, NONZERO)
    if trial.holds(plane.at(plane.rest & focus, trial.question.point.entries)):
        yield from trapped(trial)


def _annuli(trial: Trial) -> Iterator[Proof]:
    plane, start, (x, y) = trial.plane, trial.question.start, trial.plane.coordinates
    yield {}
    yield {"where": written_region(condition(x, POSITIVE) & condition(y, POSITIVE))}
    # Invariant ovals: factors of the rate of a likely function, and levels of a first integral.
    for candidate in dict.fromkeys(lyapunov.candidates(trial, closure(plane, start))):
        form = candidate.integrated(plane)
        if form is None or form[1] or plane.degree(form[0].numerator) < 2:
            continue
        function, rate = form[0], candidate.rate(plane)
        ovals = [
            f for f in moving_factors(plane, rate.numerator) if plane.degree(f) > 1 and plane.cofactor(f) is not None
        ]
        if not rate:
            ovals = [(function - level).numerator for level in _levels(trial, function)]
        for oval in ovals:
            yield {"instead": True, "where": [[str(oval), "<="], [str(oval), ">="]]}
            yield {"instead": True, "where": [[str(oval), "<="]]}


def _levels(trial: Trial, function: Scalar) -> Iterator[Scalar]:
    """Halfway between two sides of the region that are levels of the function; else its values on the grid."""
    plane, sample = trial.plane, trial.samples[0]
    levels = []
    for side, _ in sides(plane, trial.question.start):
        powers = max(plane.monomials(side))
        if lead := plane.monomials(function.numerator).get(powers):
            level = function - Scalar(side * lead, plane.monomials(side)[powers] * function.denominator)
            levels += [] if plane.moves(level) else [level]
    yield from ((a + b) / 2 for a, b in combinations(levels, 2))
    yield from (level + shift for level in levels for shift in (0, 1))
    values = sorted(filter(isfinite, (sample.value(function, place) for place in sample.grid(trial.question.start))))
    yield from (Scalar.of(fmpq(round(values[len(values) * k // 6] * 64), 64)) for k in range(1, 6) if values)


def astray(trial: Trial) -> Iterator[Proof]:
    """Offers for an orbit of the region that misses the predicate's goal."""
    question, plane = trial.question, trial.plane
    yield {"by": "sink"}
    x, y = plane.coordinates
    factors = moving_factors(plane, *plane.field, plane.scale, x, y, plane.lie(x * x + y * y))
    walls = [f for f in factors if plane.cofactor(f) is not None]
    for wall in [*walls, *moving_factors(plane, *polynomials(plane.domain))]:
        for signs in (NULL, POSITIVE, NEGATIVE):
            yield {"by": "held", "within": written_region(condition(wall, signs))}
    yield from _growing(trial)
    yield from segments.offers(trial)
    if question.point.entries and (cycles := cycle_evidence(question.context, question.region_nodes[0], wholly=False)):
        yield {"by": "cycle", "cycles": cycles}
    if question.point.entries and not trial.request.effort:
        return
    for poly, region in _half_planes(trial):
        held: Proof = {"by": "held", "within": written_region(region), "order": 2}
        yield from (held, held | {"rising": str(poly)})


def _growing(trial: Trial) -> Iterator[Proof]:
    """Products of powers of two populations that grow for ever, since a term of their rates cancels."""
    plane, (x, y) = trial.plane, trial.plane.coordinates
    first, second = plane.cofactor(x), plane.cofactor(y)
    if first is not None and second is not None:
        quadrant = written_region(condition(x, POSITIVE) & condition(y, POSITIVE))
        for weight in biomasses(plane.along((first, second))):
            logarithms = dulac.written_powers([(x, weight), (y, Scalar.of(1))])
            yield {"by": "held", "within": quadrant, "rising": "0", "logarithms": logarithms}


def _half_planes(trial: Trial) -> Iterator[tuple[Poly, Formula]]:
    """Sets p >= 0, alone or within the closed sides of the region, on whose edge p does not seem to fall."""
    plane, question, (x, y) = trial.plane, trial.question, trial.plane.coordinates
    own = [side for region in question.regions for side, _ in sides(plane, region)]
    polys = [*ceilings(plane), *own, *(z - c * s for z in (x, y) for c in _LEVELS for s in (1, -1))]
    polys += [z - c for z in (x * y, x + y, x - y, x * x + y * y) for c in _LEVELS]
    polys += [y - x * c for c in _LEVELS]
    frame = conjunction(condition(side, NONNEGATIVE) for side, _ in sides(plane, question.start) if len(side) == 1)
    axes = [
        condition(z, NULL)
        for z in (x, y)
        if plane.cofactor(z) is not None and trial.holds(plane.somewhere(question.start & condition(z, NULL)))
    ]
    for poly in dict.fromkeys(side for p in polys for side in (p, -p)):
        outwards = (Scalar(plane.lie(poly)) * Scalar(plane.scale)).has(NEGATIVE)
        for cut in dict.fromkeys((frame, TRUE, *axes)):
            if trial.holds(plane.nowhere(cut & condition(poly, NULL) & outwards)):
                yield poly, cut & condition(poly, NONNEGATIVE)
                break
