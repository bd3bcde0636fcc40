"""Random changes to the JSON of a certificate. All but `spoil` keep the type of what they change."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from copy import deepcopy
from fractions import Fraction
from random import Random
from typing import Any

from verify.algebra.formula import RELATIONS

Json = Any
# A container and a key or an index in it.
Slot = tuple[Json, Any]

_RATIONAL = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")
_ANSWERS = re.compile(r"[yn]*")
_TOKEN = re.compile(r"[^\s+\-*/^()]+|.")
_OPPOSITES = [("forward", "backward"), ("+", "-"), ("holds", "fails")]
_JUNK: list[Json] = [
    None,
    True,
    -1,
    0,
    2**70,
    0.5,
    float("nan"),
    "",
    "0",
    "1/0",
    "x^",
    "\x00",
    "\ud800",
    "pi",
    [],
    [[]],
    [0],
    {},
]


def slots(value: Json, skipped: Sequence[str] = ()) -> Iterator[Slot]:
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        if key not in skipped:
            yield value, key
            yield from slots(value[key], skipped)


def proofs(steps: list[Json]) -> Iterator[list[Json]]:
    """A list of steps, and those nested in it."""
    yield steps
    for step in steps:
        for key in ("because", "degenerate"):
            if key in step:
                yield from proofs(step[key])


def alter(whole: Json, chance: Random, donors: Sequence[Json] = (), skipped: Sequence[str] = ()) -> None:
    """Changes, drops, repeats or swaps one part, or grafts in a part of the same name from a donor."""
    if not (places := list(slots(whole, skipped))):
        return
    container, key = chance.choice(places)
    value = container[key]
    if chance.random() < 0.2:
        donor = chance.choice([whole, *donors])
        alike = [c[k] for c, k in slots(donor) if (k == key or type(k) is type(key) is int) and _alike(c[k], value)]
        container[key] = deepcopy(chance.choice(alike or [value]))
    elif isinstance(value, list):
        rearrange(value, chance)
    elif isinstance(value, dict):
        _rename_or_drop(value, chance)
    elif isinstance(value, bool):
        container[key] = not value
    elif isinstance(value, int):
        container[key] = value + chance.choice([-1, 1, 2])
    elif isinstance(value, str):
        container[key] = _text(value, chance)


def spoil(whole: Json, chance: Random) -> None:
    """Puts a value of any type anywhere."""
    container, key = chance.choice(list(slots(whole)))
    container[key] = deepcopy(chance.choice([*_JUNK, [container[key]], {"by": container[key]}]))


def _alike(first: Json, second: Json) -> bool:
    if isinstance(first, str) and isinstance(second, str):
        return bool(_RATIONAL.fullmatch(first)) == bool(_RATIONAL.fullmatch(second))
    return type(first) is type(second)


def rearrange(items: list[Json], chance: Random) -> int:
    """Drops, cuts off, repeats or swaps entries, and gives the first position that changed."""
    if not items:
        return 0
    i, j = sorted(chance.randrange(len(items)) for _ in range(2))
    if (way := chance.randrange(5)) < 3:
        del items[i : (i, j, len(items))[way] + 1]
    elif way == 3 or i == j:
        items.insert(i, deepcopy(items[j]))
    else:
        items[i], items[j] = items[j], items[i]
    return i


def _rename_or_drop(data: dict[str, Json], chance: Random) -> None:
    if data:
        key = chance.choice(list(data))
        value = data.pop(key)
        if (other := _opposite(key)) != key:
            data[other] = value


def _opposite(word: str) -> str:
    return next((pair[1 - pair.index(word)] for pair in _OPPOSITES if word in pair), word)


def nearby(text: str, chance: Random) -> str:
    value, small = Fraction(text), Fraction(chance.choice([-1, 1]), 2 ** chance.randint(1, 40))
    fresh = Fraction(chance.randint(-12, 12), chance.randint(1, 6))
    return str(chance.choice([-value, value * 2, value / 2, value + small, value * (1 + small), value + fresh, fresh]))


def _text(text: str, chance: Random) -> str:
    words = text.split(" ")
    if all(map(_RATIONAL.fullmatch, words)):
        position = chance.randrange(len(words))
        words[position] = nearby(words[position], chance)
        return " ".join(words)
    if len(words) == 3 and words[2] != "0" and _RATIONAL.fullmatch(words[2]) and chance.random() < 0.7:
        return " ".join([words[0], chance.choice(["<", "<="]), nearby(words[2], chance)])
    if text == "end":
        return nearby("1", chance)
    if _ANSWERS.fullmatch(text):
        cut = chance.randint(0, len(text))
        return text[:cut] + chance.choice(["y", "n", ""]) + text[cut + chance.randint(0, 1) :]
    if len(words) > 2 and words[-2] in RELATIONS and chance.random() < 0.4:
        return " ".join([*words[:-2], chance.choice(list(RELATIONS)), "0"])
    if text in RELATIONS:
        return chance.choice(list(RELATIONS))
    tokens = _TOKEN.findall(text)
    names = [token for token in tokens if token[0].isalpha() or token[0] in "$@"]
    position = chance.choice([i for i, token in enumerate(tokens) if token not in " */^()"] or [0])
    token = tokens[position]
    if token.isdigit():
        tokens[position] = str(max(1, int(token) + chance.choice([-1, 1, 2])))
    else:
        tokens[position] = chance.choice(names) if token in names and len(set(names)) > 1 else _opposite(token)
    return "".join(tokens)
