"""SMT-LIB's text as S-expressions. Nothing here recurses, so brackets may nest to any depth."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from verify.language.errors import InputError, quoted
from verify.language.syntax import Place

_TOKEN = re.compile(r'\s++|;[^\n]*+|[()]|\|[^|]*+\||"(?:[^"]|"")*+"|[^\s()|";]++|.')
_NUMBER = re.compile(r"[0-9]+(\.[0-9]*)?")
_RESERVED = frozenset(("!", "_", "as", "let", "exists", "forall", "lambda", "match", "par"))


@dataclass(eq=False, slots=True)
class Expression:
    """`kind` is list, symbol, reserved, keyword, number or string. A symbol's `text` is without its bars."""

    kind: str
    text: str
    place: Place
    items: list[Expression] = field(default_factory=list, repr=False)

    @property
    def head(self) -> str | None:
        """The symbol that a list starts with."""
        return self.items[0].text if self.items and self.items[0].kind == "symbol" else None

    def symbol(self) -> str:
        if self.kind != "symbol":
            raise InputError(self.place, f"expected a symbol, not {quoted(self.text)}")
        return self.text

    def pairs(self, shape: str) -> dict[str, Expression]:
        """A list such as `((x Real) (y Real))`, by its symbols."""
        if self.kind != "list" or any(len(item.items) != 2 for item in self.items):
            raise InputError(self.place, f"expected a list like `({shape} ...)`")
        found: dict[str, Expression] = {}
        for name, value in (item.items for item in self.items):
            if found.setdefault(name.symbol(), value) is not value:
                raise InputError(name.place, f"{quoted(name.text)} is bound twice in one list")
        return found


def expressions(text: str, file: str) -> Iterator[Expression]:
    """The outermost expressions, one at a time: what follows `(exit)` is never looked at."""
    unclosed: list[Expression] = []
    place = Place(file, 1)
    for found in _TOKEN.finditer(re.sub(r"\r\n?", "\n", text)):
        token = found[0]
        if token == "(":
            unclosed.append(Expression("list", "(...)", place))
        elif token[0] != ";" and not token.isspace():
            if token == ")" and not unclosed:
                raise InputError(place, "this `)` closes nothing")
            whole = unclosed.pop() if token == ")" else _atom(token, place)
            if unclosed:
                unclosed[-1].items.append(whole)
            else:
                yield whole
        if "\n" in token:
            place = Place(file, place.line + token.count("\n"))
    if unclosed:
        raise InputError(unclosed[0].place, "the command that starts here lacks a `)`")


def _atom(token: str, place: Place) -> Expression:
    first = token[0]
    if first in '|"':
        if len(token) == 1:
            raise InputError(place, f"this `{first}` is never closed")
        return Expression("symbol", token[1:-1], place) if first == "|" else Expression("string", token, place)
    if _NUMBER.fullmatch(token):
        return Expression("number", token, place)
    return Expression("keyword" if first == ":" else "reserved" if token in _RESERVED else "symbol", token, place)
