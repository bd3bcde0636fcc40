"""A model as text of the claim language, and the claim files that are written around it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from verify.authoring.formulas import tree
from verify.authoring.tex_tokens import GREEK
from verify.language import InputError, Place, Statement, loads
from verify.language.errors import quoted

Value = str | Sequence[str] | Mapping[str, "Value"]

_ESCAPED = re.compile(r'["\\\x00-\x1f\x7f-\x9f\ud800-\udfff]')


@dataclass(frozen=True)
class System:
    """With an empty `ode` there is no model, and `parameters` are plain variables."""

    ode: Mapping[str, str]
    parameters: tuple[str, ...] = ()
    assume: tuple[str, ...] = ()
    lets: Mapping[str, str] = field(default_factory=dict)

    @staticmethod
    def of(
        ode: Mapping[str, str], parameters: Sequence[str] | None, assume: Sequence[str], lets: Mapping[str, str]
    ) -> System:
        """Checks the model. Without `parameters`, they are the other names in the equations, in alphabetical order."""
        if parameters is None:
            parameters = sorted(free_names(ode.values(), lets) - ode.keys(), key=lambda name: (name.lower(), name))
            _refuse_run_together(parameters, ode)
        system = System(dict(ode), tuple(parameters), tuple(assume), dict(lets))
        system.statement({"show": "true"})
        return system

    def tables(self, model: str = "model") -> str:
        """The model under this heading, and the abbreviations."""
        if self.ode:
            head = table(f"[{model}]", {"parameters": self.parameters, "assume": one_or_all(self.assume)})
            head += "".join(f"ode.{_key(name)} = {_value(side)}\n" for name, side in self.ode.items())
        else:
            head = table("", {"variables": self.parameters, "assume": one_or_all(self.assume)})
        return head + ("\n" + table("[let]", self.lets) if self.lets else "")

    def file(self, claims: Iterable[Mapping[str, Value]]) -> str:
        return "\n".join([self.tables(), *(table("[[claim]]", claim) for claim in claims)])

    def statement(self, claim: Mapping[str, Value]) -> Statement:
        try:
            statement = loads(self.file([{"id": "claim", **claim}]))[0].statement
        except InputError as error:
            # The user never saw this file, so its lines would tell them nothing.
            cause = re.sub(r"; it is also declared on line \d+", "", error.cause)
            raise InputError(replace(error.place, file="", line=0), cause) from None
        assert statement
        return statement


def free_names(texts: Iterable[str], lets: Mapping[str, str]) -> set[str]:
    """The names in these terms and in the abbreviations that they use, but for the abbreviations' own."""
    found: set[str] = set()
    waiting = list(texts)
    while waiting:
        names = {node.text for node in tree(waiting.pop()).walk() if node.op == "name"} - found
        found |= names
        waiting += [lets[name] for name in names if name in lets]
    return found - lets.keys()


def _refuse_run_together(parameters: Sequence[str], ode: Mapping[str, str]) -> None:
    for name in parameters:
        if name.isalpha() and len(name) <= 3 and name not in (*GREEK, "eps", "ell") and not ode.keys().isdisjoint(name):
            cause = f"{quoted(name)} is ambiguous: write {quoted('*'.join(name))} for a product"
            raise InputError(Place(), f"{cause}, or list the parameters if it is one of them")


def one_or_all(formulas: Sequence[str]) -> Value:
    return formulas[0] if len(formulas) == 1 else formulas


def table(heading: str, entries: Mapping[str, Value]) -> str:
    """TOML, without the entries that are empty."""
    lines = [heading, *(f"{_key(key)} = {_value(value)}" for key, value in entries.items() if value)]
    return "".join(f"{line}\n" for line in lines if line)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: Value) -> str:
    if isinstance(value, str):
        return f'"{_ESCAPED.sub(_escape, value)}"'
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(key)} = {_value(inner)}" for key, inner in value.items()) + " }"
    return f"[{', '.join(map(_value, value))}]"


def _escape(match: re.Match[str]) -> str:
    # A lone surrogate is an argument's byte that was not UTF-8, and TOML cannot hold one.
    code = 0xFFFD if "\ud800" <= match[0] <= "\udfff" else ord(match[0])
    return f"\\{match[0]}" if match[0] in '"\\' else f"\\u{code:04X}"
