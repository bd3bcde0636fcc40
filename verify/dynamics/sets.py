"""Sets of roots and of equilibria, their sizes, and inclusion. None needs its elements to be listed."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from verify.algebra.formula import NONZERO, NULL, TRUE, Atom, Formula, Locus, at_least, conjunction, members
from verify.algebra.matrix import Vector
from verify.algebra.scalar import Scalar, exists, locus, support
from verify.dynamics.context import Context, mentions, rule
from verify.dynamics.values import Bounds, PointSet, Tally, Term, derived, every, some, vanishes
from verify.language import Node


def _same(first: Vector, second: Vector) -> Formula:
    return vanishes(derived(len(first), [], lambda: [a - b for a, b in zip(first, second, strict=True)]).entries)


def placed(context: Context, names: Sequence[str], point: Vector) -> Context:
    """With these names at a point, which may mention the context's fresh variables."""
    return context.binding({name: Term((entry,)) for name, entry in zip(names, point, strict=True)}, deeper=True)


@rule("set")
def _listed(context: Context, node: Node) -> PointSet:
    terms = [context.term(arg) for arg in node.args]
    points = tuple(term.entries for term in terms)
    dimension, defined = len(points[0]) if points else 0, conjunction(term.defined for term in terms)
    return PointSet(lambda point: some(_same(point, other) for other in points), dimension, points, defined)


@rule("equilibria()")
def _equilibria(context: Context, node: Node) -> PointSet:
    model = context.model

    def contains(point: Vector) -> Bounds:
        inner = placed(context, model.state, point)
        field = inner.term(model.field)
        return inner.truth(node.args[0]).true & field.defined & vanishes(field.entries)

    return PointSet(contains, len(model.state))


@rule("roots()")
def _roots(context: Context, node: Node) -> PointSet:
    poly, name, conditions = node.args[0], node.args[1].text, node.args[2:]

    def contains(point: Vector) -> Bounds:
        inner = placed(context, [name], point)
        term = inner.term(poly)
        return every([*(inner.truth(c).true for c in conditions), term.defined, term.scalar.has(NULL)])

    # The set is undefined where the term is, for every value of the variable.
    bound, parts = context.fresh(name), members(context.freeing([name]).term(poly).defined)
    moving = [part for part in parts if mentions(part, [bound])]
    somewhere = TRUE if all(_has_few_zeros(p, bound) for p in moving) else exists([bound], conjunction(moving))
    return PointSet(contains, 1, None, conjunction(part for part in parts if part not in moving) & somewhere)


def _has_few_zeros(part: Formula, name: str) -> bool:
    """Whether it says `p != 0` of a polynomial in the variable with a constant coefficient that is not zero."""
    if not (isinstance(part, Atom) and part.signs == NONZERO) or name in support(part.variables - {name}):
        return False
    return all(any(c and c.is_constant for c in factor.coefficients(name)) for factor in part.factors)


def _generic(context: Context, dimension: int) -> tuple[list[str], Vector]:
    names = [context.fresh(f"@{i}") for i in range(1, dimension + 1)]
    return names, tuple(map(Scalar.variable, names))


@rule("count()")
def _count(context: Context, node: Node) -> Tally:
    points = context.typed(node.args[0], PointSet)
    if (listed := points.members) is not None:
        firsts = [Locus((), conjunction(~_same(p, q) for q in listed[:i])) for i, p in enumerate(listed)]
        return Tally(lambda threshold: Bounds.of(at_least(threshold, firsts)), defined=points.defined)
    names, generic = _generic(context, points.dimension)
    body = points.contains(generic)

    @cache
    def reaches(threshold: int) -> Bounds:
        return body.map(lambda formula: at_least(threshold, [locus(names, formula)]))

    return Tally(reaches, defined=points.defined)


def subset(context: Context, small: PointSet, large: PointSet) -> Bounds:
    if small.members is not None:
        return every(large.contains(point) for point in small.members)
    names, generic = _generic(context, small.dimension)
    return ~(small.contains(generic) & ~large.contains(generic)).map(lambda formula: exists(names, formula))
