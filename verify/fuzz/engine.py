"""Runs Hypothesis so that the seed alone decides what it draws, and so that it leaves no file behind."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from random import Random
from typing import TypeVar

from hypothesis import HealthCheck, Phase, Verbosity, find, settings
from hypothesis.errors import NoSuchExample
from hypothesis.internal.conjecture.providers import HypothesisProvider
from hypothesis.strategies import SearchStrategy

T = TypeVar("T")
U = TypeVar("U")


class Enough(BaseException):
    """Ends a run from inside. Hypothesis would take an ordinary exception for a failure, and shrink it."""


def explore(strategy: SearchStrategy[T], wanted: Callable[[T], bool], draws: int, seed: int) -> None:
    """Shows `wanted` up to `draws` examples and, once it accepts one, ever simpler ones."""
    # Everything is spelt out, because the defaults change with the profile, and under continuous integration.
    fixed = settings(
        max_examples=draws,
        database=None,
        deadline=None,
        derandomize=False,
        phases=(Phase.generate, Phase.shrink),
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
        print_blob=False,
        backend="hypothesis",
    )
    with _without_constants(), suppress(NoSuchExample, Enough):
        find(strategy, at_full_depth(wanted), settings=fixed, random=Random(seed))


def at_full_depth(function: Callable[[T], U]) -> Callable[[T], U]:
    """With the present recursion limit. Hypothesis lowers it while it runs, and a long sum is a deep tree."""
    limit = sys.getrecursionlimit()

    def call(argument: T) -> U:
        lowered = sys.getrecursionlimit()
        sys.setrecursionlimit(max(limit, lowered))
        try:
            return function(argument)
        finally:
            sys.setrecursionlimit(lowered)

    return call


@contextmanager
def _without_constants() -> Iterator[None]:
    """Hypothesis mixes in numbers from the source of whichever modules are loaded, and caches them in `.hypothesis`.

    It has no setting against that.
    """
    name = "_maybe_draw_constant"
    usual = getattr(HypothesisProvider, name, None)
    setattr(HypothesisProvider, name, lambda *_args, **_kwargs: None)
    try:
        yield
    finally:
        setattr(HypothesisProvider, name, usual)
