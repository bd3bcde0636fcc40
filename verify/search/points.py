"""Better and further solutions of a formula that has one."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping

from flint import fmpq

from verify.algebra.formula import NULL, Formula, conjunction
from verify.algebra.real import Real, Root
from verify.algebra.scalar import Scalar
from verify.search.budget import OverBudget
from verify.search.covering import Solution
from verify.search.decision import decide

_SIMPLE = [fmpq(text) for text in ("1", "0", "2", "1/2", "-1", "3", "1/3", "1/4", "4", "1/10")]
_VARIED = [fmpq(p, q) for p in (1, 2, 3, 5, 9) for q in (1, 2, 4, 10, 30, 100)]
_WORK = 150


def complexity(value: Real) -> int:
    if isinstance(value, Root):
        return 40 * value.minimal.degree() + value.minimal.height_bits()
    return int(abs(value.p).bit_length() + value.q.bit_length() - 1 + (value <= 0))


def _total(solution: Solution) -> int:
    return sum(map(complexity, solution.values()))


def _with(formula: Formula, fixed: Mapping[str, fmpq], work: float) -> Solution | None:
    try:
        answer = decide(formula & conjunction((Scalar.variable(n) - v).has(NULL) for n, v in fixed.items()), work)
    except OverBudget:
        return None
    return answer if isinstance(answer, dict) else None


def simplest(formula: Formula, solution: Solution) -> Solution:
    """Fixes one coordinate after another at a simple value, wherever the solution as a whole gets simpler for it."""
    fixed: dict[str, fmpq] = {}
    for name in list(solution):
        for value in _SIMPLE:
            if (
                name in solution
                and complexity(value) < complexity(solution[name])
                and _total(solution) > 3 * len(solution)
            ):
                other = _with(formula, {**fixed, name: value}, _WORK)
                if other and other.keys() >= solution.keys() and _total(other) < _total(solution):
                    solution = other
                    break
        if isinstance(kept := solution.get(name), fmpq) and complexity(kept) <= 4:
            fixed[name] = kept
    return solution


def varied(formula: Formula, solution: Solution, number: int) -> Iterator[Solution]:
    """Up to `number` more solutions, spread out by a seeded choice."""
    chance, seen = random.Random(0), [solution]
    for _ in range(number):
        fixed: dict[str, fmpq] = {}
        for name in chance.sample(sorted(solution), len(solution)):
            for value in chance.sample(_VARIED, 3):
                if other := _with(formula, {**fixed, name: value}, _WORK):
                    solution, fixed[name] = other, value
                    break
        if solution not in seen:
            seen.append(solution)
            yield solution
