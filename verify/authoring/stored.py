"""Takes a model out of a claim file, a paper.toml or a paper's folder."""

from __future__ import annotations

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


def _written_out(node: Node) -> Node:
    copies: dict[Node, Node] = {}
    for part in sorted(node.walk(), key=lambda part: part.size.height):
        args = tuple(copies.get(arg, arg) for arg in part.args)
        copies[part] = args[0] if part.op == "let" else replace(part, args=args)
    return copies[node]
