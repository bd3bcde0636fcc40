"""Sufficient conditions for a region to hold no periodic orbit, or some; and bounds on the limit cycles of a point."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from verify.algebra.formula import NONZERO, POSITIVE, Formula, condition, conjunction
from verify.algebra.scalar import Scalar
from verify.dynamics.context import Context
from verify.dynamics.orbits.regions import cycle_within
from verify.dynamics.regions import offers
from verify.dynamics.regions.acyclic import Nest, weighted_divergence
from verify.dynamics.regions.germs import Germ
from verify.dynamics.regions.offers import Reader, items, record, require
from verify.dynamics.regions.question import Question
from verify.dynamics.regions.shapes import closure, hull, interior
from verify.dynamics.regions.traps import Trap
from verify.language import Node
from verify.language.signatures import FORMULA, NUMBER
from verify.language.syntax import Type


def absent(question: Question, reader: Reader, proof: object) -> Formula:
    return Nest(reader).excluded(question.start, proof)


def present(question: Question, reader: Reader, proof: object) -> Formula:
    plane = question.plane
    match offers.kind(proof, "cycle", "trap", "measure", "centre"):
        case "cycle":
            return cycle_within(question.context, question.region_nodes[0], record(proof, "by", "cycles")["cycles"])
        case "trap":
            trap, holds, cycles = _circling(question, reader, proof)
            return holds & plane.somewhere(trap.region & ~plane.rest) & plane.throughout(cycles, question.start)
        case "centre":
            point = tuple(map(reader.constant, items(record(proof, "by", "at")["at"], 2)))
            return plane.at(interior(plane, question.start), point) & _centre(question.context, point)
    # With an integrating factor the flow is Hamiltonian, and a positive determinant marks a strict extremum.
    data = record(proof, "by", "powers")
    powers = reader.powers(data["powers"])
    smooth = conjunction(condition(base, NONZERO) for base, _ in powers)
    kept = ~plane.nontrivial(weighted_divergence(plane, powers, Scalar.of(0)).numerator)
    centre = plane.rest & condition(plane.determinant, POSITIVE)
    return kept & plane.somewhere(interior(plane, question.start) & smooth & centre)


def _centre(context: Context, point: tuple[Scalar, ...]) -> Formula:
    values = [entry.constant for entry in point]
    require(all(value is not None for value in values), "a centre needs rational coordinates")
    place = Node("point", tuple(_number(Fraction(str(value))) for value in values), type=Type("point", (2,)))
    return context.truth(Node("call", (place,), "centre", type=FORMULA)).true.lower


def _circling(question: Question, reader: Reader, proof: object) -> tuple[Trap, Formula, Formula]:
    """A trap, a condition under which its moving orbits tend to periodic ones, and a set that holds those."""
    data = record(proof, "by", "trap", "bounded", "rest", optional=("limits", "backwards"))
    if offers.flag(data, "backwards"):
        reader.plane = reader.plane.reversed()
    trap = Trap.read(reader, question.start, data["trap"])
    holds, cycles = trap.circles(data)
    return trap, trap.holds() & holds, cycles & ~trap.plane.rest


def surrounded(question: Question, reader: Reader, proof: object) -> Formula:
    """An orbit that leaves a source in the trap winds on to a periodic orbit, which in an analytic field is isolated.

    That orbit surrounds an equilibrium, and the source is the only one that it can.
    """
    offers.kind(proof, "trap")
    (trap, holds, cycles), point = _circling(question, reader, proof), question.point.entries
    plane = trap.plane
    source = plane.at(interior(plane, trap.region) & plane.rest & trap.edges.source, point)
    alone = plane.nowhere(hull(plane, cycles) & plane.rest & ~plane.is_at(point))
    return source & holds & alone & plane.throughout(cycles, plane.domain)


def sealed(question: Question, reader: Reader, proof: object) -> Formula:
    """One of those limit cycles attracts on both sides, in the direction of time that the question names.

    The first attracts on its inside. If it repels on its outside, orbits from there wind on to a second, and so on.
    That ends: each step of a proof of boundedness is uniform over all but finitely many limit cycles, and these can
    gather neither at a periodic orbit, in an analytic field, nor at a polycycle, which the trap's closure lacks.
    """
    data = record(proof, "by", "trap", "bounded", "rest", optional=("backwards",))
    require(offers.flag(data, "backwards") == (question.node.text == "repelling_cycle"), "time runs the wrong way")
    trap, _, cycles = _circling(question, replace(reader), proof)
    plane = trap.plane
    # No cycle may touch the trap's edge, or the orbits just outside it could be lost.
    entering = Germ(plane, trap.order).before().surely(~closure(plane, trap.region))
    return surrounded(question, reader, proof) & plane.throughout(cycles & ~entering, interior(plane, trap.region))


def fewer(question: Question, reader: Reader, proof: object) -> Formula:
    size = int(question.node.args[1].value)
    return Nest(reader, size, question.point.entries, isolated=True).excluded(question.start, proof)


def _number(value: Fraction) -> Node:
    return Node("number", text=str(value), value=value, type=NUMBER)
