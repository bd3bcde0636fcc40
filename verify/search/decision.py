"""The decision procedure: a proof that a formula has no solution, or an exact solution."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from math import inf

from flint import arb, ctx, fmpq

from verify.algebra.formula import Formula, polynomials
from verify.algebra.polynomial import PI
from verify.algebra.scalar import support
from verify.algebra.truth import closed, holds
from verify.kernel.steps import with_pi
from verify.kernel.witness import point_of
from verify.search.budget import Budget
from verify.search.covering import MeteredJudge, Solution
from verify.search.guessing import Guesser
from verify.search.prover import Answer, Prover, Sparingly, Tactic, filled
from verify.search.strategy import coverings_only, with_fast_paths

_LARGE = 60


def decide(formula: Formula, work: float = inf, fast_paths: bool = True) -> Answer:
    """A list of steps for `check_proof(closed(formula), ...)`, or values at which the formula `holds`.

    Raises OverBudget after `work` units, of about a tenth of a millisecond each.
    """
    names, whole = support(formula.variables) - {PI}, closed(formula)

    def strategy(prover: Prover, part: Formula) -> Iterator[Tactic]:
        yield from with_fast_paths(prover, part)
        # Deeper down, guessing pays only where the polynomials are too large to project.
        if len(part.variables) > 2 and (part is prover.simplified(whole) or max(map(len, polynomials(part))) > _LARGE):
            yield Sparingly(Guesser(part, prover.budget), prover.budget)

    prover = Prover(strategy if fast_paths else coverings_only, Budget(work))
    if PI not in whole.variables:
        answer = prover.decide(whole)
        return answer if isinstance(answer, list) else filled(answer, names)
    digits = 4
    while True:
        with ctx.workprec(4 * digits + 64):
            low = fmpq((arb.pi() * 10**digits).mid().fmpq().floor(), 10**digits)
        high = low + fmpq(1, 10**digits)
        answer = prover.decide(with_pi(prover.simplified(whole), low, high))
        if isinstance(answer, list):
            return [{"rule": "pi", "above": str(low), "below": str(high)}, *answer]
        for solution in _fewer(filled(answer, names)):
            if holds(formula, point_of(solution), MeteredJudge(prover.budget)):
                return solution
        digits *= 3


def _fewer(solution: Solution) -> Iterator[Solution]:
    """A coordinate that an equation ties to pi is not algebraic, and has to be left out."""
    for size in range(len(solution), -1, -1):
        for names in combinations(solution, size):
            yield {name: solution[name] for name in names}
