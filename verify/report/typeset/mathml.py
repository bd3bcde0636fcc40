"""MathML Core, which browsers typeset with no script and no download."""

from __future__ import annotations

from html import escape

from verify.language import Node
from verify.report.console import plain
from verify.report.typeset.layout import Notation, Row

_SIGNS = {"-": "−", "*": "⋅", "!=": "≠", "<=": "≤", ">=": "≥", "~": "≈", "exists": "∃", "star": "∗", "'": "′"}
_BREAKS = tuple(f"<mo>{symbol}</mo>" for symbol in ("+", "−", "=", "≠", "≤", "≥", "≈", "&lt;", "&gt;"))
_ACCENTS = {"bar": "¯", "hat": "^", "tilde": "~"}
_THIN = "<mspace width=.1em />"
_WORD = "<mtext>"
_RUN = 12


def escaped(words: str) -> str:
    """Any text as HTML or XML, for an element or a quoted attribute."""
    return escape(plain(words))


def _group(row: Row) -> str:
    return row[0] if len(row) == 1 else f"<mrow>{''.join(row)}</mrow>"


class _MathML(Notation):
    def letters(self, text: str) -> str:
        return f"<mi>{escaped(text)}</mi>"

    def digits(self, text: str) -> str:
        return f"<mn>{escaped(text)}</mn>"

    def word(self, text: str) -> str:
        return f"{_WORD}\u2002{text}\u2002</mtext>"

    def sign(self, symbol: str) -> str:
        special = {" ": _THIN, "neg": "<mo form=prefix>−</mo>", "#": "<mi>#</mi>"}
        return special.get(symbol) or f"<mo>{escape(_SIGNS.get(symbol, symbol))}</mo>"

    def accented(self, letter: str, accent: str) -> str:
        return f"<mover accent=true>{letter}<mo>{_ACCENTS[accent]}</mo></mover>"

    def scripts(self, base: Row, below: Row, above: Row) -> str:
        tag = "msubsup" if below and above else "msub" if below else "msup"
        return f"<{tag}>{''.join(_group(part) for part in (base, below, above) if part)}</{tag}>"

    def fraction(self, top: Row, bottom: Row) -> str:
        return f"<mfrac>{_group(top)}{_group(bottom)}</mfrac>"

    def root(self, radicand: Row, index: Row) -> str:
        return f"<mroot>{_group(radicand)}{_group(index)}</mroot>" if index else f"<msqrt>{''.join(radicand)}</msqrt>"

    def table(self, rows: list[list[Row]]) -> str:
        cells = ("".join(f"<mtd>{''.join(cell)}</mtd>" for cell in row) for row in rows)
        return f"<mtable>{''.join(f'<mtr>{row}</mtr>' for row in cells)}</mtable>"

    def fenced(self, left: str, inside: Row, right: str) -> Row:
        body = "".join(inside)
        if len(inside) <= 3 * _RUN and ("<mfrac>" in body or "<mtable>" in body):
            return [f"<mrow><mo>{left}</mo>{body}<mo>{right}</mo></mrow>"]
        # As identifiers, brackets neither stretch nor take space.
        return [f"<mi>{left}</mi>", *inside, f"<mi>{right}</mi>"]


_NOTATION = _MathML()


def mathml(node: Node, large: bool = False) -> str:
    """Browsers do not break a formula, so a long one is cut into several, before an operator or a connective."""
    runs: list[Row] = [[]]
    for piece in _NOTATION.row(node):
        if runs[-1] and (piece.startswith(_WORD) or (piece in _BREAKS and len("".join(runs[-1])) > 20 * _RUN)):
            runs.append([piece.replace("<mo>", "<mo form=infix>")])
        else:
            runs[-1].append(piece)
    start = "<math displaystyle=true>" if large else "<math>"
    return "<wbr>".join(f"{start}{''.join(run)}</math>" for run in runs)
