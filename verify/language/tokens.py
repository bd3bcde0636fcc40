"""Cuts a formula into tokens, reading mathematics pasted from a PDF as its plain spelling."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from fractions import Fraction
from typing import NamedTuple

from verify.language import advice, limits
from verify.language.errors import InputError, quoted
from verify.language.syntax import Place

KEYWORDS = frozenset({"pi", "true", "false", "not", "and", "or", "implies", "iff"})

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED + "⁻⁺", "0123456789-+")
# Python counts these as letters: a spacing circumflex, and fractions such as one half.
_NO_LETTERS = _RAISED + "\u02c6\u00bc-\u00be\u2150-\u215f"
_NAME = rf"[^\W\d{_NO_LETTERS}](?:[^\W{_NO_LETTERS}]|[\u0300-\u0337\u0339-\u036f])*"
_SPELLINGS = {
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u02d7\ufe63", "-"),
    **dict.fromkeys("·×⋅∙∗\u2062", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    **dict.fromkeys(["≠", "=\u0338", "\u0338="], "!="),
    "∼": "~",
    "**": "^",
}
_TOKEN = re.compile(
    rf"""[\s\u200b\u200e\u2060\u2061\ufeff]*+(?:
      (?P<name>{_NAME})
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+\u2212\u2013]?[0-9]+)?)
    | (?P<raised>[⁻⁺]?[{_RAISED}]+)
    | (?P<string>"[^"]*"|'[^']*')
    | (?P<symbol><=>|==|=>|=<|<>|<=|>=|!=|=\u0338|\u0338=|\*\*|.)
    | (?P<end>\Z))""",
    re.VERBOSE | re.DOTALL,
)
_SYMBOLS = frozenset([*"+-*/^()[]{},=<>~", "<=", ">=", "!="])
# Full-width characters, mathematical italic letters and mathematical digits. Bold and script letters stay as they
# are, since a paper may use one beside the plain letter. One step of decomposition keeps the two thetas apart too.
_STYLED = [*range(0xFF01, 0xFF5F), *range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), *range(0x1D7CE, 0x1D800), 0x210E]
_PLAIN = {code: chr(int(form.split()[1], 16)) for code in _STYLED if (form := unicodedata.decomposition(chr(code)))}
_PLAIN[ord("\u2206")] = "\u0394"  # the increment sign, which many PDFs have for Delta
# Epsilon, phi and mu each have two code points that people cannot tell apart. The rest are ligatures.
_LETTERS = str.maketrans(
    {"\u03f5": "\u03b5", "\u03d5": "\u03c6", "\u00b5": "\u03bc"}
    | {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
)


class Text(NamedTuple):
    """A TOML string. `breaks` holds the offsets in `source` at which the file goes on to its next line."""

    source: str
    file: str = ""
    line: int = 1
    breaks: tuple[int, ...] = ()

    def place(self, start: int, end: int) -> Place:
        return Place(self.file, self.line + bisect_right(self.breaks, start), self.source, start, end)


class Token(NamedTuple):
    """`kind` is name, number, raised, string or end, or else the keyword or symbol itself."""

    kind: str
    text: str
    start: int
    end: int


def tokenize(text: Text) -> list[Token]:
    if len(text.source) > limits.FORMULA_CHARACTERS:
        raise InputError(
            text.place(0, 1), f"the text is longer than the limit of {limits.FORMULA_CHARACTERS} characters"
        )
    tokens = []
    # One character for one, so that positions hold in the source too.
    for match in _TOKEN.finditer(text.source.translate(_PLAIN)):
        kind = match.lastgroup or "end"
        word, (start, end) = match[kind], match.span(kind)
        if kind == "symbol":
            kind = word = _SPELLINGS.get(word, word)
            if word not in _SYMBOLS:
                raise InputError(text.place(start, end), f"unexpected {quoted(word)}{advice.for_symbol(word)}")
        elif kind == "name":
            word = _canonical(word)
            kind = word if word in KEYWORDS else kind
        elif kind == "string":
            word = text.source[start:end]
        elif not word.isascii():
            word = word.translate(_LOWERED).replace("\u2212", "-").replace("\u2013", "-")
        tokens.append(Token(kind, word, start, end))
    return tokens


def _canonical(name: str) -> str:
    return name if name.isascii() else unicodedata.normalize("NFC", name.translate(_LETTERS))


def identifier(text: str, place: Place) -> str:
    """The name that a declaration or a key introduces."""
    name = _canonical(text.translate(_PLAIN).strip())
    if name in KEYWORDS:
        raise InputError(place, f"{quoted(name)} is a reserved word and cannot be a name")
    if not re.fullmatch(_NAME, name):
        raise InputError(place, f"{quoted(text)} is not a name: use one letter or `_`, then letters, digits or `_`")
    return name


def literal(text: str, place: Place) -> tuple[Fraction, int]:
    """The exact value of an unsigned literal, and the power of ten that its last digit counts."""
    if len(text) > limits.LITERAL_DIGITS:
        raise InputError(place, f"a number is longer than the limit of {limits.LITERAL_DIGITS} digits")
    mantissa, _, exponent = text.lower().partition("e")
    if abs(int(exponent or 0)) > limits.DECIMAL_EXPONENT:
        raise InputError(place, f"the exponent of {quoted(text)} is over the limit of {limits.DECIMAL_EXPONENT}")
    whole, _, decimals = mantissa.partition(".")
    digits, last = int(whole + decimals), int(exponent or 0) - len(decimals)
    return Fraction(digits * 10**last) if last >= 0 else Fraction(digits, 10**-last), last
