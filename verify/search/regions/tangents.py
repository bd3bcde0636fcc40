"""Dulac functions whose exponents depend on the parameters. Hsu's and the one for Lienard equations are among them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import combinations, product

from verify.algebra.formula import Formula
from verify.algebra.matrix import Vector, total
from verify.algebra.polynomial import Poly
from verify.algebra.scalar import Scalar, radicals
from verify.dynamics.regions.plane import Plane
from verify.search.regions.dulac import EXPONENTS, Weight
from verify.search.regions.landmarks import centres, place
from verify.search.regions.lyapunov import NOTHING
from verify.search.regions.trial import Trial


def weights(trial: Trial, region: Formula, factors: Sequence[Poly]) -> Iterator[Weight]:
    """Those that make an equilibrium a critical point of the divergence, as it must be at a Hopf point."""
    for point in centres(trial, region):
        # The functions that work leave a divergence that is free of the coordinate with the radical.
        rational = tuple(Scalar.of(1) if radicals(entry.names) else entry for entry in point)
        with suppress(ZeroDivisionError):
            yield from _critical(trial.plane, rational, tuple(factors))


@lru_cache(maxsize=32)
def _critical(plane: Plane, point: Vector, factors: tuple[Poly, ...]) -> list[Weight]:
    """The unknowns are the powers of one or two factors, or the coefficients of a linear exponent."""
    (x, y), found = map(Scalar, plane.coordinates), list[Weight]()
    free = [f for f in factors if plane.cofactor(f) is not None]
    pairs = [(p, q) for p, q in combinations(factors, 2) if p in free and (q in free or _share_axis(plane, p, q))]
    slopes = {f: _slopes(plane, Scalar(plane.lie(f), f), point) for f in factors}
    own, *linear = (_slopes(plane, Scalar(poly), point) for poly in (plane.divergence, *plane.field))
    for chosen in [*pairs, *combinations(free, 1), ()]:
        others = [f for f in factors if f not in chosen][:3]
        for exponents in product(EXPONENTS if len(others) < 3 else EXPONENTS[:3], repeat=len(others)):
            fixed = [(f, Scalar.of(e)) for f, e in zip(others, exponents, strict=True) if e]
            base = [entry + total(slopes[f][i] * e for f, e in fixed) for i, entry in enumerate(own)]
            for values in _cancelling(base, [slopes[f] for f in chosen] or linear):
                if chosen:
                    found.append(([*fixed, *zip(chosen, values, strict=True)], NOTHING))
                else:
                    found.append((fixed, x * values[0] + y * values[1]))
    return found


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
