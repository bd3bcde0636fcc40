"""An edit shown where it stands: `[-old-]{+new+}` amid the text around it."""

from __future__ import annotations

from collections.abc import Iterator
from difflib import SequenceMatcher

from verify.language import unparse
from verify.language.tokens import Text, tokenize
from verify.repair.sites import Edit
from verify.repair.source import Source

_AROUND, _LONGEST = 36, 240


def in_place(source: Source, edit: Edit) -> Iterator[str]:
    """A line for each text that the edit changes."""
    new = source.rewritten(edit.changes, write_out=False)
    texts = {source.own: "assume", source.goal: source.statement.mode}
    for tree, label in (texts | {tree: f"let {name}" for tree, name in source.lets.items()}).items():
        if tree in new and (before := "" if tree.op == "true" else unparse(tree)) != (after := unparse(new[tree])):
            yield f"{label}: {marked(before, after, is_whole='true value' in edit.kind)}"


def _words(text: str) -> list[str]:
    """Tokens, each with the space before it."""
    ends = [token.end for token in tokenize(Text(text)) if token.kind != "end"]
    return [text[start:end] for start, end in zip([0, *ends], ends, strict=False)]


def marked(before: str, after: str, is_whole: bool = False) -> str:
    """With `is_whole`, all from the first difference to the last is one replacement."""
    old, new = _words(before), _words(after)
    shared = min(len(old), len(new))
    head = next((i for i in range(shared) if old[i] != new[i]), shared)
    tail = next((i for i in range(shared - head) if old[-1 - i] != new[-1 - i]), shared - head)
    was, now = old[head : len(old) - tail], new[head : len(new) - tail]
    pieces = ["".join(old[:head])]
    blocks = [] if is_whole else SequenceMatcher(None, was, now, autojunk=False).get_matching_blocks()
    i = j = 0
    for start, other, size in [*(block for block in blocks if block.size > 3), (len(was), len(now), 0)]:
        gone, come = "".join(was[i:start]), "".join(now[j:other])
        space = " " * (gone or come).startswith(" ")
        pieces += [space + _mark("[-", gone, "-]") + _mark("{+", come, "+}"), "".join(was[start : start + size])]
        i, j = start + size, other + size
    pieces[-1] += "".join(old[len(old) - tail :])
    for index in range(0, len(pieces), 2):
        text = pieces[index]
        first, last = text[:_AROUND] * (index > 0), text[-_AROUND:] * (index < len(pieces) - 1)
        pieces[index] = f"{first}...{last}" if len(text) > len(first + last) + 3 else text
    return "".join(pieces)


def _mark(opening: str, text: str, closing: str) -> str:
    text = text.strip()
    if len(text) > _LONGEST:
        text = f"{text[: _LONGEST - _AROUND]}...{text[-_AROUND:]}"
    # A sign would be lost among the marks' own.
    pad = " " * (text[:1] in "+-" or text[-1:] in "+-")
    return f"{opening}{pad}{text}{pad}{closing}" if text else ""
