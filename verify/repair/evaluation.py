"""The value of every written node at one exact point, and what an edit makes of it.

Numbers are balls so narrow that one around zero is taken for zero. That can let a wrong edit through to the kernel,
which costs only time. Arithmetic is done here, where an edit costs microseconds; all else is asked of `Context`.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import Enum
from functools import cached_property
from typing import Any

from flint import arb

from verify.algebra.formula import RELATIONS as SIGNS
from verify.algebra.formula import Formula, only
from verify.algebra.point import enclose
from verify.algebra.polynomial import PI, rational
from verify.algebra.real import ball
from verify.algebra.scalar import Scalar, radicals
from verify.algebra.truth import holds
from verify.dynamics import Reading, Unsupported
from verify.dynamics.values import Term, Truth
from verify.kernel.simplify import simplify
from verify.kernel.witness import Values, point_of, rationals
from verify.language import InputError, Node
from verify.language.tokens import literal
from verify.repair.source import Changes, Source
from verify.repair.trees import upwards
from verify.search.budget import Budget, OverBudget
from verify.search.covering import MeteredJudge

PRECISION = 320
_JUDGING = 2_000
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class Missing(Enum):
    UNDEFINED = "undefined"


UNDEFINED = Missing.UNDEFINED
# A point, or a matrix row by row, is a tuple. An undefined number is not finite. None is a value that is not known.
Value = arb | tuple[arb, ...] | bool | Missing | None


def sign(number: arb) -> int:
    return (number > 0) - (number < 0)


def is_zero(number: arb) -> bool:
    return number.is_finite() and not sign(number)


def entries(value: Value) -> tuple[arb, ...]:
    return value if isinstance(value, tuple) else (value,) if isinstance(value, arb) else ()


def is_transparent(part: Node) -> bool:
    """Whether its value follows from those of its arguments at the same point."""
    return part.op not in ("set", "bind") and (part.op != "call" or part.text in ("sqrt", "abs"))


class Sample:
    """A point that gives a value to each variable."""

    def __init__(self, source: Source, values: Values, budget: Budget) -> None:
        self.source, self.values, self._budget = source, values, budget
        self.point = point_of(values)
        self._known: dict[Node, Value] = {}
        self._balls = {PI: arb.pi(), **{name: ball(value) for name, value in values.items()}}

    @cached_property
    def _reading(self) -> Reading:
        return Reading(self.source.statement, fixed=rationals(self.values))

    def _needs(self, part: Node) -> Sequence[Node]:
        return self.source.below(part) if part not in self._known and is_transparent(part) else ()

    def __getitem__(self, tree: Node) -> Value:
        """Of a node of the claim, or of a new tree built from such nodes."""
        known = self._known
        if tree not in known:
            for part in upwards([tree], self._needs):
                if part not in known:
                    value = _step(part, [known[arg] for arg in self._needs(part)]) if is_transparent(part) else None
                    if part.op == "name" and part not in self.source.definitions and part.text in self.values:
                        value = self._balls[part.text]
                    known[part] = self._asked(part) if value is None and part.op not in _CONNECTIVES else value
        return known[tree]

    def number(self, tree: Node) -> arb:
        value = self[tree]
        return value if isinstance(value, arb) else arb.nan()

    def after(self, replaced: dict[Node, Value], path: Sequence[Node]) -> dict[Node, Value]:
        """The values along `path`, which lists all above the replaced nodes. None where arithmetic does not tell."""
        new, below = dict(replaced), self.source.below
        self._budget.spend(0.1 + len(path) / 30)
        for part in path:
            if part not in new:
                is_plain = is_transparent(part)
                new[part] = _step(part, [new[a] if a in new else self[a] for a in below(part)]) if is_plain else None
        return new

    def edited(self, changes: Changes, path: Sequence[Node]) -> dict[Node, Value]:
        if len(changes) > 1:
            # One change may lie inside another.
            rewritten = self.source.rewritten(changes)
            changes = {old: rewritten[old] for old in changes}
            self._budget.spend(len(path) / 10)
        return self.after({old: self[new] for old, new in changes.items()}, path)

    def holds(self, formula: Formula) -> bool:
        """Raises OverBudget."""
        return holds(simplify(formula), self.point, MeteredJudge(Budget(_JUDGING)))

    def scalar(self, value: Scalar) -> arb:
        for radical in radicals(value.names):
            if radical.name not in self._balls:
                self._balls[radical.name] = _root(self.scalar(radical.radicand), radical.index)
        return enclose(value.numerator, self._balls) / enclose(value.denominator, self._balls)

    def _asked(self, tree: Node) -> Value:
        with suppress(InputError, Unsupported, OverBudget):
            typed = self.source.typed(tree)
            if typed.type.kind in ("set", "count"):
                return None
            value = self._reading.context.evaluate(typed)
            if isinstance(value, Term):
                is_defined = self.holds(value.defined)
                numbers = tuple(self.scalar(entry) if is_defined else arb.nan() for entry in value.entries)
                return numbers if typed.type.shape else numbers[0]
            if isinstance(value, Truth):
                if not self.holds(value.defined.upper):
                    return UNDEFINED
                if self.holds(value.true.lower):
                    return True
                return False if value.true.is_exact or not self.holds(value.true.upper) else None
        return None


def _root(number: arb, index: int) -> arb:
    if is_zero(number):
        return arb(0)
    return -(-number).root(index) if index % 2 and number < 0 else number.root(index)


def _power(base: arb, exponent: arb) -> arb:
    whole = exponent.unique_fmpz() if exponent.is_finite() else None
    if is_zero(base):
        return arb(1) if whole == 0 else arb(0) if exponent > 0 else arb.nan()
    return base ** (exponent if whole is None else whole)


def _step(part: Node, args: list[Any]) -> Value:
    op = part.op
    if op in _ARITHMETIC:
        left, right = args
        if type(left) is type(right) is arb:
            return _ARITHMETIC[op](left, right)  # type: ignore[no-any-return]
        return _entrywise(op, left, right)
    if op in _CONNECTIVES:
        return _CONNECTIVES[op](args)
    if op in ("number", "pi", "true", "false"):
        return arb(rational(part.value)) if op == "number" else arb.pi() if op == "pi" else op == "true"
    if not args or any(arg is None for arg in args):
        return None
    if op == "name":
        return args[0]  # type: ignore[no-any-return]
    if op in SIGNS:
        return _comparison(op, entries(args[0]), entries(args[1]))
    if op in ("point", "matrix"):
        return tuple(entry for arg in args for entry in entries(arg))
    if op == "neg":
        return _entrywise("*", args[0], arb(-1))
    if op == "index" and len(args) == 2 and 0 < part.args[1].value <= len(entries(args[0])):
        return entries(args[0])[int(part.args[1].value) - 1]
    return _of_numbers(part, args) if all(type(arg) is arb for arg in args) else None


def _of_numbers(part: Node, args: list[arb]) -> Value:
    if part.op == "^":
        return _power(*args)
    if part.op == "call":
        return _root(args[0], 2) if part.text == "sqrt" else abs(args[0])
    if part.op == "~" and (unit := last_digit(part.args[1])) is not None:
        return _comparison("<=", (abs(args[0] - args[1]),), (arb(10) ** unit,))
    return None


def last_digit(printed: Node) -> int | None:
    """The power of ten that the last digit of a signed literal counts."""
    digits = printed.args[0] if printed.op == "neg" else printed
    return literal(digits.text, digits.place)[1] if digits.op == "number" else None


def _entrywise(op: str, left: Value, right: Value) -> Value:
    a, b = entries(left), entries(right)
    if op in "+-":
        pairs = list(zip(a, b, strict=True)) if len(a) == len(b) else []
    else:
        pairs = [(x, y) for x in a for y in b] if arb in (type(left), type(right)) else []
    result = tuple(_ARITHMETIC[op](x, y) for x, y in pairs)
    return None if not result else result if tuple in (type(left), type(right)) else result[0]


def _comparison(op: str, left: tuple[arb, ...], right: tuple[arb, ...]) -> Value:
    if not left or len(left) != len(right):
        return None
    gaps = [a - b for a, b in zip(left, right, strict=True)]
    if not all(gap.is_finite() for gap in gaps):
        return UNDEFINED
    return bool(SIGNS[op] & only(next(filter(None, map(sign, gaps)), 0)))


def _not(args: list[Value]) -> Value:
    return not args[0] if isinstance(args[0], bool) else args[0]


def _and(args: list[Value]) -> Value:
    return next((arg for arg in args if arg is False or arg is UNDEFINED), None if None in args else True)


def _or(args: list[Value]) -> Value:
    return _not([_and([_not([arg]) for arg in args])])


_CONNECTIVES: dict[str, Callable[[list[Value]], Value]] = {
    "not": _not,
    "and": _and,
    "or": _or,
    "implies": lambda args: _or([_not(args), args[1]]),
    "iff": lambda args: UNDEFINED if UNDEFINED in args else None if None in args else args[0] == args[1],
}
