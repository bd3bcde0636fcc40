"""The text of a certificate."""

from __future__ import annotations

import json
import re
from itertools import accumulate
from typing import Any, NoReturn

from verify.kernel.errors import Rejected, read, require

FORMAT = 1
MAX_BYTES = 64_000_000
MAX_OBJECTS = 100_000  # each step is one
MAX_LISTS = 2_000_000
MAX_NESTING = 800  # lists and objects inside one another
_LINE = 116
_NO_BRACKETS = re.compile(r'(?:[^][{}"]++|"(?:[^"\\]++|\\.)*+"?)++')

Certificate = dict[str, Any]


def read_certificate(text: str) -> Certificate:
    require(len(text) <= MAX_BYTES, f"it is larger than the limit of {MAX_BYTES} bytes")
    require(max(text.count("{"), text.count("}")) <= MAX_OBJECTS, f"it has more steps than the limit of {MAX_OBJECTS}")
    require(max(text.count("["), text.count("]")) <= MAX_LISTS, f"it has more lists than the limit of {MAX_LISTS}")
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in _NO_BRACKETS.sub("", text))
    require(max(depths, default=0) <= MAX_NESTING, f"it is nested deeper than the limit of {MAX_NESTING}")
    try:
        return read(json.loads(text, object_pairs_hook=_without_repeats, parse_constant=_no_number), dict)
    except (ValueError, RecursionError) as error:
        raise Rejected(f"it is not JSON: {error}") from None


def _no_number(word: str) -> NoReturn:
    raise ValueError(f"{word} is no number")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    # Otherwise a reader of the text could see another verdict than the kernel does.
    data = dict(pairs)
    require(len(data) == len(pairs), "an object has a key twice")
    return data


def write_certificate(certificate: Certificate) -> str:
    """Always the same text for the same certificate: a line for each step, or for whatever else fits on one."""
    return _laid_out(certificate, "") + "\n"


def _laid_out(value: Any, indent: str) -> str:
    text, inner = json.dumps(value), indent + " "
    if len(text) + len(indent) > _LINE and len(indent) < 24:
        if isinstance(value, dict):
            entries = [f"{inner}{json.dumps(key)}: {_laid_out(entry, inner)}" for key, entry in value.items()]
            return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
        if isinstance(value, list) and all(isinstance(entry, dict) for entry in value):
            return "[\n" + ",\n".join(inner + _laid_out(entry, inner) for entry in value) + f"\n{indent}]"
    return text
