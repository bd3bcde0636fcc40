"""When to leave the coverings for the methods of this package, and in what order to try those."""

from __future__ import annotations

from contextlib import suppress
from math import prod

from verify.algebra.formula import NULL, Atom, Formula, subformulas
from verify.algebra.truth import closed
from verify.dynamics.context import no_evidence
from verify.kernel.proof import Proof
from verify.kernel.verdict import Region, beside
from verify.kernel.witness import write_values
from verify.language import Statement
from verify.search.budget import Budget, OverBudget
from verify.search.systems.elimination import by_elimination
from verify.search.systems.enclosures import find_box

_LARGE = 24
_NEWTON, _ELIMINATION = 40_000, 1_000_000


def is_large_system(formula: Formula) -> bool:
    """Whether it has several equations that are linear in no variable, and by Bezout's bound many solutions."""
    atoms = [part for part in subformulas(formula) if isinstance(part, Atom) and part.signs == NULL]
    polys = [poly for atom in atoms for poly in atom.factors if min(poly.degrees.values()) > 1]
    return len(polys) > 1 and prod(int(poly.raw.total_degree()) for poly in polys) >= _LARGE


def boxed_point(statement: Statement, name: Region) -> dict[str, object] | None:
    """The certificate's entry for a point of the set that is known by a box."""
    with suppress(OverBudget):
        if found := find_box(lambda fixed: beside(statement, name, fixed, no_evidence), Budget(_NEWTON)):
            return {"values": write_values(found[0]), "box": found[1]}
    return None


def refutation(formula: Formula) -> Proof | None:
    with suppress(OverBudget):
        if isinstance(answer := by_elimination(closed(formula), Budget(_ELIMINATION)), list):
            return answer
    return None
