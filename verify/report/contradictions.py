"""Where one paper contradicts another, as each `paper.toml` declares under `[[contradiction]]`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from verify.language import InputError
from verify.language.decoding import decode, read
from verify.language.errors import quoted
from verify.language.loader import PAPER_FILE
from verify.language.tables import Table
from verify.report.results import Audit, Result

_KEYS = ("title", "note", "claims", "against")


@dataclass(frozen=True)
class Contradiction:
    title: str
    note: str
    ours: tuple[Result, ...]
    theirs: tuple[Result, ...]

    @property
    def ruling(self) -> str:
        """What the certificates say. That the two sides are at odds is the declaration's word."""
        ours, theirs = ({result.outcome.verdict for result in side} for side in (self.ours, self.theirs))
        if ours == theirs == {"proved"}:
            return "Both sides are proved, so they do not contradict each other as declared."
        if "refuted" in ours and "refuted" in theirs:
            return "Each side has a statement that is refuted."
        for side, verdicts, others in ((self.ours, ours, theirs), (self.theirs, theirs, ours)):
            if verdicts == {"proved"} and "refuted" in others:
                return f"The certificates side with {side[0].claim.paper}."
        return "The certificates do not settle it."


def contradictions(audit: Audit, is_whole: bool) -> list[Contradiction]:
    """Those whose claims were all audited. If whole papers were, an id that its paper lacks is an error."""
    results = {result.claim.id: result for result in audit.results}
    files = {Path(result.claim.place.file).with_name(PAPER_FILE): result.claim.paper for result in audit.results}
    found = []
    for file, paper in files.items():
        for entry in _entries(file):
            entry.allow(_KEYS, "key of a contradiction")
            ours, theirs = [f"{paper}/{name}" for name in _ids(entry, "claims")], _ids(entry, "against")
            lacking = [name for name in (*ours, *theirs) if name not in results]
            for name in lacking if is_whole else ():
                if name.partition("/")[0] in files.values() or "/" not in name:
                    raise InputError(entry.place(), f"there is no claim {quoted(name)}")
            if not lacking:
                sides = (tuple(results[name] for name in side) for side in (ours, theirs))
                found.append(Contradiction(entry.prose("title"), entry.prose("note"), *sides))
    return found


def _entries(file: Path) -> Iterator[Table]:
    if file.is_file():
        text, guessed_encoding = decode(read(file), str(file))
        entries = Table.of(text, str(file), guessed_encoding).entries("contradiction")
        yield from map(entries.table, entries.data)


def _ids(entry: Table, key: str) -> list[str]:
    ids = entry.entries(key)
    if not ids.data:
        raise InputError(entry.place(), f"a contradiction needs `{key}`, a list of ids")
    return [ids.value(index, str) for index in ids.data]
