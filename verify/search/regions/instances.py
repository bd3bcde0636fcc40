"""Single points of the domain at which a cycle is likely, and the evidence that speaks for them alone."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from verify.algebra.formula import TRUE
from verify.algebra.scalar import Scalar
from verify.dynamics.flow import FlowError
from verify.dynamics.orbits.numeric import Instance
from verify.dynamics.regions.question import Question
from verify.search.orbits.centres import turning_points
from verify.search.orbits.finders import cycle_evidence
from verify.search.orbits.floats import Flow
from verify.search.regions.samples import Sample
from verify.search.regions.trial import Proof, Sampler, Search, Trial
from verify.search.regions.wander import Values

_WALKS = (60, 300, 1000)
_SOURCE_WALKS = (100, 200, 500)


def _start(sampler: Sampler) -> Values | None:
    return next((sample.exact for sample in sampler.spread if sample.left == TRUE), None)


def _fixed(question: Question, values: Values) -> dict[str, Scalar]:
    images, context = {name: Scalar.of(value) for name, value in values.items()}, question.context
    terms = {name: context.lookup(name).scalar.substitute(images) for name in context.model.parameters}
    return {name: term for name, term in terms.items() if term.constant is not None}


def _instance(fixed: dict[str, Scalar], proof: Proof) -> Proof:
    return {"by": "instance", "values": {name: str(value) for name, value in fixed.items()}, "then": proof}


def strip(sampler: Sampler) -> Iterator[Values]:
    """Where the question's point is a sink, close to a subcritical Hopf bifurcation."""
    plane, point = sampler.question.plane, sampler.question.point.entries
    # No focus lies on an invariant axis.
    on_axis = any(plane.cofactor(z) is not None for z, entry in zip(plane.coordinates, point, strict=True) if not entry)
    if not on_axis and sampler.walk and (start := _start(sampler)):
        yield from sampler.walk.near_hopf(plane, point, start, _WALKS[sampler.request.effort])


def beside_hopf(sampler: Sampler) -> Proof | None:
    """An unstable cycle round a sink, at parameters close to those where it is born."""
    question = sampler.question
    for values in islice(strip(sampler), 2 + 2 * sampler.request.effort):
        fixed = _fixed(question, values)
        if cycles := cycle_evidence(question.at(fixed).context, question.region_nodes[0], wholly=False):
            return _instance(fixed, {"by": "cycle", "cycles": cycles})
    return None


def round_a_source(sampler: Sampler, search: Search) -> Proof | None:
    """What the search finds at parameters where the region has a source."""
    if not sampler.walk or not (start := _start(sampler)):
        return None
    question, effort = sampler.question, sampler.request.effort
    points = (values for values in sampler.walk.points(start, _SOURCE_WALKS[effort]) if _has_source(question, values))
    for values in islice(points, 2 + 2 * effort):
        there = question.at(fixed := _fixed(question, values))
        if proof := search(Trial(sampler.request, there, there.plane, (Sample.rough(there.plane, {}),))):
            return _instance(fixed, proof)
    return None


def _has_source(question: Question, values: Values) -> bool:
    sample = Sample.rough(question.plane, values)
    if instance := Instance.of(question.at(_fixed(question, values)).context):
        flow = Flow(instance.field)
        for point in turning_points(instance.field):
            with suppress(FlowError):
                first, second = flow.jacobian(point)
                if first.real + second.imag > 0 and sample.contains(question.start, (point.real, point.imag)):
                    return True
    return False
