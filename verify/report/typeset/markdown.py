"""Text and code that stay what they are in Markdown, in a table's cell too."""

from __future__ import annotations

import re

from verify.report.console import plain

_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
# Also what would open a list or a heading at the start of a line, and what would turn into a link by itself.
_ACTIVE = re.compile(r"[\\`*\[\]|$~#@<>&]|(?<![^\W_])_|_(?![^\W_])|^[-+=]|(?<=\d)[.)](?= )|:(?=//)|(?<=www)\.")


def escaped(text: str) -> str:
    def defused(match: re.Match[str]) -> str:
        is_harmless = match[0] in ".)" and not re.fullmatch(r"\d+|.*www", match.string[: match.start()])
        return match[0] if is_harmless else _ENTITIES.get(match[0], f"\\{match[0]}")

    return _ACTIVE.sub(defused, plain(text).strip())


def code(text: str) -> str:
    """For formulas, whose only characters are those of the claim language."""
    return f"`{plain(text).replace('`', chr(39))}`"
