"""The statement as the kernel understood it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from verify.language import Model, Node, Statement
from verify.report.explain.naming import apply, name, roots_of
from verify.report.typeset.prose import Section, Step, listed, say


def abbreviations(roots: Sequence[Node]) -> list[Node]:
    """The `let`s under these nodes, each after those that it uses."""
    lets = [node for node in apply("set", *roots).walk() if node.op == "let"]
    return list({node.text: node for node in sorted(lets, key=lambda node: node.size.height)}.values())


def equations(model: Model) -> list[Node]:
    field, rates = model.field.bare, [name(f"{variable}'") for variable in model.state]
    if field.op == "point":
        return [apply("=", rate, side) for rate, side in zip(rates, field.args, strict=True)]
    return [apply("=", apply("point", *rates), field)]


def setting(statement: Statement, *others: Statement) -> Iterator[Step]:
    """The model, and what the names of these statements abbreviate."""
    if statement.model:
        yield say("The model is").showing(equations(statement.model))
    if lets := abbreviations([root for each in (statement, *others) for root in roots_of(each)]):
        yield say("With the abbreviations").showing(map(definition, lets))


def definition(let: Node) -> Node:
    return apply("iff" if let.type.kind == "formula" else "=", name(let.text), let.args[0])


def assertion(statement: Statement) -> Iterator[Step]:
    is_universal = statement.mode == "show"
    written = {node.text for node in apply("set", *statement.assumptions, statement.conclusion).walk()}
    idle = set(statement.model.state if statement.model else ()) - written
    names = listed(name(variable) for variable in statement.variables if variable not in idle)
    opening = say("For all real " if is_universal else "There are real ", *names) if names else say("Provided")
    if statement.assumptions:
        yield say(*opening.parts, " with" if names else " that").showing(statement.assumptions)
        yield say("it holds that" if is_universal else "for which").showing([statement.conclusion])
    else:
        yield (say(*opening.parts, "," if is_universal else " with") if names else say("It holds that")).showing(
            [statement.conclusion]
        )


def understood(statement: Statement) -> Section:
    return Section("Statement", (*setting(statement), *assertion(statement)))
