"""Reads a script's commands, up to its one `check-sat`."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from verify.language import decoding
from verify.language.errors import InputError, did_you_mean, quoted
from verify.language.signatures import FORMULA
from verify.language.smtlib.encoding import Encoder
from verify.language.smtlib.expressions import Expression, expressions
from verify.language.smtlib.terms import Definition, Terms
from verify.language.smtlib.theory import SORTS
from verify.language.statement import Statement
from verify.language.syntax import Node, Place, Type

_FORMS = {
    "assert": ("term",),
    "check-sat": (),
    "check-sat-assuming": ("(terms)",),
    "declare-const": ("symbol", "sort"),
    "declare-fun": ("symbol", "()", "sort"),
    "define-const": ("symbol", "sort", "term"),
    "define-fun": ("symbol", "(parameters)", "sort", "term"),
    "define-sort": ("symbol", "()", "sort"),
}
# None of these changes what is asserted. That goes for `:status` too, which is never looked at.
_IGNORED = (
    *("set-logic", "set-info", "set-option", "echo", "push", "get-assertions", "get-assignment", "get-info"),
    *("get-model", "get-option", "get-proof", "get-unsat-assumptions", "get-unsat-core", "get-value"),
)
_RETRACTING = ("pop", "reset", "reset-assertions")


@dataclass(frozen=True)
class Problem:
    """The statement is true just if the script is satisfiable. `reals` and `booleans` give each declared symbol's
    variable; a Boolean is true where that is positive."""

    statement: Statement
    reals: dict[str, str]
    booleans: dict[str, str]


def load_script(path: Path) -> Problem:
    return read_script(decoding.decode(decoding.read(path), str(path))[0], str(path))


def read_script(text: str, file: str = "") -> Problem:
    script = _Script(file)
    asked = None
    for command in expressions(text.lstrip("\ufeff").removesuffix("\x1a"), file):
        name = command.head
        if name == "exit":
            break
        if name is None:
            raise InputError(command.place, f"expected a command such as `(assert ...)`, not {quoted(command.text)}")
        if asked and name.startswith("check-sat"):
            raise InputError(command.place, "a second `check-sat` is not supported: a file gets one answer")
        if not asked and name not in _IGNORED:
            script.obey(name, command)
            asked = command.place if name.startswith("check-sat") else None
    if not asked and not script.assertions:
        raise InputError(Place(file, 1), "the file has no `assert` and no `check-sat`")
    return Problem(script.encoder.statement(script.assertions), script.reals, script.booleans)


class _Script:
    def __init__(self, file: str) -> None:
        self.encoder = Encoder(Place(file, 1))
        self.assertions: list[Node] = []
        self.reals: dict[str, str] = {}
        self.booleans: dict[str, str] = {}
        self._terms = Terms(self.encoder)
        self._sorts = dict(SORTS)

    def obey(self, name: str, command: Expression) -> None:
        self.encoder.place, args = command.place, command.items[1:]
        if name not in _FORMS:
            why = ": assertions cannot be taken back" if name in _RETRACTING else did_you_mean(name, _FORMS)
            raise InputError(command.place, f"the command {quoted(name)} is not supported{why}")
        form = _FORMS[name]
        if len(args) != len(form) or any(f[0] == "(" and a.kind != "list" for f, a in zip(form, args, strict=True)):
            raise InputError(command.place, f"expected `({' '.join((name, *form))})`")
        if "()" in form and args[1].items:
            raise InputError(command.place, f"`{name}` with arguments is not supported: QF_NRA declares only constants")
        match name:
            case "assert" | "check-sat-assuming":
                terms = args if name == "assert" else args[0].items
                self.assertions += [self._terms.read(term, FORMULA) for term in terms]
            case "declare-const" | "declare-fun":
                self._declare(args[0], self._sort(args[-1]))
            case "define-fun" if args[1].items:
                parameters = {symbol: self._sort(sort) for symbol, sort in args[1].pairs("(symbol sort)").items()}
                self._terms.define(args[0], Definition(self._sort(args[2]), parameters, args[3]))
            case "define-fun" | "define-const":
                self._terms.define_constant(args[0], self._terms.read(args[-1], self._sort(args[-2])))
            case "define-sort":
                if args[0].symbol() in (*self._sorts, "Int"):
                    raise InputError(command.place, f"the sort {quoted(args[0].text)} exists already")
                self._sorts[args[0].text] = self._sort(args[2])

    def _declare(self, symbol: Expression, sort: Type) -> None:
        name, value = self.encoder.declare(sort, symbol.symbol())
        self._terms.define_constant(symbol, value)
        (self.booleans if sort == FORMULA else self.reals)[symbol.text] = name

    def _sort(self, sort: Expression) -> Type:
        if sort.kind != "symbol" or sort.text not in self._sorts:
            raise InputError(sort.place, f"the sort {quoted(sort.text)} is not supported: QF_NRA has `Real` and `Bool`")
        return self._sorts[sort.text]
