"""Where certificates are kept, and how they get there whole."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from verify.cli.status import UsageError
from verify.kernel import Rejected
from verify.kernel.certificate import MAX_BYTES
from verify.language.decoding import encoding_of
from verify.language.statement import Claim

_ORDINARY = re.compile(r"[a-z0-9][a-z0-9._:-]{0,99}")
_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|$)", re.IGNORECASE)


def file_stem(name: str) -> str:
    """A name that every file system takes, and that no other id gets, even where case is ignored."""
    if _ORDINARY.fullmatch(name) and not _DEVICE.match(name):
        return name.replace(":", "+")
    readable = re.sub(r"[^A-Za-z0-9._+-]", "_", name.replace(":", "+")).lstrip(".-")[:60]
    digest = hashlib.sha256(name.encode(errors="surrogatepass")).hexdigest()[:16]
    return f"{'_' if _DEVICE.match(readable) else ''}{readable}~{digest}"


@dataclass(frozen=True)
class Store:
    """Certificates under `folder`. One that is missing there is looked for in `fallback`, which is never written."""

    folder: Path
    fallback: Path | None = None

    def target(self, claim: Claim, corrected: bool = False) -> Path:
        return self.folder / _relative(claim, corrected)

    def source(self, claim: Claim, corrected: bool = False) -> Path:
        own = self.target(claim, corrected)
        return self.fallback / _relative(claim, corrected) if self.fallback and not own.exists() else own

    def orphans(self, claims: Iterable[Claim]) -> tuple[Path, ...]:
        """The certificates in these claims' papers that none of them uses."""
        folders, used = set(), set()
        for claim in claims:
            own = self.target(claim)
            folders.add(own.parent)
            if claim.statement:
                used.add(own)
            if claim.corrected:
                used.add(self.target(claim, corrected=True))
        return tuple(sorted(path for folder in folders for path in folder.glob("*.json") if path not in used))


def _relative(claim: Claim, corrected: bool) -> Path:
    # A paper is named after its folder, so its name is a file name already, unless that folder is the root.
    is_file_name = claim.paper not in ("", "..") and Path(claim.paper).name == claim.paper
    paper = claim.paper if is_file_name else file_stem(claim.paper)
    return Path(paper, f"{file_stem(claim.name)}{'@corrected' if corrected else ''}.json")


def stored_text(path: Path) -> str:
    """A certificate's text, however a checkout or a shell has encoded it. A huge file is not read."""
    if path.stat().st_size > MAX_BYTES:
        raise Rejected(f"it is larger than the limit of {MAX_BYTES} bytes")
    data = path.read_bytes()
    return data.decode(encoding_of(data)).lstrip("\ufeff").removesuffix("\x1a")


def write_atomically(path: Path, text: str) -> None:
    """Whatever happens, and whoever else writes, `path` holds either what it held or a whole new text."""
    data = text.encode()
    with suppress(OSError):
        if path.stat().st_size == len(data) and path.read_bytes() == data:
            return
    draft = path.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    except OSError as error:
        raise UsageError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            draft.unlink()
