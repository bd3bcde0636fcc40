"""What the solvers are asked: SMT-LIB files, and the obligations that `verify export` writes."""

from __future__ import annotations

import json
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from verify.algebra.formula import Formula
from verify.cli.store import Store
from verify.kernel import read_certificate
from verify.language import Statement, load
from verify.report.obligations import obligations

_STATUS = re.compile(r"\(\s*set-info\s+:status\s+(\w+)\s*\)")


@dataclass(frozen=True)
class Source:
    """Where an obligation comes from."""

    statement: Statement
    certificate: Path
    name: str

    def formula(self) -> Formula:
        found = obligations(self.statement, read_certificate(self.certificate.read_text("utf-8-sig")))
        return {one.name: one.formula for one in found}[self.name]


@dataclass(frozen=True)
class Problem:
    """`text` lacks the `:status`, so that no solver sees it."""

    name: str
    text: str
    status: str
    source: Source | None = None

    @property
    def is_quantified(self) -> bool:
        return "(exists " in self.text or "(forall " in self.text

    @property
    def is_trivial(self) -> bool:
        """Exact arithmetic left nothing to decide, as with an identity or a rational point."""
        return self.source is not None and self.text.endswith(
            ("(assert true)\n(check-sat)\n", "(assert false)\n(check-sat)\n")
        )


def _read(path: Path, name: str, source: Source | None = None) -> Problem:
    text = path.read_text("utf-8-sig", "replace")
    status = _STATUS.search(text)
    return Problem(name, _STATUS.sub("", text), status[1] if status else "unknown", source)


def from_files(path: Path, every: int) -> list[Problem]:
    if not path.is_dir():
        return [_read(path, path.name)]
    return [_read(file, file.relative_to(path).as_posix()) for file in sorted(path.rglob("*.smt2"))[::every]]


def from_claims(path: Path, certificates: Path, every: int) -> list[Problem]:
    """The obligations of one claim in `every`, where it has a certificate."""
    claims = {claim.id: claim for claim in load([path])[::every]}
    with tempfile.TemporaryDirectory() as folder:
        flags = [f"--certificates={certificates}", f"--out={folder}", "--jobs=1", "--json"]
        flags += [f"--id={name}" for name in claims if every > 1]
        done = subprocess.run([sys.executable, "-m", "verify", "export", str(path), *flags], stdout=subprocess.PIPE)
        if done.returncode > 1:
            sys.exit(done.returncode)
        exported = json.loads(done.stdout)
        for row in exported["omitted"]:
            print(f"left out: {row['id']}: {row['reason']}", file=sys.stderr)
        problems = []
        for row in exported["obligations"]:
            # An id also selects its parts.
            if not (claim := claims.get(row["id"])):
                continue
            file = Path(row["file"])
            statement = claim.corrected if row["corrected"] else claim.statement
            if statement and row["status"] != "unknown":
                source = Source(statement, Store(certificates).target(claim, row["corrected"]), row["set"])
                problems.append(_read(file, file.relative_to(folder).as_posix(), source))
    return problems
