"""Cuts LaTeX into tokens, and drops what only shapes the page."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from verify.language import InputError, Place
from verify.language.errors import quoted
from verify.language.signatures import SIGNATURES

_LOWER = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau upsilon phi chi psi omega"
)
_UPPER = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
GREEK = frozenset(f"{_LOWER} {_UPPER}".split())
_LETTERS = {
    **{name: name for name in (*GREEK, "ell", "vartheta", "varrho", "varsigma", "varpi")},
    "varepsilon": "epsilon",
    "varphi": "phi",
}
_SAME = {
    "*": "* ∗ \\ast \\star",
    "times": "· ⋅ × \\cdot \\times",
    "/": "/ ÷ \\div",
    "-": "- − –",
    "<": "< \\lt",
    ">": "> \\gt",
    "<=": "<= ≤ \\le \\leq \\leqslant \\leqq",
    ">=": ">= ≥ \\ge \\geq \\geqslant \\geqq",
    "!=": "≠ \\ne \\neq",
    "=": "= := \\coloneqq \\triangleq",
    "~": "≈ \\approx",
    "and": "\\land \\wedge",
    "or": "\\lor \\vee",
    "|": "| \\vert",
    "open|": "\\lvert \\left| \\left\\vert \\left\\lvert",
    "close|": "\\rvert \\right| \\right\\vert \\right\\rvert",
    "frac": "\\frac \\dfrac \\tfrac \\cfrac",
    "bar": "\\bar \\overline",
    "hat": "\\hat \\widehat",
    "tilde": "\\tilde \\widetilde",
    "font": "\\mathrm \\mathit \\text \\textrm \\mbox \\operatorname \\mathcal \\mathscr",
    "'": "' ′ \\prime",
    "pi": "π \\pi",
    "sqrt": "\\sqrt",
    "dot": "\\dot",
    "break": "\\\\ \\cr \\quad \\qquad",
    **{symbol: symbol for symbol in ("+", "^", "_", "(", ")", "[", "]", "{", "}", "\\{", "\\}", ",", ";", ".")},
}
_KINDS = {spelling: kind for kind, spellings in _SAME.items() for spelling in spellings.split()}
_REFUSALS = {
    **dict.fromkeys(["\\pm", "\\mp", "±"], "stands for two formulas; paste each sign on its own"),
    **dict.fromkeys(
        [f"\\{name}" for name in ("exp", "ln", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "arctan")],
        "is not algebraic, so no claim can hold it",
    ),
    **dict.fromkeys(["\\dots", "\\cdots", "\\ldots"], "leaves terms out; write them all"),
    "\\over": "is not read; write `\\frac{a}{b}`",
    "\\partial": "is not read; write the derivative in plain text, as `diff(e, x)`",
    "%": "starts a comment in LaTeX; remove it",
}
_TOKEN = re.compile(
    r"""(?P<layout>[\s&$~]+ | \\[,;:!\ \[\]()] | \\(?:left|right)\s*\.
      | \\begin\{(?:array|alignat\*?|alignedat)\}\{[^{}]*\} | \\(?:begin|end)\{(?![a-zA-Z]*matrix)[a-zA-Z*]*\}
      | \\(?:label|tag)\{[^{}]*\} | \\left\s*\\\{(?=\s*\\begin)
      | \\(?:displaystyle|textstyle|nonumber|notag|[bB]igg?[lr]?)(?![a-zA-Z]))
    | (?P<sized>\\(?:left|right)\s*(?:\||\\[lr]?vert))
    | (?P<size>\\(?:left|right)(?![a-zA-Z]))
    | (?P<word>\\(?:text|textrm|mbox|mathrm)\s*\{\s*(?:and|or)\s*\})
    | (?P<prose>\\(?:text|textrm|mbox)\s*\{\s*(?:if|for|when|where|with|then|else|otherwise)\b[^{}]*\})
    | (?P<extreme>(?:(?<=_)|(?<=_\{))\\(?:max|min)(?![a-zA-Z]))
    | (?P<row>\\\\\[[0-9.]+[a-z]{2}\])
    | (?P<number>[0-9]+(?:\.[0-9]+)?|(?<![\w})\]])\.[0-9]+)
    | (?P<other>\\[a-zA-Z]+|\\.|[<>:]=|.)""",
    re.VERBOSE | re.DOTALL,
)
# Letter by letter, these words would quietly become products.
_WORDS = re.compile(r"(?<![\\a-zA-Z])[a-zA-Z]{3,}|(?<![\\a-zA-Z])(?:or|pi)(?![a-zA-Z])|(?<=[0-9])[eE][-+]?[0-9]")
_SPELLED = {*GREEK, *SIGNATURES, "and", "or", "not", "pi", "exp", "log", "sin", "cos", "tan", "frac"}


class Token(NamedTuple):
    """`kind` is letter, number, end, or a key of the table of spellings."""

    kind: str
    text: str
    start: int
    end: int


def tokenize(source: str, label: str) -> list[Token]:
    tokens = []
    for match in _TOKEN.finditer(source):
        group, text = match.lastgroup, "".join(match[0].split())
        place = Place(label, 0, source, *match.span())
        if group in ("layout", "size"):
            continue
        if group == "number":
            kind = "number"
        elif group == "word":
            kind = "and" if "and" in text else "or"
        elif group == "prose":
            raise InputError(place, f"{quoted(match[0])} is prose; paste the formula without it")
        elif group == "extreme":
            kind, text = "letter", text[1:]
        elif group == "row":
            kind = "break"
        elif text in _KINDS:
            kind = _KINDS[text]
        elif letter := _letter(text):
            _refuse_word(place)
            kind, text = "letter", letter
        else:
            raise InputError(place, f"{quoted(text)} {_REFUSALS.get(text, 'is not read as LaTeX mathematics')}")
        tokens.append(Token(kind, text, *match.span()))
    return tokens


def _letter(text: str) -> str:
    if text.startswith("\\"):
        return _LETTERS.get(text[1:], "")
    if text.isascii():
        return text if text.isalpha() else ""
    words = unicodedata.name(unicodedata.normalize("NFKC", text)[0], "").replace("LAMDA", "LAMBDA").split()
    if words[:1] != ["GREEK"]:
        return ""
    return _LETTERS.get(words[-1].capitalize() if "CAPITAL" in words else words[-1].lower(), "")


def _refuse_word(place: Place) -> None:
    word = _WORDS.match(place.source, place.start)
    if not word or re.search(r"(_|\\(text|math|operator)[a-z]*)\s*\{\s*$", place.source[: place.start][-30:]):
        return
    whole = Place(place.file, 0, place.source, *word.span())
    if word[0][-1].isdigit():
        raise InputError(
            whole, f"{quoted(word[0])} is ambiguous: a power of ten, or a symbol; write `\\times 10^{{n}}`"
        )
    if word[0] in _SPELLED:
        cause = "is ambiguous: a word, or a product of letters; a formula is all LaTeX or all plain text"
        raise InputError(whole, f"{quoted(word[0])} {cause}")
