"""Cusps and Bogdanov-Takens points, and the coefficients of their normal form."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from verify.algebra.formula import FALSE, NEGATIVE, NONZERO, POSITIVE
from verify.algebra.scalar import Scalar
from verify.dynamics.context import Context, rule
from verify.dynamics.degenerate.cases import Problem, by_cases
from verify.dynamics.equilibria import Site
from verify.dynamics.takens import conditions
from verify.dynamics.takens.conditions import Condition
from verify.dynamics.takens.family import Family
from verify.dynamics.takens.reduction import POWERS, second_order
from verify.dynamics.values import Bounds, Term, Unsupported, derived, vanishes
from verify.language import Node

HIGHEST = max(POWERS)


def pose(context: Context, point: Node, parameters: Sequence[Node], needs: Sequence[Condition], long: bool) -> Problem:
    """Exact wherever the field is smooth, unless the conditions need `long` jets at a point that is not nilpotent
    as written. Those would be huge, so the answer is then left to cases."""
    site = Site.of(context, point)
    family = Family.of(context, site.point.entries, [parameter.text for parameter in parameters])
    stages = partial(conditions.in_case, site.linear, family, needs)
    premise, invariants = site.rest & site.smooth, conditions.invariants(site.linear)
    if long and premise != FALSE and any((*family.velocity(), *invariants)):
        return Problem(site.having(lambda _: Bounds(FALSE, vanishes(invariants))), premise, stages)
    return Problem(site.having(lambda linear: conditions.at_once(linear, family, needs)), FALSE, stages)


def _within(codimension: int, limit: int) -> int:
    if codimension > limit:
        raise Unsupported(f"cusps are told apart up to codimension {HIGHEST}")
    return codimension


@by_cases("cusp")
def _cusp(context: Context, node: Node) -> Problem:
    codimension = _within(int(node.args[1].value), HIGHEST)
    return pose(context, node.args[0], (), conditions.exactly(codimension), codimension > 2)


@by_cases("cusp_at_least")
def _cusp_at_least(context: Context, node: Node) -> Problem:
    codimension = _within(int(node.args[1].value), HIGHEST + 1)
    return pose(context, node.args[0], (), conditions.at_least(codimension), codimension > 3)


@by_cases("bogdanov_takens")
def _bogdanov_takens(context: Context, node: Node) -> Problem:
    codimension = _within(len(node.args) - 1, HIGHEST)
    return pose(context, node.args[0], node.args[1:], conditions.unfolded(codimension), codimension > 2)


@by_cases("supercritical_bogdanov_takens", "subcritical_bogdanov_takens")
def _criticality(context: Context, node: Node) -> Problem:
    signs = NEGATIVE if node.text.startswith("super") else POSITIVE
    return pose(context, node.args[0], node.args[1:], conditions.critical(signs), long=False)


@rule("cusp_coefficient()")
def _coefficient(context: Context, node: Node) -> Term:
    state, name = context.model.state, node.args[1].text
    i, j = (int(arg.value) for arg in node.args[2:])
    if name not in state:
        raise Unsupported(f"`cusp_coefficient` needs a state variable, and `{name}` is none")
    if (i, j) != (2, 0) and (j != 1 or i not in POWERS.values()):
        raise Unsupported("`cusp_coefficient` knows the exponents 2, 0 and 1, 1 and 3, 1 and 4, 1")
    site, lead = Site.of(context, node.args[0]), state.index(name)
    family = Family.of(context, site.point.entries).led_by(lead)
    guard = site.point.defined & site.rest & site.smooth & vanishes(conditions.invariants(site.linear))
    guard &= site.linear[lead][1 - lead].has(NONZERO)
    defined = conditions.in_turn(guard, family, conditions.at_least(3) if i > 2 else [])

    def compute() -> list[Scalar]:
        equation = second_order(family, i + j)
        return [equation.coefficient(i) if j else equation.force[2, 0]]

    return fixed(derived(1, [], compute, defined))


def fixed(term: Term) -> Term:
    """A value that is right only where it is defined, which is a thin set. So it has no derivative."""
    return Term(term.entries, term.defined, FALSE)
