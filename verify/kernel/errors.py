"""The one family of errors that the kernel raises, and the readers that turn malformed JSON into them."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any, TypeVar

from flint import fmpq

from verify.algebra.polynomial import Poly, rational

T = TypeVar("T")
MAX_TEXT = 1_000_000  # characters of one number, polynomial or name


class Rejected(Exception):
    """The certificate does not establish its verdict."""


class Stale(Rejected):
    """The certificate was made for another statement."""


class Malformed(Rejected):
    """A piece of the certificate has not the shape that the format prescribes."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise Rejected(failure)


def read(value: object, kind: type[T]) -> T:
    if type(value) is not kind:
        raise Malformed(f"expected a JSON {kind.__name__}, found a {type(value).__name__}")
    require(not isinstance(value, str) or len(value) <= MAX_TEXT, f"a text is over the limit of {MAX_TEXT} characters")
    return value


def record(value: object, keys: Collection[str], optional: Collection[str] = ()) -> dict[str, Any]:
    data = read(value, dict)
    if not set(keys) <= data.keys() <= {*keys, *optional}:
        raise Malformed(f"expected an object with the keys {', '.join(keys)}")
    return data


def read_rational(value: object) -> fmpq:
    try:
        return rational(read(value, str))
    except ValueError as error:
        raise Malformed(str(error)) from None


def read_polynomial(value: object) -> Poly:
    try:
        return Poly.parse(read(value, str))
    except ValueError as error:
        raise Malformed(f"not a polynomial: {error}") from None
