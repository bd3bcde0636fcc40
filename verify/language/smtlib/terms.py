"""Reads a term: its symbols, `let`s, annotations and defined functions."""

from __future__ import annotations

import re
from collections.abc import Generator
from dataclasses import dataclass, field
from itertools import pairwise

from verify.language.errors import InputError, did_you_mean, quoted
from verify.language.smtlib import theory
from verify.language.smtlib.encoding import Encoder
from verify.language.smtlib.expressions import Expression
from verify.language.syntax import Node, Place, Type
from verify.language.tokens import literal

_ASSOCIATIVE = ("+", "*", "and", "or")
_NEGATIVE = re.compile(r"-[0-9]+(\.[0-9]*)?")
_TRANSCENDENTAL = ("exp", "log", "sin", "cos", "tan", "arcsin", "arccos", "arctan", "sqrt", "real.pi")
_OUTSIDE = {
    **dict.fromkeys(("forall", "exists"), "QF_NRA has no quantifiers"),
    **dict.fromkeys(("div", "mod", "to_int", "is_int"), "QF_NRA has no integers"),
    **dict.fromkeys(_TRANSCENDENTAL, "QF_NRA has only polynomials and division"),
}


@dataclass
class Definition:
    """What a symbol stands for. `values` holds it for the arguments met so far, and for a constant from the start."""

    sort: Type
    parameters: dict[str, Type] = field(default_factory=dict)
    body: Expression | None = None
    values: dict[tuple[Node, ...], Node] = field(default_factory=dict)
    position: int = 0


@dataclass
class _Scope:
    """The bound symbols, each with its innermost value last; and the function whose body this is, if any."""

    bound: dict[str, list[Node]]
    within: Definition | None = None


# Yields the subterms that it needs and is sent their values, so that depth costs no stack.
_Reading = Generator[tuple[Expression, _Scope], Node, Node]


class Terms:
    def __init__(self, encoder: Encoder) -> None:
        self._encoder = encoder
        self._defined: dict[str, Definition] = {}

    def define(self, name: Expression, definition: Definition) -> None:
        for symbol in (name.symbol(), *definition.parameters):
            _refuse_standard(symbol, name.place)
        if name.text in self._defined:
            raise InputError(name.place, f"{quoted(name.text)} is declared twice")
        definition.position = len(self._defined)
        self._defined[name.text] = definition

    def define_constant(self, name: Expression, value: Node) -> None:
        self.define(name, Definition(value.type, values={(): value}))

    def read(self, term: Expression, sort: Type) -> Node:
        waiting: list[_Reading] = []
        reading, value = self._term(term, _Scope({})), None
        while True:
            try:
                needed = next(reading) if value is None else reading.send(value)
            except StopIteration as finished:
                if not waiting:
                    return _of_sort(finished.value, sort, term.place)
                reading, value = waiting.pop(), finished.value
            else:
                waiting.append(reading)
                reading, value = self._term(*needed), None

    def _term(self, term: Expression, scope: _Scope) -> _Reading:
        self._encoder.place = term.place
        self._encoder.spend()
        if term.kind == "number":
            return self._encoder.number(literal(term.text, term.place)[0])
        head = term.items[0] if term.items else term
        if head.kind == "reserved" and head.text in ("let", "!") and term.items:
            return (yield from (self._let if head.text == "let" else self._annotated)(term, scope))
        if head.kind != "symbol":
            raise _unknown(head, [])
        name = head.text
        if scope.bound.get(name):
            theory.check_number(self._encoder, name, len(term.items[1:]), 0, 0)
            return scope.bound[name][-1]
        definition = self._defined.get(name)
        # A body sees only what was declared before it, so no function calls itself.
        if definition and scope.within and definition.position >= scope.within.position:
            definition = None
        if not definition and name not in theory.FUNCTIONS:
            if term is head and _NEGATIVE.fullmatch(name):
                return self._encoder.node("neg", self._encoder.number(literal(name[1:], term.place)[0]))
            raise _unknown(head, [known for known in (*self._defined, *theory.FUNCTIONS) if known != name])
        args = []
        for operand in _operands(term):
            args.append((yield operand, scope))
        self._encoder.place = term.place
        if definition:
            return (yield from self._call(name, definition, tuple(args)))
        return theory.apply(self._encoder, name, args)

    def _call(self, name: str, definition: Definition, args: tuple[Node, ...]) -> _Reading:
        parameters = definition.parameters
        theory.check_number(self._encoder, name, len(args), len(parameters), len(parameters))
        theory.check_sorts(self._encoder, name, args, list(parameters.values()))
        if args not in definition.values and (body := definition.body):
            scope = _Scope({symbol: [arg] for symbol, arg in zip(parameters, args, strict=True)}, definition)
            definition.values[args] = _of_sort((yield body, scope), definition.sort, body.place)
        return definition.values[args]

    def _let(self, term: Expression, scope: _Scope) -> _Reading:
        if len(term.items) != 3:
            raise InputError(term.place, "expected `(let ((symbol term) ...) term)`")
        values = {}
        for name, bound in term.items[1].pairs("(symbol term)").items():
            _refuse_standard(name, bound.place)
            values[name] = yield bound, scope
        for name, value in values.items():
            scope.bound.setdefault(name, []).append(value)
        result = yield term.items[2], scope
        for name in values:
            scope.bound[name].pop()
        return result

    def _annotated(self, term: Expression, scope: _Scope) -> _Reading:
        if len(term.items) < 3 or term.items[2].kind != "keyword":
            raise InputError(term.place, "expected `(! term :keyword ...)`")
        value = yield term.items[1], scope
        for keyword, name in pairwise(term.items[2:]):
            if (keyword.kind, keyword.text) == ("keyword", ":named") and not scope.within:
                self.define_constant(name, value)
        return value


def _operands(term: Expression) -> list[Expression]:
    """Those of a nest such as `(+ a (+ b c))` all at once."""
    if term.head not in _ASSOCIATIVE:
        return term.items[1:]
    found, stack = [], [term]
    while stack:
        if (top := stack.pop()).head == term.head and top.items[1:]:
            stack += reversed(top.items[1:])
        elif top is not term:
            found.append(top)
    return found


def _of_sort(value: Node, sort: Type, place: Place) -> Node:
    if value.type != sort:
        raise InputError(place, f"expected a term of sort {theory.sort_name(sort)}, not {theory.sort_name(value.type)}")
    return value


def _refuse_standard(symbol: str, place: Place) -> None:
    if symbol in theory.STANDARD:
        raise InputError(place, f"{quoted(symbol)} is a function of the logic, and cannot be given another meaning")


def _unknown(head: Expression, known: list[str]) -> InputError:
    word = quoted(head.text)
    if head.text in _OUTSIDE:
        return InputError(head.place, f"{word} is not supported: {_OUTSIDE[head.text]}")
    if head.kind != "symbol":
        return InputError(head.place, f"{word} does not start a term of QF_NRA")
    if re.match(r"[-.]?[0-9]|#", head.text):
        return InputError(head.place, f"{word} is not a real number of SMT-LIB: write `3`, `0.25` or `(/ 1 4)`")
    return InputError(head.place, f"{word} is not declared before this place{did_you_mean(head.text, known)}")
