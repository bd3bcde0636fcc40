"""Lyapunov's recursion for x' = -y + p, y' = x + q, over any ring of polynomials with rational coefficients.

It builds F = x^2 + y^2 + F_3 + F_4 + ... with F' = sum of L_k (x^2 + y^2)^(k+1), where each F_n has mean zero on
circles. A form of degree n is the list of its coefficients of x^(n-j) y^j.

Bringing a linear part to a rotation costs one square root w, which enters in a fixed pattern: as a factor of the
coefficients of p with even j, of those of q and F with odd j, and of each L_k. These factors are left out, so only
w^2 is ever needed, and nothing is divided by anything but an integer.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import comb, prod
from typing import Protocol, Self, TypeVar


class Element(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __truediv__(self, other: int, /) -> Self: ...


R = TypeVar("R", bound=Element)
Forms = Mapping[int, Sequence[R]]  # by degree


def focal_values(p: Forms[R], q: Forms[R], square: R, order: int) -> list[R]:
    """L_1/w, ..., L_order/w, with `square` for w^2. Forms of p and q that are missing are zero."""
    zero = square * 0
    values: list[R] = []
    forms: dict[int, list[R]] = {}
    for n in range(3, 2 * order + 3):
        # Of the last degree only the mean is wanted, to which odd powers add nothing.
        step = 2 if n == 2 * order + 2 else 1
        known = [zero] * (n + 1)
        for d in (d for d in p if d < n):
            m = n + 1 - d
            if m == 2:
                for j in range(d + 1):
                    known[j] += p[d][j] * 2
                    known[j + 1] += q[d][j] * 2
                continue
            for j, coefficient in enumerate(forms[m]):
                for t in range(max(j - 1, 0), min(j + d, n) + 1):
                    if coefficient and t % step == 0:
                        s = t - j
                        rate = (p[d][s] * (m - j) if s >= 0 else zero) + (q[d][s + 1] * j if s < d else zero)
                        if rate:
                            known[t] += coefficient * (rate * square if j % 2 and t % 2 else rate)
        if n % 2 == 0:
            values.append(_mean(known))
        if step == 1:
            forms[n] = _integral(known if n % 2 else _less_circle(known, values[-1]))
    return values


def shifted(form: Sequence[R], along: R) -> list[R]:
    """The form at (x, y + along * x)."""
    result = list(form)
    for start in range(len(form) - 1):
        for j in reversed(range(start, len(form) - 1)):
            if along and result[j + 1]:
                result[j] += along * result[j + 1]
    return result


def _mean(form: Sequence[R]) -> R:
    """The mean on the unit circle of a form of even degree."""
    n, total = len(form) - 1, form[0] * 0
    for j in range(0, n + 1, 2):
        total += form[j] * (prod(range(1, j, 2)) * prod(range(1, n - j, 2)))
    return total / prod(range(2, n + 1, 2))


def _less_circle(form: Sequence[R], multiple: R) -> list[R]:
    """The form less a multiple of the power of x^2 + y^2 of its degree."""
    return [c if j % 2 else c - multiple * comb(len(form) // 2, j // 2) for j, c in enumerate(form)]


def _integral(known: Sequence[R]) -> list[R]:
    """The form f of mean zero with y f_x - x f_y = known, that is (n-t+1) f[t-1] - (t+1) f[t+1] = known[t]."""
    n = len(known) - 1
    f = [known[0] * 0] * (n + 2)  # the last entry stands for both f[n+1] and f[-1]
    for t in range(0, n, 2):
        f[t + 1] = (f[t - 1] * (n - t + 1) - known[t]) / (t + 1)
    for t in reversed(range(1, n + 1, 2)):
        f[t - 1] = (f[t + 1] * (t + 1) + known[t]) / (n - t + 1)
    f.pop()
    return f if n % 2 else _less_circle(f, _mean(f))
