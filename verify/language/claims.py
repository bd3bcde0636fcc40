"""Reads the claims of one file."""

from __future__ import annotations

from collections import ChainMap
from dataclasses import dataclass

from verify.language.errors import InputError, quoted
from verify.language.models import PROSE, Draft, Level, read_level
from verify.language.operators import require
from verify.language.scope import undeclared
from verify.language.signatures import FORMULA, HINTS
from verify.language.statement import Claim, Statement
from verify.language.syntax import Node, Type
from verify.language.tables import Names, Table, check_cycles, declare, mentions

VERDICTS = ("proved", "refuted", "vacuous", "unknown", "unreadable")
SEVERITIES = ("typo", "gap", "error")

_FILE_KEYS = ("claim", "model", "models", "let", "variables", "assume", *PROSE)
_STATEMENT_KEYS = ("show", "find", "assume", "variables", "let", "model", "hints")
_CLAIM_KEYS = ("id", "unreadable", "expect", "severity", "corrected", *_STATEMENT_KEYS, *PROSE)


@dataclass(frozen=True)
class Paper:
    name: str
    citation: str
    level: Level


def read_paper(name: str, table: Table) -> Paper:
    table.allow(("citation", "let", "models", "contradiction", *PROSE), "key of paper.toml")
    for key in PROSE:
        table.prose(key)
    return Paper(name, table.prose("citation"), read_level(table, None))


def read_claims(table: Table, paper: Paper) -> list[Claim]:
    table.allow(_FILE_KEYS, "key")
    if isinstance(table.data.get("claim"), dict):
        raise InputError(table.place("claim"), "each claim starts with `[[claim]]`, in double brackets")
    entries = table.entries("claim")
    if not entries.data:
        raise InputError(table.place(), "the file has no claims; each starts with `[[claim]]`")
    _refuse_stray_assume(table)
    reader = Reader(table, paper)
    claims = [reader.claim(entries.table(index)) for index in entries.data]
    reader.check_unused_lets()
    return claims


def _refuse_stray_assume(table: Table) -> None:
    """TOML gives a key to the heading above it, so an assumption could become an abbreviation and be lost."""
    spots = table.document.spots
    stray = next((path for path in spots if path[-2:] == ("let", "assume")), None)
    if stray and not any(path[-1] not in PROSE and "assume" in spots[path].written for path in spots if path):
        cause = "this `assume` stands in the table `let`, so it assumes nothing; move it above that heading"
        raise InputError(table.place(*stray), cause)


def _mode(table: Table, keys: tuple[str, ...]) -> str:
    given = [key for key in table.data if key in keys]
    if len(given) > 1:
        raise InputError(table.place(given[1]), f"`{given[0]}` and `{given[1]}` cannot stand together; keep one")
    return given[0] if given else ""


class Reader:
    def __init__(self, table: Table, paper: Paper) -> None:
        self.paper = paper
        self.prose = {key: table.prose(key) for key in PROSE}
        self.level = read_level(table, paper.level)
        self.assume = table.formulas("assume")
        # Every `let` that the file writes, and every name that one of its claims can see, beside the paper's.
        self.lets = list(self.level.lets.values())
        self.known = {*self.level.variables, *self.level.lets}
        for draft in self.level.drafts.values():
            self.notice(draft, self.level)
        self.draft = self.model(table)
        if self.draft:
            self.notice(self.draft, self.level)

    def notice(self, draft: Draft, level: Level) -> None:
        self.known.update(level.build(draft).names, draft.lets)
        if not draft.shared:
            self.lets += draft.lets.values()

    def check_unused_lets(self) -> None:
        for raw in dict.fromkeys(self.lets):
            for name in mentions(raw):
                if name.text not in self.known and name.text not in self.paper.level.lets:
                    raise undeclared(name.text, name.place, {*self.known, *self.paper.level.lets})

    def model(self, table: Table) -> Draft | None:
        if "model" not in table:
            return None
        if isinstance(table.data["model"], dict):
            return Draft(table.table("model"), shared=False)
        return self.level.draft(table.string("model"), table.place("model"))

    def claim(self, table: Table) -> Claim:
        table.allow(_CLAIM_KEYS, "claim key")
        name = table.string("id")
        if not name.strip() or not name.isprintable():
            place = table.place("id") if "id" in table else table.place()
            raise InputError(place, "a claim needs an `id`: a name on one line")
        mode = _mode(table, ("show", "find", "unreadable"))
        if not mode:
            raise InputError(table.place(), f"claim {quoted(name)} needs `show`, `find` or `unreadable`")
        if mode == "unreadable":
            if not table.prose(mode).strip():
                raise InputError(table.place(mode), "`unreadable` must say why the source has no single reading")
            table.formulas("assume")
            self.context([table])
        corrected = table.table("corrected")
        corrected.allow((*_STATEMENT_KEYS, "note"), "key of `corrected`")
        return Claim(
            paper=self.paper.name,
            name=name,
            place=table.place(),
            statement=None if mode == "unreadable" else self.statement([table]),
            corrected=self.statement([corrected, table]) if "corrected" in table else None,
            expect=table.choice("expect", "verdict", VERDICTS, mode if mode == "unreadable" else "proved"),
            severity=table.choice("severity", "severity", SEVERITIES, ""),
            unreadable=table.prose("unreadable"),
            citation=self.paper.citation,
            corrected_note=corrected.prose("note"),
            **{key: table.prose(key, self.prose[key]) for key in PROSE},
        )

    def context(self, tables: list[Table]) -> tuple[Level, Draft | None, Names]:
        """The definitions, model and declared names of a statement. Earlier tables override later ones."""
        lets: dict[str, Node] = {}
        variables: Names = {}
        for table in reversed(tables):
            own = table.definitions("let")
            self.lets += own.values()
            lets |= own
            variables |= table.names("variables")
        level = self.level
        if lets:
            level = Level(ChainMap(lets, level.lets), level.drafts, level.paper, level.variables)
            check_cycles(level.lets, lets)
        draft = next((self.model(table) for table in tables if "model" in table), self.draft)
        names: Names = {}
        if draft:
            self.notice(draft, level)
            names |= level.build(draft).names
        declare(names, level.variables)
        declare(names, variables)
        self.known.update(names, lets)
        return level, draft, names

    def statement(self, tables: list[Table]) -> Statement:
        def holder(*keys: str) -> Table:
            return next((table for table in tables if any(key in table for key in keys)), tables[0])

        level, draft, names = self.context(tables)
        model = level.build(draft).model if draft else None
        scope = level.scope(draft, names, model)
        assumptions = level.assumptions(draft) if draft else []
        assumptions += [require(scope.term(raw), FORMULA) for raw in self.assume + holder("assume").formulas("assume")]
        goal = holder("show", "find")
        mode = _mode(goal, ("show", "find"))
        if not mode:
            raise InputError(goal.place(), "the `corrected` of an unreadable claim needs `show` or `find`")
        hints = holder("hints").table("hints")
        hints.allow(HINTS, "hint")
        return Statement(
            model=model,
            variables=tuple(names),
            assumptions=tuple(assumptions),
            mode="show" if mode == "show" else "find",
            conclusion=require(scope.term(goal.term(mode)), FORMULA),
            hints=tuple((key, require(scope.term(hints.term(key)), Type(HINTS[key]))) for key in sorted(hints.data)),
        )
