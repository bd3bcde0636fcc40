"""Finds claim files and their papers, and loads them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from verify.language.claims import Paper, read_claims, read_paper
from verify.language.decoding import check_size, decode, read
from verify.language.errors import InputError, quoted
from verify.language.statement import Claim
from verify.language.syntax import Place
from verify.language.tables import Table

PAPER_FILE = "paper.toml"


def load(paths: Sequence[Path]) -> list[Claim]:
    """The claims of these files, and of all claim files under these folders."""
    files: dict[str, Path] = {}
    for path in map(Path, paths):
        for file in _claim_files(path):
            files.setdefault(os.path.realpath(file), file)
    if paths and not files:
        raise InputError(Place(str(paths[0])), f"{PAPER_FILE} holds no claims; name its folder")
    return _unique([claim for file in files.values() for claim in load_file(file)])


def load_file(path: Path) -> list[Claim]:
    """The claims of one file, read with the paper.toml beside it if there is one."""
    return _unique(read_claims(*open_file(path)))


def open_file(path: Path) -> tuple[Table, Paper]:
    if path.name == PAPER_FILE:
        raise InputError(Place(str(path)), f"{PAPER_FILE} holds no claims; name its folder")
    table, beside = _table(read(path), str(path)), path.with_name(PAPER_FILE)
    paper = _paper(path.parent.resolve().name, str(beside), read(beside) if os.path.lexists(beside) else b"")
    return table, paper


def loads(text: str, paper: str = "inline") -> list[Claim]:
    """The claims in the text of a file that stands alone."""
    file = f"<{paper}>"
    check_size(len(text), file)
    return _unique(read_claims(Table.of(text, file), read_paper(paper, Table.of("", file))))


def _table(data: bytes, file: str) -> Table:
    text, guessed_encoding = decode(data, file)
    return Table.of(text, file, guessed_encoding)


@lru_cache(maxsize=16)
def _paper(name: str, file: str, data: bytes) -> Paper:
    # The content is part of the cache's key, so an edited file is never served stale.
    return read_paper(name, _table(data, file))


def _claim_files(path: Path) -> list[Path]:
    if not os.path.isdir(path):
        return [] if path.name == PAPER_FILE and os.path.exists(path) else [path]

    def refuse(error: OSError) -> None:
        raise InputError(Place(str(error.filename)), f"cannot be read: {error.strerror}")

    files = []
    for folder, folders, names in os.walk(path, onerror=refuse):
        # Editors and archivers leave hidden copies, which are no claims.
        folders[:] = [name for name in folders if name[0] != "."]
        names = [name for name in names if name.lower().endswith(".toml") and name[0] != "." and name != PAPER_FILE]
        files += [Path(folder, name) for name in names]
    if not files:
        raise InputError(Place(str(path)), "there are no claim files (*.toml) in this folder")
    return sorted(files, key=lambda file: file.parts)


def _unique(claims: list[Claim]) -> list[Claim]:
    seen: dict[str, Claim] = {}
    for claim in claims:
        first = seen.setdefault(claim.id, claim)
        if first is not claim:
            where = f"{first.place.file}:{first.place.line}"
            raise InputError(claim.place, f"the id {quoted(claim.id)} is already used at {where}; rename one of them")
    return claims
