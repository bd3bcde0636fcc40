"""Reads a string into a tree, by precedence climbing.

The tree is not yet resolved or typed: a `let` is still a `name`, `~` has two arguments, and a model's
name is a `string` node.
"""

from __future__ import annotations

from verify.language import limits
from verify.language.advice import decimal_comma
from verify.language.errors import InputError, did_you_mean, quoted
from verify.language.signatures import SIGNATURES, spelling
from verify.language.syntax import Node, Place
from verify.language.tokens import Text, Token, literal, tokenize

IFF, IMPLIES, OR, AND, NOT, COMPARISON, SUM, PRODUCT, SIGNED, POWER, ATOM = range(1, 12)
LEVELS = {
    **{"iff": IFF, "implies": IMPLIES, "or": OR, "and": AND},
    **dict.fromkeys(["=", "!=", "<", "<=", ">", ">=", "~"], COMPARISON),
    **{"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER},
}


def parse(text: Text) -> Node:
    parser = _Parser(text)
    node = parser.expression(IFF)
    parser.expect("end")
    return node


class _Parser:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.ahead = tokenize(text)[::-1]
        self.last = Token("", "", 0, 0)
        self.nesting = 0

    def take(self) -> Token:
        self.last = self.ahead.pop()
        return self.last

    def accept(self, kind: str) -> bool:
        return self.ahead[-1].kind == kind and bool(self.take())

    def expect(self, kind: str) -> Token:
        if self.ahead[-1].kind != kind:
            raise self.unexpected({"end": "an operator", "name": "a name"}.get(kind, f"`{kind}`"))
        return self.take()

    def since(self, start: int) -> Place:
        return self.text.place(start, self.last.end)

    def unexpected(self, wanted: str) -> InputError:
        token, last = self.ahead[-1], self.last
        cause = f"expected {wanted}" + (f" after {quoted(last.text)}" if last.kind else "")
        if token.kind == "end":
            return InputError(self.since(last.start), f"{cause}, but the text ends")
        cause += f", found {quoted(token.text)}"
        if last.kind in ("number", "name", "pi", "raised", ")", "]") and token.kind in ("number", "name", "pi", "("):
            written = self.text.source[last.start : last.end]
            if token.text.lower() in (*LEVELS, "not"):
                cause += f"; write {quoted(token.text.lower())}"
            elif last.text in SIGNATURES:
                cause += f"; write {quoted(f'{written}({token.text})')} for the function, or `*` for a product"
            elif token.text == "6" and self.text.source.startswith("=", token.end):
                cause += "; a PDF's `≠` may paste as `6=`: write `!=`"
            elif last.kind == token.kind == "number":
                cause += "; a number has no spaces and at most one point, and a product needs `*`"
            else:
                cause += f"; a product needs `*`, as in {quoted(f'{written}*{token.text}')}"
        elif token.kind == ",":
            around = self.text.source[last.start : self.ahead[-2].end]
            cause += decimal_comma(around) or "; join formulas with `and`, and put a point in round brackets"
        elif token.kind == "raised":
            cause += "; write the power with `^`, as in `x^(1/2)`"
        elif token.kind == "{" and last.text.endswith("_"):
            cause += "; a subscript takes no braces, as in `x_1`"
        elif token.kind in ("[", "{") or (token.kind == "," and wanted == "`]`"):
            cause += "; only round brackets group terms"
        return InputError(self.text.place(token.start, token.end), cause)

    def expression(self, least: int) -> Node:
        """The longest expression whose operators bind at least as tightly as `least`."""
        start = self.ahead[-1].start
        self.nesting += 1
        if self.nesting > limits.NESTING:
            raise InputError(self.text.place(start, start + 1), f"nested deeper than the limit of {limits.NESTING}")
        if self.accept("-"):
            node = Node("neg", (self.expression(SIGNED),), place=self.since(start))
        elif self.accept("+"):
            node = self.expression(SIGNED)
        elif least <= NOT and self.accept("not"):
            node = Node("not", (self.expression(NOT),), place=self.since(start))
        else:
            node = self.suffixes(self.atom(), start)
        while (level := LEVELS.get(self.ahead[-1].kind, 0)) >= least:
            if level == COMPARISON:
                node = self.chain(node, start)
                continue
            op = self.take().kind
            operands = [node, self.expression(level if level in (IMPLIES, POWER) else level + 1)]
            while level in (AND, OR) and self.accept(op):
                operands.append(self.expression(level + 1))
            node = Node(op, tuple(operands), place=self.since(start))
        self.nesting -= 1
        return node

    def chain(self, left: Node, start: int) -> Node:
        links, link_start = [], start
        while LEVELS.get(self.ahead[-1].kind) == COMPARISON:
            op = self.take().kind
            right_start = self.ahead[-1].start
            right = self.expression(SUM)
            links.append(Node(op, (left, right), place=self.since(link_start)))
            left, link_start = right, right_start
        return links[0] if len(links) == 1 else Node("and", tuple(links), place=self.since(start))

    def suffixes(self, node: Node, start: int) -> Node:
        while self.ahead[-1].kind in ("[", "raised"):
            token = self.take()
            if token.kind == "[":
                node = Node("index", (node, *self.entries("]")), place=self.since(start))
                continue
            if self.ahead[-1].kind in ("raised", "^"):
                cause = "a power of a superscript has two readings; write `(x^a)^b` or `x^(a^b)`"
                raise InputError(self.text.place(token.start, self.ahead[-1].end), cause)
            exponent = self.number(token.text.lstrip("+-"))
            if token.text[0] == "-":
                exponent = Node("neg", (exponent,), place=exponent.place)
            node = Node("^", (node, exponent), place=self.since(start))
        return node

    def number(self, text: str) -> Node:
        place = self.since(self.last.start)
        return Node("number", text=text, value=literal(text, place)[0], place=place)

    def atom(self) -> Node:
        kind, text, start, _ = self.ahead[-1]
        if kind not in ("number", "name", "pi", "true", "false", "(", "[", "{"):
            raise self.unexpected("a term")
        self.take()
        if kind == "number":
            return self.number(text)
        if kind == "name":
            return self.call(text, start) if self.accept("(") else Node("name", text=text, place=self.since(start))
        if kind == "(":
            first = self.expression(IFF)
            if self.accept(","):
                return Node("point", (first, *self.entries(")")), place=self.since(start))
            self.expect(")")
            return first
        if kind == "{":
            return Node("set", self.entries("}"), place=self.since(start))
        return self.matrix(start) if kind == "[" else Node(kind, place=self.since(start))

    def matrix(self, start: int) -> Node:
        rows: list[Node] = []
        while not rows or (self.accept(",") and self.ahead[-1].kind != "]"):
            row_start = self.ahead[-1].start
            if not self.accept("[") or self.ahead[-1].kind == "]":
                cause = "a matrix is written `[[a, b], [c, d]]`; points and groups take round brackets"
                raise InputError(self.since(start), cause)
            rows.append(Node("point", self.entries("]"), place=self.since(row_start)))
        self.expect("]")
        return Node("matrix", tuple(rows), place=self.since(start))

    def entries(self, closing: str, function: str = "") -> tuple[Node, ...]:
        entries: list[Node] = []
        while not self.accept(closing):
            special = function and spelling(function, len(entries))
            entries.append(self.special(special) if special else self.expression(IFF))
            if not self.accept(","):
                self.expect(closing)
                break
        return tuple(entries)

    def call(self, function: str, start: int) -> Node:
        if function not in SIGNATURES:
            product = f"; a product needs `*`, as in {quoted(function + '*(...)')}"
            if function in ("exp", "log", "ln", "sin", "cos", "tan", "tanh"):
                product = "; terms are algebraic, with no transcendental functions"
            mend = (len(function) > 2 and did_you_mean(function, SIGNATURES)) or product
            raise InputError(self.since(start), f"unknown function {quoted(function)}{mend}")
        return Node("call", self.entries(")", function), function, place=self.since(start))

    def special(self, kind: str) -> Node:
        if self.ahead[-1].kind != ("string" if kind == "string" else "name"):
            wanted = {"string": "a model's name in quotes", "word": "a normalisation", "bind": "`variable = value`"}
            raise self.unexpected(wanted[kind])
        _, text, start, _ = self.take()
        if kind == "bind":
            self.expect("=")
            return Node("bind", (self.expression(SUM),), text, place=self.since(start))
        return Node(kind, text=text[1:-1] if kind == "string" else text, place=self.since(start))
