"""Cuts a formula into tokens, reading mathematics pasted from a PDF as its plain spelling."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from fractions import Fraction
from typing import NamedTuple

from verify.language import limits
from verify.language.errors import InputError, quoted
from verify.language.syntax import Place

KEYWORDS = frozenset({"pi", "true", "false", "not", "and", "or", "implies", "iff"})

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED + "⁻⁺", "0123456789-+")
_NAME = rf"[^\W\d{_RAISED}](?:[^\W{_RAISED}]|[\u0300-\u036f])*"
_SPELLINGS = {
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013", "-"),
    **dict.fromkeys("·×⋅∙∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    **dict.fromkeys(["≠", "=\u0338"], "!="),
    "∼": "~",
    "**": "^",
}
_MENDS = {
    "==": "equality is written `=`",
    "=>": "write `implies`, or `>=`",
    "=<": "write `<=`",
    "<=>": "write `iff`",
    "<>": "write `!=`",
    "\\": "LaTeX is not read; write `alpha` for `\\alpha` and `(a)/(b)` for `\\frac{a}{b}`",
    "'": "a quote is not closed; the derivative of `x` along the model is `lie(x)`",
    '"': "a quote is not closed",
    "|": "write `abs(x)` for an absolute value, and `or` between formulas",
    "&": "write `and`",
    "!": "write `not`, or `!=`",
    "√": "write `sqrt(...)`",
    "≈": "write `~` before a printed decimal",
    **dict.fromkeys("‘’“”„", "this is a curly quote; use a straight one"),
}
_TOKEN = re.compile(
    rf"""[\s\u200b\u2060\ufeff]*+(?:
      (?P<name>{_NAME})
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+\u2212\u2013]?[0-9]+)?)
    | (?P<raised>[⁻⁺]?[{_RAISED}]+)
    | (?P<string>"[^"]*"|'[^']*')
    | (?P<symbol><=>|==|=>|=<|<>|<=|>=|!=|=\u0338|\*\*|.)
    | (?P<end>\Z))""",
    re.VERBOSE | re.DOTALL,
)
_SYMBOLS = frozenset([*"+-*/^()[]{},=<>~", "<=", ">=", "!="])
# Epsilon, phi and mu each have two code points that people cannot tell apart.
_LETTERS = str.maketrans("\u03f5\u03d5\u00b5\u210e", "\u03b5\u03c6\u03bch")
_ITALIC = re.compile("[\U0001d434-\U0001d467\U0001d6e2-\U0001d71b]")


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
    tokens = []
    for match in _TOKEN.finditer(text.source):
        kind = match.lastgroup or "end"
        word, (start, end) = match[kind], match.span(kind)
        if kind == "symbol":
            kind = word = _SPELLINGS.get(word, word)
            if word not in _SYMBOLS:
                mend = f": {_MENDS[word]}" if word in _MENDS else ""
                raise InputError(text.place(start, end), f"unexpected {quoted(word)}{mend}")
        elif kind == "name":
            word = _canonical(word)
            kind = word if word in KEYWORDS else kind
        elif not word.isascii() and kind != "string":
            word = word.translate(_LOWERED).replace("\u2212", "-").replace("\u2013", "-")
        tokens.append(Token(kind, word, start, end))
    return tokens


def _canonical(name: str) -> str:
    if name.isascii():
        return name
    upright = _ITALIC.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), name)
    return unicodedata.normalize("NFC", upright).translate(_LETTERS)


def identifier(text: str, place: Place) -> str:
    """The name that a declaration or a key introduces."""
    name = _canonical(text.strip())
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
