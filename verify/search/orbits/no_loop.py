"""Evidence that a saddle has no homoclinic loop throughout an interval of the parameter."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import combinations, islice
from math import ldexp

from flint import fmpq

from verify.dynamics.flow import Field, FlowError, MovingPoint
from verify.dynamics.flow.balls import Vector, require, working_precision
from verify.dynamics.flow.barriers import HalfPlane
from verify.dynamics.flow.no_loop import PAIRS, Pairs, pairs_with, separated
from verify.dynamics.flow.saddle import STABLE, UNSTABLE, Block, check_block
from verify.dynamics.flow.section import align
from verify.search.orbits.floats import State, length
from verify.search.orbits.separatrices import Approach, Saddle, Separatrix, section_at
from verify.search.orbits.stepping import Method, dyadic, march, written, written_steps
from verify.search.orbits.traps import find_trap

ROUGH, FINE = Method(128, 10, 20, align), Method(128, 14, 36, align)
MAX_FAILURES = 12  # halvings of one piece


@dataclass(frozen=True)
class Plan:
    """A reason that looks true in floats. `build` integrates it with error bounds."""

    kind: str
    pairs: Pairs
    time: float  # a measure of the work
    build: Callable[[Method], dict[str, object]]
    delicate: bool = False


def find_no_loop(
    field: Field, place: MovingPoint, low: fmpq, high: fmpq, attempts: int = 400
) -> dict[str, object] | None:
    """Covers the interval from the left with pieces that double after a success and halve after a failure."""
    pieces, reached, width, failures = list[object](), low, high - low, 0
    for _ in range(attempts):
        mu = reached, min(high, reached + width)
        try:
            with working_precision(FINE.precision):
                pieces.append(_piece(field, place, mu))
        except FlowError:
            if not width or failures == MAX_FAILURES:
                return None
            width, failures = width / 2, failures + 1
            continue
        if mu[1] == high:
            return {"precision": FINE.precision, "pieces": pieces}
        reached, width, failures = mu[1], width if failures else 2 * width, 0
    return None


def _piece(field: Field, place: MovingPoint, mu: Vector) -> dict[str, object]:
    saddle = Saddle(field, place, (mu[0] + mu[1]) / 2)
    written_block, block = _block(field, saddle, mu)
    plans, reasons = list(_plans(saddle, block, mu)), dict[Plan, object]()
    method = FINE if any(plan.delicate for plan in plans) else ROUGH
    while True:
        covers = (chosen for size in (2, 3, 4) for chosen in combinations(plans, size) if _covers(chosen))
        best = min(covers, key=lambda chosen: sum(p.time for p in chosen if p not in reasons), default=None)
        if best is None:
            raise FlowError("some pair of separatrices may connect")
        for plan in sorted((plan for plan in best if plan not in reasons), key=lambda plan: -plan.time):
            try:
                reason = [plan.kind, plan.build(method)]
                separated(block, reason, method.order)
            except FlowError:
                plans.remove(plan)
                break
            reasons[plan] = reason
        else:
            found = [reasons[plan] for plan in best]
            return {"mu": written(mu), "order": method.order, "block": written_block, "reasons": found}


def _covers(plans: tuple[Plan, ...]) -> bool:
    return frozenset().union(*(plan.pairs for plan in plans)) == PAIRS


def _block(field: Field, saddle: Saddle, mu: Vector) -> tuple[dict[str, object], Block]:
    """The block from which the separatrices leave most sharply, as long as a smaller one gains much."""
    best: tuple[float, dict[str, object], Block] | None = None
    for places in range(4, 20, 2):
        try:
            proof = saddle.block(mu, size := dyadic(ldexp(saddle.scale, -places), 1))
            block = check_block(field, saddle.place, mu, proof, FINE.precision)
        except FlowError:
            if best:
                break
            continue
        blur = max(map(float, block.exits)) / float(size)
        if best and blur > best[0] * 0.6:
            break
        best = blur, proof, block
    if best is None:
        raise FlowError("no block holds the saddle")
    return best[1:]


def _plans(saddle: Saddle, block: Block, mu: Vector) -> Iterator[Plan]:
    orbits = {name: saddle.separatrix(name, float(block.size), 1e-10) for name in (*UNSTABLE, *STABLE)}
    for pair in sorted(PAIRS):
        if found := Approach.of(orbits[pair[0]], orbits[pair[1]]):
            delicate = abs(found.splitting) < 1e-4 * found.size
            time = found.out.time + found.back.time
            yield Plan("split", frozenset([pair]), time, partial(found.evidence, block), delicate)
    for name, orbit in orbits.items():
        with suppress(FlowError):
            if trap := find_trap(orbit, mu, saddle.scale):
                yield Plan("trap", pairs_with(name), trap[0].time, partial(_trap, orbit, block, *trap))
        for apex in islice(orbit.apexes(), 1):
            if again := orbit.crossing(apex.point, section_at(apex)[0], after=apex.time):
                yield Plan("spiral", pairs_with(name), 2 * again.time, partial(_spiral, orbit, block, apex, again))


def _trap(orbit: Separatrix, block: Block, end: State, sides: list[HalfPlane], method: Method) -> dict[str, object]:
    _, steps = orbit.march(block, end.time, method, length(end.point - orbit.saddle))
    return {"separatrix": orbit.name, "sides": [written(side) for side in sides], "steps": steps}


def _spiral(orbit: Separatrix, block: Block, first: State, second: State, method: Method) -> dict[str, object]:
    require(first.time < second.time, "the crossings are out of order")
    size = length(first.point - orbit.saddle)
    bundle, steps = orbit.march(block, first.time, method, size)
    _, more = march(orbit.flow.field, bundle, dyadic(second.time - first.time, 40), method, size)
    return {"separatrix": orbit.name, "section": section_at(first)[1], "first": steps, "second": written_steps(more)}
