"""What orbits do near a planar equilibrium with imaginary eigenvalues: spiral in, spiral out, or close up.

The evidence is an object with any of these keys. A function is a pair of polynomials, numerator and denominator.

    order        how many focal values to use (1 without evidence)
    axes         directions of mirror lines, each a pair of functions
    factors      integrating factors, each {"powers": [[base, exponent], ...], "exponential": function}
    integrals    first integrals, in the same form
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from verify.algebra.formula import FALSE, NEGATIVE, NULL, POSITIVE, TRUE, Formula, disjunction
from verify.algebra.polynomial import Poly
from verify.algebra.scalar import Scalar
from verify.dynamics.focus import centres
from verify.dynamics.focus.germ import Germ
from verify.dynamics.focus.plane import focal_value
from verify.dynamics.values import BadEvidence

MAX_ORDER = 12
MAX_ITEMS = 32
MAX_DEGREE = 64


class Fate(NamedTuple):
    """Sufficient conditions, valid at a smooth equilibrium with zero trace and positive determinant."""

    attracts: Formula
    repels: Formula
    centre: Formula


def fate(germ: Germ, evidence: Any = None) -> Fate:
    evidence = {} if evidence is None else evidence
    if not isinstance(evidence, dict) or not evidence.keys() <= {"order", "axes", "factors", "integrals"}:
        raise BadEvidence("the evidence for a focus or centre has keys `order`, `axes`, `factors` and `integrals`")
    order = evidence.get("order", 1)
    if type(order) is not int or not 0 <= order <= MAX_ORDER:
        raise BadEvidence(f"the number of focal values must be from 0 to {MAX_ORDER}")
    tests = _centre_tests(germ, evidence)
    attracts, repels, flat = FALSE, FALSE, TRUE
    try:
        for k in range(1, order + 1):
            value = focal_value(germ, k)
            attracts, repels = attracts | (flat & value.has(NEGATIVE)), repels | (flat & value.has(POSITIVE))
            if (flat := flat & value.has(NULL)) == FALSE:
                break
    except ZeroDivisionError:
        return Fate(FALSE, FALSE, FALSE)
    enough = centres.decisive_order(germ)
    return Fate(attracts, repels, disjunction([flat if enough and order >= enough else FALSE, *map(_tried, tests)]))


def _tried(test: Callable[[], Formula]) -> Formula:
    try:
        return test()
    except ZeroDivisionError:
        return FALSE


def _centre_tests(germ: Germ, evidence: dict[str, Any]) -> list[Callable[[], Formula]]:
    # Only the germ's own radicals are known to exist at the point.
    names = {*germ.names, *(name for value in germ.rates + germ.base for name in (*value.names, *value.support))}

    def function(item: Any) -> Scalar:
        try:
            top, bottom = (Poly.parse(text) for text in _listed(item, 2))
            if any(n not in names or d > MAX_DEGREE for poly in (top, bottom) for n, d in poly.degrees.items()):
                raise ValueError("a name that is not the model's, or too high a degree")
            return Scalar(top, bottom)
        except (ValueError, AttributeError, ZeroDivisionError) as error:
            raise BadEvidence(f"not a function of the model's variables: {error}") from None

    tests: list[Callable[[], Formula]] = []
    for axis in _listed(evidence.get("axes", [])):
        tests.append(partial(centres.is_symmetric, germ, tuple(map(function, _listed(axis, 2)))))
    for key, test in (("factors", centres.has_integrating_factor), ("integrals", centres.has_first_integral)):
        for item in _listed(evidence.get(key, [])):
            if not isinstance(item, dict) or item.keys() != {"powers", "exponential"}:
                raise BadEvidence(f"each of `{key}` has `powers` and `exponential`")
            pairs = [_listed(pair, 2) for pair in _listed(item["powers"])]
            powers = [(function(base), function(exponent)) for base, exponent in pairs]
            tests.append(partial(test, germ, powers, function(item["exponential"])))
    return tests


def _listed(item: Any, length: int | None = None) -> list[Any]:
    if not isinstance(item, list) or len(item) > MAX_ITEMS or length not in (None, len(item)):
        raise BadEvidence(f"expected a list of {length or f'at most {MAX_ITEMS}'} items")
    return item
