"""Faults to plant in the kernel for a while, to see that the mutation campaign finds them. No file is changed."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from types import ModuleType
from typing import Any
from unittest.mock import patch

from verify.algebra import cylinder
from verify.algebra.formula import FALSE, NONZERO
from verify.algebra.polynomial import ONE
from verify.kernel import boxes, cells, enclosure, errors, proof, steps, verdict

Fault = Callable[[], AbstractContextManager[object]]


def _waived(module: ModuleType, complaint: str) -> Fault:
    """The module no longer requires what it would complain of in these words."""

    def require(condition: object, failure: str) -> None:
        errors.require(condition or complaint in failure, failure)

    return lambda: patch.object(module, "require", require)


def _bent(module: ModuleType, name: str, change: Callable[[Any], object]) -> Fault:
    """The module sees a changed result of one function."""
    function = getattr(module, name)
    return lambda: patch.object(module, name, lambda *args: change(function(*args)))


FAULTS: dict[str, Fault] = {
    "cells-gap": _waived(cells, "leave a gap"),
    "cells-true-reason": _waived(cells, "true at its sample"),
    "cells-too-few-reasons": _waived(cells, "do not make the formula false"),
    "cells-dense-closed-set": _bent(cells, "is_open", lambda _: True),
    "cells-no-discriminant": _bent(cylinder, "discriminant", lambda _: ONE),
    "cells-no-resultant": _bent(cylinder, "resultant", lambda _: ONE),
    "boxes-gap": _waived(boxes, "leave a gap"),
    "boxes-not-false": _waived(boxes, "not seen to be false"),
    "boxes-no-edge": _bent(boxes, "signs_on", lambda signs: signs & NONZERO or signs),
    "box-no-krawczyk": _waived(enclosure, "not seen to hold a solution"),
    "box-no-formula": _waived(enclosure, "not seen to hold at the solution"),
    "resultant-off-by-one": _bent(steps, "eliminant", lambda poly: poly + 1),
    "solve-one-root": _bent(proof, "at_roots", lambda cases: cases[:1]),
    "solve-no-degenerate-case": _bent(proof, "degenerate", lambda _: FALSE),
    "scale-inhomogeneous": _waived(steps, "not homogeneous"),
    "pi-unchecked": _waived(steps, "not between these bounds"),
    "proof-unfinished": _waived(proof, "do not end in a contradiction"),
    "point-outside": _waived(verdict, "its point"),
}
