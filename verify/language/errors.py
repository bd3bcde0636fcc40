"""The one error that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches

from verify.language.syntax import Place


class InputError(Exception):
    """A fault in a user's file, with the place and the cause."""

    def __init__(self, place: Place, cause: str) -> None:
        super().__init__(place, cause)
        self.place = place
        self.cause = cause

    def __str__(self) -> str:
        where = ":".join(str(part) for part in (self.place.file, self.place.line) if part)
        return f"{where}: {self.cause}" if where else self.cause


def quoted(text: str) -> str:
    """A user's text as a message shows it: short, on one line, with no control characters."""
    text = " ".join(text.split())
    text = text if len(text) <= 60 else text[:57] + "..."
    return "`" + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text) + "`"


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The end of a message that offers the nearest known word, or nothing if none is near."""
    options = sorted(known)
    near = [option for option in options if option.casefold() == word.casefold()]
    near = near or get_close_matches(word[:100], options, n=1)
    return f"; did you mean {quoted(near[0])}?" if near else ""


def unknown(place: Place, what: str, word: str, known: Iterable[str]) -> InputError:
    """The error for a word that is not one of a short list."""
    options = sorted(known)
    choice = f"; the choices are {', '.join(map(quoted, options))}" if options else ""
    return InputError(place, f"unknown {what} {quoted(word)}{did_you_mean(word, options) or choice}")
