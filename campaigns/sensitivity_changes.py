"""Changes that a statement ought to notice: to its model, to the formulas that it prints, and to its assumptions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from random import Random

from campaigns.neighbours import mapped
from verify.algebra.formula import RELATIONS
from verify.dynamics.reading import conjuncts
from verify.language import Node, Statement, digest, unparse
from verify.language.operators import TENSORS, build, number
from verify.language.signatures import SIGNATURES

_CONNECTIVES = ("not", "and", "or", "implies", "iff")
_ARITHMETIC = ("sqrt", "abs", "root")
_FAR = 10**6


@dataclass(frozen=True)
class Trial:
    """Several changes to one part of a statement. It takes one that is refuted to show that the part matters."""

    kind: str
    part: str
    changed: tuple[Statement, ...]


def nodes(*roots: Node) -> list[Node]:
    return list(Node("set", roots).walk())[1:]


def model_functions(statement: Statement) -> set[str]:
    """The functions through which the statement reaches its model."""
    if not statement.model:
        return set()
    field, parts = _equations(statement.model.field), nodes(*statement.assumptions, statement.conclusion)
    return {part.text for part in parts if _needs_model(part)} | ({"field"} if field in parts else set())


def _needs_model(node: Node) -> bool:
    if node.op != "call":
        return False
    if node.text in ("det", "trace", "jacobian"):
        return len(node.args) == 1 and node.args[0].type.kind == "point"
    return all(row.needs for row in SIGNATURES[node.text])


def _equations(field: Node) -> Node:
    """The `ode` as written. A derived model is changed there, so that a comparison with its parent cancels."""
    while field.op != "point":
        field = field.args[1 if field.op == "*" else 0]
    return field


def _of(op: str, *operands: Node | Fraction | int) -> Node:
    place = next(operand.place for operand in operands if isinstance(operand, Node))
    return build(op, [each if isinstance(each, Node) else number(each, place) for each in operands], place)


def _sum(terms: Sequence[Node]) -> Node:
    return reduce(lambda left, right: _of("+", left, right), terms)


def _small(chance: Random) -> Fraction:
    return Fraction(chance.randrange(1, 7), chance.choice([7, 11, 13]))


def model_trials(statement: Statement, seed: int) -> tuple[Trial, Trial]:
    """The first keeps every equilibrium where it is, so that no statement fails merely for having lost one."""
    assert statement.model
    # The same changes for every claim of a model, so that they share the terms computed from it.
    field, chance = _equations(statement.model.field), Random(seed)
    sides = field.args

    def trial(kind: str, *fields: Sequence[Node]) -> Trial:
        return Trial(kind, "", tuple(mapped(statement, {field: _of("point", *new)}.get) for new in fields))

    # A triangular matrix of negative determinant times the field.
    mixed = [_of("*", -1 - _small(chance), sides[0])]
    mixed += [_of("+", _of("*", 1 + _small(chance), side), sides[0]) for side in sides[1:]]
    backwards = [_of("*", -1 - _small(chance), side) for side in sides]
    squared = [_of("^", side, 2) for side in sides]
    names = {part.text: part for part in field.walk() if part.op == "name"}

    def linear(chosen: Iterable[str]) -> Node:
        return _sum([number(1, field.place), *(_of("*", _small(chance), names[name]) for name in chosen)])

    # It reaches the Taylor coefficients up to degree 5, and their derivatives in each parameter.
    state = [name for name in names if name in statement.model.state] or list(names)
    bend = _of("*", _of("^", linear(state), 5), linear(name for name in names if name not in state))
    bent = [_of("+", side, _of("*", _small(chance), bend)) for side in sides]
    shifted = [[_of(op, sides[0], _small(chance)), *sides[1:]] for op in "+-"]
    return trial("dynamics", backwards, mixed, squared), trial("model", *shifted, mixed, backwards, bent)


def _is_printed(node: Node) -> bool:
    is_written_out = all(part.op != "call" or part.text in _ARITHMETIC for part in node.walk())
    return is_written_out and node.type.kind in (*TENSORS, "set") and node.type.shape != (0,)


def _shifted(node: Node, by: Fraction) -> Node:
    kind, shape = node.type
    if kind == "set":
        return _of("set", *(_shifted(element, by) for element in node.bare.args))
    offset = number(by, node.place)
    if shape:
        # Unequal entries, since a shift along the diagonal keeps y = x.
        offset = _of("point", *(number(by * (1 + entry), node.place) for entry in range(shape[-1])))
    return _of("+", node, _of("matrix", *[offset] * shape[0]) if kind == "matrix" else offset)


def _shifts(formula: Node, chance: Random) -> list[Fraction]:
    """A small one, which leaves terms defined, and large ones either way, which an inequality cannot absorb."""
    return [_small(chance), *([] if is_equation(formula) else [Fraction(_FAR), Fraction(-_FAR)])]


def is_equation(formula: Node) -> bool:
    return all(part.op == "=" and part.args[0].type.kind in TENSORS for part in conjuncts([formula]))


def _outermost(root: Node, is_wanted: Callable[[Node], bool]) -> Iterator[Node]:
    seen, stack = set[Node](), [root]
    while stack:
        if (node := stack.pop()) not in seen:
            seen.add(node)
            if is_wanted(node):
                yield node
            else:
                stack += reversed(node.args)


def is_let(node: Node, name: str) -> bool:
    return node.op == "let" and node.text == name


def let_trials(statement: Statement, seed: int) -> Iterator[Trial]:
    """Each written-out `let` that the conclusion names, changed wherever it is used."""
    parts = nodes(*statement.assumptions, statement.conclusion, *([statement.model.field] if statement.model else []))
    named = _outermost(statement.conclusion, lambda node: node.op == "let" and node.type.kind != "formula")
    for name, let in {node.text: node for node in named if _is_printed(node) and node.bare.op != "name"}.items():
        chance = Random(f"{seed} {name}")
        uses = [node for node in parts if is_let(node, name) and digest(node) == digest(let)]
        definitions = [replace(let, args=(_shifted(let.args[0], by),)) for by in _shifts(statement.conclusion, chance)]
        yield Trial("let", name, tuple(mapped(statement, dict.fromkeys(uses, new).get) for new in definitions))


def clauses(conclusion: Node) -> list[Node]:
    """Its comparisons and predicates."""

    def is_clause(node: Node) -> bool:
        return node.type.kind == "formula" and node.op not in (*_CONNECTIVES, "let") and node.text != "subs"

    return [node for node in _outermost(conclusion, is_clause) if node.args]


def clause_trials(statement: Statement, seed: int) -> Iterator[Trial]:
    """Each clause of the conclusion with its printed operand changed, or negated if it has none that matters."""
    chance = Random(seed)
    for clause in clauses(statement.conclusion):
        others = [_of("not", clause)]
        kinds = {arg.type.kind for arg in clause.args}
        positions = [0] if clause.op == "call" else [1, 0] if clause.op in (*RELATIONS, "~") else []
        position = next((at for at in positions if _is_printed(clause.args[at])), None)
        if position is not None and clause.op != "!=" and "sign" not in kinds:
            before, old, after = clause.args[:position], clause.args[position], clause.args[position + 1 :]
            if clause.op == "~":
                new = [number(old.value + units * after[0].value, old.place) for units in (3, -3)]
            elif "count" in kinds and old.bare.op == "number":
                new = [number(old.bare.value + step, old.place) for step in (1, -1)]
            else:
                new = [_shifted(old, by) for by in _shifts(clause, chance)]
            others = [replace(clause, args=(*before, operand, *after)) for operand in new]
        bare = replace(statement, model=None, assumptions=(), hints=())
        conclusions = [mapped(bare, {clause: other}.get).conclusion for other in others]
        yield Trial("clause", unparse(clause), tuple(replace(statement, conclusion=new) for new in conclusions))
