"""How the arguments of the functions on series must fit one another."""

from __future__ import annotations

from collections.abc import Sequence

from verify.language.errors import InputError, quoted
from verify.language.syntax import Node


def check_fit(function: str, args: Sequence[Node]) -> None:
    if function == "coefficient" and len(args[2:]) != len(args[1].args):
        raise InputError(args[-1].place, f"expected an exponent for each variable, {len(args[1].args)} in all")
    if function in ("pullback", "pushforward"):
        field, variables, change, _, *point = args
        if len(variables.args) < field.type.shape[0]:
            raise InputError(variables.place, f"expected a variable for each of the {field.type.shape[0]} equations")
        for other in (change, *point):
            if other.type != field.type:
                raise InputError(other.place, f"expected as many entries as the field has, {field.type.shape[0]}")
    if function == "implicit":
        equations, unknowns, variables, _ = args
        if unknowns.type != equations.type:
            raise InputError(unknowns.place, f"expected as many unknowns as equations, {equations.type.shape[0]}")
        for name in variables.args:
            if any(name.text == unknown.text for unknown in unknowns.args):
                raise InputError(name.place, f"{quoted(name.text)} is named twice")
