"""The checks of `flow`, on a model's terms. A statement is read several times, so the last results are kept."""

from __future__ import annotations

import json
from functools import lru_cache

from flint import fmpq

from verify.dynamics.flow import Cycle, Field, Loop, check_census, check_cycles, check_loop, check_no_loop
from verify.dynamics.orbits.numeric import box_of, moving_point
from verify.dynamics.values import Term


def cycles(field: Field, proof: object, around: Term | None = None, weak: bool = False) -> tuple[Cycle, ...]:
    """Some limit cycles; or, from a census `around` an equilibrium, all that surround it."""
    return _cycles(field, json.dumps(proof), around, weak)


def loop(field: Field, saddle: Term, name: str, mu: tuple[fmpq, fmpq], proof: object, exists: bool) -> Loop | None:
    """A loop for some value of the variable in the interval if `exists`; else None, and there is no loop."""
    return _loop(field, saddle, name, mu, json.dumps(proof), exists)


def forget() -> None:
    _cycles.cache_clear()
    _loop.cache_clear()


@lru_cache(maxsize=8)
def _cycles(field: Field, text: str, around: Term | None, weak: bool) -> tuple[Cycle, ...]:
    if around is None:
        return check_cycles(field, json.loads(text))
    return check_census(field, box_of(around), json.loads(text), weak)


@lru_cache(maxsize=8)
def _loop(field: Field, saddle: Term, name: str, mu: tuple[fmpq, fmpq], text: str, exists: bool) -> Loop | None:
    if exists:
        return check_loop(field, moving_point(saddle, name), *mu, json.loads(text))
    check_no_loop(field, moving_point(saddle, name), *mu, json.loads(text))
    return None
