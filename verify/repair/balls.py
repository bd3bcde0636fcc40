"""One operation on values at a point.

Numbers are balls so narrow that one around zero is taken for zero. That can let a wrong edit through to the prover,
which costs only time.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from enum import Enum
from typing import Any

from flint import arb

from verify.algebra.formula import RELATIONS as SIGNS
from verify.algebra.formula import only
from verify.algebra.polynomial import rational
from verify.language import Node
from verify.language.tokens import literal

PRECISION = 320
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


def rounded_off(number: arb) -> str:
    """A key under which equal numbers meet."""
    return "0" if is_zero(number) else f"{float(number):.9e}"


def root(number: arb, index: int) -> arb:
    if is_zero(number):
        return arb(0)
    return -(-number).root(index) if index % 2 and number < 0 else number.root(index)


def _power(base: arb, exponent: arb) -> arb:
    whole = exponent.unique_fmpz() if exponent.is_finite() else None
    if is_zero(base):
        return arb(1) if whole == 0 else arb(0) if exponent > 0 else arb.nan()
    return base ** (exponent if whole is None else whole)


def step(part: Node, args: list[Any]) -> Value:
    op = part.op
    if op in _ARITHMETIC:
        left, right = args
        if type(left) is type(right) is arb:
            return _ARITHMETIC[op](left, right)  # type: ignore[no-any-return]
        return _entrywise(op, left, right)
    if op in CONNECTIVES:
        return CONNECTIVES[op](args)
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
        return root(args[0], 2) if part.text == "sqrt" else abs(args[0])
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


CONNECTIVES: dict[str, Callable[[list[Value]], Value]] = {
    "not": _not,
    "and": _and,
    "or": _or,
    "implies": lambda args: _or([_not(args), args[1]]),
    "iff": lambda args: UNDEFINED if UNDEFINED in args else None if None in args else args[0] == args[1],
}
