"""From paths and flags to the claims that a command works on."""

from __future__ import annotations

import os
from argparse import Namespace
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from fnmatch import fnmatchcase
from pathlib import Path

from verify.cli.status import UsageError, did_you_mean
from verify.cli.store import Store
from verify.language import load
from verify.language.statement import Claim

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the papers inside the package; in a checkout they lie beside it.
_BUNDLES = (_PACKAGE / "bundled", _PACKAGE.parent)


@dataclass(frozen=True)
class Selection:
    """`whole` holds the claims of the papers that were taken entire, the only ones whose orphans can be told."""

    claims: list[Claim]
    whole: list[Claim]
    store: Store
    bundled: bool


def select(options: Namespace) -> Selection:
    paths: list[Path] = options.paths or [Path("claims")]
    bundle = None if options.paths or paths[0].exists() else _bundle()
    if bundle:
        paths = [bundle / "claims"]
    store = store_of(options, bundle)

    for path in paths:
        _refuse_misspelt(path)
    loaded = load(_narrowed(paths, options.paper or _papers_named(options.id)))
    if not loaded:
        raise UsageError(f"{', '.join(map(str, paths))}: no claims found")
    claims = _with_ids(_of_papers(loaded, options.paper), options.id)
    return Selection(claims, _whole_papers(loaded, claims, paths), store, bundle is not None)


def store_of(options: Namespace, bundle: Path | None = None) -> Store:
    fallback = bundle / "certificates" if bundle and not options.certificates else None
    store = Store(options.certificates or Path("certificates"), fallback)
    if store.folder.exists() and not store.folder.is_dir():
        raise UsageError(f"{store.folder}: the place for certificates is not a folder")
    return store


def _bundle() -> Path:
    for folder in _BUNDLES:
        if (folder / "claims").is_dir():
            return folder
    raise UsageError("there is no folder `claims` here; name a claim file or a folder")


def _refuse_misspelt(path: Path) -> None:
    with suppress(OSError):
        if not os.path.lexists(path) and (close := get_close_matches(path.name, sorted(os.listdir(path.parent)), 1)):
            raise UsageError(f"{path}: there is no such file or folder; did you mean {str(path.parent / close[0])!r}?")


def _papers_named(patterns: list[str]) -> list[str]:
    return [pattern.partition("/")[0] for pattern in patterns] if all("/" in pattern for pattern in patterns) else []


def _narrowed(paths: list[Path], papers: list[str]) -> list[Path]:
    """Only the chosen papers' folders, if they are plain to see: the others then cost nothing and cannot fail."""
    if papers and len(paths) == 1 and paths[0].is_dir():
        folders = [child for child in sorted(paths[0].iterdir()) if child.name in papers and child.is_dir()]
        if len(folders) == len(set(papers)):
            return folders
    return paths


def _of_papers(claims: list[Claim], papers: list[str]) -> list[Claim]:
    known = {claim.paper for claim in claims}
    for paper in papers:
        if paper not in known:
            raise UsageError(f"--paper: no paper is named {paper!r}{did_you_mean(paper, known)}")
    return [claim for claim in claims if not papers or claim.paper in papers]


def _with_ids(claims: list[Claim], patterns: list[str]) -> list[Claim]:
    for pattern in patterns:
        if not any(_matches(claim, pattern) for claim in claims):
            names = [claim.id if "/" in pattern else claim.name for claim in claims]
            known = names + [name.partition(":")[0] for name in names]
            raise UsageError(f"--id: no claim matches {pattern!r}{did_you_mean(pattern, known)}")
    return [claim for claim in claims if not patterns or any(_matches(claim, pattern) for pattern in patterns)]


def _matches(claim: Claim, pattern: str) -> bool:
    # An id may itself hold brackets or stars, so the pattern is also tried to the letter.
    return any(
        f"{name}:".startswith(f"{pattern}:") or fnmatchcase(name, pattern) or fnmatchcase(name, f"{pattern}:*")
        for name in (claim.name, claim.id)
    )


def _whole_papers(loaded: list[Claim], chosen: list[Claim], paths: list[Path]) -> list[Claim]:
    folders = [path.resolve() for path in paths if path.is_dir()]
    files = {claim.place.file for claim in chosen}
    covered = {file for file in files if any(Path(file).parent.resolve().is_relative_to(f) for f in folders)}
    ids = {claim.id for claim in chosen}
    partial = {claim.paper for claim in loaded if claim.id not in ids or claim.place.file not in covered}
    return [claim for claim in chosen if claim.paper not in partial]
