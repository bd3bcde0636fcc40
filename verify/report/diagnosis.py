"""Says which part of a conclusion fails at a counterexample, and with what values. No verdict rests on it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from flint import arb, ctx

from verify.algebra.formula import NULL, Formula
from verify.algebra.point import enclose
from verify.algebra.polynomial import PI
from verify.algebra.real import ball
from verify.algebra.scalar import Scalar, radicals
from verify.algebra.truth import holds
from verify.dynamics import Context, Reading, Unsupported
from verify.dynamics.calculus import linear_part
from verify.dynamics.equilibria import at_rest
from verify.dynamics.values import Tally, Term
from verify.kernel.simplify import simplify
from verify.kernel.witness import Values, point_of, rationals
from verify.language import Node, Statement, unparse

_WIDTH = 90
_COUNTED = 12


def diagnose(statement: Statement, values: Values) -> list[str]:
    lines: list[str] = []
    with suppress(Unsupported, KeyError):
        context = Reading(statement, fixed=rationals(values)).context
        lines.extend(_Diagnosis(values).failure(context, statement.conclusion, True))
    return lines


def _short(text: str) -> str:
    return text if len(text) <= _WIDTH else text[: _WIDTH - 3] + "..."


def _quoted(node: Node) -> str:
    return f"`{_short(unparse(node))}`"


class _Diagnosis:
    def __init__(self, values: Values) -> None:
        self.values = values
        self.point = point_of(values)

    def holds(self, formula: Formula) -> bool:
        return holds(simplify(formula), self.point)

    def failure(self, context: Context, node: Node, wanted: bool) -> Iterator[str]:
        """Why a formula does not come out as wanted."""
        node, truth = node.bare, context.truth(node)
        if not self.holds(truth.defined.upper):
            yield f"the conclusion is undefined here: {self.undefined(context, node)}"
        elif node.op == "not":
            yield from self.failure(context, node.args[0], not wanted)
        elif node.op in ("and", "or", "implies"):
            for position, arg in enumerate(node.args):
                own = wanted != ((node.op, position) == ("implies", 0))
                value = context.truth(arg).value
                if not self.holds((value if own else ~value).lower):
                    if own == wanted or not wanted:
                        yield from self.failure(context, arg, own)
                    if (node.op == "and") == wanted:
                        return
        elif node.op == "call" and node.text == "subs":
            yield f"in {_quoted(node)}:"
            yield from self.failure(_inside(context, node), node.args[0], wanted)
        else:
            yield f"{_quoted(node)} is {'false' if wanted else 'true'}"
            yield from self.sides(context, node)

    def undefined(self, context: Context, node: Node) -> str:
        node = node.bare
        is_subs = node.op == "call" and node.text == "subs"
        for arg in node.args[:1] if is_subs else node.args:
            inner = _inside(context, node) if is_subs else context
            if arg.type.kind != "word" and not self.holds(_defined(inner, arg)):
                return self.undefined(inner, arg)
        if node.op == "/":
            return f"the divisor {_quoted(node.args[1])} is zero"
        if node.op == "^" or node.text == "sqrt":
            base = node.args[0]
            return f"{_quoted(node)} has no real value, as {_quoted(base)} is {self.term(context.term(base))}"
        return f"{_quoted(node)} has no value"

    def sides(self, context: Context, node: Node) -> Iterator[str]:
        if node.op == "call":
            if node.args and node.args[0].type.kind == "point":
                yield from self.site(context, context.term(node.args[0]))
            return
        for label, arg in zip(("left", "right"), node.args, strict=False):
            value, columns = context.evaluate(arg), arg.type.shape[1:]
            if isinstance(value, Term):
                yield f"{label} side: {self.term(value, *columns)}"
            elif isinstance(value, Tally) and not value.offset.scalar:
                size = next((k for k in range(_COUNTED) if not self.holds(value.at_least(k + 1).upper)), None)
                if self.holds(value.at_least(_COUNTED if size is None else max(size, 1)).lower) or size == 0:
                    yield f"{label} side: {f'{_COUNTED} or more' if size is None else size}"
            elif arg.bare.op == "set" and arg.bare.args:
                yield f"{label} side: {{{', '.join(self.term(context.term(entry)) for entry in arg.bare.args)}}}"

    def site(self, context: Context, point: Term) -> Iterator[str]:
        if not self.holds(at_rest(context, point)):
            yield f"the point {self.term(point)} is not an equilibrium"
        elif self.holds((linear := linear_part(context, point)).defined):
            yield f"at {self.term(point)} the Jacobian is {self.term(linear, len(point.entries))}"

    def term(self, term: Term, columns: int = 0) -> str:
        if columns:
            return "[" + ", ".join(f"[{', '.join(map(self.number, row))}]" for row in term.matrix(columns)) + "]"
        text = ", ".join(map(self.number, term.entries))
        return f"({text})" if term.entries[1:] else text

    def number(self, value: Scalar) -> str:
        if value.constant is not None and len(str(value.constant)) <= 40:
            return str(value.constant)
        if value.constant is None and self.holds(value.has(NULL)):
            return "0"
        with ctx.workprec(1024):
            balls = {PI: arb.pi(), **{name: ball(known) for name, known in self.values.items()}}

            def enclosure(scalar: Scalar) -> arb:
                return enclose(scalar.numerator, balls) / enclose(scalar.denominator, balls)

            for radical in radicals(value.names):
                radicand = enclosure(radical.radicand)
                size = abs(radicand.mid()).root(radical.index)
                balls[radical.name] = -size if radicand < 0 else size
            return f"~{enclosure(value).mid().str(15, radius=False)}"


def _inside(context: Context, subs: Node) -> Context:
    return context.binding({bind.text: context.term(bind.args[0]) for bind in subs.args[1:]})


def _defined(context: Context, node: Node) -> Formula:
    defined = context.evaluate(node).defined
    return defined if isinstance(defined, Formula) else defined.upper
