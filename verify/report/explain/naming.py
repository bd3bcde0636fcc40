"""The kernel's polynomials and formulas as trees that a reader can follow, with names of the reader's kind."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import count

from flint import arb, ctx, fmpq

from verify.algebra.formula import SYMBOLS, Atom, Count, Formula, Junction, Locus
from verify.algebra.polynomial import ONE, PI, Poly, factorise
from verify.algebra.real import Real, Root, ball
from verify.algebra.scalar import Scalar, radicals
from verify.language import Node, Statement
from verify.report.typeset.prose import Step, say

_TERMS, _DIGITS, _PARTS, _FACTORED = 24, 40, 16, 400


def name(text: str) -> Node:
    return Node("name", text=text)


def number(value: object) -> Node:
    return Node("number", text=str(value))


def apply(op: str, *args: Node) -> Node:
    return Node(op, args)


def call(function: str, *args: Node) -> Node:
    return Node("call", args, function)


def decimal(value: arb) -> Node:
    return number(value.mid().str(10, radius=False))


def roots_of(statement: Statement) -> list[Node]:
    return [*([statement.model.field] if statement.model else []), *statement.assumptions, statement.conclusion]


class Naming:
    """Unless `full`, what is too long to read gets a name and a description in its place."""

    def __init__(self, statement: Statement, full: bool = False) -> None:
        self.full = full
        self.state = statement.model.state if statement.model else ()
        lets = {node.text for root in roots_of(statement) for node in root.walk() if node.op == "let"}
        self._taken = {*statement.variables, *lets}
        self._names: dict[object, str] = {}
        self._pending: list[Step] = []
        # Roots are written out in a value. In a proof they are variables, each with its equation.
        self.names_roots = False
        # What has been worked out once, and need not be again.
        self.told: set[object] = set()
        # Variables that are free nowhere, so that the outermost binder may use their names.
        self.idle: frozenset[str] = frozenset()

    def legend(self) -> list[Step]:
        """What the names introduced since the last call stand for."""
        steps, self._pending = self._pending, []
        return steps

    def fresh(self, base: str, key: object) -> Node:
        if key not in self._names:
            # `r1` and `r_1` are typeset alike.
            free = (f"{base}{k}" for k in count(1) if self._taken.isdisjoint((f"{base}{k}", f"{base}_{k}")))
            self._names[key] = next(free)
            self._taken.add(self._names[key])
        return name(self._names[key])

    def variable(self, text: str) -> Node:
        if text == PI:
            return Node("pi")
        if text in self._names:
            return name(self._names[text])
        if found := radicals([text]):
            radicand, index = self.scalar(found[-1].radicand), found[-1].index
            written = call("sqrt", radicand) if index == 2 else call("root", radicand, number(index))
            if not self.names_roots:
                return written
            self._pending.append(say("Here ", apply("=", self.fresh("r", text), written), "."))
            return self.fresh("r", text)
        if text.isidentifier():
            return name(text)
        base = re.sub(r"[@$]|#.*", "", text)
        if base.isdigit():
            base = self.state[int(base) - 1] if 0 < int(base) <= len(self.state) else "z"
        if text.endswith("#1") and base in self.idle:
            return name(base)
        return self.fresh(base.rstrip("0123456789_") if base.isidentifier() else "t", text)

    def rational(self, value: fmpq) -> Node:
        if self.full or len(str(value)) <= _DIGITS:
            return number(value)
        is_new, short = value not in self._names, self.fresh("c", value)
        if is_new:
            close = apply("~", short, decimal(arb(value)))
            self._pending.append(say("Here ", close, f" is a rational number of {len(str(value))} characters."))
        return short

    def poly(self, poly: Poly) -> Node:
        if len(poly) > _TERMS and not self.full:
            is_new, short = poly not in self._names, self.fresh("p", poly)
            if is_new:
                names = shaped(list(map(self.variable, poly.degrees)))
                self._pending.append(say("Here ", short, f" is a polynomial of {len(poly)} terms in ", names, "."))
            return short
        terms = [(coefficient < 0, self._monomial(powers, abs(coefficient))) for powers, coefficient in poly.terms()]
        if terms and terms[0][0]:
            terms.sort(key=lambda term: term[0])
        # Sums of bounded length keep a tree shallow, however long the polynomial.
        runs = [_signed_sum(terms[start : start + 500]) for start in range(0, len(terms), 500)]
        return _chain("+", runs) if runs else number(0)

    def _monomial(self, powers: dict[str, int], coefficient: fmpq) -> Node:
        factors = [_power(self.variable(text), power) for text, power in powers.items() if power]
        return _chain("*", factors if coefficient == 1 and factors else [self.rational(coefficient), *factors])

    def scalar(self, value: Scalar) -> Node:
        return self.quotient(value.numerator, value.denominator)

    def quotient(self, numerator: Poly, denominator: Poly = ONE) -> Node:
        """Factored, where that is cheap. Unlike a Scalar, it leaves the powers of a radical as they are."""
        if not numerator or (numerator.is_constant and denominator.is_constant):
            return self.rational(numerator.leading / denominator.leading if numerator else fmpq(0))
        common = numerator.gcd(denominator)
        (upper, top), (lower, bottom) = self._factors(numerator / common), self._factors(denominator / common)
        if len(top) == 1 and top[0].op in ("+", "-") and upper / lower < 0 and len(numerator) <= _TERMS:
            upper, top = -upper, [self.poly(-factorise(numerator / common)[1][0][0])]
        scale = abs(upper / lower)
        top = [self.rational(fmpq(scale.p))] * (scale.p != 1 or not top) + top
        bottom = [self.rational(fmpq(scale.q))] * (scale.q != 1) + bottom
        if upper / lower < 0:
            top[0] = apply("neg", top[0])
        return apply("/", _chain("*", top), _chain("*", bottom)) if bottom else _chain("*", top)

    def _factors(self, poly: Poly) -> tuple[fmpq, list[Node]]:
        if poly == ONE:
            return fmpq(1), []
        constant, factors = factorise(poly) if len(poly) <= _FACTORED else (fmpq(1), ((poly, 1),))
        return constant, [_power(self.poly(factor), power) for factor, power in sorted(factors)]

    def entries(self, values: Sequence[Scalar], columns: int = 0) -> Node:
        return shaped([self.scalar(value) for value in values], columns)

    def formula(self, formula: Formula) -> Node:
        if isinstance(formula, Atom):
            return apply(SYMBOLS[formula.signs], _chain("*", list(map(self.poly, formula.factors))), number(0))
        if isinstance(formula, Count):
            return self._count(formula)
        assert isinstance(formula, Junction)
        if not formula.parts:
            return Node("true" if formula.every else "false")
        return apply("and" if formula.every else "or", *self.formulas(formula.parts))

    def formulas(self, parts: Sequence[Formula]) -> list[Node]:
        if self.full or len(parts) <= _PARTS + 1:
            return [self.formula(part) for part in parts]
        return [*map(self.formula, parts[:_PARTS]), Node("word", text=f"[{len(parts) - _PARTS} more]")]

    def _count(self, formula: Count) -> Node:
        loci = [list(self._locus(locus)) for locus in formula.loci]
        if formula.threshold == 1 and len(loci) == 1:
            some = call("exists", *loci[0])
            return some if formula.reached else apply("not", some)
        size = _chain("+", [call("count", call("solutions", *locus)) for locus in loci])
        return apply(">=" if formula.reached else "<", size, number(formula.threshold))

    def _locus(self, locus: Locus) -> Iterator[Node]:
        before, self.names_roots = self.names_roots, self.names_roots or bool(radicals(locus.bound))
        bound, body = shaped([self.variable(text) for text in locus.bound]), self.formula(locus.body)
        self.names_roots = before
        yield from (bound, body)

    def real(self, value: Real) -> Node:
        """A rational exactly, and any other number to ten digits."""
        with ctx.workprec(80):
            return decimal(ball(value)) if isinstance(value, Root) else self.rational(value)


def shaped(entries: Sequence[Node], columns: int = 0) -> Node:
    """A number, a point, or a matrix of so many columns."""
    if columns:
        return apply("matrix", *(apply("point", *entries[k : k + columns]) for k in range(0, len(entries), columns)))
    return entries[0] if len(entries) == 1 else apply("point", *entries)


def _power(base: Node, exponent: int) -> Node:
    return base if exponent == 1 else apply("^", base, number(exponent))


def _chain(op: str, nodes: Sequence[Node]) -> Node:
    return reduce(lambda left, right: apply(op, left, right), nodes)


def _negated(product: Node) -> Node:
    return apply("*", _negated(product.args[0]), product.args[1]) if product.op == "*" else apply("neg", product)


def _signed_sum(terms: Sequence[tuple[bool, Node]]) -> Node:
    first = _negated(terms[0][1]) if terms[0][0] else terms[0][1]
    return reduce(lambda total, term: apply("-" if term[0] else "+", total, term[1]), terms[1:], first)
