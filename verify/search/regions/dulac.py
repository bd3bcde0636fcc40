"""Dulac functions that are products of powers of the field's own factors."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from operator import mul

from verify.algebra.formula import NONZERO, Formula, condition, polynomials
from verify.algebra.polynomial import Poly, factorise, factors_of
from verify.algebra.scalar import Scalar
from verify.dynamics.regions.acyclic import weighted_divergence
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.shapes import hull
from verify.search.regions.landmarks import moving_factors
from verify.search.regions.lyapunov import NOTHING
from verify.search.regions.samples import Place, Sample, one_sign
from verify.search.regions.trial import Proof, Trial, written

Powers = list[tuple[Poly, Scalar]]
Weight = tuple[Powers, Scalar]  # the powers, and the exponent of an exponential factor
Family = Callable[[Trial, Formula, Sequence[Poly]], Iterator[Weight]]

EXPONENTS = (0, -1, 1, -2, -3)
_WHOLE = {e: Scalar.of(e) for e in EXPONENTS}
_ENOUGH = 24
_MAX_BASES = 5


def written_powers(powers: Powers) -> list[list[object]]:
    return [[str(base), written(power)] for base, power in powers if power]


def bases(trial: Trial, region: Formula) -> list[Poly]:
    """The factors in sight that have no zero in the region, invariant ones first."""
    plane = trial.plane
    factors = moving_factors(plane, *plane.coordinates, plane.scale, *plane.field, *polynomials(region))
    # Dividing x' = a(x)*y + b(x) by a(x) takes y out of the divergence.
    for side, other in zip(plane.field, plane.names[::-1], strict=True):
        if side.degree(other) == 1:
            factors += [f for f in moving_factors(plane, side.derivative(other)) if f not in factors]
    steady = [f for f in factors if all(sample.sign(Scalar(f), region) for sample in trial.samples)]
    usable = [f for f in steady if trial.holds(plane.throughout(region, condition(f, NONZERO)))]
    return sorted(usable, key=lambda f: plane.cofactor(f) is None)[:_MAX_BASES]


def hinted(trial: Trial) -> Iterator[Powers]:
    """A hint multiplies the model, and the polynomial field is that times the scale."""
    if hint := trial.hint("dulac"):
        weight = hint / Scalar(trial.plane.scale)
        parts = ((weight.numerator, 1), (weight.denominator, -1))
        yield [(f, Scalar.of(k * side)) for poly, side in parts for f, k in factorise(poly)[1] if trial.plane.moves(f)]


def whole_weights(trial: Trial, _region: Formula, factors: Sequence[Poly]) -> Iterator[Weight]:
    """A hint, and small integer powers."""
    yield from ((powers, NOTHING) for powers in hinted(trial))
    for exponents in sorted(product(EXPONENTS[:4], repeat=len(factors)), key=lambda row: sum(map(abs, row))):
        yield [(f, _WHOLE[e]) for f, e in zip(factors, exponents, strict=True) if e], NOTHING


def offers(trial: Trial, region: Formula, family: Family, number: int) -> Iterator[Proof]:
    """Those of a family whose divergence seems to keep its sign: each next one for the most samples still unserved."""
    plane, filled = trial.plane, hull(trial.plane, region)
    tables = [_Table(plane, sample, sample.grid(filled)) for sample in trial.samples]
    options: list[tuple[Weight, int, frozenset[int]]] = []
    general = 0
    for weight in family(trial, filled, bases(trial, filled)):
        signs = [table.sign(weight) for table in tables]
        for sign in (-1, 1):
            if served := frozenset(i for i, own in enumerate(signs) if own == sign or (own == 0 > sign)):
                options.append((weight, sign, served))
                general += len(served) == len(tables)
        if general >= _ENOUGH:
            break
    left = frozenset(range(len(tables)))
    for _ in range(min(number, len(options))):
        best = max((len(served & left), len(served)) for *_, served in options)
        tied = [option for option in options if (len(option[2] & left), len(option[2])) == best][:_ENOUGH]
        # A short divergence is the likeliest to keep its sign for all the parameters, and the easiest to prove so.
        option = min(tied, key=lambda option: len(weighted_divergence(plane, *option[0]).numerator))
        options.remove(option)
        (powers, exponent), sign, served = option
        left -= served
        proof: Proof = {"by": "dulac", "powers": written_powers(powers), "sign": sign}
        yield proof | ({"exponent": written(exponent)} if exponent else {})


def borders(trial: Trial, proof: Proof) -> list[Poly]:
    """Both signs of each factor of the highest coefficient of a Dulac function's divergence."""
    if proof["by"] != "dulac" or "cherkas" in proof:
        return []
    reader = trial.reader()
    rate = weighted_divergence(trial.plane, reader.powers(proof["powers"]), reader.function(proof.get("exponent", "0")))
    terms = trial.plane.monomials(rate.numerator)
    return [side for f in factors_of(terms[max(terms, key=sum)]) for side in (f, -f)] if terms else []


@dataclass
class _Table:
    """The divergence is linear in the powers, so its terms are evaluated once for all of them."""

    plane: Plane
    sample: Sample
    places: list[Place]
    columns: dict[Poly | None, list[float]] = field(default_factory=dict)

    def column(self, base: Poly | None) -> list[float]:
        if base not in self.columns:
            term = Scalar(self.plane.divergence) if base is None else Scalar(self.plane.lie(base), base)
            self.columns[base] = [self.sample.value(term, place) for place in self.places]
        return self.columns[base]

    def sign(self, weight: Weight) -> int | None:
        powers, exponent = weight
        scales = [1.0, *(self.sample.value(power) for _, power in powers)]
        columns = [self.column(None), *(self.column(base) for base, _ in powers)]
        if exponent:
            rate = self.plane.rate(exponent)
            scales, columns = [*scales, 1.0], [*columns, [self.sample.value(rate, place) for place in self.places]]
        if any(scale != scale for scale in scales):
            return None
        return one_sign(_cancelled(scales, row) for row in zip(*columns, strict=True))


def _cancelled(scales: Sequence[float], row: Sequence[float]) -> float:
    """The weighted sum, relative to its terms, so that rounding does not pass for a sign."""
    terms = list(map(mul, scales, row))
    return sum(terms) / (sum(map(abs, terms)) or 1)
