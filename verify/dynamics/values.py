"""What terms and formulas evaluate to. Each value says where it is defined, and means nothing elsewhere."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from verify.algebra.formula import FALSE, NULL, TRUE, Formula, conjunction, disjunction
from verify.algebra.matrix import Matrix, Vector
from verify.algebra.scalar import Scalar


class Unsupported(Exception):
    """The statement is well formed, but there is no rule that turns it into a formula."""


class BadEvidence(Exception):
    """What a certificate offers for a predicate is malformed, or does not show what it should."""


@dataclass(frozen=True)
class Bounds:
    """A property that holds wherever `lower` does, and only where `upper` does. Between them it is unknown."""

    lower: Formula
    upper: Formula

    @staticmethod
    def of(known: Bounds | Formula) -> Bounds:
        return known if isinstance(known, Bounds) else Bounds(known, known)

    @property
    def is_exact(self) -> bool:
        return self.lower == self.upper

    def __invert__(self) -> Bounds:
        return Bounds(~self.upper, ~self.lower)

    def __and__(self, other: Bounds | Formula) -> Bounds:
        return every((self, other))

    def __or__(self, other: Bounds | Formula) -> Bounds:
        return some((self, other))

    def map(self, monotone: Callable[[Formula], Formula]) -> Bounds:
        """Applies an operation that preserves implication, such as a quantifier."""
        lower = monotone(self.lower)
        return Bounds(lower, lower if self.is_exact else monotone(self.upper))


UNKNOWN = Bounds(FALSE, TRUE)


def _joined(join: Callable[[Iterable[Formula]], Formula], parts: Iterable[Bounds | Formula]) -> Bounds:
    bounds = [Bounds.of(part) for part in parts]
    return Bounds(join(part.lower for part in bounds), join(part.upper for part in bounds))


def every(parts: Iterable[Bounds | Formula]) -> Bounds:
    return _joined(conjunction, parts)


def some(parts: Iterable[Bounds | Formula]) -> Bounds:
    return _joined(disjunction, parts)


@dataclass(frozen=True)
class Truth:
    """The value of a formula."""

    value: Bounds
    defined: Bounds

    @staticmethod
    def of(value: Bounds | Formula, defined: Bounds | Formula = TRUE) -> Truth:
        return Truth(Bounds.of(value), Bounds.of(defined))

    @property
    def true(self) -> Bounds:
        return self.defined & self.value


@dataclass(frozen=True)
class Term:
    """A number, a point, or a matrix row by row. It can be differentiated where it is also `smooth`."""

    entries: Vector
    defined: Formula = TRUE
    smooth: Formula = TRUE

    @property
    def scalar(self) -> Scalar:
        (value,) = self.entries
        return value

    def matrix(self, columns: int) -> Matrix:
        return tuple(self.entries[start : start + columns] for start in range(0, len(self.entries), columns))


def derived(
    size: int,
    operands: Sequence[Term],
    compute: Callable[[], Iterable[Scalar]],
    defined: Formula = TRUE,
    smooth: Formula = TRUE,
) -> Term:
    """A term of `size` entries, defined where its operands are and `defined` holds.

    `compute` may divide only by what is not zero there. So if a divisor comes out as zero, there is no such place.
    """
    defined = conjunction([*(operand.defined for operand in operands), defined])
    try:
        if defined != FALSE:
            return Term(tuple(compute()), defined, conjunction([*(operand.smooth for operand in operands), smooth]))
    except ZeroDivisionError:
        pass
    return Term((Scalar.of(0),) * size, FALSE)


def vanishes(entries: Iterable[Scalar]) -> Formula:
    return conjunction(entry.has(NULL) for entry in entries)


@dataclass(frozen=True)
class Tally:
    """A count, which may be infinite, plus a number. `at_least(k)` is asked about the count alone, for k >= 1."""

    at_least: Callable[[int], Bounds]
    offset: Term = Term((Scalar.of(0),))
    defined: Formula = TRUE


@dataclass(frozen=True)
class PointSet:
    """A set of numbers or points. `members` lists them, perhaps with repeats, if it was written in braces."""

    contains: Callable[[Vector], Bounds]
    dimension: int
    members: tuple[Vector, ...] | None = None
    defined: Formula = TRUE


Value = Term | Truth | Tally | PointSet
