"""Regions as formulas in polynomials of the state, and sets that surely hold or lie in their closures and hulls."""

from __future__ import annotations

from collections.abc import Callable

from verify.algebra.formula import (
    ANY,
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    TRUE,
    Atom,
    Count,
    Formula,
    Junction,
    condition,
    conjunction,
    disjunction,
    junction,
    members,
    rewrite,
    subformulas,
    substitute,
)
from verify.algebra.polynomial import ONE, ZERO, Poly, factorise
from verify.algebra.scalar import Radical, Scalar, radicals
from verify.dynamics.context import Context
from verify.dynamics.regions.plane import Plane, product
from verify.dynamics.values import Unsupported
from verify.language import Node


def read_region(context: Context, plane: Plane, node: Node) -> Formula:
    """The points at which the node is defined and true."""
    bounds = context.freeing(context.model.state).truth(node).true
    region = bounds.lower
    if not bounds.is_exact or any(isinstance(part, Count) and plane.moves(part) for part in subformulas(region)):
        raise Unsupported("the global criteria need a region that is given by inequalities")
    while roots := [root for root in radicals(region.variables) if not root.support.isdisjoint(plane.names)]:
        region = _without(region, roots[-1])
    return region


def _without(region: Formula, root: Radical) -> Formula:
    if root.index != 2:
        raise Unsupported("the global criteria allow only square roots of the state in a region")
    top, bottom = root.radicand.numerator, root.radicand.denominator
    constant, factors = factorise(top * bottom)
    if (size := Scalar.of(constant).root(2).constant) and not any(power % 2 for _, power in factors):
        # An absolute value: its two cases keep the degrees low.
        inner = product(factor ** (power // 2) for factor, power in factors) * size
        cases = ((condition(side * bottom, NONNEGATIVE), side) for side in (inner, -inner))
        real = disjunction(case & substitute(region, root.name, side, bottom) for case, side in cases)
        return (condition(bottom, NONZERO) & real) | (
            condition(bottom, NULL) & substitute(region, root.name, ZERO, ONE)
        )

    def positive(poly: Poly) -> Formula:
        reduced, steps = root.reduce(poly)
        a, b, *_ = (*(reduced * bottom ** (steps % 2)).coefficients(root.name), ZERO)
        excess = (a * a * bottom - b * b * top) * bottom  # has the sign of a^2 - (b*root)^2
        a_up, b_up = condition(a, POSITIVE), condition(b, POSITIVE)
        real = (a_up & b_up) | (a_up & condition(excess, POSITIVE)) | (b_up & condition(excess, NEGATIVE))
        return (root.exists & real) | (~root.exists & condition(poly.coefficients(root.name)[0], POSITIVE))

    def change(atom: Atom) -> Formula:
        up, down = positive(product(atom.factors)), positive(-product(atom.factors))
        signs = atom.signs if not atom.signs & NULL else ANY ^ atom.signs
        strict = disjunction(case for sign, case in ((POSITIVE, up), (NEGATIVE, down)) if signs & sign)
        return ~strict if atom.signs & NULL else strict

    return rewrite(region, [root.name], change)


def map_atoms(plane: Plane, region: Formula, change: Callable[[Atom], Formula]) -> Formula:
    """Changes the atoms that depend on the state."""
    if not plane.moves(region):
        return region
    if isinstance(region, Junction):
        return junction(region.every, (map_atoms(plane, part, change) for part in region.parts))
    assert isinstance(region, Atom)
    return change(region)


def closure(plane: Plane, region: Formula) -> Formula:
    """A closed set that holds the region."""
    return map_atoms(plane, region, lambda a: TRUE if a.signs == NONZERO else Atom(a.factors, a.signs | NULL))


def interior(plane: Plane, region: Formula) -> Formula:
    """An open set within the region."""
    return ~closure(plane, ~region)


def sides(plane: Plane, region: Formula) -> list[tuple[Poly, bool]]:
    """The conjuncts p >= 0 and p > 0 that depend on the state, each as p and whether it is strict."""
    atoms = [part for part in members(region) if isinstance(part, Atom) and plane.moves(part)]
    return [
        (product(atom.factors) * (1 if atom.signs & POSITIVE else -1), not atom.signs & NULL)
        for atom in atoms
        if atom.signs not in (NULL, NONZERO)
    ]


def is_graph(plane: Plane, poly: Poly) -> bool:
    """Whether it is a(x)*y + b(x), or the same with x and y exchanged.

    Unless it is zero everywhere, its zeros are a graph and vertical lines, so that they hold no closed curve. From any
    point, the set where it has the same sign as there leads to infinity.
    """
    return min(poly.degree(name) for name in plane.names) <= 1


def hull(plane: Plane, region: Formula) -> Formula:
    """A set that holds each simple closed curve of the region, and all that the curve surrounds.

    A conjunct is kept if every point that fails it is joined to infinity by such points, and so is outside the curve.
    """
    return conjunction(_filled(plane, part) for part in members(region))


def _filled(plane: Plane, part: Formula) -> Formula:
    if not plane.moves(part):
        return part
    if isinstance(part, Junction):
        return TRUE
    assert isinstance(part, Atom)
    poly = product(part.factors)
    if is_graph(plane, poly) or (part.signs == NONZERO and all(is_graph(plane, f) for f in part.factors)):
        return part
    if part.signs in (NULL, NONZERO):
        return TRUE
    # A convex function does not decrease along one half of any line, so {p < 0} and {p <= 0} have no holes.
    poly = -poly if part.signs & POSITIVE else poly
    convex = disjunction(_never_negative(plane, poly.derivative(name).derivative(name)) for name in plane.names)
    return part | ~convex


def _never_negative(plane: Plane, poly: Poly) -> Formula:
    """Each monomial is a square with a coefficient that is not negative."""
    terms = plane.monomials(poly).items()
    return conjunction(condition(c, NULL if i % 2 or j % 2 else NONNEGATIVE) for (i, j), c in terms)
