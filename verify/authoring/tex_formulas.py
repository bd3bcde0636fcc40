"""Reads LaTeX into the claim language's tree. Where mathematicians would disagree on the reading, it refuses."""

from __future__ import annotations

import re
from collections.abc import Collection

from verify.authoring.tex_symbols import SYMBOL_STARTS, Cursor
from verify.authoring.tex_tokens import Token
from verify.language import Node

_RELATIONS = ("=", "!=", "<", "<=", ">", ">=", "~")
_BRACKETS = {"(": ")", "[": "]", "\\{": "\\}", "{": "}"}
_FACTOR_STARTS = (*SYMBOL_STARTS, *_BRACKETS, "number", "pi", "frac", "sqrt", "open|", "|")
_DIFFERENTIAL = re.compile(
    r"\s*\{\s*(d|\\mathrm\s*\{d\})\s*(\^\{?[0-9]\}?)?\s*[a-zA-Z\\]*(_\w|_\{\w*\})?(\^\{?[0-9]\}?)?\s*\}"
)


class Parser(Cursor):
    """`timed` holds the names that may be written with their argument, as `x(t)`; `time` is that argument."""

    def __init__(self, tokens: list[Token], source: str, label: str, timed: Collection[str] = (), time: str = ""):
        super().__init__(tokens, source, label)
        self.timed, self.time = timed, time
        self.in_bars = False

    def whole(self) -> Node:
        start = self.next.start
        parts, joints = [self._comparison()], set()
        while not self.sees("end"):
            if self.next.kind not in (",", ";", "and", "or"):
                raise self.unexpected("an operator")
            joint = self.take().kind
            if joint in (",", ";") and self.next.kind in ("and", "or"):
                joint = self.take().kind
            joints.add(joint)
            parts.append(self._comparison())
        if len(parts) == 1:
            return parts[0]
        if "or" in joints and len(joints) > 1:
            raise self.ambiguous(start, "`or` is mixed with `and` or commas; write it in plain text, with brackets")
        return Node("or", tuple(parts)) if "or" in joints else Node("and", tuple(self._listed(parts, start)))

    def _listed(self, parts: list[Node], start: int) -> list[Node]:
        """In `a, b > 0` the comparison is of each name."""
        conditions: list[Node] = []
        names: list[Node] = []
        for part in parts:
            if part.op == "name":
                names.append(part)
                continue
            simple = part.op in _RELATIONS and part.args[0].op == "name"
            before = conditions[-1] if conditions else part
            if simple and before.op in _RELATIONS and before.args[0].op != "name" and before.args[1].op == "name":
                raise self.ambiguous(start, "the bounds may hold for each name or for one; compare each on its own")
            if part.op not in (*_RELATIONS, "and") or (names and not simple):
                raise self.ambiguous(start, "each part of a list must be a comparison")
            conditions += [*(Node(part.op, (name, part.args[1])) for name in names), part]
            names = []
        if names:
            raise self.ambiguous(start, "each part of a list must be a comparison")
        return conditions

    def _comparison(self) -> Node:
        left, links = self.sum(), []
        while self.next.kind in _RELATIONS:
            links.append(Node(self.take().kind, (left, self.sum())))
            left = links[-1].args[1]
        return left if not links else links[0] if len(links) == 1 else Node("and", tuple(links))

    def sum(self) -> Node:
        self.descend()
        node = self._product()
        while self.next.kind in ("+", "-"):
            node = Node(self.take().kind, (node, self._product()))
        self.nesting -= 1
        return node

    def _product(self) -> Node:
        start = self.next.start
        node, divided = self._signed(), False
        while True:
            if self.next.kind in ("times", "*", "/"):
                if divided:
                    raise self._after_slash(start)
                divided = self.take().kind == "/"
                node = Node("/" if divided else "*", (node, self._signed()))
            elif self.next.kind in _FACTOR_STARTS and not (self.in_bars and self.sees("|")):
                if divided:
                    raise self._after_slash(start)
                node = Node("*", (node, self._juxtaposed(node)))
            else:
                return node

    def _after_slash(self, start: int) -> Exception:
        return self.ambiguous(start, "where does the denominator end? Use `\\frac` or brackets", self.next.end)

    def _juxtaposed(self, left: Node) -> Node:
        before, token = self.last, self.next
        if token.kind == "number":
            raise self.ambiguous(
                before.start, "a factor, a subscript or an exponent? Use `\\cdot`, `_` or `^`", token.end
            )
        right = self._power()
        neighbour = left.args[-1] if left.op in ("*", "neg") else left
        if token.kind == "frac" and neighbour.op == "number" and all(arg.op == "number" for arg in right.args):
            raise self.ambiguous(before.start, "a mixed number, or a product? Use `+` or `\\cdot`")
        inner = right.args[0] if right.op == "^" and self.last.kind != ")" else right
        if token.kind == "(" and neighbour.op == "name" and inner.op in ("name", "number", "point"):
            raise self.ambiguous(before.start, "a function's value, or a product? Write the function out, or `\\cdot`")
        return right

    def _signed(self) -> Node:
        if self.accept("-"):
            return Node("neg", (self._power(),))
        self.accept("+")
        return self._power()

    def _power(self) -> Node:
        start = self.next.start
        node = self._atom()
        if self.accept("^"):
            if self.sees("{", "(", "number", ")", "}") or self.sees("{", "(", "letter", ")", "}"):
                raise self.ambiguous(start, "a power, a derivative or a label?", self.ahead[-5].end)
            if self.sees("number") and len(self.next.text) > 1:
                raise self.ambiguous(start, "TeX raises only the first digit; use braces", self.next.end)
            node = Node("^", (node, self._argument()))
            if self.sees("^"):
                raise self.ambiguous(start, "it has two exponents; use braces", self.next.end)
        if self.sees("'"):
            raise self.ambiguous(start, "a derivative, or another symbol? In plain text, write `lie(x)`", self.next.end)
        return node

    def _argument(self) -> Node:
        """What TeX takes as an argument: braces, or one character."""
        if self.accept("{"):
            return self._enclosed("}")
        if self.next.kind not in ("number", "letter", "pi"):
            raise self.unexpected("an argument in braces")
        token = self.take()
        if token.kind != "number":
            return Node("pi") if token.kind == "pi" else Node("name", text=token.text)
        if "." in token.text:
            raise self.ambiguous(token.start, "TeX takes only its first digit; use braces")
        if token.text[1:]:
            self.ahead.append(token._replace(text=token.text[1:], start=token.start + 1))
        return Node("number", text=token.text[0])

    def _enclosed(self, closing: str) -> Node:
        outer, self.in_bars = self.in_bars, closing == "|"
        entries = [self.sum()]
        while closing == ")" and self.accept(","):
            entries.append(self.sum())
        self.expect(closing)
        self.in_bars = outer
        return entries[0] if len(entries) == 1 else Node("point", tuple(entries))

    def _atom(self) -> Node:
        if self.next.kind in SYMBOL_STARTS:
            name = self.symbol()
            if name in self.timed and self.sees("(", "letter", ")") and self.ahead[-2].text == self.time:
                self.accept("(", "letter", ")")
            elif name in self.timed and self.sees("(", "letter") and self.ahead[-2].text == self.time:
                raise self.error(self.last.start, "a delay is not an ordinary differential equation", self.next.end)
            return Node("name", text=name)
        if self.next.kind not in _FACTOR_STARTS:
            raise self.unexpected("a term")
        token = self.take()
        if token.kind == "number":
            return Node("number", text=token.text)
        if token.kind == "pi":
            return Node("pi")
        if token.kind == "frac":
            top = _DIFFERENTIAL.match(self.source, token.end)
            if top and (bottom := _DIFFERENTIAL.match(self.source, top.end())):
                raise self.ambiguous(token.start, "a derivative, or a quotient of products?", bottom.end())
            return Node("/", (self._argument(), self._argument()))
        if token.kind == "sqrt":
            return self._root(token)
        if token.kind in _BRACKETS:
            return self._bracketed(token)
        node = Node("call", (self._enclosed("|" if token.kind == "|" else "close|"),), "abs")
        if token.kind == "|" and self.next.kind in _FACTOR_STARTS and any(t.kind == "|" for t in self.ahead):
            raise self.ambiguous(token.start, "which bars pair up? Use `\\left|` and `\\right|`", self.next.end)
        return node

    def _bracketed(self, opening: Token) -> Node:
        node = self._enclosed(_BRACKETS[opening.kind])
        alone = self.next.kind not in (*_FACTOR_STARTS, "^", "times", "*", "/")
        alone = alone and not self.source[: opening.start].rstrip().endswith(("-", "/"))
        if opening.kind == "{" and node.op in ("+", "-") and not (alone and self._opens_term(opening)):
            raise self.ambiguous(opening.start, "braces group, but print as nothing; use round brackets")
        return node

    def _opens_term(self, opening: Token) -> bool:
        return self.source[: opening.start].rstrip()[-1:] in ("", *"+=<>({[,&$")

    def _root(self, token: Token) -> Node:
        index = self._enclosed("]") if self.accept("[") else None
        braced = self.sees("{")
        radicand = self._argument()
        if not braced and self.next.kind in _FACTOR_STARTS:
            raise self.ambiguous(token.start, "where does the root end? Use braces", self.next.end)
        return Node("call", (radicand, index), "root") if index else Node("call", (radicand,), "sqrt")
