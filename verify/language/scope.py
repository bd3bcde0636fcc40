"""Turns a parsed tree into a typed one: looks up its names, and writes out the functions that are shorthand."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

from verify.language import advice, limits
from verify.language.calls import call
from verify.language.change import transformed
from verify.language.errors import InputError, quoted
from verify.language.operators import build, number, require, typed, variable
from verify.language.signatures import NUMBER
from verify.language.statement import Model
from verify.language.syntax import Node, Place, Type

_CHAINS = {"+": "+-", "-": "+-", "*": "*/", "/": "*/"}
_LONG_CHAIN = 32

# An operand of a sum or product, with the operator before it.
Operand = tuple[str, Node]


@dataclass(eq=False)
class Scope:
    """The names that a term can see. What `outer` defines is resolved there, blind to `lets`."""

    variables: Collection[str]
    lets: Mapping[str, Node]
    outer: Scope | None
    model: Model | None
    named_model: Callable[[Node], Model] | None
    resolved: dict[Node, Node] = field(default_factory=dict)

    def term(self, raw: Node, depth: int = 0) -> Node:
        if raw.op == "number":
            node = self.resolved.get(raw) or number(raw.value, raw.place, raw.text)
        elif raw in self.resolved:
            return self.resolved[raw]
        elif depth > limits.DEPTH:
            raise InputError(raw.place, f"with each `let` put in, nested deeper than the limit of {limits.DEPTH}")
        elif raw.op == "name":
            node = self.lookup(raw.text, raw.place, depth)
        elif raw.op in _CHAINS:
            node = self.chain(raw, depth)
        elif raw.op in ("word", "string", "bind"):
            values = [require(self.term(arg, depth + 1), NUMBER) for arg in raw.args]
            node = typed(raw.op, values, NUMBER if values else Type("word"), raw.place, raw.text)
        else:
            args = [self.term(arg, depth + 1) for arg in raw.args]
            node = self.call(raw.text, args, raw.place) if raw.op == "call" else build(raw.op, args, raw.place)
        self.resolved[raw] = node
        return node

    def lookup(self, name: str, place: Place, depth: int = 0) -> Node:
        if name in self.variables:
            return variable(name, place)
        if name in self.lets:
            definition = self.term(self.lets[name], depth + 1)
        elif self.outer and name in self.outer.lets:
            try:
                definition = self.outer.term(self.outer.lets[name], depth + 1)
            except InputError as error:
                use = f" (in {quoted(name)}, used at {place.file}:{place.line})"
                raise InputError(error.place, error.cause + use) from None
        else:
            raise undeclared(name, place, {*self.variables, *self.lets, *(self.outer.lets if self.outer else ())})
        return typed("let", (definition,), definition.type, place, name)

    def chain(self, raw: Node, depth: int) -> Node:
        """A sum or a product. It may have thousands of operands, so this neither recurses nor builds a deep tree."""
        ops, links = _CHAINS[raw.op], []
        while _CHAINS.get(raw.op) == ops:
            links.append(raw)
            raw = raw.args[0]
        links.reverse()
        node = self.term(raw, depth + 1)
        if len(links) < _LONG_CHAIN:
            for link in links:
                node = build(link.op, (node, self.term(link.args[1], depth + 1)), link.place)
            return node
        operands = [(ops[0], node)] + [(link.op, self.term(link.args[1], depth + 1)) for link in links]
        place = links[-1].place
        # Divisors are gathered, since regrouping a/b*c as a/(b/c) would make it undefined at c = 0.
        divisors = [("*", require(operand, NUMBER)) for op, operand in operands if op == "/"]
        node = _balanced([operand for operand in operands if operand[0] != "/"], place)
        return build("/", (node, _balanced(divisors, place)), place) if divisors else node

    def call(self, function: str, args: list[Node], place: Place) -> Node:
        if function == "subs":
            args[1:] = [self.bound(bind) for bind in args[1:]]
        elif function == "equilibria" and not args:
            args = [build("true", (), place)]
        node = call(function, args, place, self.model)
        if function in ("min", "max"):
            gap = call("abs", [build("-", args, place)], place)
            twice = build("-" if function == "min" else "+", (build("+", args, place), gap), place)
            return build("/", (twice, number(2, place)), place)
        if function in ("field", "transformed", "same_model"):
            return self.field_of(function, node.args, place)
        return node

    def bound(self, bind: Node) -> Node:
        name = self.lookup(bind.text, bind.place).bare
        if name.op != "name":
            raise InputError(bind.place, f"`subs` replaces declared variables, and {quoted(bind.text)} is a `let`")
        return typed("bind", bind.args, NUMBER, bind.place, name.text)

    def field_of(self, function: str, args: Sequence[Node], place: Place) -> Node:
        if self.model and not args:
            return self.model.field
        if self.named_model is None:
            raise InputError(place, "a model's equations cannot refer to a model; derive it with `from`")
        other = self.named_model(args[0])
        if function == "field" or self.model is None:
            return transformed(other, (), other.state, self.variables, place)
        binds = [arg for arg in args if arg.op == "bind"]
        image = transformed(other, binds, self.model.state, self.variables, place)
        if function == "transformed":
            return image
        return build("=", (self.model.field, build("*", (args[1], image), place)), place)


def _balanced(operands: Sequence[Operand], place: Place) -> Node:
    """The chain without its first operator. Its left edge is short, so that it reads back as the same tree."""
    if len(operands) <= _LONG_CHAIN // 4:
        node = operands[0][1]
        for op, operand in operands[1:]:
            node = build(op, (node, operand), place)
        return node
    half = len(operands) // 2
    op, rest = operands[half][0], operands[half:]
    if op == "-":
        rest = [("+" if sign == "-" else "-", operand) for sign, operand in rest]
    return build(op, (_balanced(operands[:half], place), _balanced(rest, place)), place)


def undeclared(name: str, place: Place, known: Collection[str]) -> InputError:
    return InputError(place, f"undeclared name {quoted(name)}{advice.for_name(name, known)}")
