"""A certificate's point: exact values and decimals of terms there, and the model's equilibria."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from flint import ctx

from verify.algebra.formula import NULL, Formula
from verify.algebra.point import Point
from verify.algebra.polynomial import PI, resultant
from verify.algebra.real import Real, ball
from verify.algebra.scalar import Scalar, radicals
from verify.algebra.truth import holds, with_radicals
from verify.dynamics import Context, Reading
from verify.dynamics.orbits.numeric import ball_of
from verify.dynamics.values import Term
from verify.kernel.simplify import simplify
from verify.kernel.witness import point_of, rationals, read_values
from verify.language import Node, Statement
from verify.report.explain.evidence import Offers
from verify.report.explain.naming import Naming, apply, decimal, number, shaped

_PRECISION, _EXACT_TERMS, _DEGREES = 1024, 8, 400


class Site:
    def __init__(self, statement: Statement, part: dict[str, Any], naming: Naming) -> None:
        self.statement, self.naming = statement, naming
        self.values = read_values(part["values"], statement.variables)
        self.point = point_of(self.values)
        self.offers = Offers(part)
        self.reading = Reading(statement, self.offers, rationals(self.values))

    def follow(self, proof: dict[str, Any]) -> None:
        """Takes the evidence of a proof, which holds on the whole domain and so at this point of it."""
        self.offers = Offers(proof)
        self.reading = Reading(self.statement, self.offers)

    def holds(self, formula: Formula) -> bool:
        return holds(simplify(formula), self.point)

    def has_value(self, term: Term) -> bool:
        return all(entry.support <= {PI, *self.values} for entry in term.entries) and self.holds(term.defined)

    def approximately(self, value: Scalar) -> float:
        with ctx.workprec(_PRECISION):
            return float(ball_of(value, {name: ball(known) for name, known in self.values.items()}))

    def equated(self, left: Node, term: Term, columns: int = 0) -> Node:
        """`left = exact value ~ decimals`, with each of the two where it says something."""
        entries = [Scalar.of(0) if self.holds(entry.has(NULL)) else entry for entry in term.entries]
        is_plain = all(entry.constant is not None and len(str(entry.constant)) <= 12 for entry in entries)
        is_short = all(
            len(entry.numerator) + len(entry.denominator) <= _EXACT_TERMS and len(str(entry)) <= 160
            for entry in entries
        )
        links = []
        if is_short or self.naming.full:
            links.append(apply("=", left, left := self.naming.entries(entries, columns)))
        if not is_plain:
            links.append(apply("~", left, shaped(list(map(self._decimal, entries)), columns)))
        return apply("and", *links) if links[1:] else links[0]

    def _decimal(self, value: Scalar) -> Node:
        if value.constant is not None and value.constant.q == 1 and abs(value.constant) < 10**10:
            return number(value.constant)
        with ctx.workprec(_PRECISION):
            return decimal(ball_of(value, {name: ball(known) for name, known in self.values.items()}))

    def field(self, context: Context) -> tuple[list[str], Term]:
        """The model at this point's parameters, and the variables in which it is written."""
        state = context.model.state
        return [context.fresh(name) for name in state], context.freeing(state).term(context.model.field)

    def equilibria(self, context: Context) -> Iterator[tuple[Real, Real, Point]]:
        """Those of a rational field in the plane, exactly; none are given if they are not finitely many."""
        names, field = self.field(context)
        if len(names) != 2:
            return
        (x, y), (p, q) = names, (entry.numerator for entry in field.entries)
        constants = frozenset({*p.degrees, *q.degrees} - {x, y})
        base = with_radicals(self.point, constants)
        bezout = (p.degree(x) + p.degree(y)) * (q.degree(x) + q.degree(y))
        if not constants <= base.prefixes.keys() or bezout > _DEGREES:
            return
        if not (p and q) or not p.gcd(q).is_constant or radicals(field.defined.variables - constants):
            return
        eliminant = resultant(p, q, y) if p.degree(y) and q.degree(y) else q if p.degree(y) else p
        for first in base.roots(eliminant, x) if eliminant.degree(x) else ():
            line = base.lift(x, first)
            seconds = dict.fromkeys(root for side in (p, q) if side.degree(y) for root in line.roots(side, y))
            for second in seconds:
                point = line.lift(y, second)
                if point.sign(p) == point.sign(q) == 0 and holds(simplify(field.defined), point):
                    yield first, second, point
