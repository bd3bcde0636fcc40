"""From a file's bytes, however an editor saved them, to its TOML data."""

from __future__ import annotations

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from verify.language import advice, limits
from verify.language.errors import InputError
from verify.language.locator import STRING
from verify.language.syntax import Place

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_STRING_OR_COMMENT = re.compile(rf"{STRING}|#[^\n]*")
_ODD_SPACE = re.compile(rf"({STRING})|#[^\n]*|[^\S\n\t ]|[\u200b\ufeff]")
# A byte that is not UTF-8, as `surrogateescape` leaves it, to its letter in Windows-1252.
_STRAY = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{limits.KEY_PARTS}}}")


def read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(Place(str(path)), f"cannot be read: {error.strerror}") from None


def decode(data: bytes, file: str) -> tuple[str, bool]:
    """The text, and whether its encoding had to be guessed."""
    check_size(len(data), file)
    encoding = encoding_of(data)
    try:
        return data.decode(encoding), False
    except UnicodeDecodeError as error:
        if encoding == "utf-8":
            return data.decode(encoding, "surrogateescape").translate(_STRAY), True
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(Place(file, line), f"not valid {encoding.upper()} text; save the file as UTF-8") from None


def encoding_of(data: bytes) -> str:
    """What a byte-order mark says, or the zero byte of a first letter in UTF-16."""
    unmarked = "utf-8" if b"\0" not in data[:2] else "utf-16-be" if data[0] == 0 else "utf-16-le"
    return next((name for mark, name in _MARKS if data.startswith(mark)), unmarked)


def check_size(size: int, file: str) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(Place(file), f"the file is larger than the limit of {limits.FILE_BYTES} bytes")


def tidy(text: str) -> str:
    """The text with plain line ends, plain spaces outside its strings, and no comments."""
    text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return _ODD_SPACE.sub(lambda found: found[1] or " ", text)


def parse_toml(text: str, file: str, guessed_encoding: bool) -> dict[str, Any]:
    # tomllib's work grows with the square of a key's length.
    skeleton = _STRING_OR_COMMENT.sub(lambda found: "s" + "\n" * found[0].count("\n"), text)
    if long_key := _LONG_KEY.search(skeleton):
        place = Place(file, skeleton.count("\n", 0, long_key.start()) + 1)
        raise InputError(place, f"a key has more parts than the limit of {limits.KEY_PARTS}")
    try:
        return tomllib.loads(text)
    except ValueError as error:
        lines = text.rstrip("\n").split("\n")
        found = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
        if not found:
            raise InputError(Place(file), "a TOML number is too long; terms go in quotes") from None
        line = min(int(found[1] or len(lines)), len(lines))
        cause = str(error)[: found.start()]
        mend = advice.for_toml(cause, lines[line - 1])
        # The second byte of a letter in an East Asian code page can be that of a backslash.
        if guessed_encoding and re.search(r"[^\x00-\x7f]\\", lines[line - 1]):
            mend = "; the file is not UTF-8, so save it as UTF-8"
        raise InputError(Place(file, line), f"not valid TOML: {cause}{mend}") from None
