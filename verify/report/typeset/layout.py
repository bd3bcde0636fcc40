"""Lays a tree out as a row of printed mathematics, in any notation that has fractions, scripts and brackets."""

from __future__ import annotations

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Sequence

from verify.language import Node
from verify.language.grammar import AND, ATOM, COMPARISON, IFF, IMPLIES, LEVELS, NOT, OR, POWER, PRODUCT, SIGNED, SUM
from verify.language.printing import is_chain

Row = list[str]

_SMALL = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
GREEK = {
    name: unicodedata.lookup(
        f"GREEK {'SMALL' if name.islower() else 'CAPITAL'} LETTER {name.upper().replace('MB', 'M')}"
    )
    for name in f"{_SMALL} Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split()
}
_NAME = re.compile(r"([^\W\d_]+?)(?:_?(bar|hat|tilde))?(\d*)(?:_(?!star\b)(\w+?))?(_star)?('?)")
_WORDS = {"and": "and", "or": "or", "implies": "implies", "iff": "if and only if"}


class Notation(ABC):
    """A row is a list of pieces, between which a line may be broken."""

    @abstractmethod
    def letters(self, text: str) -> str: ...
    @abstractmethod
    def digits(self, text: str) -> str: ...
    @abstractmethod
    def word(self, text: str) -> str: ...
    @abstractmethod
    def sign(self, symbol: str) -> str:
        """An operator of the claim language, a bracket, or one of `neg , : # exists`."""

    @abstractmethod
    def accented(self, letter: str, accent: str) -> str: ...
    @abstractmethod
    def scripts(self, base: Row, below: Row, above: Row) -> str: ...
    @abstractmethod
    def fraction(self, top: Row, bottom: Row) -> str: ...
    @abstractmethod
    def root(self, radicand: Row, index: Row) -> str: ...
    @abstractmethod
    def table(self, rows: list[list[Row]]) -> str: ...
    @abstractmethod
    def fenced(self, left: str, inside: Row, right: str) -> Row: ...

    def row(self, node: Node, least: int = IFF) -> Row:
        level, row = self._laid_out(node)
        return row if level >= least else self.fenced("(", row, ")")

    def _laid_out(self, node: Node) -> tuple[int, Row]:
        op, args = node.op, node.args
        if op == "number":
            return self._number(node.text or str(node.value))
        if op == "neg":
            return SUM, [self.sign("neg"), *self.row(args[0], PRODUCT)]
        if op == "not":
            return NOT, [self.word("not"), *self.row(args[0], NOT)]
        if op == "bind":
            return IFF, [self.name(node.text), self.sign("="), *self.row(args[0])]
        if op == "/":
            return SIGNED, [self.fraction(self.row(args[0]), self.row(args[1]))]
        if op == "^":
            return POWER, [self.scripts(self.row(args[0], ATOM), [], self.row(args[1]))]
        if op == "*":
            return self._product(*args)
        level = LEVELS.get(op, ATOM)
        if level == COMPARISON:
            return level, [*self.row(args[0]), self.sign(op), *self.row(args[1])]
        if level == SUM:
            return level, [*self.row(args[0], SUM), self.sign(op), *self.row(args[1], PRODUCT)]
        if is_chain(node):
            links = [piece for link in args for piece in (self.sign(link.op), *self.row(link.args[1]))]
            return COMPARISON, self.row(args[0].args[0]) + links
        if op in _WORDS:
            # Brackets round every mixture of connectives spare the reader their precedence.
            return level, self._joined(args, self.word(_WORDS[op]), OR if level <= IMPLIES else AND + 1)
        return self._call(node) if op == "call" else (ATOM, self._atom(node))

    def _number(self, text: str) -> tuple[int, Row]:
        if text[0] == "-":
            return SUM, [self.sign("neg"), *self._number(text[1:])[1]]
        top, slash, bottom = text.partition("/")
        if slash:
            return SIGNED, [self.fraction([self.digits(top)], [self.digits(bottom)])]
        mantissa, e, exponent = text.lower().partition("e")
        if not e:
            return ATOM, [self.digits(text)]
        power = self.scripts([self.digits("10")], [], self._number(exponent.lstrip("+"))[1])
        return PRODUCT, [self.digits(mantissa), self.sign("*"), power]

    def _product(self, left: Node, right: Node) -> tuple[int, Row]:
        first = right
        while first.op in ("^", "*"):
            first = first.args[0]
        gap = self.sign("*" if first.op in ("number", "/") else " ")
        leader = left
        while leader.op == "*":
            leader = leader.args[0]
        level = SUM if leader.op == "neg" or leader.text.startswith("-") else PRODUCT
        return level, [*self.row(left, PRODUCT if left.op in ("+", "-") else SUM), gap, *self.row(right, PRODUCT)]

    def _atom(self, node: Node) -> Row:
        op, args = node.op, node.args
        if op in ("name", "let", "pi"):
            return [self.name(node.text or op)]
        if op in ("point", "set"):
            left, right = "()" if op == "point" else "{}"
            return self.fenced(left, self._joined(args, self.sign(",")), right)
        if op == "matrix":
            return self.fenced("(", [self.table([[self.row(entry) for entry in row.args] for row in args])], ")")
        if op == "index":
            return [
                *self.row(args[0], POWER if args[0].op == "call" else ATOM),
                *self.fenced("[", self._joined(args[1:], self.sign(",")), "]"),
            ]
        return [self.letters(node.text or op)]

    def _call(self, node: Node) -> tuple[int, Row]:
        name, args = node.text, node.args
        if name in ("sqrt", "root"):
            return POWER, [self.root(self.row(args[0]), self.row(args[1]) if args[1:] else [])]
        if name == "abs":
            return ATOM, self.fenced("|", self.row(args[0]), "|")
        if name == "count":
            return POWER, [self.sign("#"), *self.row(args[0])]
        if name == "solutions":
            return ATOM, self.fenced("{", self._joined(args, self.sign(":")), "}")
        if name == "exists":
            return ATOM, [self.sign("exists"), *self.row(args[0]), *self.fenced("[", self.row(args[1]), "]")]
        return POWER, [self.letters(name), *self.fenced("(", self._joined(args, self.sign(",")), ")")]

    def _joined(self, nodes: Sequence[Node], separator: str, least: int = IFF) -> Row:
        return [piece for node in nodes for piece in (separator, *self.row(node, least))][1:]

    def name(self, text: str) -> str:
        """`x4`, `lambda_SN`, `xbar` and `s_star` as a paper prints them; any other name to the letter."""
        match = _NAME.fullmatch(text)
        if not match or (len(match[1]) > 1 and match[1] not in GREEK):
            return self.letters(text)
        letter, accent, number, suffix, star, prime = match.groups()
        base = self.letters(GREEK.get(letter, letter))
        below = [self.digits(number)] if number else []
        above = [self.sign("star")] * bool(star) + [self.sign("'")] * bool(prime)
        if suffix:
            below += [self.sign(",")] * len(below)
            below.append(self.digits(suffix) if suffix.isdigit() else self.letters(GREEK.get(suffix, suffix)))
        base = self.accented(base, accent) if accent else base
        return self.scripts([base], below, above) if below or above else base
