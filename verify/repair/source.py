"""A claim as its file writes it, and the `corrected` table that a change to it amounts to."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from verify.language import InputError, Node, Place, Statement, digest, unparse
from verify.language.claims import Reader
from verify.language.errors import unknown
from verify.language.loader import open_file
from verify.language.scope import Scope
from verify.language.tables import Table
from verify.repair.trees import clauses, conjoined, node, upwards, with_args

# Written nodes, each with what takes its place.
Changes = Mapping[Node, Node]
Corrected = dict[str, str | dict[str, str]]

# How much longer than the edited definitions a formula may get by having them written out in it.
_WRITTEN_OUT = 400


def as_toml(value: str | Mapping[str, str | Mapping[str, str]]) -> str:
    """An inline table. Formulas hold no control characters, so JSON's way with strings is TOML's too."""
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    entries = (f"{key if key.isascii() else as_toml(key)} = {as_toml(entry)}" for key, entry in value.items())
    return "{ " + ", ".join(entries) + " }"


class Source:
    """The parsed texts of one claim as one graph, in which a `let`'s name stands above its definition.

    `goal` is the `show` or `find`, `own` the claim's `assume`, and `premise` that with the file's. A model is never
    edited, and neither are its assumptions.
    """

    def __init__(self, path: Path, name: str) -> None:
        table, paper = open_file(path)
        entries = table.entries("claim")
        claims = {claim.string("id"): claim for claim in map(entries.table, entries.data)}
        if name not in claims:
            raise unknown(table.place(), "claim", name, claims)
        self._reader, self._table = Reader(table, paper), claims[name]
        self.statement = self._reader.statement([self._table])
        level, draft, names = self._reader.context([self._table])
        self._scope = replace(level.scope(draft, names, self.statement.model), resolved={})
        own = self._table.formulas("assume")
        self._of_model = len(self.statement.assumptions) - len(own) - len(self._reader.assume)
        self.without_own = self.statement.assumptions[: self._of_model + len(self._reader.assume)]

        self.goal = self._table.term(self.statement.mode)
        self.own = conjoined([part for formula in own for part in clauses(formula)])
        self.premise = node("and", *self._reader.assume, self.own)
        self.definitions: dict[Node, Node] = {}
        self._link([self.goal, self.premise], self._scope)
        self.nodes = list(upwards([self.goal, self.premise], self.below))
        self.position = {part: index for index, part in enumerate(self.nodes)}
        self.parents: dict[Node, list[Node]] = {part: [] for part in self.nodes}
        for part in self.nodes:
            for child in self.below(part):
                self.parents[child].append(part)
        self.lets = {self.definitions[use]: use.text for use in self.nodes if use in self.definitions}

    def _link(self, roots: Iterable[Node], scope: Scope) -> None:
        stack, seen = [(root, scope) for root in roots], set()
        while stack:
            part, scope = stack.pop()
            if part in seen:
                continue
            seen.add(part)
            stack += [(arg, scope) for arg in part.args]
            if part.op != "name":
                continue
            # With its names resolved where they stand, a paper's definition can be read in the claim's scope.
            self._scope.resolved[part] = scope.term(part)
            if part.text not in scope.variables:
                home = scope if part.text in scope.lets or scope.outer is None else scope.outer
                self.definitions[part] = home.lets[part.text]
                stack.append((home.lets[part.text], home))

    def below(self, part: Node) -> Sequence[Node]:
        return (self.definitions[part],) if part in self.definitions else part.args

    def above(self, parts: Iterable[Node]) -> list[Node]:
        """These nodes and all whose value depends on them, each after those below it."""
        found, stack = set(parts), list(parts)
        while stack:
            fresh = [parent for parent in self.parents[stack.pop()] if parent not in found]
            found.update(fresh)
            stack += fresh
        return sorted(found, key=self.position.__getitem__)

    def typed(self, tree: Node) -> Node:
        """Raises InputError if the tree is ill-typed."""
        return self._scope.term(tree)

    def vocabulary(self) -> list[Node]:
        """A node for each name that the claim could use."""
        scope, found = self._scope, []
        for name in dict.fromkeys([*self.statement.variables, *scope.lets, *(scope.outer.lets if scope.outer else ())]):
            with suppress(InputError):
                self.typed(symbol := Node("name", text=name))
                found.append(symbol)
        return found

    def rewritten(self, changes: Changes, write_out: bool = True) -> dict[Node, Node]:
        """What each affected node becomes. The name of an affected `let` becomes its definition, or stays."""
        new: dict[Node, Node] = {}
        for part in self.above(changes):
            if part in changes:
                new[part] = _substituted(changes[part], part, new) if len(changes) > 1 else changes[part]
            elif part in self.definitions:
                new[part] = new[self.definitions[part]] if write_out else part
            else:
                new[part] = with_args(part, [new.get(arg, arg) for arg in part.args])
        return new

    def edited(self, changes: Changes) -> Statement:
        """The changed statement, for screening. What gets certified is read from `corrected` instead."""
        new = self.rewritten(changes)
        statement = replace(self.statement, conclusion=self.typed(new.get(self.goal, self.goal)))
        if self.premise not in new:
            return statement
        return replace(statement, assumptions=(*self.without_own[: self._of_model], self.typed(new[self.premise])))

    def corrected(self, changes: Changes) -> Corrected:
        """An edited `let` is written out where it is used, if that is short and the file's `assume` can do without."""
        keys = {self.own: "assume", self.goal: self.statement.mode}
        kept, written = self.rewritten(changes, write_out=False), self.rewritten(changes)
        lets = {name: unparse(kept[tree]) for tree, name in self.lets.items() if tree in kept}
        brief = {key: unparse(kept[tree]) for tree, key in keys.items() if tree in kept}
        sizes: dict[Node, int] = {}
        for part in upwards([written[tree] for tree in keys if tree in written], lambda part: part.args):
            sizes[part] = max(len(part.text), 1) + sum(sizes[arg] for arg in part.args)
        length = sum(sizes[written[tree]] for tree in keys if tree in written)
        is_shared = any(formula in written for formula in self._reader.assume)
        if not is_shared and length <= _WRITTEN_OUT + 2 * sum(map(len, [*lets.values(), *brief.values()])):
            return {key: unparse(written[tree]) for tree, key in keys.items() if tree in written}
        return {
            **{key: brief[key] for tree, key in keys.items() if brief.get(key) not in (None, unparse(tree))},
            "let": lets,
        }

    def restated(self, corrected: Corrected) -> Statement:
        """The statement that the claim file would give with this pasted in. Raises InputError if it gives none."""
        table = Table.of(f"corrected = {as_toml(corrected)}", "<repair>").table("corrected")
        statement = self._reader.statement([table, self._table])
        if "let" in corrected and _model_of(statement, self._of_model) != _model_of(self.statement, self._of_model):
            raise InputError(Place("<repair>"), "a repair may not change the model")
        return statement


def _substituted(tree: Node, replaced: Node, new: Changes) -> Node:
    """A replacement, with the other changes made in the pieces of the replaced node that it keeps."""
    inner = {part: new[part] for part in replaced.walk() if part in new}
    for part in upwards([tree], lambda part: () if part in inner else part.args):
        if part not in inner and any(arg in inner for arg in part.args):
            inner[part] = with_args(part, [inner.get(arg, arg) for arg in part.args])
    return inner.get(tree, tree)


def _model_of(statement: Statement, assumptions: int) -> list[str]:
    return [
        digest(part)
        for part in (*statement.assumptions[:assumptions], *([statement.model.field] if statement.model else []))
    ]
