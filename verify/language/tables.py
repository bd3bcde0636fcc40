"""Reads TOML values of the expected types, each with its place in the file."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any

from verify.language.decoding import parse_toml, tidy
from verify.language.errors import InputError, quoted, unknown
from verify.language.grammar import parse
from verify.language.locator import KeyPath, Spot, locate
from verify.language.syntax import Node, Place
from verify.language.tokens import Text, identifier

_TYPES = {
    str: "a string in quotes",
    list: "a list",
    dict: "a table",
    bool: "a boolean",
    int: "a number",
    float: "a number",
}
# TOML reads the start of these commands as an escape, so that "\nu" would quietly become `u` on a new line.
_COMMANDS = "b[a-z]+|f[a-z]+|nu|neq?|not|nabla|tau|theta|times|tilde|tanh?|text[a-z]*|tfrac|to|rho|rm|right(?:arrow)?"
_LATEX = re.compile(rf"\\(?:{_COMMANDS})(?![a-zA-Z])")
_ESCAPE = re.compile(rf"({_LATEX.pattern})|\\.")

Names = dict[str, Place]


@dataclass(frozen=True)
class Document:
    file: str
    spots: dict[KeyPath, Spot]
    guessed_encoding: bool


@dataclass(frozen=True)
class Table:
    """A TOML table, or a list with its indices for keys."""

    document: Document
    path: KeyPath
    data: dict[Any, Any]

    @staticmethod
    def of(text: str, file: str, guessed_encoding: bool = False) -> Table:
        text = tidy(text)
        try:
            data = parse_toml(text, file, guessed_encoding)
            return Table(Document(file, locate(text), guessed_encoding), (), data)
        except RecursionError:
            raise InputError(Place(file), "TOML lists or tables are nested too deeply") from None

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def place(self, *keys: str | int) -> Place:
        return Place(self.document.file, self.document.spots[self.path + keys].line)

    def allow(self, keys: Collection[str], what: str) -> None:
        for key in self.data:
            if key not in keys:
                raise unknown(self.place(key), what, key, keys)

    def value(self, key: str | int, wanted: type) -> Any:
        value = self.data.get(key, wanted())
        if not isinstance(value, wanted):
            name = quoted(key) if isinstance(key, str) else f"each entry of {quoted(str(self.path[-1]))}"
            found = _TYPES.get(type(value), "a date or time")
            is_astray = key in ("variables", "parameters", "assume") and self.path[-1:] in (("let",), ("ode",))
            mend = (
                f"; here it belongs to the table `{self.path[-1]}`, so move it above that heading" if is_astray else ""
            )
            raise InputError(self.place(key), f"{name} must be {_TYPES[wanted]}, not {found}{mend}")
        return value

    def table(self, key: str | int) -> Table:
        return Table(self.document, (*self.path, key), self.value(key, dict))

    def entries(self, key: str) -> Table:
        return Table(self.document, (*self.path, key), dict(enumerate(self.value(key, list))))

    def prose(self, key: str, default: str = "") -> str:
        """Text for people, in which a LaTeX command keeps its backslash."""
        if key not in self.data:
            return default
        text, written = self.value(key, str), self.document.spots[(*self.path, key)].written
        if written[0] == '"' and _LATEX.search(written):
            text = tomllib.loads("text = " + _ESCAPE.sub(lambda found: "\\" * bool(found[1]) + found[0], written))[
                "text"
            ]
        return str(text)

    def exact(self, text: str, key: str | int) -> str:
        """Text on which a verdict depends, and so may not rest on a guess."""
        if self.document.guessed_encoding and not text.isascii():
            cause = f"the file is not UTF-8, so the letters in {quoted(text)} are a guess; save it as UTF-8"
            raise InputError(self.place(key), cause)
        return text

    def string(self, key: str | int) -> str:
        return self.exact(self.value(key, str), key)

    def choice(self, key: str, what: str, options: Collection[str], default: str) -> str:
        if key in self and self.string(key) not in options:
            raise unknown(self.place(key), what, self.string(key), options)
        return self.string(key) if key in self else default

    def term(self, key: str | int) -> Node:
        source, spot = self.string(key), self.document.spots[(*self.path, key)]
        if spot.written[0] == '"' and (command := _LATEX.search(spot.written)):
            place = Place(self.document.file, spot.line + spot.written.count("\n", 0, command.start()))
            raise InputError(place, f"LaTeX is not read: write {quoted(command[0])} in plain text, with no backslash")
        return parse(Text(source, self.document.file, spot.line, spot.breaks()))

    def formulas(self, key: str) -> list[Node]:
        """One formula, or a list of them."""
        if key in self and not isinstance(self.data[key], list):
            return [self.term(key)]
        entries = self.entries(key)
        return [entries.term(index) for index in entries.data]

    def names(self, key: str) -> Names:
        entries = self.entries(key)
        names: Names = {}
        for index in entries.data:
            declare(names, {identifier(entries.string(index), entries.place(index)): entries.place(index)})
        return names

    def definitions(self, key: str) -> dict[str, Node]:
        """A table from names to terms."""
        table, terms = self.table(key), {}
        for written in table.data:
            name = identifier(table.exact(written, written), table.place(written))
            if name in terms:
                raise InputError(table.place(written), f"{quoted(name)} is defined twice")
            terms[name] = table.term(written)
        return terms


def declare(names: Names, more: Names) -> None:
    for name, place in more.items():
        if name in names:
            first = names[name]
            where = f"on line {first.line}" if first.file == place.file else f"at {first.file}:{first.line}"
            raise InputError(place, f"{quoted(name)} is declared twice; it is also declared {where}")
        names[name] = place


def mentions(raw: Node) -> list[Node]:
    return [node for node in raw.walk() if node.op == "name"]


def check_cycles(lets: Mapping[str, Node], starts: Iterable[str], variables: Collection[str] = ()) -> None:
    """Refuses a cycle among the `starts` and the abbreviations that they lead to."""
    uses: dict[str, list[str]] = {}
    stack = list(starts)[::-1]
    while stack:
        if (name := stack.pop()) in lets and name not in uses and name not in variables:
            uses[name] = [use.text for use in mentions(lets[name])]
            stack += uses[name]
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        cause = f"{quoted(cycle[0])} is defined in terms of itself: {quoted(' -> '.join(cycle))}"
        raise InputError(lets[cycle[0]].place, cause) from None
