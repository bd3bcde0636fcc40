"""The rule `boxes`: a subdivision of the whole space into boxes on which the formula is false."""

from __future__ import annotations

from typing import Any

from verify.algebra.box import LINE, Box, signs_on, truth
from verify.algebra.formula import ANY, NULL, Atom, Formula, polynomials
from verify.algebra.polynomial import Poly
from verify.kernel.errors import Rejected, read, read_rational, record, require
from verify.kernel.references import reference


def polynomial_reference(poly: Poly) -> str:
    return reference(Atom((poly,), NULL)).removesuffix(" = 0")


def read_polynomials(names: object, formula: Formula) -> list[Poly]:
    known = {polynomial_reference(poly): poly for poly in polynomials(formula) if formula.variables >= {*poly.degrees}}
    require(all(read(name, str) in known for name in read(names, list)), "the formula has no such polynomial")
    return [known[name] for name in read(names, list)]


def check_boxes(formula: Formula, step: dict[str, Any]) -> None:
    """`tree` lists, depth first and from the left, each cut and for each box the polynomials whose signs settle it."""
    record(step, ("rule", "polynomials", "tree"))
    polys = read_polynomials(step["polynomials"], formula)
    pending: list[Box] = [{}]
    for entry in read(step["tree"], list):
        require(pending, "the tree goes on after its last box")
        box = pending.pop()
        if isinstance(entry, str):
            pending += reversed(_halves(box, entry, formula))
        else:
            require(all(0 <= read(i, int) < len(polys) for i in read(entry, list)), "there is no such polynomial")
            _require_false(formula, box, [polys[i] for i in entry])
    require(not pending, "the boxes leave a gap")


def _halves(box: Box, cut: str, formula: Formula) -> list[Box]:
    name, _, rest = cut.partition(" ")
    relation, _, value = rest.partition(" ")
    require(name in formula.variables and relation in ("<", "<="), "a cut is written like x < 1/2 or x <= 1/2")
    if not (halves := box.get(name, LINE).halves(read_rational(value), relation == "<=")):
        raise Rejected("a cut misses its box")
    return [{**box, name: half} for half in halves]


def _require_false(formula: Formula, box: Box, polys: list[Poly]) -> None:
    signs = {poly: signs_on(poly, box) for poly in polys}
    require(truth(formula, lambda poly: signs.get(poly, ANY)) is False, "the formula is not seen to be false on a box")
