"""LaTeX that needs only amsmath, and that pdflatex takes whatever the text holds."""

from __future__ import annotations

import unicodedata

from verify.language import Node
from verify.report.console import plain
from verify.report.typeset.layout import GREEK, Notation, Row

_COMMANDS = {letter: f"\\{name} " for name, letter in GREEK.items()}
_SPECIAL = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "|": r"\textbar{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "`": "{`}", '"': "''"},
    **{"–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "−": "$-$", "≤": r"$\le$", "≥": r"$\ge$"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}"},
    **{letter: f"${command}$" for letter, command in _COMMANDS.items()},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030b\u030c\u0327", "`'^~=u\"Hvc", strict=True))
_SIGNS = {
    **{"*": r"\cdot ", " ": r"\,", "neg": "-", "!=": r"\ne ", "<=": r"\le ", ">=": r"\ge ", "~": r"\approx "},
    **{"<": " < ", ">": " > ", "#": r"\#", "exists": r"\exists ", "star": r"\ast ", "'": r"\prime "},
    **{",": r",\allowbreak "},
}
_FENCES = {"{": r"\lbrace ", "}": r"\rbrace ", "|": r"\vert "}
_UNBROKEN = 300


def escaped(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", plain(text))))


def _character(character: str) -> str:
    if character in _SPECIAL or character.isascii():
        return _SPECIAL.get(character, character)
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"


class _TeX(Notation):
    def letters(self, text: str) -> str:
        if len(text) == 1 and (text in _COMMANDS or (text.isascii() and text.isalpha())):
            return _COMMANDS.get(text, text)
        if text.isascii() and text.replace("_", "").isalnum():
            return f"\\mathrm{{{escaped(text)}}}"
        return f"\\text{{{escaped(text)}}}"

    def digits(self, text: str) -> str:
        return escaped(text)

    def word(self, text: str) -> str:
        return f"\\ \\text{{{text}}}\\ \\allowbreak "

    def sign(self, symbol: str) -> str:
        return _SIGNS.get(symbol, symbol)

    def accented(self, letter: str, accent: str) -> str:
        return f"\\{accent}{{{letter}}}"

    def scripts(self, base: Row, below: Row, above: Row) -> str:
        marks = "".join(f"{mark}{{{''.join(row)}}}" for mark, row in (("_", below), ("^", above)) if row)
        body = "".join(base)
        return f"{body}{marks}" if len(base) > 1 or len(body) == 1 else f"{{{body}}}{marks}"

    def fraction(self, top: Row, bottom: Row) -> str:
        over, under = "".join(top), "".join(bottom)
        # TeX never breaks a line within a fraction.
        return f"\\frac{{{over}}}{{{under}}}" if max(len(over), len(under)) < _UNBROKEN else f"({over})/({under})"

    def root(self, radicand: Row, index: Row) -> str:
        return "\\sqrt" + (f"[{''.join(index)}]" if index else "") + f"{{{''.join(radicand)}}}"

    def table(self, rows: list[list[Row]]) -> str:
        body = r" \\ ".join(" & ".join(f"{{{''.join(cell)}}}" for cell in row) for row in rows)
        return f"\\begin{{matrix}}{body}\\end{{matrix}}"

    def fenced(self, left: str, inside: Row, right: str) -> Row:
        left, right, body = _FENCES.get(left, left), _FENCES.get(right, right), "".join(inside)
        if "\\begin" in body or ("\\frac" in body and len(body) < _UNBROKEN):
            return [f"\\left{left}{body}\\right{right}"]
        return [left, *inside, right]


_NOTATION = _TeX()


def tex(node: Node) -> str:
    """The formula, to stand in math mode."""
    return "".join(_NOTATION.row(node)).strip()
