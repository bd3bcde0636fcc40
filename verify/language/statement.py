"""What a claim file says, once its names are resolved and its types checked."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any, Literal

from verify.language.syntax import Node, Place


@dataclass(frozen=True)
class Model:
    """`field` is a term whose value is the point (x1', ..., xn'), in the order of `state`."""

    state: tuple[str, ...]
    parameters: tuple[str, ...]
    field: Node


@dataclass(frozen=True)
class Statement:
    """All that a verdict depends on. `variables` lists parameters, state variables, then the rest."""

    model: Model | None
    variables: tuple[str, ...]
    assumptions: tuple[Node, ...]
    mode: Literal["show", "find"]
    conclusion: Node
    # Suggestions to the search, by key. They are no part of the meaning, and are never believed.
    hints: tuple[tuple[str, Node], ...] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickle remembers what it has written, so with the lowest nodes first it never recurses deeply.
        roots = [*self.assumptions, self.conclusion, *(hint for _, hint in self.hints)]
        whole = Node("set", (*roots, self.model.field) if self.model else tuple(roots))
        nodes = sorted(list(whole.walk())[1:], key=lambda node: node.size.height)
        return _unpickled, (nodes, *(getattr(self, field.name) for field in fields(self)))


def _unpickled(_nodes: list[Node], *values: Any) -> Statement:
    return Statement(*values)


@dataclass(frozen=True)
class Claim:
    """A statement with what people wrote about it. `statement` is None if it is `unreadable`."""

    paper: str
    name: str
    place: Place
    statement: Statement | None
    corrected: Statement | None = None
    expect: str = "proved"
    severity: str = ""
    unreadable: str = ""
    title: str = ""
    source: str = ""
    note: str = ""
    citation: str = ""
    corrected_note: str = ""

    @property
    def id(self) -> str:
        return f"{self.paper}/{self.name}"
