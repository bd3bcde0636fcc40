"""The functions of SMT-LIB's theories Core and Reals, and three that solvers commonly add."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import combinations, pairwise
from math import inf
from typing import NamedTuple

from verify.language.errors import InputError, quoted
from verify.language.signatures import FORMULA, NUMBER
from verify.language.smtlib.encoding import Encoder
from verify.language.syntax import Node, Type

SORTS = {"Real": NUMBER, "Bool": FORMULA}


class Function(NamedTuple):
    """`sort` is that of every argument; with None, any one sort will do."""

    sort: Type | None
    least: int
    most: float
    meaning: Callable[[Encoder, Sequence[Node]], Node]


def _difference(encoder: Encoder, args: Sequence[Node]) -> Node:
    return encoder.node("-", args[0], encoder.balanced("+", args[1:])) if args[1:] else encoder.node("neg", *args)


def _chain(op: str) -> Function:
    return Function(NUMBER, 2, inf, lambda e, args: e.junction("and", [e.node(op, *pair) for pair in pairwise(args)]))


def _distinct(encoder: Encoder, args: Sequence[Node]) -> Node:
    encoder.spend(len(args) * (len(args) - 1) // 2)
    return encoder.junction("and", [encoder.node("not", encoder.equal(*pair)) for pair in combinations(args, 2)])


def _xor(encoder: Encoder, args: Sequence[Node]) -> Node:
    # Each of the links of a chain of `iff` is a negated `xor`.
    chain = encoder.balanced("iff", args)
    return chain if len(args) % 2 else encoder.node("not", chain)


def _implies(encoder: Encoder, args: Sequence[Node]) -> Node:
    return encoder.node("implies", encoder.junction("and", args[:-1]), args[-1])


def _abs(encoder: Encoder, args: Sequence[Node]) -> Node:
    return encoder.choice(encoder.node("<", args[0], encoder.number(0)), encoder.node("neg", *args), args[0])


def _power(encoder: Encoder, args: Sequence[Node]) -> Node:
    exponent = args[1].size.constant
    # Solvers differ on the other cases, 0^0 among them.
    if exponent is None or exponent.denominator != 1 or exponent < 1:
        raise InputError(encoder.place, "`^` is supported only with a constant, positive, whole exponent")
    return encoder.node("^", *args)


STANDARD = {
    "true": Function(None, 0, 0, lambda e, _: e.node("true")),
    "false": Function(None, 0, 0, lambda e, _: e.node("false")),
    "not": Function(FORMULA, 1, 1, lambda e, args: e.node("not", *args)),
    "and": Function(FORMULA, 0, inf, lambda e, args: e.junction("and", args)),
    "or": Function(FORMULA, 0, inf, lambda e, args: e.junction("or", args)),
    "xor": Function(FORMULA, 2, inf, _xor),
    "=>": Function(FORMULA, 2, inf, _implies),
    "=": Function(None, 2, inf, lambda e, args: e.junction("and", [e.equal(*pair) for pair in pairwise(args)])),
    "distinct": Function(None, 2, inf, _distinct),
    "ite": Function(None, 3, 3, lambda e, args: e.choice(*args)),
    "+": Function(NUMBER, 1, inf, lambda e, args: e.balanced("+", args)),
    "*": Function(NUMBER, 1, inf, lambda e, args: e.balanced("*", args)),
    "-": Function(NUMBER, 1, inf, _difference),
    "/": Function(NUMBER, 2, inf, lambda e, args: reduce(e.quotient, args)),
    **{op: _chain(op) for op in ("<", "<=", ">", ">=")},
}
# A script may define these names for itself.
EXTENSIONS = {
    "abs": Function(NUMBER, 1, 1, _abs),
    "^": Function(NUMBER, 2, 2, _power),
    "to_real": Function(NUMBER, 1, 1, lambda _, args: args[0]),
}
FUNCTIONS = STANDARD | EXTENSIONS


def apply(encoder: Encoder, name: str, args: Sequence[Node]) -> Node:
    sort, least, most, meaning = FUNCTIONS[name]
    check_number(encoder, name, len(args), least, most)
    sorts = [FORMULA, args[1].type, args[1].type] if name == "ite" else [sort or args[0].type for _ in args]
    check_sorts(encoder, name, args, sorts)
    return meaning(encoder, args)


def check_number(encoder: Encoder, name: str, given: int, least: int, most: float) -> None:
    if not least <= given <= most:
        wanted = f"{'at least ' * (least < most)}{least} argument{'s' * (least != 1)}"
        raise InputError(encoder.place, f"{quoted(name)} takes {wanted}, not {given}")


def check_sorts(encoder: Encoder, name: str, args: Sequence[Node], sorts: Sequence[Type]) -> None:
    for position, (arg, sort) in enumerate(zip(args, sorts, strict=True), 1):
        if arg.type != sort:
            cause = f"argument {position} of {quoted(name)} must be {sort_name(sort)}, not {sort_name(arg.type)}"
            raise InputError(encoder.place, cause)


def sort_name(sort: Type) -> str:
    return "Real" if sort == NUMBER else "Bool"
