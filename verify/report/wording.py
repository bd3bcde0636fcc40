"""Statements, witnesses and errors in words, for every kind of report."""

from __future__ import annotations

from collections.abc import Mapping

from verify.language import InputError, unparse
from verify.language.statement import Claim
from verify.report.console import Line, plain

_EXCERPT_MARGIN = 50


def correction(claim: Claim) -> dict[str, str]:
    """What the `corrected` statement says differently, under the keys of a claim file."""
    printed, corrected = claim.statement, claim.corrected
    if corrected is None:
        return {}
    before = [unparse(node) for node in printed.assumptions] if printed else []
    after = [unparse(node) for node in corrected.assumptions]
    changes = {}
    if before != after:
        changes["assume"] = "; ".join(after) or "true"
    conclusion = unparse(corrected.conclusion)
    if not changes or not printed or (printed.mode, unparse(printed.conclusion)) != (corrected.mode, conclusion):
        changes[corrected.mode] = conclusion
    return changes


def point(witness: Mapping[str, object]) -> str:
    return ", ".join(_coordinate(name, value) for name, value in witness.items())


def _coordinate(name: str, value: object) -> str:
    if not isinstance(value, Mapping):
        return f"{name} = {value}"
    if "polynomial" not in value:
        return f"{name} ~ {value['decimal']} (in a certified box)"
    low, high = value["interval"]
    return f"{name} ~ {value['decimal']} (the root of {value['polynomial']} in [{low}, {high}])"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def input_error(error: InputError) -> list[Line]:
    """The message, then the formula with the faulty piece marked."""
    place = error.place
    lines = [Line(f"error: {error}", "bad")]
    if place.source.strip():
        before, piece, after = (
            plain(part)
            for part in (place.source[: place.start], place.source[place.start : place.end], place.source[place.end :])
        )
        if len(before) > _EXCERPT_MARGIN:
            before = "..." + before[-_EXCERPT_MARGIN:]
        if len(piece) > _EXCERPT_MARGIN:
            piece, after = piece[:_EXCERPT_MARGIN], "..."
        if len(after) > _EXCERPT_MARGIN:
            after = after[:_EXCERPT_MARGIN] + "..."
        lines += [Line(f"    {before}{piece}{after}"), Line(f"    {' ' * len(before)}{'^' * max(len(piece), 1)}")]
    return lines
