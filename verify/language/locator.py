"""Finds the line of every key and value in TOML text that `tomllib` has already accepted."""

from __future__ import annotations

import re
import tomllib
from typing import NamedTuple

KeyPath = tuple[str | int, ...]

# A string that is never closed matches too, or a search would start again at each of its escaped quotes.
STRING = "|".join(
    [
        r'"""(?:[^"\\]++|\\[\s\S]|"(?!""))*+"{0,5}',
        r"'{3}[\s\S]*?(?:'{3,5}|\Z)",
        r'"(?:[^"\\\n]++|\\.)*+"?',
        r"'[^'\n]*+'?",
    ]
)
_TOKEN = re.compile(rf"""{STRING}|#[^\n]*|[\[\]{{}}=,.\n]|[^\s\[\]{{}}=,.#"']+""")
_PIECE = re.compile(r"\\[ \t]*\n[ \t\n]*|\\u.{4}|\\U.{8}|\\.|\n|[^\\\n]+")


class Spot(NamedTuple):
    """The line on which a value starts, and its first token as written: for a string, the whole of it."""

    line: int
    written: str = ""

    def breaks(self) -> tuple[int, ...]:
        """The offsets in a string's value at which the file goes on to its next line."""
        if "\n" not in self.written:
            return ()
        body = self.written[3:-3]
        breaks, offset = ([0], 0) if body[0] == "\n" else ([], 0)
        body = body.removeprefix("\n")
        for piece in _PIECE.findall(body.replace("\\", "/") if self.written[0] == "'" else body):
            if piece[0] != "\\":
                offset += len(piece)
            elif "\n" not in piece:
                offset += 1
            breaks += [offset] * piece.count("\n")
        return tuple(breaks)


def locate(text: str) -> dict[KeyPath, Spot]:
    return _Locator(text).document()


class _Locator:
    def __init__(self, text: str) -> None:
        self.ahead = [token for token in _TOKEN.findall(text + "\n") if token[0] != "#"][::-1]
        self.line = 1
        self.spots: dict[KeyPath, Spot] = {(): Spot(1)}
        self.last_index: dict[KeyPath, int] = {}

    def take(self) -> str:
        token: str = self.ahead.pop()
        self.line += token.count("\n")
        return token

    def document(self) -> dict[KeyPath, Spot]:
        table: KeyPath = ()
        while self.ahead:
            if self.ahead[-1] in "]\n":
                self.take()
            elif self.ahead[-1] == "[":
                table = self.header()
            else:
                self.value(self.key(table))
        return self.spots

    def header(self) -> KeyPath:
        self.take()
        is_array = self.ahead[-1] == "[" and self.take()
        path = self.key(())
        if is_array:
            self.last_index[path] = self.last_index.get(path, -1) + 1
            path += (self.last_index[path],)
        self.spots[path] = Spot(self.line)
        return path

    def key(self, path: KeyPath) -> KeyPath:
        """Reads a dotted key and the `=` or `]` after it."""
        while True:
            part = self.take()
            path += (tomllib.loads(f"key = {part}")["key"] if part[0] in "\"'" else part,)
            if path not in self.spots:
                self.spots[path] = Spot(self.line)
            if self.take() != ".":
                return path
            if path in self.last_index:
                path += (self.last_index[path],)

    def value(self, path: KeyPath) -> None:
        self.spots[path] = Spot(self.line, self.ahead[-1])
        opening, index = self.take(), 0
        if opening not in ("[", "{"):
            while self.ahead[-1] not in (",", "]", "}", "\n"):
                self.take()
            return
        while self.ahead[-1] not in ("]", "}"):
            if self.ahead[-1] in (",", "\n"):
                self.take()
            else:
                self.value((*path, index) if opening == "[" else self.key(path))
                index += 1
        self.take()
