"""Builds typed nodes: the types and shapes that each operator takes, and the limits on what it makes."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from fractions import Fraction

from verify.language import limits
from verify.language.advice import decimal_comma
from verify.language.errors import InputError, quoted
from verify.language.grammar import COMPARISON, LEVELS
from verify.language.signatures import COUNT, FORMULA, NUMBER, SIGN
from verify.language.syntax import Node, Place, Size, Type
from verify.language.tokens import literal

TENSORS = ("number", "point", "matrix")
_EMPTY = Type("set", (0,))
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def typed(op: str, args: Sequence[Node], type: Type, place: Place, text: str = "") -> Node:
    return Node(op, tuple(args), text, place=place, type=type, size=_size(op, args, place))


def number(value: Fraction | int, place: Place, text: str = "") -> Node:
    exact = value if isinstance(value, Fraction) else Fraction(value)
    return Node("number", (), text or str(value), exact, place, NUMBER, Size(constant=exact, degree=0))


def variable(name: str, place: Place) -> Node:
    return Node("name", text=name, place=place, type=NUMBER)


def build(op: str, args: Sequence[Node], place: Place) -> Node:
    """The node of any operator but a call, from typed operands."""
    if op in ("not", "and", "or", "implies", "iff", "true", "false"):
        return typed(op, [require(arg, FORMULA) for arg in args], FORMULA, place)
    if op == "~":
        return _rounded(args[0], args[1], place)
    if LEVELS.get(op) == COMPARISON:
        return _comparison(op, args[0], args[1], place)
    if op == "point":
        return typed(op, [require(arg, NUMBER) for arg in args], Type("point", (len(args),)), place)
    if op == "matrix":
        if any(row.type != args[0].type for row in args):
            raise InputError(place, "the rows of a matrix must have the same length")
        return typed(op, args, Type("matrix", (len(args), *args[0].type.shape)), place)
    if op == "set":
        element = next((arg.type for arg in args if arg.type.kind == "point"), NUMBER)
        return typed(op, [require(arg, element) for arg in args], Type("set", element.shape) if args else _EMPTY, place)
    if op == "index":
        return _entry(args[0], args[1:], place)
    if all(arg.type == NUMBER for arg in args):
        return typed(op, args, NUMBER, place)
    if op == "neg":
        if args[0].type.kind not in TENSORS:
            raise mismatch(args[0], "a number, a point or a matrix")
        return typed(op, args, args[0].type, place)
    if op == "-" and (args[0].type, args[1].type) == (COUNT, NUMBER):
        return build("+", (args[0], build("neg", args[1:], place)), place)
    return typed(op, args, _arithmetic(op, args[0], args[1], place), place)


def describe(type: Type) -> str:
    kind, shape = type
    if kind == "point":
        return f"a point with {shape[0]} {'entry' if shape == (1,) else 'entries'}"
    if kind == "matrix":
        return f"a {shape[0]} by {shape[1]} matrix"
    if kind == "set" and type != _EMPTY:
        return f"a set of points in dimension {shape[0]}" if shape else "a set of numbers"
    return f"a {kind}"


def mismatch(node: Node, wanted: str) -> InputError:
    if node.type == SIGN:
        why = "its size depends on a convention, unless a third argument names a normalisation"
        return InputError(node.place, f"`focal(P, k)` may only be compared with 0: {why}")
    written = node.place.source[node.place.start : node.place.end]
    cause = f"expected {wanted}, but {quoted(written)} is {describe(node.type)}"
    return InputError(node.place, cause + decimal_comma(written))


def widened(node: Node, wanted: Type) -> Node:
    """On a line, a number stands for the point with that one entry."""
    if wanted == ("point", (1,)) and node.type == NUMBER:
        return build("point", (node,), node.place)
    if wanted == ("set", (1,)) and node.type == ("set", ()) and node.bare.op == "set":
        return build("set", [build("point", (entry,), entry.place) for entry in node.bare.args], node.place)
    return node


def require(node: Node, wanted: Type) -> Node:
    if node.type != wanted and (node := widened(node, wanted)).type != wanted:
        raise mismatch(node, describe(wanted))
    return node


def integer(node: Node, least: int, most: int) -> Node:
    """The integer literal that a node must be, behind any abbreviations."""
    if node.bare.op != "number" or node.bare.value.denominator != 1 or not least <= node.bare.value <= most:
        raise InputError(node.place, f"expected an integer from {least} to {most}, written in digits")
    return node.bare


def _arithmetic(op: str, left: Node, right: Node, place: Place) -> Type:
    a, b = left.type, right.type
    if op in "+-" and a == b and a.kind in TENSORS:
        return a
    if op in "*/" and b == NUMBER and a.kind in TENSORS:
        return a
    if op == "*" and a == NUMBER and b.kind in TENSORS:
        return b
    if op == "*" and a.kind == "matrix" and b.kind in ("point", "matrix") and a.shape[1] == b.shape[0]:
        return Type(b.kind, (a.shape[0], *b.shape[1:]))
    if op == "^" and a.kind == "matrix" and a.shape[0] == a.shape[1]:
        if right.size.constant is None or right.size.constant.denominator != 1:
            raise InputError(right.place, "the exponent of a matrix must be an integer")
        return a
    if COUNT in (a, b):
        other = (right if a == COUNT else left).bare
        multiple = other.op == "number" and other.value.denominator == 1 and other.value > 0
        if (op == "+" and other.type in (NUMBER, COUNT)) or (op == "*" and multiple):
            return COUNT
        raise InputError(place, "a count may be infinite, so it can only be added, or multiplied by a positive integer")
    raise _misfit(op, left, right, place)


def _misfit(op: str, left: Node, right: Node, place: Place) -> InputError:
    if SIGN in (left.type, right.type):
        return mismatch(left if left.type == SIGN else right, "a number")
    mend = decimal_comma(place.source[place.start : place.end])
    if op == "=" and left.type == right.type == FORMULA:
        mend = "; write `iff`"
    elif op == "^" and right.op == "set":
        mend = "; an exponent takes round brackets"
    elif op == "*" and left.type.kind == right.type.kind == "point":
        mend = "; write `dot(P, Q)`"
    return InputError(place, f"`{op}` cannot join {describe(left.type)} and {describe(right.type)}{mend}")


def _comparison(op: str, left: Node, right: Node, place: Place) -> Node:
    left, right = widened(left, right.type), widened(right, left.type)
    a, b = left.type, right.type
    if SIGN in (a, b):
        other = (right if a == SIGN else left).bare
        fits = other.op == "number" and other.value == 0
    elif a in (NUMBER, COUNT):
        fits = b in (NUMBER, COUNT)
    else:
        fits = op in ("=", "!=") and a != FORMULA and (a == b or (a.kind == b.kind and _EMPTY in (a, b)))
    if not fits:
        raise _misfit(op, left, right, place)
    return typed(op, (left, right), FORMULA, place)


def _rounded(term: Node, printed: Node, place: Place) -> Node:
    negative = printed.bare.op == "neg"
    digits = printed.bare.args[0].bare if negative else printed.bare
    if digits.op != "number":
        raise InputError(printed.place, "the right side of `~` must be a number as printed, such as `-0.250`")
    value, last = literal(digits.text, digits.place)
    centre = number(-value if negative else value, printed.place, "-" * negative + digits.text)
    unit = number(Fraction(10) ** last, printed.place, f"1e{last}")
    return typed("~", (require(term, NUMBER), centre, unit), FORMULA, place)


def _entry(whole: Node, indices: Sequence[Node], place: Place) -> Node:
    if whole.type.kind not in ("point", "matrix"):
        raise mismatch(whole, "a point or a matrix before `[`")
    if len(indices) != len(whole.type.shape):
        raise InputError(place, "an entry of a point is written `P[i]`, and one of a matrix `M[i, j]`")
    checked = [integer(index, 1, most) for index, most in zip(indices, whole.type.shape, strict=True)]
    return typed("index", (whole, *checked), NUMBER, place)


def _size(op: str, args: Sequence[Node], place: Place) -> Size:
    height, power, leaves = 0, 1, 0
    for arg in args:
        height, power, leaves = max(height, arg.size.height), max(power, arg.size.power), leaves + arg.size.leaves
    if height >= limits.HEIGHT:
        raise InputError(place, f"with each `let` put in, the term is deeper than the limit of {limits.HEIGHT}")
    if op == "let" and leaves > limits.LEAVES:
        raise InputError(place, f"with each `let` put in, the term is longer than the limit of {limits.LEAVES}")
    left, right = (args[0].size.constant, args[-1].size.constant) if args else (None, None)
    if op == "^" and right is not None:
        power = args[0].size.power * max(abs(right.numerator), right.denominator)
        if power > limits.POWER:
            raise InputError(place, f"the exponent, times any within its base, is over the limit of {limits.POWER}")
    constant = None if left is None or right is None else _folded(op, left, right, place)
    degree = _degree(op, args) if constant is None else 0
    if degree > limits.DEGREE:
        raise InputError(place, f"with each `let` put in, the degree is over the limit of {limits.DEGREE}")
    return Size(height + 1, power, constant, degree, leaves or 1)


def _degree(op: str, args: Sequence[Node]) -> int:
    """As written: nothing cancels, a divisor counts as a factor, and a function has the degree of its arguments."""
    if op == "^" and (exponent := args[1].size.constant) is not None:
        return max(1, args[0].size.degree * abs(exponent.numerator) // exponent.denominator)
    if op in ("*", "/"):
        return args[0].size.degree + args[1].size.degree
    return max([1, *(arg.size.degree for arg in args)])


def _folded(op: str, left: Fraction, right: Fraction, place: Place) -> Fraction | None:
    """The value of an operation on constants, found only to refuse a huge one early."""
    if op in ("let", "neg"):
        return left if op == "let" else -left
    is_power = op == "^" and right.denominator == 1 and left != 0
    if not is_power and (op not in _ARITHMETIC or (op == "/" and right == 0)):
        return None
    bits = [max(abs(value.numerator), value.denominator).bit_length() for value in (left, right)]
    if (bits[0] * abs(right) if is_power else sum(bits)) > limits.CONSTANT_BITS:
        raise InputError(place, f"a constant is larger than the limit of {limits.CONSTANT_BITS} bits")
    return left**right.numerator if is_power else Fraction(_ARITHMETIC[op](left, right))
