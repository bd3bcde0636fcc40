"""Formulas and equations, in plain text or LaTeX, as text of the claim language."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from verify.authoring.tex_formulas import Parser
from verify.authoring.tex_symbols import Cursor
from verify.authoring.tex_tokens import Token, tokenize
from verify.language import InputError, Node, Place, unparse
from verify.language.errors import quoted
from verify.language.grammar import parse
from verify.language.tokens import Text, identifier

_MARKS = re.compile(r"[\\$]|[_^]\{|\^\*")
_PLAIN_HEAD = re.compile(r"\s*(?:(?P<primed>\w+)\s*['′]|d(?P<over>\w+)\s*/\s*d(?P<time>\w+))\s*=")
_HEADS = "an equation starts with `x' =`, `dx/dt =`, `\\dot{x} =` or `\\frac{dx}{dt} =`"
_SEPARATORS = ("break", ",", ";", ".")


def is_latex(source: str) -> bool:
    return bool(_MARKS.search(source))


def tree(source: str, label: str = "") -> Node:
    """The tree of plain text."""
    try:
        return parse(Text(source, label, 0))
    except InputError as error:
        if not _reads_as_latex(source):
            raise
        raise InputError(error.place, f"{error.cause}; if this is LaTeX, put it between $ signs") from None


def _reads_as_latex(source: str) -> bool:
    try:
        Parser(tokenize(source, ""), source, "").whole()
    except InputError:
        return False
    return True


def read_formula(source: str, label: str = "", latex: bool = False) -> str:
    """A term or a formula."""
    if not (latex or is_latex(source)):
        return unparse(tree(source, label))
    tokens = [token for token in tokenize(source, label) if token.kind != "break"]
    while tokens and tokens[-1].kind in _SEPARATORS:
        tokens.pop()
    return _checked(Parser(tokens, source, label).whole(), label)


def read_name(source: str, label: str = "") -> str:
    if not is_latex(source):
        return identifier(source, Place(label))
    cursor = Cursor(tokenize(source, label), source, label)
    name = cursor.symbol()
    if not cursor.sees("end"):
        raise cursor.unexpected("one symbol")
    return name


def read_definition(source: str, label: str = "") -> tuple[str, str]:
    """`name = term`."""
    equation = tree(read_formula(source, label), label)
    if equation.op != "=" or equation.args[0].op != "name":
        raise InputError(Place(label), f"expected `name = term`, not {quoted(source)}")
    return equation.args[0].text, unparse(equation.args[1])


def read_equations(sources: Sequence[str], label: str = "") -> dict[str, str]:
    """The right-hand sides of differential equations, by state variable. Each text may hold several."""
    sides: list[tuple[str, str | Parser]] = []
    times = set()
    for source in sources:
        for name, time, side in (_latex_equations if is_latex(source) else _plain_equations)(source, label):
            if name in dict(sides):
                raise InputError(Place(label), f"there are two equations for {quoted(name)}")
            sides.append((name, side))
            times.add(time)
    if not sides:
        raise InputError(Place(label), f"there is no equation; {_HEADS}")
    if len(times - {""}) > 1:
        raise InputError(Place(label), "the derivatives are taken with respect to different times")
    ode, time = {}, max(times) or "t"
    for name, side in sides:
        if isinstance(side, Parser):
            side.timed, side.time = dict(sides), time
            side = _checked(side.whole(), label)
        if time not in dict(sides) and any(n.op == "name" and n.text == time for n in tree(side).walk()):
            cause = f"the equation for {quoted(name)} depends on the time {quoted(time)}; models are autonomous"
            raise InputError(Place(label), f"{cause}, so rename it if it is a parameter")
        ode[name] = side
    return ode


def _checked(node: Node, label: str) -> str:
    text = unparse(node)
    tree(text, label)
    return text


def _plain_equations(source: str, label: str) -> Iterator[tuple[str, str, str | Parser]]:
    for line in filter(str.strip, re.split(r"[;\n]", source)):
        if not (head := _PLAIN_HEAD.match(line)):
            raise InputError(Place(label, 0, line, 0, len(line.partition("=")[0].rstrip())), _HEADS)
        name = identifier(head["primed"] or head["over"], Place(label))
        yield name, head["time"] or "", unparse(tree(line[head.end() :].strip().removesuffix(","), label))


def _latex_equations(source: str, label: str) -> Iterator[tuple[str, str, str | Parser]]:
    equations: list[list[Token]] = []
    for row in _rows(tokenize(source, label), source):
        if not equations or any(token.kind == "=" for token in row):
            equations.append(row)
        elif row[0].kind in ("+", "-", "times") or equations[-1][-1].kind in ("+", "-", "times", "="):
            equations[-1] += row
        else:
            place = Place(label, 0, source, row[0].start, row[-1].end)
            raise InputError(place, "this is no equation, nor does an operator join it to the one before")
    for tokens in equations:
        parser = Parser(tokens, source, label)
        yield *_derivative(parser), parser


def _rows(tokens: list[Token], source: str) -> Iterator[list[Token]]:
    """Runs of tokens between line ends and punctuation that stand outside all brackets."""
    row: list[Token] = []
    depth = 0
    for token in tokens:
        if row and not depth and (token.kind in _SEPARATORS or "\n" in source[row[-1].end : token.start]):
            yield row
            row = []
        depth += (token.kind in ("(", "[", "{", "\\{")) - (token.kind in (")", "]", "}", "\\}"))
        if token.kind != "break" and (depth or token.kind not in _SEPARATORS):
            row.append(token)
    if row:
        yield row


def _derivative(cursor: Cursor) -> tuple[str, str]:
    """Takes the left side and its `=`. Gives the state variable, and the time if that is named."""
    start, time = cursor.next.start, ""
    equals = next((token.start for token in reversed(cursor.ahead) if token.kind == "="), cursor.ahead[0].end)
    try:
        if cursor.accept("dot"):
            if cursor.sees("{", "letter", "}"):
                # The subscript of `\dot{x}_1` stands outside the braces.
                del cursor.ahead[-3], cursor.ahead[-1]
            braced = cursor.accept("{")
            name = cursor.symbol()
            if braced:
                cursor.expect("}")
        elif cursor.accept("frac", "{"):
            name = _differential(cursor)
            cursor.accept("(", "letter", ")")
            cursor.expect("}")
            cursor.expect("{")
            time = _differential(cursor)
            cursor.expect("}")
        elif any(token.kind == "/" and token.start < equals for token in cursor.ahead):
            name = _differential(cursor)
            cursor.expect("/")
            time = _differential(cursor)
        else:
            name = cursor.symbol()
            if not (cursor.accept("^", "'") or cursor.accept("^", "{", "'", "}")):
                cursor.expect("'")
        if cursor.sees("(", "letter", ")"):
            time = cursor.ahead[-2].text
            cursor.accept("(", "letter", ")")
        cursor.expect("=")
    except InputError:
        raise cursor.error(start, _HEADS, equals) from None
    return name, time


def _differential(cursor: Cursor) -> str:
    width = 4 if cursor.sees("font", "{", "letter", "}") else 1
    if "d" not in [cursor.take().text for _ in range(width)]:
        raise cursor.unexpected("a differential")
    return cursor.symbol()
