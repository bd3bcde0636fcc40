"""Cusps and Bogdanov-Takens points. Each formula is exact wherever the field is smooth."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NEGATIVE, NONZERO, NULL, POSITIVE, TRUE, Formula, disjunction
from verify.algebra.matrix import Matrix
from verify.algebra.scalar import Scalar
from verify.dynamics.context import Context, rule
from verify.dynamics.equilibria import Site
from verify.dynamics.takens.family import Family
from verify.dynamics.takens.reduction import POWERS, second_order
from verify.dynamics.values import Term, Truth, Unsupported, derived, vanishes
from verify.language import Node

# Conditions on a family, each of which may divide by what an earlier one requires not to be zero.
Conditions = Callable[[Family], Iterable[Formula]]
HIGHEST = max(POWERS)


def _in_turn(guard: Formula, conditions: Iterable[Formula]) -> Formula:
    """Their conjunction. None is computed once it is false."""
    remaining = iter(conditions)
    try:
        while guard != FALSE and (condition := next(remaining, None)) is not None:
            guard &= condition
    except ZeroDivisionError:  # a product of what must not be zero is zero everywhere
        return FALSE
    return guard


def _nilpotent(linear: Matrix) -> Formula:
    return vanishes([matrix.trace(linear), matrix.determinant(linear)])


def _at_nilpotent(linear: Matrix, family: Family, conditions: Conditions) -> Formula:
    """A nilpotent matrix that is not zero has an entry off the diagonal. That says which variable can lead."""
    if (nilpotent := _nilpotent(linear)) == FALSE:
        return FALSE
    first = linear[0][1].has(NONZERO)
    guards = (first, ~first & linear[1][0].has(NONZERO))
    return nilpotent & disjunction(_in_turn(guard, conditions(family.led_by(i))) for i, guard in enumerate(guards))


def _having(context: Context, point: Node, parameters: Sequence[Node], conditions: Conditions) -> Truth:
    site, names = Site.of(context, point), [parameter.text for parameter in parameters]
    return site.having(lambda linear: _at_nilpotent(linear, Family.of(context, site.point.entries, names), conditions))


def _obstruction(family: Family, codimension: int) -> Scalar:
    return second_order(family, POWERS[codimension] + 1).obstruction(POWERS[codimension])


def _at_least(family: Family, codimension: int) -> Iterator[Formula]:
    yield second_order(family, 2).force[2, 0].has(NONZERO)
    for lower in range(2, codimension):
        yield _obstruction(family, lower).has(NULL)


def _exactly(family: Family, codimension: int) -> Iterator[Formula]:
    if codimension not in POWERS:
        yield FALSE
    yield from _at_least(family, codimension)
    yield _obstruction(family, codimension).has(NONZERO)


def _unfolded(family: Family) -> Iterator[Formula]:
    codimension = len(family.parameters)
    yield from _exactly(family, codimension)
    yield matrix.determinant(second_order(family, POWERS[codimension] + 1).unfolding()).has(NONZERO)


def _within(codimension: int, limit: int) -> int:
    if codimension > limit:
        raise Unsupported(f"cusps are told apart up to codimension {HIGHEST}")
    return codimension


@rule("cusp()")
def _cusp(context: Context, node: Node) -> Truth:
    codimension = _within(int(node.args[1].value), HIGHEST)
    return _having(context, node.args[0], (), lambda family: _exactly(family, codimension))


@rule("cusp_at_least()")
def _cusp_at_least(context: Context, node: Node) -> Truth:
    codimension = _within(int(node.args[1].value), HIGHEST + 1)
    return _having(context, node.args[0], (), lambda family: _at_least(family, codimension))


@rule("bogdanov_takens()")
def bogdanov_takens(context: Context, node: Node) -> Truth:
    _within(len(node.args) - 1, HIGHEST)
    return unfolds(context, node.args[0], node.args[1:])


def unfolds(context: Context, point: Node, parameters: Sequence[Node]) -> Truth:
    """The point is a cusp whose codimension is the number of these parameters, and they unfold it."""
    return _having(context, point, parameters, _unfolded)


@rule("supercritical_bogdanov_takens()", "subcritical_bogdanov_takens()")
def _criticality(context: Context, node: Node) -> Truth:
    """In x' = y, y' = a x^2 + b x y, the cycle and the loop attract if a b < 0, and repel if a b > 0."""

    def conditions(family: Family) -> Iterator[Formula]:
        yield from _unfolded(family)
        force = second_order(family, 2).force
        yield (force[2, 0] * force[1, 1]).has(NEGATIVE if node.text.startswith("super") else POSITIVE)

    return _having(context, node.args[0], node.args[1:], conditions)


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
    guard = site.point.defined & site.rest & site.smooth & _nilpotent(site.linear)
    defined = _in_turn(guard & site.linear[lead][1 - lead].has(NONZERO), _at_least(family, 3) if i > 2 else [TRUE])

    def compute() -> list[Scalar]:
        equation = second_order(family, i + j)
        return [equation.coefficient(i) if j else equation.force[2, 0]]

    return fixed(derived(1, [], compute, defined))


def fixed(term: Term) -> Term:
    """A value that is right only where it is defined, which is a thin set. So it has no derivative."""
    return Term(term.entries, term.defined, FALSE)
