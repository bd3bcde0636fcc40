"""Saddle-nodes, topological saddles and their separatrices."""

from __future__ import annotations

from collections.abc import Iterator

from verify.algebra import matrix
from verify.algebra.formula import (
    FALSE,
    NEGATIVE,
    NONPOSITIVE,
    NONZERO,
    NULL,
    POSITIVE,
    TRUE,
    Formula,
    at_least,
    disjunction,
)
from verify.algebra.matrix import Matrix, Vector
from verify.algebra.scalar import Scalar, locus
from verify.dynamics.context import Context
from verify.dynamics.degenerate.blowup import Portrait
from verify.dynamics.degenerate.cases import Case, Problem, Undecided, by_cases
from verify.dynamics.degenerate.manifold import CentreManifold
from verify.dynamics.degenerate.newton import HALF_AXES, QUADRANTS
from verify.dynamics.degenerate.nilpotent import Andreev
from verify.dynamics.degenerate.plane import Plane
from verify.dynamics.equilibria import Site
from verify.dynamics.focus.germ import Germ
from verify.dynamics.values import Bounds, Truth, vanishes
from verify.language import Node

_TRACES = {"saddle_node": NONZERO, "attracting_saddle_node": NEGATIVE, "repelling_saddle_node": POSITIVE}


@by_cases(*_TRACES)
def _saddle_node(context: Context, node: Node) -> Problem:
    site = Site.of(context, node.args[0])

    def critical(linear: Matrix) -> Formula:
        return matrix.determinant(linear).has(NULL) & matrix.trace(linear).has(_TRACES[node.text])

    def stages(case: Case) -> Iterator[Bounds]:
        # The premise says so already, but the case learns from the answer.
        if case.vanishes(matrix.determinant(site.linear)):
            flow = CentreManifold(case, Germ.of(context, site)).flow(case)
            yield Bounds.of(TRUE if flow and flow.order % 2 == 0 else FALSE)

    known = site.having(lambda linear: Bounds(FALSE, critical(linear)))
    return Problem(known, site.smooth & known.value.upper & critical(site.linear), stages)


def cross(first: Vector, second: Vector) -> Scalar:
    return first[0] * second[1] - first[1] * second[0]


@by_cases("topological_saddle", "stable_separatrix", "unstable_separatrix")
def _saddle(context: Context, node: Node) -> Problem:
    site, leaves = Site.of(context, node.args[0]), node.text == "unstable_separatrix"
    direction = context.term(node.args[1]) if node.args[1:] else None
    ray = direction.entries if direction else ()

    def tangent(linear: Matrix) -> Formula:
        """At a saddle whose linear part is not zero. Separatrices on a centre manifold oppose the other two."""
        if not ray:
            return TRUE
        linear = linear if leaves else matrix.scaled(linear, -1)
        image = tuple(matrix.dot(row, ray) for row in linear)
        growth, is_central = matrix.dot(ray, image), vanishes(image) & ~vanishes(ray)
        return (cross(ray, image).has(NULL) & growth.has(POSITIVE)) | (
            is_central & matrix.trace(linear).has(NONPOSITIVE)
        )

    def hyperbolic(linear: Matrix) -> Bounds:
        det = matrix.determinant(linear)
        return Bounds(found := det.has(NEGATIVE) & tangent(linear), found | det.has(NULL))

    def stages(case: Case) -> Iterator[Bounds]:
        germ, linear = Germ.of(context, site), site.linear
        if not case.vanishes(matrix.determinant(linear)):
            return
        if not case.vanishes(trace := matrix.trace(linear)):
            flow = CentreManifold(case, germ).flow(case)
            opposed = (flow.coefficient * trace).has(NEGATIVE) if flow and flow.order % 2 else FALSE
            yield Bounds.of(opposed & tangent(linear))
        elif not (case.vanishes(linear[0][1]) and case.vanishes(linear[1][0])):
            yield Bounds.of(tangent(linear) if Andreev(case, germ).is_saddle else FALSE)
        else:
            yield _four_separatrices(Plane.of(case, germ, straight=True), ray, leaves)

    known = site.having(hyperbolic)
    defined = known.defined & (direction.defined if direction else TRUE)
    return Problem(Truth(known.value, defined), site.rest & site.smooth & defined.lower, stages)


def _four_separatrices(plane: Plane, ray: Vector, leaves: bool) -> Bounds:
    """Between neighbouring characteristic orbits of an isolated equilibrium lies a hyperbolic sector."""
    if not (time := plane.time(QUADRANTS[0])):
        raise Undecided
    whole = sum((plane.portrait(piece, time) for piece in (*QUADRANTS, *HALF_AXES)), Portrait())
    if whole.rests:
        return Bounds.of(FALSE)
    loci = [locus(each.bound, each.where) for each in whole.orbits]
    possible = ~disjunction(each.some(~each.single) for each in whole.orbits) & ~at_least(5, loci)
    found = at_least(4, loci)
    if ray:
        found &= disjunction(
            each.some(
                (each.outward if leaves else ~each.outward)
                & cross(each.tangent, ray).has(NULL)
                & matrix.dot(each.tangent, ray).has(POSITIVE)
            )
            for each in whole.orbits
        )
    return Bounds(possible & whole.complete & found, possible & (~whole.complete | found))
