"""Where no small edit serves: the true value in the place of the printed one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from verify.algebra.scalar import Scalar
from verify.dynamics import Context, Reading, Unsupported
from verify.language import Node, unparse
from verify.repair.balls import last_digit
from verify.repair.evaluation import Sample
from verify.repair.sites import Edit, Sites
from verify.repair.solving import Gap
from verify.repair.trees import SUMS, chained, negated, node, operands
from verify.repair.writing import decimal, factored

TRUE_VALUE = 6.0
_TERMS, _DIGITS = 400, 2.0


def _printed(sites: Sites, gap: Gap) -> tuple[Node, Node] | None:
    """The written entry that stands for the gap's value, and the equation's other side."""
    other, side = sorted(gap.equation.args, key=sites.penalties.__getitem__, reverse=True)
    if sites.is_number(side):
        return side, other
    while side in sites.source.definitions:
        side = sites.source.definitions[side]
    rows = side.args if side.op == "matrix" else [side] if side.op == "point" else []
    cells = [cell for row in rows for cell in row.args]
    return (cells[gap.entry], other) if cells else None


def _length(tree: Node) -> int:
    return len(unparse(tree))


def _is_short(value: Scalar) -> bool:
    return len(value.numerator) + len(value.denominator) <= _TERMS


def true_values(sites: Sites, gap: Gap) -> Iterator[Edit]:
    """The value factored, and the printed one with the factor or the term that it lacks if that says more."""
    source = sites.source
    if (found := _printed(sites, gap)) is None:
        return
    printed, other = found
    statement = source.statement
    # With the assumed equations put in, a value can get shorter or far longer.
    contexts: list[Context] = [Reading(statement).context]
    if contexts[0].values and not any(part.op == "call" for part in source.typed(other).walk()):
        contexts.append(Reading(replace(statement, assumptions=())).context)
    for context in contexts:
        with suppress(Unsupported, ZeroDivisionError):
            true, written = (
                context.term(source.typed(other)).entries[gap.entry],
                context.term(source.typed(printed)).scalar,
            )
            whole = factored(true) if _is_short(true) else None
            limit = _length(whole) / 2 if whole else 10 * _TERMS
            if whole:
                yield Edit(TRUE_VALUE + min(_length(whole) / 100, 2), "true value", {printed: whole})
            if not (written and true):
                continue
            if _is_short(ratio := true / written) and (size := _length(factor := factored(ratio))) < limit:
                tree = chained([*operands(printed, ("*", "/")), *operands(factor, ("*", "/"))])
                yield Edit(TRUE_VALUE + min(size / 50, 2), "missing factor", {printed: tree})
            if _is_short(rest := true - written) and (size := _length(term := factored(rest))) < limit:
                (_, first), *others = operands(term, SUMS)
                is_negative = unparse(first).startswith("-")
                tree = chained([("+", printed), ("-", negated(first)) if is_negative else ("+", first), *others])
                yield Edit(TRUE_VALUE + min(size / 50, 2), "missing term", {printed: tree})


def rounded(comparison: Node, samples: Sequence[Sample]) -> Edit | None:
    """The right digits for a decimal after `~`, or after an `=` that should have been one."""
    term, printed = comparison.args
    value, last = samples[0].number(term), last_digit(printed)
    if last is None or not value.is_finite() or (comparison.op == "=" and last >= 0):
        return None
    middle = value.mid().fmpq()
    exact = Fraction(int(middle.p), int(middle.q))
    # Keep a significant digit or two, or the repair would say only that the value is small.
    while comparison.op == "~" and 1e-30 < abs(exact) < 3 * Fraction(10) ** last:
        last -= 1
    if (digits := decimal(exact, -last)) is None:
        return None
    if comparison.op == "~":
        return Edit(_DIGITS, "digits", {printed: digits})
    is_rounding = unparse(digits) == unparse(printed)
    return Edit(1.0 if is_rounding else _DIGITS + 1, "rounded value", {comparison: node("~", term, digits)})
