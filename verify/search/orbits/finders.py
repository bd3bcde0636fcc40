"""The finders of evidence for counts of cycles and for loops, and cycles that refute other predicates."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from flint import fmpq

from verify.algebra.scalar import Scalar
from verify.dynamics import Context
from verify.dynamics.flow import Cycle, Field, FlowError, Loop
from verify.dynamics.flow.balls import ends, working_precision
from verify.dynamics.orbits import replay
from verify.dynamics.orbits.counts import STABILITIES, is_weak, measure
from verify.dynamics.orbits.homoclinic import TRACES, fits
from verify.dynamics.orbits.numeric import Instance, ball_of, box_of, is_fixed, moving_point
from verify.dynamics.orbits.regions import lies_within, meets
from verify.dynamics.values import Term
from verify.language import Node
from verify.search.evidence import Request, finder
from verify.search.orbits.census import find_census
from verify.search.orbits.centres import turning_points
from verify.search.orbits.cycles import METHODS, certify_cycle, locate_cycles
from verify.search.orbits.floats import middle
from verify.search.orbits.loops import find_loops, locate_loops
from verify.search.orbits.no_loop import find_no_loop
from verify.search.orbits.returns import Candidate
from verify.search.orbits.stepping import written

Proof = dict[str, object]

_TURNS = (0, 16, 600)  # that one orbit of a census may take, at each effort
_PIECES = (3, 40, 400)  # tried at each effort, to show that there is no loop


@finder(*STABILITIES)
def _cycles(request: Request) -> object:
    context, node = request.context, request.node
    if (instance := Instance.of(context)) is None:
        return None
    if node.args[0].type.kind != "point":
        centres = turning_points(instance.field)
    elif is_fixed(point := context.term(node.args[0])) and all(ball.is_finite() for ball in box_of(point)):
        centres = [middle(box_of(point))]
    else:
        return None
    proofs, seen = list[Proof](), list[Candidate]()
    for candidate in (c for centre in centres for c in _located(instance.field, centre)):
        if (node.args[1:] or candidate.stable in STABILITIES[node.text]) and not any(map(candidate.resembles, seen)):
            seen.append(candidate)
            proofs += _sharp_enough(context, node, instance.field, candidate)
    census = None
    if request.effort and node.args[0].type.kind == "point":
        census = _census(instance.field, point, _TURNS[request.effort], is_weak(context, point))
    if census and not node.args[1:]:  # its own cycles will do, unless they are to be measured
        proofs = []
    return {"cycles": proofs, "census": census} if proofs or census else None


@lru_cache(maxsize=32)
def _census(field: Field, point: Term, turns: int, weak: bool) -> Proof | None:
    return find_census(field, box_of(point), _located(field, middle(box_of(point))), turns, weak)


def _sharp_enough(context: Context, node: Node, field: Field, candidate: Candidate) -> list[Proof]:
    """The cycle's evidence, if any, with more digits while a measure of it cannot be told from a bound."""
    proofs = []
    for level in range(len(METHODS)):
        if (found := _certified(field, candidate, level)) is None:
            break
        proofs, cycle = [found[0]], found[1]
        with working_precision(cycle.curve.precision):
            bounds = [ball_of(context.term(arg).scalar) for arg in node.args[2:][-2:]]
            if not any(bound.is_finite() and measure(context, node, cycle).overlaps(bound) for bound in bounds):
                break
    return proofs


def cycle_evidence(context: Context, region: Node, wholly: bool) -> list[Proof] | None:
    """Evidence for `cycle_within` if `wholly`, else for `cycle_meeting`. None unless the parameters have values."""
    if (instance := Instance.of(context)) is None:
        return None
    test: Callable[[Context, Cycle, Node], bool] = lies_within if wholly else meets
    for centre in turning_points(instance.field):
        for candidate in locate_cycles(instance.field, centre):
            if (found := _certified(instance.field, candidate, 0)) and test(context, found[1], region):
                return [found[0]]
    return None


@lru_cache(maxsize=32)
def _located(field: Field, centre: complex) -> list[Candidate]:
    return list(locate_cycles(field, centre))


@lru_cache(maxsize=32)
def _certified(field: Field, candidate: Candidate, level: int) -> tuple[Proof, Cycle] | None:
    with suppress(FlowError):
        if proof := certify_cycle(field, candidate, level):
            return proof, replay.cycles(field, [proof])[0]
    return None


@finder(*TRACES)
def _loop(request: Request) -> object:
    context, node, parameter = request.context, request.node, request.node.args[1].text
    point, name = context.freeing([parameter]).term(node.args[0]), context.fresh(parameter)
    instance, limits = Instance.of(context, parameter), [context.term(arg) for arg in node.args[2:4]]
    if instance is None or not is_fixed(point, name) or not all(map(is_fixed, limits)):
        return None
    field, saddle = instance.field, moving_point(point, name)
    with suppress(FlowError):
        (low, above), (below, high) = (_rational_bounds(limit.scalar) for limit in limits)
        if request.wanted is not False:
            for proof, loop in _loops(field, point, name, above, below, request.effort):
                if fits(context, node, loop):
                    return {"kind": "loop", "mu": written(loop.mu), "proof": proof}
        if request.wanted is not True and low <= high:
            hopeless = low < high and any(locate_loops(field, saddle, low, high, request.effort))
            if not hopeless and (absence := _absence(field, point, name, low, high, request.effort)):
                return {"kind": "none", "mu": written((low, high)), "proof": absence}
    return None


@lru_cache(maxsize=32)
def _loops(field: Field, point: Term, name: str, low: fmpq, high: fmpq, effort: int) -> list[tuple[Proof, Loop]]:
    """At the least effort only the first, which is nearly always the one meant."""
    return list(islice(find_loops(field, moving_point(point, name), low, high, effort), 8 if effort else 1))


@lru_cache(maxsize=32)
def _absence(field: Field, point: Term, name: str, low: fmpq, high: fmpq, effort: int) -> Proof | None:
    return find_no_loop(field, moving_point(point, name), low, high, _PIECES[effort])


def _rational_bounds(value: Scalar) -> tuple[fmpq, fmpq]:
    with working_precision(64):
        return ends(ball_of(value)) if value.constant is None else (value.constant, value.constant)
