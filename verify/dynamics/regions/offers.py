"""Reads the evidence for the global criteria. Nothing in it is believed, and its size is bounded."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from verify.algebra.formula import NONZERO, RELATIONS, TRUE, Formula, condition, conjunction
from verify.algebra.polynomial import ONE, Poly
from verify.algebra.scalar import Scalar, radicals
from verify.dynamics.regions.plane import Plane
from verify.dynamics.values import BadEvidence

MAX_TEXT, MAX_ITEMS, MAX_DEGREE, MAX_ORDER = 200_000, 16, 60, 8


def require(holds: object, reason: str) -> None:
    if not holds:
        raise BadEvidence(reason)


def record(data: object, *required: str, optional: Iterable[str] = ()) -> dict[str, Any]:
    if not (isinstance(data, dict) and set(required) <= data.keys() <= {*required, *optional}):
        raise BadEvidence(f"expected an object with the keys {', '.join([*required, *optional])}")
    return data


def kind(data: object, *kinds: str) -> str:
    """The criterion that an object names under `by`."""
    if not (isinstance(data, dict) and data.get("by") in kinds):
        raise BadEvidence(f"expected one of the criteria {', '.join(kinds)}")
    return str(data["by"])


def items(data: object, length: int | None = None) -> list[Any]:
    if not (isinstance(data, list) and len(data) <= MAX_ITEMS and length in (None, len(data))):
        raise BadEvidence(f"expected a list of {f'at most {MAX_ITEMS}' if length is None else length} entries")
    return data


def integer(data: object, low: int, high: int) -> int:
    if type(data) is not int or not low <= data <= high:
        raise BadEvidence(f"expected an integer from {low} to {high}")
    return data


def flag(data: dict[str, Any], key: str) -> bool:
    require(type(data.get(key, False)) is bool, f"`{key}` is true or false")
    return bool(data.get(key))


def order(data: dict[str, Any]) -> int:
    """How many derivatives along the flow are to be looked at."""
    return integer(data.get("order", 1), 0, MAX_ORDER)


def sign(data: dict[str, Any]) -> int:
    require(integer(data.get("sign", -1), -1, 1), "the sign is 1 or -1")
    return int(data.get("sign", -1))


def is_small(data: object) -> bool:
    return len(json.dumps(data)) <= MAX_TEXT


@dataclass
class Reader:
    """Terms in the state, the statement's variables and the `given` names. What is read means something on `sound`."""

    plane: Plane
    given: frozenset[str] = frozenset()
    sound: Formula = TRUE

    def allows(self, name: str) -> bool:
        """No other name with a mark in it is let in, as a quantifier of the criteria could capture it."""
        own = name in self.plane.names or any(name in poly.degrees for poly in (*self.plane.field, self.plane.scale))
        return own or name in self.given or name.isidentifier()

    def poly(self, data: object) -> Poly:
        require(isinstance(data, str), "expected a polynomial")
        try:
            poly = Poly.parse(str(data))
        except ValueError as error:
            raise BadEvidence(f"not a polynomial: {error}") from None
        require(all(map(self.allows, poly.degrees)), "a polynomial has an unknown variable")
        require(sum(poly.degrees.values()) <= MAX_DEGREE, "a polynomial's degree is too high")
        self.sound &= conjunction(root.exists for root in radicals(poly.degrees))
        return poly

    def function(self, data: object) -> Scalar:
        """A polynomial, or [numerator, denominator]. Its user must keep off the zeros of its denominator."""
        top, bottom = map(self.poly, items(data, 2)) if isinstance(data, list) else (self.poly(data), ONE)
        try:
            return Scalar(top, bottom)
        except ZeroDivisionError:
            raise BadEvidence("a denominator is zero") from None

    def constant(self, data: object) -> Scalar:
        """A function of the parameters alone."""
        value = self.function(data)
        require(not self.plane.moves(value), "a constant depends on the state")
        self.sound &= condition(value.denominator, NONZERO)
        return value

    def region(self, data: object) -> Formula:
        """A list of conditions [polynomial, relation] that all hold."""
        pairs = [items(entry, 2) for entry in items(data)]
        require(all(isinstance(relation, str) and relation in RELATIONS for _, relation in pairs), "not a relation")
        return conjunction(condition(self.poly(poly), RELATIONS[relation]) for poly, relation in pairs)

    def powers(self, data: object) -> list[tuple[Poly, Scalar]]:
        """A list of [polynomial, constant]."""
        return [(self.poly(base), self.constant(power)) for base, power in (items(e, 2) for e in items(data))]
