"""Builds the tree of criteria that leaves a region no room for periodic orbits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from verify.algebra.formula import NEGATIVE, NONNEGATIVE, NONZERO, NULL, POSITIVE, Formula, condition, members
from verify.algebra.matrix import Vector
from verify.algebra.polynomial import Poly
from verify.algebra.scalar import Scalar
from verify.dynamics.regions.acyclic import Nest, narrowed
from verify.dynamics.regions.shapes import is_graph
from verify.search.regions import cherkas, dulac, fitting, lyapunov, tangents
from verify.search.regions.landmarks import ceilings, moving_factors
from verify.search.regions.samples import Sample
from verify.search.regions.trial import Proof, Trial, distinct, written

STILL: Proof = {"by": "still"}
_BENDIXSON: list[Proof] = [{"by": "dulac", "powers": [], "sign": sign} for sign in (-1, 1)]

Partial = tuple[Proof, set[Sample]]  # a criterion, and the samples that it serves

_MAX_WALLS, _MAX_SPLITS = 4, 2
_TRIED = (24, 40, 60)


@dataclass(frozen=True)
class Exclusion:
    """Of `size` nested orbits, as `Nest` has them."""

    trial: Trial
    size: int = 1
    about: Vector | None = None
    isolated: bool = False
    splits: int = 0

    def meaning(self, region: Formula, proof: Proof) -> Formula:
        return self.trial.meaning(
            lambda reader: Nest(reader, self.size, self.about, self.isolated).excluded(region, proof)
        )

    def find(self, region: Formula) -> Proof | None:
        plane = self.trial.plane
        lines = moving_factors(plane, *plane.coordinates, plane.scale, *plane.field)
        walls = [f for f in lines if is_graph(plane, f) and self._is_wall(region, f)]
        return self._tree(region, walls[:_MAX_WALLS])

    def _is_wall(self, region: Formula, wall: Poly) -> bool:
        plane, holds = self.trial.plane, self.trial.holds
        if plane.cofactor(wall) is None and condition(wall, NONZERO) not in members(region):
            if wall not in plane.coordinates:
                return False
            on, rate = region & condition(wall, NULL) & ~plane.rest, plane.lie(wall)
            if not any(holds(plane.throughout(on, condition(rate, side))) for side in (POSITIVE, NEGATIVE)):
                return False
        return not any(holds(plane.throughout(region, condition(wall, side))) for side in (POSITIVE, NEGATIVE))

    def _tree(self, region: Formula, walls: Sequence[Poly]) -> Proof | None:
        if self.trial.holds(self.meaning(region, STILL)):
            return STILL
        for position, wall in enumerate(walls):
            if self._is_wall(region, wall):
                return self._leaf(region, iter(_BENDIXSON)) or self._split(region, wall, walls[position + 1 :])
        if (proof := self._leaf(region, self._offers(region))) is not None:
            return proof
        bounds, smaller = narrowing(self.trial, region, ceilings(self.trial.plane))
        if bounds:
            proof = self._leaf(smaller, self._offers(smaller))
        if proof is None and self.trial.request.effort:
            proof = self._leaf(smaller, fitting.offers(self.trial, smaller))
        for bound in reversed(bounds):
            proof = proof and {"by": "bound", "bound": bound, "then": proof}
        return proof

    def _split(self, region: Formula, wall: Poly, others: Sequence[Poly]) -> Proof | None:
        proof: Proof = {"by": "wall", "wall": str(wall)}
        for key, side in (("positive", condition(wall, POSITIVE)), ("negative", condition(wall, NEGATIVE))):
            if self.about and self.trial.holds(~self.trial.plane.at(side, self.about)):
                proof[key] = STILL
            elif (found := self._tree(region & side, others)) is not None:
                proof[key] = found
            else:
                return None
        return proof

    def _leaf(self, region: Formula, offers: Iterator[Proof]) -> Proof | None:
        """One criterion that serves every sample, or else a few that do between them."""
        partial: list[Partial] = []
        for proof in islice(distinct(offers), _TRIED[self.trial.request.effort]):
            meaning = self.meaning(region, proof)
            served = {sample for sample in self.trial.samples if sample.holds(meaning)}
            if len(served) == len(self.trial.samples):
                return proof
            partial.append((proof, served))
        return self._cases(region, partial) or _any(partial, set(self.trial.samples))

    def _cases(self, region: Formula, partial: list[Partial]) -> Proof | None:
        """Splits the domain where a coefficient of a divergence changes sign. That is far easier to prove than that
        one of two functions always works."""
        samples, best = set(self.trial.samples), None
        if not samples <= set().union(*(served for _, served in partial)):
            return None
        for proof, served in partial:
            for border in dulac.borders(self.trial, proof):
                side = {sample for sample in samples if sample.holds(condition(border, NONNEGATIVE))}
                if side and side <= served and (best is None or len(side) > len(best[2])):
                    best = proof, border, side
        if best is None or self.splits >= _MAX_SPLITS:
            return None
        others = replace(self.trial, samples=tuple(s for s in self.trial.samples if s not in best[2]))
        rest = replace(self, trial=others, splits=self.splits + 1)
        otherwise = rest._leaf(region, rest._offers(region))
        return otherwise and {"by": "case", "if": str(best[1]), "then": best[0], "else": otherwise}

    def _offers(self, region: Formula) -> Iterator[Proof]:
        """The cheapest to check first."""
        yield from dulac.offers(self.trial, region, dulac.whole_weights, 3)
        yield {"by": "index"}
        plane = self.trial.plane
        slopes = [Scalar(f, plane.scale).derivative(z) for f, z in zip(plane.field, plane.names[::-1], strict=True)]
        for sign in (1, -1):
            if any(all(sample.sign(s, region) in (0, sign) for s in slopes) for sample in self.trial.samples):
                yield {"by": "cooperative", "sign": sign}
        for candidate, rate in lyapunov.falling(self.trial, region):
            if rate:
                proof: Proof = {"by": "monotone", "function": written(candidate.function), "order": 2}
                yield proof | ({"slopes": list(map(written, candidate.slopes))} if any(candidate.slopes) else {})
        yield from dulac.offers(self.trial, region, tangents.weights, 5)
        yield from islice(cherkas.offers(self.trial, region), 6)


def _any(partial: list[Partial], left: set[Sample]) -> Proof | None:
    chosen = []
    while left and partial:
        proof, served = max(partial, key=lambda entry: len(entry[1] & left))
        if not served & left:
            break
        chosen.append(proof)
        left.difference_update(served)
    return None if left else {"by": "any", "of": chosen}


def narrowing(trial: Trial, region: Formula, polys: Sequence[Poly]) -> tuple[list[list[str]], Formula]:
    """The bounds p < 0 or p <= 0, up to sign, that hold on compact invariant sets, and the region that they leave."""
    bounds: list[list[str]] = []
    pending = list(dict.fromkeys(side for poly in polys for side in (poly, -poly)))
    while bound := next((b for p in pending for b in _bounds(trial, region, p)), None):
        poly, entry, region = bound
        pending.remove(poly)
        bounds.append(entry)
    return bounds, region


def _bounds(trial: Trial, region: Formula, poly: Poly) -> Iterator[tuple[Poly, list[str], Formula]]:
    for relation in ("<", "<="):
        entry = [str(poly), relation]
        if trial.passes(lambda reader, entry=entry: narrowed(reader, region, entry)[0]):  # type: ignore[misc]
            smaller = narrowed(trial.reader(), region, entry)[1]
            if not trial.holds(trial.plane.throughout(region, smaller)):
                yield poly, entry, smaller
            return
