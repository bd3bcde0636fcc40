"""Runs verify from a checkout on a machine with only Python and pip, setting up a virtual environment first.

    python bootstrap.py all [...]     the audit; any other command of verify works too
    python bootstrap.py test [...]    the tests; further arguments go to pytest

The environment is `.venv` beside this file, or the folder that VERIFY_VENV names.
"""

import hashlib
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)


def set_up(extra: str) -> Path:
    """The environment's interpreter. pip runs only if the project has moved or its requirements have changed."""
    folder = Path(os.environ.get("VERIFY_VENV") or ROOT / ".venv").resolve()
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    requirement = f"{ROOT}[{extra}]" if extra else str(ROOT)
    digest = hashlib.sha256(os.fsencode(requirement) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = folder / f"installed-{digest[:16]}"
    if python.exists() and stamp.exists():
        return python

    print(f"Setting up {folder}", file=sys.stderr)
    # Debian ships `venv` without the means to put pip in it; the machine's own pip can install there all the same.
    own_pip = importlib.util.find_spec("ensurepip") is not None
    step(sys.executable, "-m", "venv", *([] if own_pip else ["--without-pip"]), str(folder))
    pip = [str(python), "-m", "pip"] if own_pip else [sys.executable, "-m", "pip", "--python", str(python)]
    step(*pip, "install", "--quiet", "--disable-pip-version-check", "--editable", requirement)
    stamp.touch()
    return python


def step(*command: str) -> None:
    # Standard output is kept for the command's own answer, which may be JSON.
    if subprocess.call(command, stdout=sys.stderr) != 0:
        print(f"error: the set-up failed at: {' '.join(command)}", file=sys.stderr)
        sys.exit(2)


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        print("error: verify needs Python {}.{} or later".format(*OLDEST_PYTHON), file=sys.stderr)
        return 2
    if not arguments:
        print(__doc__, file=sys.stderr)
        return 2
    if arguments[0] == "test":
        command = [str(set_up("dev")), "-m", "pytest", *arguments[1:]]
        os.chdir(ROOT)
    else:
        command = [str(set_up("")), "-m", "verify", *arguments]
    if os.name == "posix":
        # With no process in between, signals reach the command itself.
        os.execv(command[0], command)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
