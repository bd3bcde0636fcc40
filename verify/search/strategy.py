"""Which tactics to try on a formula, and in what order."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from verify.algebra.formula import (
    NONNEGATIVE,
    NONPOSITIVE,
    NULL,
    POSITIVE,
    Atom,
    Count,
    Formula,
    Junction,
    members,
    polynomials,
)
from verify.algebra.polynomial import Poly
from verify.kernel.elimination import can_eliminate, equations
from verify.kernel.simplify import NO_FACTS
from verify.search import conics, moves, orthant, relevance, symmetry
from verify.search.budget import resultant_size
from verify.search.covering import by_covering, orders
from verify.search.prover import Prover, Tactic


def coverings_only(prover: Prover, formula: Formula) -> Iterator[Tactic]:
    """The complete method, with no fast path."""
    for order in orders(formula):
        yield partial(by_covering, formula, order, prover.budget)


def with_fast_paths(prover: Prover, formula: Formula) -> Iterator[Tactic]:
    """A step that can only help is the sole tactic. Otherwise the likeliest come first, with coverings among them."""
    parts = members(formula)
    if tactic := relevance.independent_parts(prover, formula) or relevance.idle_variable(prover, formula):
        yield tactic
        return
    linear = solvable(formula, 1)
    if linear and len(linear[0][0].degrees) == 1:
        yield partial(moves.solve, prover, formula, *linear[0])
        return
    if not linear and (tactic := symmetry.scaling(prover, formula)):
        yield tactic
        return
    choices = sorted((part for part in parts if isinstance(part, Junction)), key=_rank)
    some = [part for part in parts if isinstance(part, Count) and part.reached and part.threshold == 1]
    if some and len(some[0].loci) == 1:
        yield partial(moves.open_count, prover, formula, some[0])
        yield from coverings_only(prover, formula)
        return
    if len(formula.variables) == 1 and not any(isinstance(part, Count) for part in parts):
        yield from coverings_only(prover, formula)
        return

    yield from relevance.unused_radicals(prover, formula)
    yield from (partial(moves.solve, prover, formula, *option) for option in linear[:1])
    if not linear and not any(all(map(equations, choice.parts)) for choice in choices):
        yield from conics.parametrisations(prover, formula)
    if choices:
        if not linear:
            yield partial(moves.exclude, prover, formula, first_case(choices[0]))
        yield from list(coverings_only(prover, formula))[:1]
        if linear:
            yield partial(moves.exclude, prover, formula, first_case(choices[0]))
        return
    yield from relevance.small_cores(prover, formula)
    if case := _sign_case(formula):
        yield partial(moves.exclude, prover, formula, case)
    first, *others = coverings_only(prover, formula)
    yield first
    yield from (partial(moves.solve, prover, formula, *option) for option in linear[1:3])
    if not linear:
        yield from orthant.trades(prover, formula)
        yield from (partial(moves.reduce, prover, formula, *option) for option in _reducing(formula)[:1])
        yield from (partial(moves.solve, prover, formula, *option) for option in solvable(formula, 2)[:1])
    yield from others


def solvable(formula: Formula, degree: int) -> list[tuple[Poly, str]]:
    """Equations with a variable of this degree, those that leave the least behind first."""
    facts, polys = NO_FACTS.plus(members(formula)), polynomials(formula)

    def cost(option: tuple[Poly, str]) -> tuple[bool, bool, bool, float]:
        equation, name = option
        size = sum(resultant_size(p, equation, name) - len(p) for p in polys if name in p.degrees and p != equation)
        is_safe = facts.excludes_zero(equation.coefficients(name)[-1])
        is_shared = any(name in p.degrees and len(p.degrees) > 1 and p != equation for p in polys)
        return len(equation.degrees) > 1, is_shared, not is_safe, size

    options = [(p, name) for p in equations(formula) for name, d in p.degrees.items() if d == degree]
    return sorted((option for option in options if can_eliminate(formula, *option)), key=cost)


def _reducing(formula: Formula) -> list[tuple[Poly, str]]:
    """Equations modulo which something else gets a lower degree. Only the last variable counts, so that this ends."""
    options = []
    for equation in sorted(equations(formula)):
        name = max(equation.degrees, key=lambda name: (name.startswith("root#"), name))
        if any(p != equation and p.degree(name) >= equation.degree(name) for p in polynomials(formula)):
            options.append((equation, name))
    return sorted(options, key=lambda option: option[0].degree(option[1]))


def _size(formula: Formula) -> int:
    return sum(map(len, polynomials(formula)))


def _rank(choice: Junction) -> tuple[bool, int, int]:
    """Products of equations first, since each case loses a variable; then choices that are small to make."""
    return not all(map(equations, choice.parts)), len(choice.parts), _size(choice)


def first_case(choice: Junction) -> Formula:
    return min(choice.parts, key=lambda part: (not isinstance(part, Atom), _size(part)))


def _sign_case(formula: Formula) -> Formula | None:
    """A case that takes a factor out of a product, or makes a weak inequality strict."""
    facts, atoms = NO_FACTS.plus(members(formula)), [part for part in members(formula) if isinstance(part, Atom)]
    if factors := [factor for atom in atoms if len(atom.factors) > 1 for factor in atom.factors]:
        factor = min(factors)
        return Atom((factor,), POSITIVE if facts.signs(factor) & POSITIVE else NULL)
    weak = [atom.factors for atom in atoms if atom.signs in (NONNEGATIVE, NONPOSITIVE)]
    return Atom(min(weak), NULL) if weak else None
