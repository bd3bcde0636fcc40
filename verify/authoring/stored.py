"""Takes a model out of a claim file, a paper.toml or a paper's folder."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from verify.authoring.system import System, free_names
from verify.dynamics import Context, Unsupported
from verify.language import InputError, Model, Node, Place, unparse
from verify.language.claims import Reader, read_paper
from verify.language.decoding import decode, read
from verify.language.errors import quoted
from verify.language.loader import PAPER_FILE, open_file
from verify.language.models import Draft, Level
from verify.language.tables import Table
from verify.repair.writing import factored


def stored_system(path: Path, name: str | None = None) -> System:
    """The model with its own assumptions, and with every abbreviation written out."""
    if path.is_dir():
        path /= PAPER_FILE
    level, draft = _chosen(path, name)
    model = level.build(draft).model
    ode = dict(zip(model.state, _sides(model, draft), strict=True))
    assume = tuple(unparse(_written_out(node)) for node in level.assumptions(draft))
    others = free_names([*ode.values(), *assume], {}) - {*model.state, *model.parameters}
    return System(ode, (*model.parameters, *sorted(others)), assume)


def _chosen(path: Path, name: str | None) -> tuple[Level, Draft]:
    place = Place(str(path))
    if path.name == PAPER_FILE:
        text, guessed = decode(read(path), str(path))
        level, draft = read_paper("", Table.of(text, str(path), guessed)).level, None
    else:
        reader = Reader(*open_file(path))
        level, draft = reader.level, reader.draft
    if name is not None:
        return level, level.draft(name, place)
    drafts = level.drafts or (level.paper.drafts if level.paper else {})
    if draft is None and len(drafts) != 1:
        several = f"there are several models; choose one of {', '.join(map(quoted, drafts))} by its name"
        raise InputError(place, several if drafts else "there is no model here")
    return level, draft or next(iter(drafts.values()))


def _sides(model: Model, draft: Draft) -> list[str]:
    if model.field.op == "point":
        return [unparse(_written_out(side)) for side in model.field.args]
    try:
        return [unparse(factored(entry)) for entry in Context(model).term(model.field).entries]
    except Unsupported as error:
        raise InputError(draft.table.place(), f"the derived model cannot be written out: {error}") from None


def _written_out(node: Node, values: Mapping[str, Node] | None = None) -> Node:
    """Without abbreviations, and without the `subs` by which a derived model inherits its parent's assumptions."""
    copies: dict[Node, Node] = {}
    for part in sorted(node.walk(), key=lambda part: part.size.height):
        args = tuple(copies.get(arg, arg) for arg in part.args)
        if part.op == "let":
            copies[part] = args[0]
        elif part.op == "name" and values:
            copies[part] = values.get(part.text, part)
        elif part.op == "call" and part.text == "subs" and _is_arithmetic(args[0]):
            copies[part] = _written_out(args[0], {bind.text: bind.args[0] for bind in args[1:]})
        else:
            copies[part] = replace(part, args=args)
    return copies[node]


def _is_arithmetic(node: Node) -> bool:
    """No function in it binds a name, so values can be put in as text."""
    return all(part.op != "call" or part.text in ("sqrt", "root", "abs", "min", "max") for part in node.walk())
