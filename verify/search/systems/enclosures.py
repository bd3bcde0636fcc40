"""Finds a witness that is a box: rationals for the variables that the equations leave free, Newton for the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations, islice

from flint import arb, ctx, fmpq

from verify.algebra.box import truth
from verify.algebra.formula import FALSE, NONZERO, Atom, Formula, Junction, conjunction, members, only, polynomials
from verify.algebra.polynomial import PI, Poly, sign
from verify.algebra.real import ball, between
from verify.algebra.scalar import radicals
from verify.kernel import Rejected
from verify.kernel.boxes import polynomial_reference
from verify.kernel.elimination import equations
from verify.kernel.enclosure import check_enclosure
from verify.kernel.simplify import simplify
from verify.search.budget import Budget
from verify.search.guessing import Guesser
from verify.search.systems.elimination import has_equation
from verify.search.systems.newton import Guess, newton, rounded, slopes, value_at

_CASES, _ROUGH, _DIGITS = 8, 20, (20, 60)


def find_box(given: Callable[[Guess], Formula], budget: Budget) -> tuple[Guess, dict[str, object]] | None:
    """Rational values, and a box for the formula that they give. Goes on until the budget is spent."""
    systems = [system for case in islice(_cases(given({})), _CASES) if (system := _System(case, budget)).is_regular]
    while systems:
        for system in systems:
            if (guess := system.approximate()) and (found := system.with_rationals(guess)):
                fixed, guess = found
                budget.formula(formula := given(fixed))
                if box := _box(formula, guess, budget):
                    return fixed, box
    return None


def _cases(formula: Formula) -> Iterator[Formula]:
    """Formulas that each imply this one, and have their equations as conjuncts."""
    choice = next((part for part in members(formula) if isinstance(part, Junction) and has_equation(part)), None)
    if choice:
        for option in choice.parts:
            yield from _cases(simplify(conjunction(option if part == choice else part for part in members(formula))))
    elif formula != FALSE:
        yield formula


def _with_radicals(guess: Guess, names: frozenset[str]) -> Guess:
    with ctx.workprec(128):
        guess = {**guess, PI: arb.pi().mid().fmpq()}
        for radical in radicals(names):
            bottom = value_at(radical.radicand.denominator, guess)
            value = value_at(radical.radicand.numerator, guess) / bottom if bottom else bottom
            guess[radical.name] = arb(abs(value)).root(radical.index).mid().fmpq() * sign(value)
    return guess


class _System:
    """One case. A variable that stands in just one equation, and linearly, is left out with it until the end."""

    def __init__(self, formula: Formula, budget: Budget) -> None:
        self.formula, self.budget = formula, budget
        self.equations: list[Poly] = []
        self.pins: dict[str, Poly] = {}
        polys = polynomials(formula)
        for poly in sorted(equations(formula)):
            own = [n for n, d in poly.degrees.items() if d == 1 and n != PI and sum(n in p.degrees for p in polys) == 1]
            if own:
                self.pins[own[0]] = poly
            else:
                self.equations.append(poly)
        self.names = sorted(formula.variables - {PI, *self.pins})
        self.is_regular = 0 < len(self.equations) <= len(self.names)
        self.walls = conjunction(
            part
            for part in members(formula)
            if not has_equation(part) and not (isinstance(part, Atom) and part.signs == NONZERO)
        )
        self.starts = Guesser(self.walls & conjunction(map(_off_zero, self.names)), budget)

    def _allowed(self, guess: Guess) -> bool:
        return truth(self.walls, lambda poly: only(sign(value_at(poly, guess)))) is not False

    def approximate(self) -> Guess | None:
        """From the next start, meets the equations one after another, the shortest first."""
        with ctx.workprec(64):
            start = {name: rounded(ball(value).mid().fmpq(), _ROUGH) for name, value in self.starts().items()}
        guess: Guess | None = _with_radicals(start, self.formula.variables)
        for count in range(1, len(self.equations) + 1):
            guess = guess and newton(self.equations[:count], self.names, guess, _ROUGH, self._allowed, self.budget)
        return guess

    def with_rationals(self, guess: Guess) -> tuple[Guess, Guess] | None:
        """Simple values for the variables that the equations determine least, and the whole solution there."""
        tied = {radical.name for radical in radicals(self.names)}
        choices = [names for names in combinations(self.names, len(self.equations)) if tied & {*self.names} <= {*names}]
        if not choices:
            return None
        moving = max(choices, key=lambda names: abs(slopes(self.equations, names, guess).det()))
        for slack in (fmpq(1, 3), fmpq(1, 20), fmpq(1, 1000)):
            fixed = {n: _simple(guess[n], slack) for n in self.names if n not in moving}
            if near := newton(self.equations, moving, guess | fixed, _ROUGH, self._allowed, self.budget):
                for name, poly in self.pins.items():
                    rest, lead = (value_at(c, near) for c in poly.coefficients(name))
                    near[name] = rounded(-rest / lead, _ROUGH) if lead else lead
                return fixed, near
        return None


def _off_zero(name: str) -> Formula:
    return Atom((Poly.variable(name),), NONZERO)


def _simple(value: fmpq, slack: fmpq) -> fmpq:
    return between(value - abs(value) * slack, value + abs(value) * slack) if value else value


def _box(formula: Formula, guess: Guess, budget: Budget) -> dict[str, object] | None:
    names = sorted(formula.variables - {PI})
    guess = _with_radicals(dict.fromkeys(names, fmpq(1)) | guess, formula.variables)
    for system in map(equations, islice(_cases(formula), _CASES)):
        for digits in _DIGITS if len(system) == len(names) > 0 else ():
            if not (near := newton(system, names, guess, 4 * digits + 20, lambda _: True, budget)):
                break
            scale = 10 ** (digits + 2)
            box: dict[str, object] = {
                "centre": {name: str(fmpq((near[name] * scale).floor(), scale)) for name in names},
                "radius": f"1/{10**digits}",
                "equations": list(map(polynomial_reference, system)),
            }
            try:
                check_enclosure(formula, box)
            except Rejected:
                continue
            return box
    return None
