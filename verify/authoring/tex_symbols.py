"""A cursor over LaTeX tokens that reads decorated letters as names."""

from __future__ import annotations

from verify.authoring.tex_tokens import Token
from verify.language import InputError, Place, limits
from verify.language.errors import quoted
from verify.language.tokens import identifier

ACCENTS = ("bar", "hat", "tilde")
SYMBOL_STARTS = ("letter", "font", *ACCENTS)
_IN_SUBSCRIPT = {"+": "plus", "-": "minus", "*": "lowstar", ",": "_", "font": "", "{": "", "}": ""}


class Cursor:
    def __init__(self, tokens: list[Token], source: str, label: str) -> None:
        self.source, self.label = source, label
        end = tokens[-1].end if tokens else 0
        self.ahead = [Token("end", "", end, end), *reversed(tokens)]
        self.last = Token("", "", 0, 0)
        self.nesting = 0

    @property
    def next(self) -> Token:
        return self.ahead[-1]

    def sees(self, *kinds: str) -> bool:
        return tuple(token.kind for token in self.ahead[: -len(kinds) - 1 : -1]) == kinds

    def take(self) -> Token:
        if self.sees("end"):
            raise self.unexpected("more")
        self.last = self.ahead.pop()
        return self.last

    def accept(self, *kinds: str) -> bool:
        """Takes this run of tokens if it comes next."""
        if found := self.sees(*kinds):
            for _ in kinds:
                self.take()
        return found

    def expect(self, kind: str) -> None:
        if not self.accept(kind):
            raise self.unexpected(quoted(kind.removeprefix("close")))

    def error(self, start: int, cause: str, end: int = 0) -> InputError:
        return InputError(Place(self.label, 0, self.source, start, end or self.last.end), cause)

    def unexpected(self, wanted: str) -> InputError:
        found = "the formula ends" if self.sees("end") else f"found {quoted(self.next.text)}"
        return self.error(self.next.start, f"expected {wanted}, but {found}", self.next.end)

    def ambiguous(self, start: int, readings: str, end: int = 0) -> InputError:
        return self.error(start, f"{quoted(self.source[start : end or self.last.end])} is ambiguous: {readings}", end)

    def descend(self) -> None:
        self.nesting += 1
        if self.nesting > limits.NESTING:
            raise self.error(self.last.start, f"the formula is nested more deeply than the limit of {limits.NESTING}")

    def symbol(self) -> str:
        """`\\bar{x}_1^*` is `x_1_bar_star`, in whatever order its marks are written."""
        start = self.next.start
        base, subscript, marks = self._decorated()
        name = "_".join([base, *filter(None, [subscript]), *sorted(marks)])
        return identifier(name, Place(self.label, 0, self.source, start, self.last.end))

    def _decorated(self) -> tuple[str, str, list[str]]:
        start, subscript, marks = self.next.start, "", list[str]()
        if self.next.kind not in SYMBOL_STARTS:
            raise self.unexpected("a symbol")
        token = self.take()
        if token.kind == "letter":
            base = token.text
        elif token.kind == "font":
            base = self._word() if self.sees("{") else self._letter()
        else:
            if self.accept("{"):
                self.descend()
                base, subscript, marks = self._decorated()
                self.nesting -= 1
                if not self.accept("}"):
                    raise self.ambiguous(start, "an accent must stand on one symbol", self.next.end)
            else:
                base = self._letter()
            marks.append(token.kind)
        while True:
            if self._accept_star():
                marks.append("star")
            elif self.accept("_"):
                if subscript:
                    raise self.ambiguous(start, "it has two subscripts")
                subscript = self._subscript(start)
            elif not (not subscript and self._lift_subscript()):
                return base, subscript, marks

    def _letter(self) -> str:
        if not self.sees("letter"):
            raise self.unexpected("a letter")
        return self.take().text

    def _word(self) -> str:
        self.expect("{")
        word = self._letter()
        while self.next.kind in ("letter", "number"):
            word += self.take().text
        self.expect("}")
        return word

    def _accept_star(self) -> bool:
        if self.accept("^", "*") or self.accept("^", "{", "*", "}"):
            return True
        if found := self.sees("^", "{", "*"):
            # In `x^{*2}` the star belongs to the name, and the rest is an exponent.
            del self.ahead[-3]
        return found

    def _lift_subscript(self) -> bool:
        """Reorders `x^2_1` as `x_1^2`."""
        if not self.sees("^"):
            return False
        middle = self._group_end(len(self.ahead) - 2)
        if middle < 1 or self.ahead[middle].kind != "_":
            return False
        end = self._group_end(middle - 1)
        self.ahead[end + 1 :] = self.ahead[middle + 1 :] + self.ahead[end + 1 : middle + 1]
        return True

    def _group_end(self, index: int) -> int:
        """The position of the token after the one token, or the braces, at `index`."""
        depth = 0
        while index > 0:
            depth += {"{": 1, "}": -1}.get(self.ahead[index].kind, 0)
            index -= 1
            if depth <= 0:
                break
        return index

    def _subscript(self, start: int) -> str:
        if self.accept("font"):
            return self._word()
        end, parts = self._group_end(len(self.ahead) - 1), []
        braced = self.sees("{")
        while len(self.ahead) - 1 > end:
            token = self.take()
            if token.kind == "number" and len(token.text) > 1 and not braced:
                raise self.ambiguous(start, "TeX lowers only the first digit; put the subscript in braces")
            if token.kind not in ("letter", "number", *_IN_SUBSCRIPT):
                raise self.error(start, "a subscript may hold only letters, digits, commas, signs and stars")
            parts.append(_IN_SUBSCRIPT.get(token.kind, token.text))
        if not "".join(parts) or (braced and self.last.kind != "}"):
            raise self.unexpected("a whole subscript")
        return "".join(parts)
