"""The finders of evidence for the global predicates."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from verify.algebra.formula import TRUE, disjunction
from verify.dynamics.orbits.numeric import Instance
from verify.dynamics.regions import fates, periodic, strays
from verify.dynamics.regions.offers import MAX_ORDER
from verify.dynamics.regions.predicates import FATES, invariance
from verify.dynamics.regions.question import Criterion, Question
from verify.search.evidence import EFFORTS, Request, finder
from verify.search.regions import counterexamples, instances, traps
from verify.search.regions.acyclic import Exclusion
from verify.search.regions.trial import Proof, Sampler, Search, Trial

Side = tuple[Criterion, Search]

_ORDERS = (5, 6, MAX_ORDER)


@finder("invariant")
def _invariant(request: Request) -> object:
    """The cheapest order that leaves nothing undecided."""
    question = Question(request.context, request.node)
    for order in (1, 0, *range(2, _ORDERS[request.effort])):
        bounds = invariance(question, order)
        if request.entails(bounds.lower | ~bounds.upper):
            return {"order": order}
    return {"order": _ORDERS[request.effort]}


def _first(criterion: Criterion, offers: Callable[[Trial], Iterator[Proof]]) -> Side:
    """With the search that takes the first offer to hold at the samples."""

    def search(trial: Trial) -> Proof | None:
        return next((proof for proof in offers(trial) if trial.holds(trial.by(criterion, proof))), None)

    return criterion, search


def _both(sampler: Sampler, holds: Side | None, fails: Side) -> object:
    """The sides that are wanted, each for what the other has left of the domain."""
    found, wanted = dict[str, list[Proof]](), sampler.request.wanted
    turns = [("holds", holds), ("fails", fails)]
    for turn, (key, side) in enumerate([*turns, turns[0]]):
        # The first samples may all have lain on the other side.
        if side and wanted in (None, key == "holds") and (turn < len(turns) or found.keys() == {"fails"}):
            proofs, is_complete = sampler.cover(*side)
            found |= {key: proofs} if proofs else {}
            if is_complete:
                break
            covered = disjunction(sampler.question.by(side[0], proof) for proof in proofs)
            sampler = replace(sampler, hope=sampler.hope & ~covered)
    return found or None


@finder("no_cycles")
def _no_cycles(request: Request) -> object:
    sampler = Sampler(request, question := Question(request.context, request.node))
    absent: Side = periodic.absent, lambda trial: Exclusion(trial).find(question.start)
    present = _first(periodic.present, counterexamples.periodic)
    if request.wanted is False and not request.everywhere and (proof := instances.round_a_source(sampler, present[1])):
        return {"fails": [proof]}
    return _both(sampler, absent, present)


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
    sampler, astray = Sampler(request, question, hope), _first(strays.stray, counterexamples.astray)
    # Next to a subcritical Hopf surface no proof is likely. If the claim allows for that, the search will come back.
    is_doubtful = question.point.entries and not request.effort and next(instances.strip(sampler), None)
    if question.point.entries and request.wanted is False and (cycle := instances.beside_hopf(sampler)):
        others = [] if is_doubtful else sampler.cover(*astray)[0]
        return {"fails": [*others, cycle]}
    return _both(sampler, None if is_doubtful else _first(criterion, offers), astray)


def _avoiding(trial: Trial) -> Iterator[Proof]:
    for inner, trap, shape in traps.traps(trial):
        yield from ({"trap": shape, "rest": rest} for rest in traps.rest_offers(inner, trap))


@finder("approached")
def _approached(request: Request) -> object:
    sampler = Sampler(request, Question(request.context, request.node))
    return _both(sampler, None, _first(fates.avoid, _avoiding))


@finder("nested_cycles")
def _nested_cycles(request: Request) -> object:
    if request.effort < max(EFFORTS) and Instance.of(request.context):
        # At fixed parameters a census nearly always succeeds, so the dear criteria wait until it has had every try.
        request = replace(request, effort=0)
    question, size = Question(request.context, request.node), int(request.node.args[1].value)
    sampler, point = Sampler(request, question, question.point.defined), question.point.entries

    def exclusion(trial: Trial) -> Proof | None:
        return Exclusion(trial, size, point, isolated=True).find(question.start)

    some = _first(periodic.surrounded, counterexamples.surrounding) if size == 1 else None
    return _both(sampler, some, (periodic.fewer, exclusion))


@finder("attracting_cycle", "repelling_cycle")
def _two_sided_cycle(request: Request) -> object:
    question = Question(request.context, request.node)
    proofs, _ = Sampler(request, question, question.point.defined).cover(
        *_first(periodic.sealed, counterexamples.surrounding)
    )
    return {"holds": proofs} if proofs else None
