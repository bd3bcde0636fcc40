"""Approximate solutions by Newton's method, in rounded rationals so that every machine takes the same steps."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import fmpq, fmpq_mat

from verify.algebra.polynomial import Poly
from verify.search.budget import Budget

Guess = dict[str, fmpq]

_STEPS, _HALVINGS = 40, 6


def rounded(value: fmpq, bits: int) -> fmpq:
    unit = fmpq(2) ** (value.p.bit_length() - value.q.bit_length() - bits)
    return (value / unit + fmpq(1, 2)).floor() * unit


def value_at(poly: Poly, guess: Guess) -> fmpq:
    return poly.raw(*(guess.get(name, fmpq(0)) for name in poly.ring.names)) if poly.degrees else poly.leading


def _unit(value: fmpq) -> fmpq:
    return max(rounded(abs(value), 2), fmpq(1, 1024))


def slopes(equations: Sequence[Poly], names: Sequence[str], guess: Guess) -> fmpq_mat:
    """The Jacobian matrix for relative changes of the variables."""
    return fmpq_mat([[value_at(p.derivative(name), guess) * _unit(guess[name]) for name in names] for p in equations])


def newton(
    equations: Sequence[Poly],
    names: Sequence[str],
    guess: Guess,
    bits: int,
    allowed: Callable[[Guess], bool],
    budget: Budget,
) -> Guess | None:
    """Moves the named variables by least steps, and only to allowed points, until about `bits` bits are right."""
    for _ in range(_STEPS):
        budget.spend((1 + len(names)) * sum(0.3 + len(poly) * bits / 4000 for poly in equations))
        matrix, values = slopes(equations, names, guess), fmpq_mat([[value_at(poly, guess)] for poly in equations])
        try:
            step = (matrix.transpose() * (matrix * matrix.transpose()).solve(values)).entries()
        except ZeroDivisionError:
            return None
        longest = max(map(abs, step))
        share = 1 / max(longest, fmpq(1))
        for _ in range(_HALVINGS):
            moved = {
                n: rounded(guess[n] - share * s * _unit(guess[n]), bits + 16) for n, s in zip(names, step, strict=True)
            }
            if allowed(guess | moved):
                break
            share /= 2
        else:
            return None
        guess = guess | moved
        if longest * 2**bits < 1:
            return guess
    return None
