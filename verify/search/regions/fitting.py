"""At fixed parameters: Dulac functions exp(h) * product of powers, by linear programming on sample points.

The divergence is linear in the powers and in the coefficients of h. Points where a fit fails join the samples.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import z3
from flint import fmpq

from verify.algebra.formula import POSITIVE, Formula
from verify.algebra.matrix import total
from verify.algebra.polynomial import ZERO
from verify.algebra.real import ball
from verify.algebra.scalar import Scalar
from verify.dynamics.regions.shapes import hull
from verify.search.budget import OverBudget
from verify.search.decision import decide
from verify.search.regions.dulac import bases, written_powers
from verify.search.regions.samples import Place, Sample
from verify.search.regions.trial import Proof, Trial

_DEGREES = (0, 2, 4)
_ROUNDS, _WORK, _SOLVER_WORK = 12, 8_000, 3_000_000
_UNIT = 1024  # rows and solutions are rounded to this fraction


def offers(trial: Trial, region: Formula) -> Iterator[Proof]:
    if len(trial.samples) > 1 or trial.samples[0].floats:
        return
    plane, sample, filled = trial.plane, trial.samples[0], hull(trial.plane, region)
    factors, (x, y) = bases(trial, filled), plane.coordinates
    for degree in range(_DEGREES[trial.request.effort] + 1):
        monomials = [x**i * y ** (n - i) for n in range(1, degree + 1) for i in range(n + 1)]
        columns = [*(Scalar(plane.lie(f), f) for f in factors), *(Scalar(plane.lie(m)) for m in monomials)]
        for sign in (-1, 1):
            terms = [term * sign for term in (Scalar(plane.divergence), *columns)]
            if columns and (values := _fit(sample, filled, terms)):
                powers = [(f, Scalar.of(e)) for f, e in zip(factors, values, strict=False)]
                exponent = sum((m * c for m, c in zip(monomials, values[len(factors) :], strict=True)), ZERO)
                yield {"by": "dulac", "powers": written_powers(powers), "exponent": str(exponent), "sign": sign}


def _fit(sample: Sample, region: Formula, terms: Sequence[Scalar]) -> list[fmpq] | None:
    """Multiples of the other terms that leave the first one nowhere negative in the region."""
    grid = sample.grid(region)
    places = grid[:24]
    for _ in range(_ROUNDS):
        if (values := _solve([[sample.value(term, place) for term in terms] for place in places])) is None:
            return None
        rate = terms[0] + total(term * value for term, value in zip(terms[1:], values, strict=True))
        bad: list[Place] = [place for place in grid if sample.value(rate, place) < 0][:6]
        if not bad:
            try:
                answer = decide(region & (-rate).has(POSITIVE), _WORK)
            except OverBudget:
                return None
            if not isinstance(answer, dict):
                return values
            across, down = (float(ball(answer.get(name, fmpq(1)))) for name in sample.plane.names)
            bad = [(across, down)]
        places = [*places, *bad]
    return None


def _solve(rows: list[list[float]]) -> list[fmpq] | None:
    """Values that make each row, scaled to unit size, positive by as wide a margin as they can."""
    context = z3.Context()
    solver, margin = z3.Optimize(ctx=context), z3.Real("margin", context)
    solver.set("rlimit", _SOLVER_WORK)
    unknowns = [z3.Real(f"c{i}", context) for i in range(len(rows[0]) - 1)] if rows else []
    for row in rows:
        if 0 < (size := sum(map(abs, row))) < 1e300:
            first, *others = (round(entry / size * _UNIT**2) for entry in row)
            solver.add(first + z3.Sum([c * u for c, u in zip(others, unknowns, strict=True)]) >= margin)
    solver.add(margin <= _UNIT**2, *(z3.And(u >= -64, u <= 64) for u in unknowns))
    solver.maximize(margin)
    if solver.check() != z3.sat or solver.model().eval(margin, True).as_fraction() <= 0:
        return None
    return [fmpq(round(solver.model().eval(u, True).as_fraction() * _UNIT), _UNIT) for u in unknowns]
