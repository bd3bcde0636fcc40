"""The finders of evidence for the global predicates."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from verify.algebra.formula import TRUE, disjunction
from verify.algebra.scalar import Scalar
from verify.dynamics.orbits.numeric import Instance
from verify.dynamics.regions import fates, periodic, strays
from verify.dynamics.regions.offers import MAX_ORDER
from verify.dynamics.regions.predicates import FATES, invariance
from verify.dynamics.regions.question import Criterion, Question
from verify.search.evidence import EFFORTS, Request, finder
from verify.search.orbits.finders import cycle_evidence
from verify.search.regions import counterexamples, traps
from verify.search.regions.acyclic import Exclusion
from verify.search.regions.trial import Proof, Sampler, Search, Trial
from verify.search.regions.wander import Values

Side = tuple[Criterion, Search]

_WALKS = (60, 300, 1000)
_ORDERS = (5, 6, MAX_ORDER)


@finder("invariant")
def _invariant(request: Request) -> object:
    """The least order that leaves nothing undecided."""
    question = Question(request.context, request.node)
    for order in range(1, _ORDERS[request.effort]):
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
    """The sides that are wanted. The second is not looked for if the first covers the domain."""
    found, wanted = dict[str, list[Proof]](), sampler.request.wanted
    for key, side in (("holds", holds), ("fails", fails)):
        if side and wanted in (None, key == "holds"):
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
    return _both(sampler, absent, _first(periodic.present, counterexamples.periodic))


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
    is_doubtful = question.point.entries and not request.effort and next(_strip(sampler), None)
    if question.point.entries and request.wanted is False and (cycle := _beside_hopf(sampler)):
        others = [] if is_doubtful else sampler.cover(*astray)[0]
        return {"fails": [*others, cycle]}
    return _both(sampler, None if is_doubtful else _first(criterion, offers), astray)


def _strip(sampler: Sampler) -> Iterator[Values]:
    question, starts = sampler.question, [sample.exact for sample in sampler.spread if sample.left == TRUE]
    if sampler.walk and starts:
        yield from sampler.walk.near_hopf(
            question.plane, question.point.entries, starts[0], _WALKS[sampler.request.effort]
        )


def _beside_hopf(sampler: Sampler) -> Proof | None:
    """An unstable cycle round a sink, at parameters close to those where it is born."""
    question, context = sampler.question, sampler.question.context
    for values in islice(_strip(sampler), 2 + 2 * sampler.request.effort):
        images = {name: Scalar.of(value) for name, value in values.items()}
        terms = {name: context.lookup(name).scalar.substitute(images) for name in context.model.parameters}
        fixed = {name: term for name, term in terms.items() if term.constant is not None}
        if cycles := cycle_evidence(question.at(fixed).context, question.region_nodes[0], wholly=False):
            numbers = {name: str(value) for name, value in fixed.items()}
            return {"by": "instance", "values": numbers, "then": {"by": "cycle", "cycles": cycles}}
    return None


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
