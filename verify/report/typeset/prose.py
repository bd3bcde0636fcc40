"""A passage of text and formulas. Text and mathematics stay apart, so that each output can escape the text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import count
from textwrap import wrap

from verify.language import Node, unparse
from verify.report.console import Line, plain

Part = str | Node
_WIDTH = 116


@dataclass(frozen=True)
class Step:
    """A sentence, then formulas on lines of their own, then the steps that support it."""

    parts: tuple[Part, ...]
    displays: tuple[Node, ...] = ()
    reasons: tuple[Step, ...] = ()

    def showing(self, displays: Iterable[Node]) -> Step:
        return replace(self, displays=tuple(displays))

    def because(self, reasons: Iterable[Step]) -> Step:
        return replace(self, reasons=tuple(reasons))


@dataclass(frozen=True)
class Section:
    title: str
    steps: tuple[Step, ...]
    numbered: bool = False


def say(*parts: Part) -> Step:
    return Step(parts)


def listed(items: Iterable[Part], separator: str = ", ") -> list[Part]:
    return [part for item in items for part in (separator, item)][1:]


def sentence(step: Step) -> str:
    """The step's own words, with formulas in the claim language."""
    return "".join(part if isinstance(part, str) else unparse(part) for part in step.parts)


def as_lines(section: Section) -> Iterator[Line]:
    yield Line(section.title, "heading")
    yield from _lines(section.steps, "  ", "" if section.numbered else None)
    yield Line()


def _lines(steps: Iterable[Step], indent: str, number: str | None) -> Iterator[Line]:
    for position, step in zip(count(1), steps):
        own = None if number is None else f"{number}{position}."
        # Deep numbers are longer than they are useful.
        label = "" if own is None else f"{own} " if own.count(".") <= 3 else "- "
        inner = indent + " " * max(min(len(label), 3), 2)
        yield from _wrapped(sentence(step), indent + label, inner)
        for display in step.displays:
            yield from _wrapped(unparse(display), inner + "  ", inner + "      ")
        yield from _lines(step.reasons, inner, own)


def _wrapped(text: str, first: str, rest: str) -> Iterator[Line]:
    width = max(_WIDTH, len(rest) + 60)
    rows = wrap(
        plain(text), width, initial_indent=first, subsequent_indent=rest, break_long_words=False, break_on_hyphens=False
    )
    return map(Line, rows)
