"""The slips that can be listed: in a sign, a digit, an exponent, a symbol, a factor, a term or a bracket."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from verify.fuzz.costs import at_a_point
from verify.language import Node, Statement, unparse
from verify.language.syntax import Type
from verify.repair.balls import is_transparent
from verify.repair.sites import Edit, Site, Sites
from verify.repair.trees import (
    PRODUCTS,
    SUMS,
    chained,
    constant,
    negated,
    node,
    numeral,
    operands,
    power,
    split_coefficient,
    with_args,
    with_coefficient,
)

# The size and kind of an edit, and the tree that it puts in.
Variant = tuple[float, str, Node]

_CHEAP, _SYMBOLS, _LONG, _EVERYWHERE = 25, 60, 40, 0.8


class Symbols:
    """The names that one could have been written for another, by type. Those that the claim uses come first."""

    def __init__(self, sites: Sites) -> None:
        source = sites.source
        self._by_type: dict[Type, list[Node]] = defaultdict(list)
        # With the name of a whole side at hand, any equation could be made to compare that side with itself.
        equations = [part for part in source.nodes if part.op == "=" and part not in sites.assumed]
        sides = {side.text for part in equations for side in part.args if side in source.definitions}
        for symbol in sorted(source.vocabulary(), key=lambda symbol: symbol.text not in sites.used):
            typed = source.typed(symbol)
            if symbol.text in sides:
                continue
            work = at_a_point(Statement(None, (), (), "show", typed))
            is_cheap = work < _CHEAP * (20 if all(map(is_transparent, typed.walk())) else 1)
            if symbol.text in sites.used or is_cheap:
                self._by_type[typed.type].append(symbol)

    def of(self, kind: Type) -> list[Node]:
        return self._by_type[kind][:_SYMBOLS]

    @property
    def numbers(self) -> list[Node]:
        return self.of(Type("number"))


class Slips:
    def __init__(self, sites: Sites, symbols: Symbols) -> None:
        self._sites, self._symbols, self._source = sites, symbols, sites.source

    def at(self, chosen: Sequence[Site]) -> Iterator[Edit]:
        """Each slip at one site, and the same slip at every copy of a symbol or of a short term."""
        copies: dict[str, list[Site]] = defaultdict(list)
        for site in chosen:
            if site.node.op in ("word", "string", "bind") or self._sites.is_fixed(site.node):
                continue
            for size, kind, tree in self.variants(site.node):
                yield Edit(size + site.penalty, kind, {site.node: tree})
            if site.node.op != "number" and site.node.place.end - site.node.place.start < _LONG:
                copies[unparse(site.node)].append(site)
        for group in copies.values():
            if len(group) > 1:
                penalty = _EVERYWHERE + max(site.penalty for site in group)
                for size, kind, tree in self.variants(group[0].node):
                    yield Edit(size + penalty, f"{kind}, repeated", {site.node: tree for site in group})

    def variants(self, part: Node) -> Iterator[Variant]:
        sites = self._sites
        if part.op == "name":
            yield from self._swapped(part)
        if part.op in SUMS:
            yield from _in_sum(part)
        if part.op in ("point", "set", "matrix"):
            yield from _reordered(part)
        if not sites.is_number(part):
            if self._source.typed(part).type.kind in ("point", "matrix") and sites.parent(part).op != "matrix":
                yield 1.1, "sign", negated(part)
            return
        parent = sites.parent(part)
        if sites.is_computed(part) and parent.op == "call":
            return
        if part.op == "number":
            yield from ((1.11 + size, "coefficient", numeral(value)) for size, value in _near(part.value))
            yield from ((1.6, "symbol", symbol) for symbol in self._symbols.numbers)
        elif part.op == "^":
            yield from _in_power(part)
        elif part.op == "call" and part.text in ("sqrt", "abs"):
            yield 1.5, "extra root" if part.text == "sqrt" else "extra bars", part.args[0]
        if part.op not in (*PRODUCTS, "number", "neg", "^") or (parent.op == "/" and part is parent.args[1]):
            is_piece = part.op in SUMS and not sites.is_whole(part, SUMS)
            if not is_piece and parent.op != "^":
                yield from ((1.1 + k / 20, "exponent", power(part, k)) for k in (2, 3, 4))
                yield 1.6, "missing root", Node("call", (part,), "sqrt")
                yield 1.9, "missing bars", Node("call", (part,), "abs")
        if sites.is_whole(part, PRODUCTS):
            yield from self._in_product(part)

    def _swapped(self, part: Node) -> Iterator[Variant]:
        for symbol in self._symbols.of(self._source.typed(part).type):
            if symbol.text != part.text:
                # A name for the whole answer would hide the slip, and not show it.
                is_side = self._sites.parent(part).op == "=" and part in self._source.definitions
                yield 1.2 + 0.15 * (symbol.text not in self._sites.used) + 1.5 * is_side, "symbol", symbol
        if self._sites.is_number(part):
            yield from ((1.7, "symbol", numeral(value)) for value in (1, 2))

    def _in_product(self, term: Node) -> Iterator[Variant]:
        factors, parent = operands(term, PRODUCTS), self._sites.parent(term)
        if not (parent.op in SUMS and term is parent.args[1]):
            yield 1.0, "sign", negated(term)
        for index, (op, factor) in enumerate(factors):
            before, after = factors[:index], factors[index + 1 :]
            if len(factors) > 1:
                rest = chained([*before, *after])
                size, kind = (1.25, "extra factor") if constant(factor) is None else (1.1, "coefficient")
                yield size, kind, negated(rest) if factor.op == "neg" else rest
                yield 1.5, "inverted factor", chained([*before, ("/" if op == "*" else "*", factor), *after])
            if factor.op in SUMS and len(terms := operands(factor, SUMS)) < _LONG and op == "*" and before:
                first = chained([*before, *operands(terms[0][1], PRODUCTS)])
                if not after:
                    yield 1.6, "bracket", chained([("+", first), *terms[1:]])
        if term.op != "number":
            coefficient, others = split_coefficient(term)
            for times in (Fraction(2), Fraction(1, 2), Fraction(3), Fraction(4), Fraction(1, 4)):
                yield 1.35, "coefficient", with_coefficient(coefficient * times, others)
        for symbol in self._symbols.numbers:
            size = 1.3 + 0.15 * (symbol.text not in self._sites.used)
            yield size, "missing factor", times_factor(term, symbol)
            yield size + 0.1, "missing factor", node("/", term, symbol)


def times_factor(term: Node, factor: Node, op: str = "*") -> Node:
    """With the factor joined to a power of itself, or else before the first divisor, in the place of a lone 1."""
    factors, (base, exponent) = operands(term, PRODUCTS), _as_power(factor, op)
    for index, (other_op, other) in enumerate(factors):
        other_base, other_exponent = _as_power(other, other_op)
        if other_base.op == base.op and other_base.text == base.text and unparse(other_base) == unparse(base):
            total = exponent + other_exponent
            joined = [("*" if total > 0 else "/", power(base, abs(total)))] if total else []
            return chained([*factors[:index], *joined, *factors[index + 1 :]])
    if op == "/":
        return node("/", term, factor)
    cut = next((index for index, (op, _) in enumerate(factors) if op == "/"), len(factors))
    if cut == 1 and (unit := constant(factors[0][1])) in (1, -1):
        return chained([("*", factor if unit == 1 else node("neg", factor)), *factors[1:]])
    return chained([*factors[:cut], ("*", factor), *factors[cut:]])


def _as_power(factor: Node, op: str) -> tuple[Node, Fraction]:
    exponent = constant(factor.args[1]) if factor.op == "^" else None
    return factor.args[0] if exponent else factor, (exponent or Fraction(1)) * (1 if op == "*" else -1)


def _near(value: Fraction) -> Iterator[tuple[float, Fraction]]:
    if value.denominator == 1:
        others = [value + 1, value - 1, value * 2, value / 2, value + 2, value - 2, *map(Fraction, range(1, 10))]
        for rank, other in enumerate(dict.fromkeys(others)):
            if other > 0 and other.denominator == 1 and other != value:
                yield rank / 200, other


def _in_sum(link: Node) -> Iterator[Variant]:
    left, right = link.args
    yield 1.0, "sign", node("-" if link.op == "+" else "+", left, right)
    yield 1.45, "extra term", left
    if left.op not in SUMS:
        yield 1.45, "extra term", right if link.op == "+" else negated(right)
        if link.op == "-":
            yield 1.15, "sign", node("-", right, left)
    last = operands(left, SUMS)[-1] if left.op not in SUMS else (left.op, left.args[1])
    start = [("+", left.args[0])] if left.op in SUMS else []
    yield 1.6, "operator", chained([*start, (last[0], node("*", last[1], right))])
    # A bracket that closes one term too early: c*(a) + b for c*(a + b), and likewise under a root or a bar.
    if last[1].op in PRODUCTS:
        wider = with_args(last[1], [last[1].args[0], node(link.op, last[1].args[1], right)])
        yield 1.6, "bracket", chained([*start, (last[0], wider)])
    if last[1].op == "call" and last[1].text == "sqrt":
        yield 1.6, "bracket", chained([*start, (last[0], with_args(last[1], [node(link.op, last[1].args[0], right)]))])
    if right.op == "/":
        yield 1.6, "bracket", node("/", node(link.op, left, right.args[0]), right.args[1])


def _in_power(part: Node) -> Iterator[Variant]:
    base, exponent = part.args[0], constant(part.args[1])
    if exponent is not None:
        others = [exponent + step for step in (1, -1, 2, -2, 3, -3)] + [-exponent, 2 * exponent, exponent / 2]
        for rank, other in enumerate(dict.fromkeys(others)):
            if other and other != exponent:
                yield 1.1 + rank / 50, "exponent", power(base, other)


def _reordered(part: Node) -> Iterator[Variant]:
    if part.op == "point" and len(part.args) == 2:
        yield 1.6, "order", with_args(part, part.args[::-1])
    if part.op == "matrix" and len(part.args) == len(part.args[0].args) > 1:
        columns = zip(*(row.args for row in part.args), strict=True)
        yield 1.6, "order", with_args(part, [node("point", *column) for column in columns])
