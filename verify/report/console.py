"""Writes to terminals and pipes, whatever the text holds and whatever the stream can take."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TextIO

_ESCAPES = re.compile(r"(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)")
_BREAKS = re.compile(r"[\t\n\v\f\r\x85\u2028\u2029]")
# Controls, and the marks that make a line display in another order than it is written.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]")
_STYLES = {"heading": "1", "good": "32", "finding": "1;33", "bad": "1;31"}


class Line(NamedTuple):
    """One line of output. The style stands apart from the text, so that no text is ever read as markup."""

    text: str = ""
    style: str = ""


def plain(text: str) -> str:
    """`text` on one line, with nothing that a terminal would obey."""
    return _CONTROLS.sub("", _BREAKS.sub(" ", _ESCAPES.sub("", text)))


def show(lines: Iterable[Line], stream: TextIO | None) -> None:
    # The older consoles of Windows print colour codes as they are.
    capable = os.environ.get("TERM") != "dumb" and (os.name != "nt" or "WT_SESSION" in os.environ)
    coloured = _is_terminal(stream) and capable and not os.environ.get("NO_COLOR")
    pieces = (
        f"\x1b[{_STYLES[style]}m{plain(text)}\x1b[0m\n" if style and coloured else f"{plain(text)}\n"
        for text, style in lines
    )
    write("".join(pieces), stream)


def write(text: str, stream: TextIO | None) -> None:
    """Writes `text`, escaping what the stream cannot encode. A reader that has gone away is no error."""
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError as error:
        # Python flushes again at exit, and would complain then.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        if not isinstance(error, BrokenPipeError):
            raise


@contextmanager
def progress_bar(total: int, wanted: bool) -> Iterator[Callable[[int], object]]:
    """Gives a function that advances a bar on standard error, if that is a terminal. Advancing by 0 redraws it."""
    if not (wanted and _is_terminal(sys.stderr)):
        yield lambda steps: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=" statements", leave=False, miniters=0, dynamic_ncols=True, file=sys.stderr) as bar:
        yield bar.update


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()
