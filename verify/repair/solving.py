"""The slips that are too many to list, and are solved for: any coefficient, a missing term, two slips at once.

At each point there is a value that a node would have to take for the equation to hold. If its ratio to the written
value, or its difference from it, is one constant times one product of known factors at every point, that is the edit.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations_with_replacement
from typing import NamedTuple

from flint import arb

from verify.language import Node, unparse
from verify.repair.balls import Value, entries, is_zero, rounded_off, sign
from verify.repair.edits import times_factor
from verify.repair.evaluation import Sample
from verify.repair.sites import Edit, Site, Sites
from verify.repair.trees import (
    PRODUCTS,
    SUMS,
    Operand,
    chained,
    node,
    numeral,
    power,
    split_coefficient,
    with_coefficient,
)
from verify.repair.writing import decimal
from verify.search.budget import Budget

_STEPS, _FACTORS, _DENOMINATOR, _PAIRS = 14, 24, 10**15, 40
_DERIVED = 1.2
_CLOSE = arb(2) ** -140


class Gap(NamedTuple):
    """One entry of an equation."""

    equation: Node
    entry: int

    def sides(self, sample: Sample, new: dict[Node, Value]) -> tuple[arb, arb]:
        left, right = (entries(new[side] if side in new else sample[side]) for side in self.equation.args)
        if min(len(left), len(right)) <= self.entry:
            return arb.nan(), arb.nan()
        return left[self.entry], right[self.entry]

    def width(self, sample: Sample, new: dict[Node, Value]) -> arb:
        left, right = self.sides(sample, new)
        return left - right

    def is_closed(self, sample: Sample, new: dict[Node, Value]) -> bool:
        return is_zero(self.width(sample, new))

    def is_unmoved(self, sample: Sample, new: dict[Node, Value]) -> bool:
        return is_zero(self.width(sample, new) - self.width(sample, {}))


def open_gaps(equations: Sequence[Node], sample: Sample) -> list[Gap]:
    gaps = [Gap(equation, i) for equation in equations for i in range(len(entries(sample[equation.args[0]])))]
    return [gap for gap in gaps if sign(gap.width(sample, {}))]


def _fraction(number: arb) -> Fraction | None:
    if not number.is_finite() or is_zero(number) or not _CLOSE < abs(number) < 1 / _CLOSE:
        return None
    middle = number.mid().fmpq()
    exact = Fraction(int(middle.p), int(middle.q))
    near = exact.limit_denominator(_DENOMINATOR)
    return near if abs(near - exact) * 2**125 < abs(exact) else None


class Solver:
    """Closes one gap at the samples, of which the first is a counterexample."""

    def __init__(
        self, sites: Sites, symbols: Sequence[Node], gap: Gap, samples: Sequence[Sample], budget: Budget
    ) -> None:
        self._sites, self._source, self._symbols = sites, sites.source, symbols
        self._gap, self._samples, self._budget = gap, samples[:2], budget

    def _required(self, part: Node, path: Sequence[Node], sample: Sample) -> arb | None:
        """By secants from the written value. One step does it if the gap is linear in the node or in its reciprocal."""
        start, first = sample.number(part), self._gap.width(sample, {})
        for exponent, steps in ((1, 2), (-1, 2), (1, _STEPS)) if sign(start) else ((1, _STEPS),):
            x0, y0 = (start if exponent == 1 else 1 / start).mid(), first
            x1 = x0 * 1.0625 if sign(start) else arb(1)
            for _ in range(steps):
                y1 = self._gap.width(sample, sample.after({part: x1 if exponent == 1 else 1 / x1}, path))
                if not y1.is_finite() or not sign(y1 - y0):
                    break
                if abs(y1) < _CLOSE * abs(first) / 2**40:
                    return x1 if exponent == 1 else 1 / x1
                x0, y0, x1 = x1, y1, (x1 - y1 * (x1 - x0) / (y1 - y0)).mid()
        return None

    def at(self, site: Site) -> Iterator[Edit]:
        part, sites = site.node, self._sites
        if not sites.is_number(part) or sites.is_fixed(part):
            return
        is_term, is_sum = sites.is_whole(part, PRODUCTS), sites.is_whole(part, SUMS)
        if not (is_term or is_sum or part.op == "number") or self._gap.equation not in (
            path := self._source.above([part])
        ):
            return
        required = []
        for sample in self._samples:
            if (value := self._required(part, path, sample)) is None:
                return
            required.append(value)
        written = [sample.number(part) for sample in self._samples]
        found: list[tuple[float, str, Node]] = []
        if is_term or part.op == "number":
            found += self._scaled(part, [new / old for new, old in zip(required, written, strict=True)])
        if is_sum:
            found += self._extended(part, [new - old for new, old in zip(required, written, strict=True)])
        # Some factor or term beside a derived quantity fits any equation, and explains little.
        penalty = site.penalty + _DERIVED * sites.is_computed(part)
        yield from (Edit(size + penalty, kind, {part: tree}) for size, kind, tree in found)

    def _scaled(self, part: Node, ratios: list[arb]) -> Iterator[tuple[float, str, Node]]:
        for times, factors in self._products(ratios):
            if not factors and part.op == "number":
                value = part.value * times
                if value > 0 and (tree := decimal(value) if not part.text.isdigit() else None):
                    yield 1.2, "coefficient", tree
                elif value > 0 and value.denominator == 1:
                    yield 1.2 + _digits(value), "coefficient", numeral(value)
                continue
            coefficient, others = split_coefficient(part)
            tree = part if times == 1 else with_coefficient(coefficient * times, others)
            if times != 1 and _digits(coefficient * times) > 1 and factors:
                continue
            for op, factor in factors:
                tree = times_factor(tree, factor, op)
            size = 1.0 + 0.45 * len(factors) + (0.4 + _digits(coefficient * times)) * (times != 1)
            yield size, "missing factor" if factors else "coefficient", tree

    def _extended(self, part: Node, differences: list[arb]) -> Iterator[tuple[float, str, Node]]:
        for times, factors in self._products(differences):
            if part.op == "number" and not part.value:
                yield 2.45 + 0.01 * len(factors), "true value", with_coefficient(times, factors)
            elif _digits(times) < 1.5 and not is_zero(self._samples[0].number(part)):
                tree = node("+" if times > 0 else "-", part, with_coefficient(abs(times), factors))
                yield 1.6 + 0.1 * len(factors) + _digits(times), "missing term", tree

    def _products(self, values: list[arb]) -> Iterator[tuple[Fraction, list[Operand]]]:
        """The shortest ways to write these values as a constant times known factors. Their ratio is free of it."""
        if not all(value.is_finite() and sign(value) for value in values):
            return
        ratio, found = values[0] / values[-1], set()
        self._budget.spend(len(self._short) / 30)
        for first, first_ratio in self._short:
            for second in self._by_ratio.get(rounded_off(ratio / first_ratio), ()):
                found.add(tuple(sorted((*first, *second))))
        for product in sorted(found, key=lambda product: (len(product), product))[:2]:
            factors = self._written(product)
            if times := _fraction(values[0] / self._samples[0].number(chained(factors))):
                yield times, factors

    def _written(self, product: tuple[int, ...]) -> list[Operand]:
        powers = {index: product.count(index) for index in product}
        factors = [(self._factors[index][0], power(self._factors[index][1], k)) for index, k in powers.items()]
        return sorted(factors, key=lambda factor: factor[0])

    @cached_property
    def _factors(self) -> list[Operand]:
        """The claim's symbols, then the sums and roots that it has as factors; each as a factor and as a divisor."""
        sites, found = self._sites, dict[str, Node]()
        inner = [s.node for s in sites.all if s.is_plain and s.node.op in (*SUMS, "call") and sites.is_number(s.node)]
        brackets = [part for part in inner if sites.parent(part).op in (*PRODUCTS, "^") and not sites.is_computed(part)]
        used = [symbol for symbol in self._symbols if symbol.text in sites.used]
        for part in [*used, *sorted(brackets, key=lambda part: len(unparse(part))), *self._symbols]:
            ratio = self._ratio(part)
            if ratio.is_finite() and sign(ratio) and sign(ratio - 1) and len(found) < _FACTORS:
                found.setdefault(rounded_off(ratio), part)
        return [(op, part) for op in PRODUCTS for part in found.values()]

    def _ratio(self, part: Node) -> arb:
        return self._samples[0].number(part) / self._samples[-1].number(part)

    def _table(self, longest: int, indices: range) -> list[tuple[tuple[int, ...], arb]]:
        ratios = [self._ratio(part) if op == "*" else 1 / self._ratio(part) for op, part in self._factors]
        table: dict[tuple[int, ...], arb] = {(): arb(1)}
        for length in range(1, longest + 1):
            for product in combinations_with_replacement(indices, length):
                table[product] = table[product[:-1]] * ratios[product[-1]]
        self._budget.spend(len(table) / 20)
        return list(table.items())

    @cached_property
    def _short(self) -> list[tuple[tuple[int, ...], arb]]:
        return self._table(2, range(len(self._factors)))

    @cached_property
    def _by_ratio(self) -> dict[str, list[tuple[int, ...]]]:
        found = defaultdict(list)
        for product, ratio in self._table(4 if len(self._factors) <= _FACTORS else 3, range(len(self._factors) // 2)):
            found[rounded_off(ratio)].append(product)
        return found

    def pairs(self, edits: Sequence[Edit]) -> Iterator[Edit]:
        """Two edits whose effects add up, or multiply up, to what is needed."""
        sample, gap = self._samples[0], self._gap
        left, right = gap.sides(sample, {})
        seen: dict[tuple[str, str], list[Edit]] = defaultdict(list)
        found = 0
        for edit in edits:
            new_left, new_right = gap.sides(sample, sample.edited(edit.changes, self._source.above(edit.changes)))
            added, times = new_left - new_right - (left - right), new_left * right / (new_right * left)
            for how, effect, rest in (("+", added, right - left - added), ("*", times, right / left / times)):
                if not (effect.is_finite() and rest.is_finite() and sign(added)):
                    continue
                for other in seen[how, rounded_off(rest)][:2]:
                    if edit.changes.keys().isdisjoint(other.changes):
                        kind = edit.kind if edit.kind == other.kind else f"{other.kind} and {edit.kind}"
                        yield Edit(edit.size + other.size, kind, {**other.changes, **edit.changes})
                        found += 1
                seen[how, rounded_off(effect)].append(edit)
            if found > _PAIRS:
                return


def _digits(value: Fraction) -> float:
    return (abs(value.numerator) * value.denominator).bit_length() / 30
