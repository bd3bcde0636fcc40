"""The text of a certificate."""

from __future__ import annotations

import json
from typing import Any

from verify.kernel.errors import Rejected, read, require

FORMAT = 1
MAX_BYTES = 64_000_000
MAX_OBJECTS = 100_000  # each step is one
_LINE = 116

Certificate = dict[str, Any]


def read_certificate(text: str) -> Certificate:
    require(len(text) <= MAX_BYTES, f"it is larger than the limit of {MAX_BYTES} bytes")
    require(text.count("{") <= MAX_OBJECTS, f"it has more steps than the limit of {MAX_OBJECTS}")
    try:
        return read(json.loads(text, object_pairs_hook=_without_repeats), dict)
    except (ValueError, RecursionError) as error:
        raise Rejected(f"it is not JSON: {error}") from None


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
