"""Checks a call against the table of signatures."""

from __future__ import annotations

from collections.abc import Sequence

from verify.language import limits
from verify.language.advice import decimal_comma
from verify.language.errors import InputError, quoted, unknown
from verify.language.jets import check_fit
from verify.language.operators import TENSORS, build, integer, mismatch, require, typed, widened
from verify.language.signatures import SIGNATURES, Signature
from verify.language.statement import Model
from verify.language.syntax import Node, Place, Type


def call(function: str, args: Sequence[Node], place: Place, model: Model | None = None) -> Node:
    """The typed node of a call, under the first row that fits. If none does, the last one tried says why."""
    dimension = len(model.state) if model else 0
    error = None
    for row in SIGNATURES[function]:
        kinds = row.kinds(len(args), dimension)
        try:
            if kinds is not None or len(SIGNATURES[function]) == 1:
                _check_needs(row, dimension, place)
            if kinds is not None:
                return _applied(row, kinds, args, place, model)
        except InputError as failure:
            # `det` of an oblong matrix should not be told that it is no point.
            error = error if error and args[0].type.kind == "matrix" else failure
    forms = [_usage(row, dimension) for row in SIGNATURES[function]]
    mend = " or ".join(dict.fromkeys(forms)) + decimal_comma(place.source[place.start : place.end])
    raise error or InputError(place, f"wrong number of arguments: write {mend}")


def distinct(nodes: Sequence[Node]) -> None:
    seen: set[str] = set()
    for node in nodes:
        if node.text in seen:
            raise InputError(node.place, f"{quoted(node.text)} is named twice")
        seen.add(node.text)


def _check_needs(row: Signature, dimension: int, place: Place) -> None:
    if row.needs and not dimension:
        raise InputError(place, f"`{row.name}` refers to the model, and there is none here")
    if row.needs == "plane" and dimension != 2:
        written = quoted(place.source[place.start : place.end])
        raise InputError(place, f"{written} is defined only in the plane, and this model has dimension {dimension}")


def _applied(row: Signature, kinds: list[str], args: Sequence[Node], place: Place, model: Model | None) -> Node:
    checked = [_argument(kind, arg, model) for kind, arg in zip(kinds, args, strict=True)]
    distinct([arg for kind, arg in zip(kinds, checked, strict=True) if kind in ("bind", "parameter")])
    if kinds == ["vector", "vector"]:
        require(checked[1], checked[0].type)
    check_fit(row.name, checked)
    result = row.result
    if not isinstance(result, Type):
        result = result([arg.type for arg in checked], len(model.state) if model else 0)
    return typed("call", checked, result, place, row.name)


def _argument(kind: str, node: Node, model: Model | None) -> Node:
    found, shape = node.type
    if kind in ("number", "formula"):
        return require(node, Type(kind))
    if kind == "point":
        return require(node, Type("point", (len(model.state) if model else 0,)))
    if kind in ("natural", "positive"):
        return integer(node, int(kind == "positive"), limits.ORDER)
    if kind in ("variable", "parameter"):
        if node.bare.op != "name":
            raise InputError(node.place, f"expected the name of a declared {kind}, not a term")
        if kind == "parameter" and model and node.bare.text not in model.parameters:
            raise unknown(node.place, "parameter of the model", node.bare.text, model.parameters)
        return node.bare
    if kind == "variables":
        names = [
            _argument("variable", entry, model) for entry in (node.bare.args if node.bare.op == "point" else [node])
        ]
        distinct(names)
        return build("point", names, node.place)
    if kind.startswith("word:") and node.text not in kind[5:].split("|"):
        raise unknown(node.place, "normalisation", node.text, kind[5:].split("|"))
    if kind == "vector" and (node := widened(node, Type("point", (1,)))).type.kind != "point":
        raise mismatch(node, "a point")
    if kind == "square" and (found != "matrix" or shape[0] != shape[1]):
        raise mismatch(node, "a square matrix")
    if kind == "tensor" and found not in TENSORS:
        raise mismatch(node, "a number, a point or a matrix")
    if kind in ("set", "matrix") and found != kind:
        raise mismatch(node, f"a {kind}")
    return node


def _usage(row: Signature, dimension: int) -> str:
    plain = {"tensor": "term", "any": "term", "vector": "point", "square": "matrix", "bind": "v = value"}
    plain |= {"natural": "integer", "positive": "integer", "string": "'model'", "word": "normalisation"}
    shown = []
    for kind in row.arguments.split():
        word = kind.rstrip("?*+#").partition(":")[0]
        word = plain.get(word, word)
        forms = {"?": f"[{word}]", "*": f"[{word}, ...]", "+": f"{word}, ...", "#": ", ".join([word] * dimension)}
        shown.append(forms.get(kind[-1], word))
    return f"`{row.name}({', '.join(shown)})`"
