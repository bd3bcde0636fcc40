"""Finds a scaling of the variables that keeps every sign, such as a change of units, so that one of them can be 1."""

from __future__ import annotations

from functools import partial

from flint import fmpz_mat

from verify.algebra.formula import POSITIVE, Formula, members, polynomials
from verify.algebra.polynomial import PI, Poly
from verify.kernel.simplify import NO_FACTS
from verify.kernel.steps import names_in
from verify.search import moves
from verify.search.prover import Prover, Tactic

_MOST_TERMS = 3_000


def scaling(prover: Prover, formula: Formula) -> Tactic | None:
    polys, names = sorted(polynomials(formula)), sorted(names_in(formula) - {PI})
    if len(formula.variables) < 3 or sum(map(len, polys)) > _MOST_TERMS:
        return None
    facts = NO_FACTS.plus(members(formula))
    movable = [name for name in names if name in formula.variables and facts.signs(Poly.variable(name)) == POSITIVE]
    rows = [[0] * len(names)]
    for poly in polys:
        # Short polynomials come first, and most formulas show with those that they have no symmetry.
        if not movable:
            return None
        first, *others = ([powers.get(name, 0) for name in names] for powers, _ in poly.terms())
        if others or len(rows) == 1:
            rows += [[a - b for a, b in zip(first, other, strict=True)] for other in others]
            basis, size = fmpz_mat(rows).nullspace()
            movable = [name for name in movable if any(basis[names.index(name), j] for j in range(size))]
    if not movable:
        return None
    name = max(movable, key=lambda name: sum(poly.degree(name) for poly in polys))
    column = next(j for j in range(size) if basis[names.index(name), j])
    weights = {other: basis[i, column] for i, other in enumerate(names) if basis[i, column]}
    common = abs(weights[name])
    for weight in weights.values():
        common = common.gcd(weight)
    return partial(moves.scale, prover, formula, name, {other: int(w / common) for other, w in weights.items()})
