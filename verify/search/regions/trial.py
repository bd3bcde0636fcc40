"""Looks for criteria at samples of the domain, and takes more samples where those that it found fail."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from verify.algebra.formula import SYMBOLS, TRUE, Atom, Formula, disjunction, members
from verify.algebra.point import Point
from verify.algebra.polynomial import PI, Poly
from verify.algebra.scalar import Scalar, support
from verify.dynamics import BadEvidence
from verify.dynamics.regions.offers import Reader
from verify.dynamics.regions.plane import Plane, product
from verify.dynamics.regions.question import Criterion, Question
from verify.kernel.witness import point_of
from verify.search.budget import OverBudget
from verify.search.decision import decide
from verify.search.evidence import Request
from verify.search.points import varied
from verify.search.regions.samples import Sample
from verify.search.regions.wander import Walk

Proof = dict[str, Any]
Search = Callable[["Trial"], Proof | None]

_SAMPLES = (2, 4, 8)
_ROUGH = (12, 40, 120)
_WORK = (12_000, 40_000, 150_000)
_ROUNDS = (6, 8, 12)


def written(value: Scalar | Poly | int) -> object:
    value = Scalar.of(value)
    return str(value.numerator) if value.denominator.is_constant else [str(value.numerator), str(value.denominator)]


def written_region(region: Formula) -> list[list[str]]:
    """Those of its conjuncts that are atoms."""
    return [[str(product(a.factors)), SYMBOLS[a.signs]] for a in members(region) if isinstance(a, Atom)]


@dataclass(frozen=True)
class Trial:
    request: Request
    question: Question
    plane: Plane
    samples: tuple[Sample, ...]

    def on(self, plane: Plane) -> Trial:
        return replace(self, plane=plane)

    def reader(self) -> Reader:
        return Reader(self.plane, self.question.reader().given)

    def holds(self, formula: Formula) -> bool:
        return all(sample.holds(formula) for sample in self.samples)

    def meaning(self, check: Callable[[Reader], Formula]) -> Formula:
        """What the kernel will make of a candidate; false if it would refuse it."""
        reader = self.reader()
        try:
            return check(reader) & reader.sound
        except (BadEvidence, ZeroDivisionError):
            return ~TRUE

    def by(self, criterion: Criterion, proof: Proof) -> Formula:
        return self.meaning(lambda _: self.question.by(criterion, proof))

    def passes(self, check: Callable[[Reader], Formula]) -> bool:
        return self.holds(self.meaning(check))

    def hint(self, key: str) -> Scalar | None:
        context, node = self.question.context, self.request.hints.get(key)
        return context.freeing(context.model.state).term(node).scalar if node else None


@dataclass(frozen=True)
class Sampler:
    """Samples of that part of the domain where there is `hope`."""

    request: Request
    question: Question
    hope: Formula = TRUE

    @cached_property
    def parameters(self) -> list[str]:
        question = self.question
        names = {*question.start.variables, *question.target.variables}
        names.update(name for poly in (*question.plane.field, question.plane.scale) for name in poly.degrees)
        names.update(name for entry in question.point.entries for name in entry.names)
        return sorted(support(names) - {*question.plane.names, PI})

    def sample(self, point: Point) -> Sample:
        return Sample.of(self.question.plane, self.request.domain, point, self.parameters)

    @cached_property
    def spread(self) -> list[Sample]:
        if not self.parameters:
            return [sample for sample in [self.sample(Point())] if not sample.holds(~self.hope)]
        wanted = self.request.domain & self.hope
        if (first := self.request.example(self.hope)) is None:
            return []
        solution = {name: first[name] for name in first.prefixes if name.isidentifier()}
        points = [first, *map(point_of, varied(wanted, solution, _SAMPLES[self.request.effort]))]
        return [self.sample(point) for point in reversed(points)]

    def cover(self, criterion: Criterion, search: Search) -> tuple[list[Proof], bool]:
        """Criteria for as much of the domain as could be managed, a single one if possible; and whether for all."""
        samples, proofs = self.spread, list[Proof]()
        for _ in range(_ROUNDS[self.request.effort]):
            found, served = self._serving(samples, search)
            if not found or found == proofs:
                break
            proofs = found
            if not self.parameters:
                return proofs, True
            covered = disjunction(self.question.by(criterion, proof) for proof in proofs)
            if (gap := self._gap(covered, samples)) is None:
                return proofs, len(served) == len(samples)
            samples = [gap, *served]
        return proofs, False

    @cached_property
    def walk(self) -> Walk | None:
        return Walk.of(self.request.domain, self.parameters, self.request.context.values)

    def _gap(self, covered: Formula, samples: list[Sample]) -> Sample | None:
        """A sample where the criteria fail. In many parameters, trying rough samples beats the decision procedure."""
        if self.walk and samples[0].left == TRUE:
            for values in self.walk.points(samples[0].exact, _ROUGH[self.request.effort]):
                sample = Sample.rough(self.question.plane, values)
                if sample.belies(covered, probes=200) and sample.holds(self.hope):
                    return sample
        try:
            answer = decide(self.request.domain & self.hope & ~covered, _WORK[self.request.effort])
        except OverBudget:
            return None
        return self.sample(point_of(answer)) if isinstance(answer, dict) else None

    def _serving(self, samples: list[Sample], search: Search) -> tuple[list[Proof], list[Sample]]:
        """Criteria for the samples, and those of the samples that they serve."""

        def attempt(chosen: Iterable[Sample]) -> Proof | None:
            return search(Trial(self.request, self.question, self.question.plane, tuple(chosen)))

        if samples and (proof := attempt(samples)) is not None:
            return [proof], samples
        singles = {sample: attempt([sample]) for sample in samples} if samples[1:] else {}
        served = [sample for sample, single in singles.items() if single is not None]
        if 1 < len(served) < len(samples) and (proof := attempt(served)) is not None:
            return [proof], served
        return list(distinct(single for single in singles.values() if single is not None)), served


def distinct(proofs: Iterable[Proof]) -> Iterator[Proof]:
    seen = set[str]()
    for proof in proofs:
        if repr(proof) not in seen:
            seen.add(repr(proof))
            yield proof
