"""Finds a step `boxes`: cuts the space until the signs on each box make the formula false."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import prod
from typing import NamedTuple

from flint import fmpq

from verify.algebra.box import LINE, Box, Span, signs_on, truth
from verify.algebra.formula import ANY, NONZERO, Atom, Formula, Signs, members, polynomials
from verify.algebra.polynomial import Poly
from verify.algebra.real import Real, Root, bounds, real_roots
from verify.kernel.boxes import polynomial_reference
from verify.kernel.elimination import equations
from verify.kernel.proof import Proof
from verify.search.budget import Budget

# How closely the first variable that an equation ties down is fenced in. Each later one gets half as many bits.
_BITS = 48
_DEPTH, _SHORT = 40, 30


class Cut(NamedTuple):
    name: str
    value: fmpq
    goes_left: bool = False

    def __str__(self) -> str:
        return f"{self.name} {'<=' if self.goes_left else '<'} {self.value}"

    def halves(self, box: Box) -> list[Box]:
        return [{**box, self.name: half} for half in box.get(self.name, LINE).halves(self.value, self.goes_left) or ()]


def by_boxes(formula: Formula, budget: Budget) -> Proof | None:
    """None if some box stays open however small it is: there is then a solution in it, or on the domain's edge."""
    search = _Search(formula, budget)
    tree: list[object] = []
    used: dict[Poly, int] = {}
    pending: list[tuple[Box, dict[str, int]]] = [({}, dict.fromkeys(sorted(formula.variables), 0))]
    while pending:
        box, depths = pending.pop()
        cut, known = search.next_cut(box, depths)
        if (reasons := search.reasons(box, known)) is not None:
            tree.append([used.setdefault(poly, len(used)) for poly in reasons])
        elif cut is None or depths[cut.name] >= _DEPTH:
            return None
        else:
            tree.append(str(cut))
            depths = {**depths, cut.name: depths[cut.name] + (cut.value == box.get(cut.name, LINE).middle)}
            pending += [(half, depths) for half in reversed(cut.halves(box))]
    return [{"rule": "boxes", "polynomials": list(map(polynomial_reference, used)), "tree": tree}]


class _Search:
    def __init__(self, formula: Formula, budget: Budget) -> None:
        self.budget = budget
        self.equations = sorted(equations(formula))
        # An inequation in several variables is hardly ever false on a whole box.
        parts = [
            p for p in members(formula) if not (isinstance(p, Atom) and p.signs == NONZERO and len(p.variables) > 1)
        ]
        self.parts = sorted(parts, key=lambda part: sum(map(len, polynomials(part))))
        plain = [poly for part in self.parts for poly in _free_polynomials(part) if len(poly.degrees) == 1]
        self.edges = [
            Cut(min(poly.degrees), root, goes_left)
            for poly in plain
            if poly.raw.total_degree() == 1
            for root in _roots_of(poly)
            if not isinstance(root, Root)
            for goes_left in (False, True)
        ]

    def reasons(self, box: Box, known: set[str]) -> list[Poly] | None:
        """The polynomials of a conjunct that is false on the box. Long ones are tried only in the `known` variables."""

        def signs(poly: Poly) -> Signs:
            if len(poly) > _SHORT and not known.issuperset(poly.degrees):
                return ANY
            self.budget.spend(
                1 + sum(poly.degrees.values()) * prod(degree + 1 for degree in poly.degrees.values()) / 400
            )
            return signs_on(poly, box)

        return next((_free_polynomials(part) for part in self.parts if truth(part, signs) is False), None)

    def next_cut(self, box: Box, depths: dict[str, int]) -> tuple[Cut | None, set[str]]:
        """Where to cut if the box stays open, and the variables that have been attended to by then.

        First come the ends of the variables' ranges; then each variable that an equation ties to narrow ones is fenced
        in about its roots; then the rest are halved in turn.
        """
        if cut := _first(self.edges, box):
            return cut, set()
        narrow: dict[str, fmpq] = {}
        bits = _BITS
        while tied := [poly for poly in self.equations if len(poly.degrees.keys() - narrow.keys()) == 1]:
            (name,) = tied[0].degrees.keys() - narrow.keys()
            span = box.get(name, LINE)
            if not _is_narrow(span, bits):
                fibre = tied[0].at(narrow)
                self.budget.spend(fibre.degree(name) / 2)
                fences = (cut for root in (_roots_of(fibre) if fibre else ()) for cut in _fences(name, root, bits))
                return _first(fences, box) or Cut(name, span.middle), {*narrow, name}
            narrow[name], bits = span.middle, max(bits // 2, 4)
        # The first narrow variable is far narrower than halving would make it.
        names = [name for name in depths if name not in narrow] or list(narrow)[1:] or list(narrow)
        cuts = (Cut(name, box.get(name, LINE).middle) for name in sorted(names, key=depths.__getitem__))
        return _first(cuts, box), set(depths)


def _free_polynomials(formula: Formula) -> list[Poly]:
    """Without those in the variables of a count, which a box has no side for."""
    return [poly for poly in polynomials(formula) if formula.variables.issuperset(poly.degrees)]


@lru_cache(maxsize=256)
def _roots_of(poly: Poly) -> list[Real]:
    return real_roots(poly.univariate())


def _first(cuts: Iterable[Cut], box: Box) -> Cut | None:
    return next((cut for cut in cuts if cut.halves(box)), None)


def _is_narrow(span: Span, bits: int) -> bool:
    return span.low is not None and span.high is not None and (span.high - span.low) * 2**bits <= 3


def _fences(name: str, root: Real, bits: int) -> Iterator[Cut]:
    """A cut on either side. They depend on the number alone, and not on how far it happens to have been refined."""
    while isinstance(root, Root) and (root.low * 2**bits).floor() != (root.high * 2**bits).floor():
        root.refine()
    return (Cut(name, fmpq((bounds(root)[0] * 2**bits).floor() + step, 2**bits)) for step in (-1, 2))
