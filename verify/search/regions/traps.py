"""Finds a trap for the orbits of a region, and the evidence for their fate in it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from itertools import islice, permutations, product

from verify.algebra.formula import (
    FALSE,
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    TRUE,
    Formula,
    condition,
    conjunction,
    polynomials,
)
from verify.algebra.matrix import Vector
from verify.algebra.scalar import Scalar
from verify.dynamics import BadEvidence
from verify.dynamics.regions.edges import Edges
from verify.dynamics.regions.germs import Germ, keeps
from verify.dynamics.regions.offers import Reader
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.shapes import closure, read_region, sides
from verify.dynamics.regions.traps import Trap
from verify.search.regions import bounded, dulac, lyapunov
from verify.search.regions.acyclic import Exclusion, narrowing
from verify.search.regions.landmarks import ceilings, equilibria, place
from verify.search.regions.trial import Proof, Trial, distinct, written, written_region

ORDERS = (1, 0, 2, 3, 5)
_MAX_FUNCTIONS = 6


def _shapes(trial: Trial) -> Iterator[Proof]:
    """The region itself; then what is invariant among its sides, opened if need be, and among the axes."""
    plane, question = trial.plane, trial.question
    if node := trial.request.hints.get("region"):
        yield {"instead": True, "where": written_region(read_region(question.context, plane, node))}
    yield {}
    polys = [*(side for side, _ in sides(plane, question.start)), *(z * s for z in plane.coordinates for s in (1, -1))]
    after, kept = Germ(plane, 2, plane.scale), []
    for poly in dict.fromkeys(polys):
        for side in (condition(poly, POSITIVE), condition(poly, NONNEGATIVE)):
            if trial.holds(plane.nowhere(question.start & ~side & ~after.surely(side))):
                kept.append(side)
                break
    for _ in range(len(kept) + 1):
        yield {"instead": True, "where": written_region(conjunction(kept))}
        leaking = [side for side in kept if not _seems_kept(trial, conjunction(kept), side)]
        if not leaking:
            return
        kept = [side for side in kept if side not in leaking]


def _seems_kept(trial: Trial, region: Formula, side: Formula) -> bool:
    plane = trial.plane
    ((poly, _),) = sides(plane, side) or ((plane.scale * 0, False),)
    outwards = (Scalar(plane.lie(poly)) * Scalar(plane.scale)).has(NONNEGATIVE)
    return trial.holds(plane.nowhere(closure(plane, region) & closure(plane, ~side) & ~outwards))


def traps(
    trial: Trial, shapes: Iterator[Proof] | None = None, leaving: bool = False
) -> Iterator[tuple[Trial, Trap, Proof]]:
    """Traps that hold at the samples: given `shapes` any, else those that catch the region. Each with its flow."""
    start, target = trial.question.start, trial.question.target
    for shape in distinct(_shapes(trial) if shapes is None else shapes):
        for oriented in (shape, shape | {"negated": True}):
            trap = Trap.read(trial.reader(), start, oriented)
            if not trial.holds(trap.plane.forwards(trap.region)):
                continue
            for order in ORDERS:
                trap, exits = replace(trap, order=order), FALSE
                if leaving:
                    exits = trap.plane.domain & (target | Germ(trap.plane, order).surely(target))
                caught = TRUE if shapes else trap.catches(start & ~target if leaving else start)
                if trial.holds(caught & keeps(trap.plane, trap.region, order, ~exits)):
                    yield trial.on(trap.plane), trap, oriented | ({"order": order} if order != 1 else {})
                    break
            break


def rest_offers(trial: Trial, trap: Trap) -> Iterator[Proof]:
    yield {}
    yield {"saddles": True}
    plane, edges = trial.plane, trap.edges
    for point in equilibria(plane):
        plain = edges.repelling(trial.reader(), {}) | condition(plane.determinant, NONZERO)
        if not trial.holds(plane.at(plain, point)):
            yield from (offer for offer, works in _gauges(edges, point) if trial.holds(works))


@lru_cache(maxsize=16)
def _gauges(edges: Edges, point: Vector) -> list[tuple[Proof, Formula]]:
    """At a corner with no linear part: multiples of the other wall that bring its own leading terms into play.

    Each comes with the condition under which it works.
    """
    plane, found = edges.plane, list[tuple[Proof, Formula]]()
    shift = {name: Scalar.variable(name) + value for name, value in zip(plane.names, point, strict=True)}
    for wall, other in permutations([wall for wall in edges.walls if not place(plane, wall, point)], 2):
        own, others = (_lowest(plane, Scalar(edges.walls[w]).substitute(shift)) for w in (wall, other))
        for top, bottom, factor in product(own, others, (1, -1, 2, -2, 8, -8)):
            with suppress(ZeroDivisionError, BadEvidence):
                exponent = written(Scalar(other) * top / bottom * factor)
                offer = {"gauges": [{"at": list(map(written, point)), "wall": str(wall), "exponent": exponent}]}
                found.append((offer, plane.at(edges.repelling(Reader(plane), offer), point)))
    return found


def _lowest(plane: Plane, value: Scalar) -> list[Scalar]:
    terms = plane.monomials(value.numerator)
    least = min(map(sum, terms), default=0)
    return [Scalar(c, value.denominator) for powers, c in terms.items() if sum(powers) == least]


def _rest(trial: Trial, trap: Trap, limits: Formula, point: Vector | None) -> Proof | None:
    for offer in distinct(rest_offers(trial, trap)):
        if trial.passes(lambda reader: replace(trap, reader=reader).avoids_rest(limits, offer, point)):  # noqa: B023
            return offer
    return None


def _limits(trial: Trial, trap: Trap, steps: Proof) -> tuple[Formula, Formula]:
    return replace(trap, reader=trial.reader()).limits(steps)


def _lyapunov_steps(trial: Trial, trap: Trap) -> Iterator[Proof]:
    """First the open sides of the trap that orbits only move away from."""
    for side, strict in sides(trial.plane, trap.region):
        if strict and (rate := trial.plane.lie(side)) and trial.samples[0].sign(Scalar(rate), trap.region) == 1:
            yield {"function": "0", "logarithms": [[str(side), "1"]]}
    for candidate, fall in lyapunov.falling(trial, trap.region):
        if fall and (form := candidate.integrated(trial.plane)):
            yield {"function": written(form[0]), "logarithms": dulac.written_powers(form[1])}


def _lasalle_steps(trial: Trial, trap: Trap, proof: Proof) -> Iterator[Proof]:
    """The proof as it is, and then with each Lyapunov function that holds."""
    yield proof
    for step in islice(_lyapunov_steps(trial, trap), _MAX_FUNCTIONS):
        if trial.passes(partial(_condition, trap, longer := proof | {"limits": [step]})):
            yield longer


def _condition(trap: Trap, proof: Proof, reader: Reader) -> Formula:
    return replace(trap, reader=reader).limits(proof)[0]


def draining(trial: Trial, trap: Trap, point: Vector | None) -> Proof | None:
    """The evidence for `Trap.drains`."""
    plane = trial.plane
    if not trial.holds(plane.nowhere(trap.region & plane.rest & ~(plane.is_at(point) if point else FALSE))):
        return None
    if (steps := bounded.find(trial, trap.region)) is None:
        return None
    has_failed = False
    for proof in _lasalle_steps(trial, trap, {"bounded": steps}):
        # A Lyapunov function would have excluded the cycles by itself, but for one that is an open side of the trap.
        if has_failed and proof["limits"][0]["function"] != "0":
            break
        _, limits = _limits(trial, trap, proof)
        if (rest := _rest(trial, trap, limits, point)) is not None:
            if cycles := Exclusion(trial).find(limits & trap.edges.inside):
                return proof | {"rest": rest, "cycles": cycles}
            has_failed = True
    return None


def localisations(trial: Trial, trap: Trap, target: Formula) -> Iterator[Proof]:
    """Evidence that the trap's orbits are bounded, with ever more bounds that bring their limits near the target."""
    if (steps := bounded.find(trial, trap.region)) is None:
        return
    wanted = [poly for poly in polynomials(target) if trial.plane.moves(poly)]
    for proof in _lasalle_steps(trial, trap, {"bounded": steps}):
        yield proof
        for polys in (wanted, [*ceilings(trial.plane), *wanted]):
            bounds, _ = narrowing(trial, _limits(trial, trap, proof)[1], polys)
            yield proof | {"limits": [*proof.get("limits", []), *bounds]}


def circling(trial: Trial, shapes: Iterator[Proof], within: Formula) -> Iterator[Proof]:
    """Evidence for `Trap.circles`, in a trap of one of these shapes, with limits that may lie `within` a set."""
    for inner, trap, shape in traps(trial, shapes):
        plane = inner.plane
        if inner.holds(plane.nowhere(trap.region & plane.rest & ~trap.edges.source)):
            for proof in localisations(inner, trap, within):
                if (rest := _rest(inner, trap, _limits(inner, trap, proof)[1], None)) is None:
                    break
                yield {"by": "trap", "trap": shape, **proof, "rest": rest}
