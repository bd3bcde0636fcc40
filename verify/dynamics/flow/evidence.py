"""Reading evidence: plain JSON, of which nothing is believed."""

import re
from typing import Any

from flint import fmpq

from verify.dynamics.flow.balls import MAX_ORDER, FlowError, Vector, require

MAX_ENTRIES = 100_000  # numbers, names and containers in one piece of evidence; this bounds the work of a check
MAX_PRECISION = 512
_RATIONAL = re.compile(r"(-?[0-9]{1,200})(?:/([1-9][0-9]{0,199}))?")


def require_small(evidence: object) -> None:
    pending, entries = [evidence], 0
    while pending:
        item = pending.pop()
        entries += 1 + (item.count(" ") if isinstance(item, str) else 0)
        if isinstance(item, dict | list):
            pending.extend(item.values() if isinstance(item, dict) else item)
        require(entries + len(pending) <= MAX_ENTRIES, f"the evidence has more than {MAX_ENTRIES} entries")


def record(value: object, *keys: str) -> dict[str, Any]:
    if not isinstance(value, dict) or set(value) != set(keys):
        raise FlowError(f"expected an object with the keys {', '.join(keys)}")
    return value


def items(value: object, least: int, most: int) -> list[Any]:
    if not isinstance(value, list) or not least <= len(value) <= most:
        raise FlowError(f"expected a list of {least} to {most} items")
    return value


def choice(value: object, *options: str) -> str:
    if not isinstance(value, str) or value not in options:
        raise FlowError(f"expected one of {', '.join(options)}")
    return value


def rational(value: object) -> fmpq:
    match = _RATIONAL.fullmatch(value) if isinstance(value, str) else None
    if match is None:
        raise FlowError('expected a rational number as a string, such as "-3/4"')
    return fmpq(int(match[1]), int(match[2] or 1))


def positive(value: object) -> fmpq:
    number = rational(value)
    require(number > 0, "expected a positive number")
    return number


def vector(value: object) -> Vector:
    first, second = items(value, 2, 2)
    return rational(first), rational(second)


def durations(value: object) -> list[fmpq]:
    """Time steps, written in one string with a space between them."""
    if not isinstance(value, str):
        raise FlowError("expected the time steps as one string")
    return [positive(word) for word in value.split(" ")]


def precision(data: dict[str, Any]) -> int:
    """In bits."""
    return _bounded(data, "precision", 64, MAX_PRECISION)


def order(data: dict[str, Any]) -> int:
    """Of the Taylor steps."""
    return _bounded(data, "order", 4, MAX_ORDER)


def _bounded(data: dict[str, Any], key: str, least: int, most: int) -> int:
    require(type(data[key]) is int and least <= data[key] <= most, f"{key} must be from {least} to {most}")
    return int(data[key])
