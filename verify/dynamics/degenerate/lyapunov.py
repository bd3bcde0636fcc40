"""Stability where orbits wind round the point or equilibria crowd on it: by symmetry, area or Lyapunov's method."""

from __future__ import annotations

from collections.abc import Iterator

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NEGATIVE, NULL, POSITIVE, TRUE, Signs, only, times
from verify.algebra.scalar import Scalar
from verify.dynamics.degenerate.newton import QUADRANTS
from verify.dynamics.degenerate.plane import Reach
from verify.dynamics.degenerate.verdicts import Stability
from verify.dynamics.focus.germ import divergence


def _signs(reach: Reach, value: Scalar) -> Signs:
    """Of a polynomial over the scale, on all within reach. By continuity, quadrants speak for their sides."""
    found, quadrants = 0, [piece for piece in reach.times if all(piece)]
    for piece, time in reach.times.items():
        if all(piece) or not any(piece in ((q[0], 0), (0, q[1])) for q in quadrants):
            found |= times(reach.plane.signs(value, piece), only(time))
    return found


def _winding(reach: Reach, signs: Signs, ample: bool) -> Stability:
    """Where orbits circulate, from the signs of a quantity that falls over each turn if and only if orbits approach."""
    monodromic = reach.isolated & ~reach.whole.leaving
    if signs & POSITIVE and signs & NEGATIVE:
        return Stability()
    if signs == NULL:
        return Stability(stable=monodromic, lingers=monodromic & ~reach.whole.arriving if ample else FALSE)
    if signs & NEGATIVE:
        return Stability(monodromic)
    return Stability(unstable=reach.isolated & ~reach.whole.arriving if ample else FALSE)


def by_symmetry(reach: Reach, ample: bool) -> Stability:
    """If a mirror on an axis reverses the field, an orbit that meets both halves of that axis is closed."""
    field = reach.plane.field
    field = field._replace(rates=tuple(map(reach.plane.case.reduced, field.rates)))
    is_reversible = reach.circulates and any(field.facing(mirror, -1) == field for mirror in ((1, -1), (-1, 1)))
    return _winding(reach, NULL, ample) if is_reversible else Stability()


def by_divergence(reach: Reach, ample: bool) -> Iterator[Stability]:
    """Area shrinks, stays or grows with the divergence: of the cleared field, and of the field if it is smooth."""
    plane = reach.plane
    rates, names = plane.field
    if reach.blocked or not reach.circulates:
        return
    spread = divergence(rates, names)
    yield _winding(reach, _signs(reach, spread), ample)
    drift = matrix.dot(rates, [plane.scale.derivative(name) for name in names])
    if drift and (time := plane.case.sign(plane.scale.substitute(dict.fromkeys(names, Scalar.of(0))))):
        yield _winding(reach, _signs(reach, (spread * plane.scale - drift) * time), ample)


def by_function(reach: Reach, ample: bool) -> Iterator[Stability]:
    """The case's `lyapunov` must be zero at the point and positive on the closure of all that is within reach.

    If its rate is nowhere positive, the point is stable. If that rate is not zero throughout, its zeros are finitely
    many arcs, which hold no cycle round the point.
    """
    plane = reach.plane
    rates, names = plane.field
    if reach.blocked or (not reach.circulates and plane.case.holds(reach.isolated)):
        return  # the characteristic orbits have told all that a function could
    for function in plane.case.aid("lyapunov", plane.written):
        sides = [side for x, y in QUADRANTS if (x, y) in reach.times for side in ((x, 0), (0, y))]
        if function.substitute(dict.fromkeys(names, Scalar.of(0))):
            return
        if any(plane.signs(function, piece) != POSITIVE for piece in dict.fromkeys([*reach.times, *sides])):
            return
        signs = _signs(reach, matrix.dot(rates, [function.derivative(name) for name in names]))
        found = _winding(reach, signs, ample) if reach.circulates else Stability()
        if signs == NULL and ample:
            found = found._replace(lingers=TRUE)
        yield found if signs & POSITIVE else found._replace(stable=TRUE)
