"""The finders of evidence for the global predicates."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from verify.algebra.formula import TRUE, Formula
from verify.dynamics.regions import fates, periodic, strays
from verify.dynamics.regions.offers import MAX_ORDER
from verify.dynamics.regions.predicates import FATES, invariance
from verify.dynamics.regions.question import Criterion, Question
from verify.search.evidence import Request, finder
from verify.search.regions import counterexamples, traps
from verify.search.regions.acyclic import Exclusion
from verify.search.regions.trial import Proof, Sampler, Search, Trial

_ORDERS = (3, 5, MAX_ORDER)


@finder("invariant")
def _invariant(request: Request) -> object:
    """The least order that leaves nothing undecided."""
    question = Question(request.context, request.node)
    for order in range(1, _ORDERS[request.effort]):
        bounds = invariance(question, order)
        if request.entails(bounds.lower | ~bounds.upper):
            return {"order": order}
    return {"order": _ORDERS[request.effort]}


def _first(criterion: Criterion, offers: Callable[[Trial], Iterator[Proof]]) -> Search:
    """The search that takes the first offer to hold at the samples."""

    def search(trial: Trial) -> Proof | None:
        return next((p for p in offers(trial) if trial.passes(partial(_meaning, criterion, trial, p))), None)

    return search


def _meaning(criterion: Criterion, trial: Trial, proof: Proof, reader: object) -> Formula:
    return trial.question.by(criterion, proof)


def _both(request: Request, holds: Callable[[], list[Proof]], fails: Callable[[], list[Proof]]) -> object:
    found = {"holds": holds() if request.wanted is not False else []}
    found["fails"] = fails() if request.wanted is not True else []
    return {key: proofs for key, proofs in found.items() if proofs} or None


@finder("no_cycles")
def _no_cycles(request: Request) -> object:
    sampler = Sampler(request, question := Question(request.context, request.node))
    return _both(
        request,
        lambda: sampler.cover(periodic.absent, lambda trial: Exclusion(trial).find(question.start)),
        lambda: sampler.cover(periodic.present, _first(periodic.present, counterexamples.periodic)),
    )


def _draining(trial: Trial) -> Iterator[Proof]:
    question = trial.question
    leaving = not question.point.entries
    for inner, trap, shape in traps.traps(trial, leaving=leaving):
        trap = replace(trap, region=trap.region & ~question.target) if leaving else trap
        if (proof := traps.draining(inner, trap, question.point.entries or None)) is not None:
            yield {"trap": shape, **proof}


def _localising(trial: Trial) -> Iterator[Proof]:
    for inner, trap, shape in traps.traps(trial):
        if trial.question.node.text == "eventually":
            yield {"trap": shape}
        yield from ({"trap": shape, **proof} for proof in traps.localisations(inner, trap, trial.question.target))


@finder(*FATES)
def _fate(request: Request) -> object:
    question, criterion = Question(request.context, request.node), FATES[request.node.text]
    offers = _draining if criterion in (fates.converge, fates.arrive) else _localising
    hope = TRUE
    if question.point.entries:
        hope = question.point.defined & request.context.truth(replace(request.node, text="attractor")).true.upper
    sampler = Sampler(request, question, hope)
    return _both(
        request,
        lambda: sampler.cover(criterion, _first(criterion, offers)),
        lambda: sampler.cover(strays.stray, _first(strays.stray, counterexamples.astray)),
    )


def _avoiding(trial: Trial) -> Iterator[Proof]:
    for inner, trap, shape in traps.traps(trial):
        yield from ({"trap": shape, "rest": rest} for rest in traps.rest_offers(inner, trap))


@finder("approached")
def _approached(request: Request) -> object:
    sampler = Sampler(request, Question(request.context, request.node))
    return _both(request, list, lambda: sampler.cover(fates.avoid, _first(fates.avoid, _avoiding)))


@finder("nested_cycles")
def _nested_cycles(request: Request) -> object:
    question, size = Question(request.context, request.node), int(request.node.args[1].value)
    sampler, point = Sampler(request, question, question.point.defined), question.point.entries

    def exclusion(trial: Trial) -> Proof | None:
        return Exclusion(trial, size, point, isolated=True).find(question.start)

    found = {"fails": sampler.cover(periodic.fewer, exclusion)}
    if size == 1:
        found["holds"] = sampler.cover(periodic.surrounded, _first(periodic.surrounded, counterexamples.trapped))
    return {key: proofs for key, proofs in found.items() if proofs} or None
