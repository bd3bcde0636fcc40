"""A model's field after a change of variables and parameters."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from verify.language.calls import call
from verify.language.errors import InputError, quoted, unknown
from verify.language.operators import build, variable
from verify.language.statement import Model
from verify.language.syntax import Node, Place


def transformed(old: Model, binds: Sequence[Node], state: Sequence[str], known: Collection[str], place: Place) -> Node:
    """If x = h(u) and x' = f(x), then u' = Dh(u)^-1 f(h(u)). `binds` give h and the old parameters; `state` is u."""
    names = (*old.state, *old.parameters)
    if len(state) != len(old.state):
        raise InputError(place, f"a change of variables cannot take dimension {len(old.state)} to {len(state)}")
    images = {name: variable(name, place) for name in names}
    for bind in binds:
        if bind.text not in names:
            raise unknown(bind.place, "variable of the original model", bind.text, names)
        images[bind.text] = bind.args[0]
    bound = {bind.text for bind in binds}
    for name in names:
        if name not in bound and name not in (state if name in old.state else known):
            role = "a state variable" if name in old.state else "declared"
            raise InputError(place, f"the other model's {quoted(name)} is given no value, and is not {role} here")
        if name in old.parameters and _moves(images[name], state):
            raise InputError(images[name].place, f"the parameter {quoted(name)} cannot depend on a state variable")
    for name in state:
        if name not in known:
            raise InputError(place, f"the other model's {quoted(name)} is not declared here")
    field = substituted(old.field, binds, place)
    old_state = [images[name] for name in old.state]
    if all(image.bare.op == "name" and image.bare.text == name for image, name in zip(old_state, state, strict=True)):
        return field
    new_state = [variable(name, place) for name in state]
    jacobian = call("jacobian", [build("point", old_state, place), build("point", new_state, place)], place)
    return build("*", (call("inverse", [jacobian], place), field), place)


def substituted(node: Node, binds: Sequence[Node], place: Place) -> Node:
    # Sorted, because the order of a TOML table's keys must not reach the statement's hash.
    return call("subs", [node, *sorted(binds, key=lambda bind: bind.text)], place) if binds else node


def _moves(term: Node, state: Sequence[str]) -> bool:
    """Whether a state variable stands in the term, outside the functions that can bind or remove it."""
    seen, stack = set(), [term]
    while stack:
        node = stack.pop()
        if node.op == "name" and node.text in state:
            return True
        if node not in seen and node.op != "index" and (node.op != "call" or node.text in ("sqrt", "abs")):
            seen.add(node)
            stack.extend(node.args)
    return False
