"""What a claim file says, once its names are resolved and its types checked."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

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

    @property
    def id(self) -> str:
        return f"{self.paper}/{self.name}"
