"""A statement means the same whichever names have values: python -m campaigns.fixing [--formulas N] [PATH ...]

The kernel puts in a witness's rational coordinates, and the terms that assumptions equate variables to, before it reads
a statement. Here the conclusion is read with none, some and all of a point's coordinates put in, and under such an
assumption. No reading may call it true, or defined, at the point if another says that it is not.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random

from flint import fmpq

from campaigns.running import Ledger, OutOfTime, settle_in, within
from verify.algebra.truth import holds
from verify.dynamics import Reading, Unsupported
from verify.kernel.witness import point_of
from verify.language import InputError, Place, Statement, load, loads, unparse
from verify.language.operators import build, number, variable

COLUMNS = ("points", "true", "false", "undefined", "open", "differ")

# T is a term, L a name or a number, V a variable, F a formula and R a relation.
_TERMS = (
    "(T + T); (T - T); (T*T); (T*L); (L*L - L); (T/T); T^2; (T^a); (T^(3/2)); sqrt(T); abs(T); root(T, 3); min(T, L); "
    "diff(T, V); diff(T, V, 2); subs(T, V = T); subs(T, x = y, y = L); lie(T); taylor(T, (T, L), 1, 0); "
    "trace((T, L)); det((L, L)); resultant(a*x^2 + L, T*x + L, x); discriminant(T*x^2 + b*x + L, x); cancel(T/L); "
    "jet(T, (x, y), 2); coefficient(T, (x, a), 1, 0); implicit(y*T - x, y, x, 2); branch_diff(T, (0, 0), a); "
    "pullback(field(), (x, y), (x*L + y, y), 1)[1]; inverse([[T, L], [L, 1]])[1, 2]"
)
_FORMULAS = (
    "T R T; T R T; T R T; T R T; T R 0; (not F); (F or F); (F and F); subs(F, V = T); divides(T, T); "
    "count(roots(T, V)) R 1; count(roots(T, V, F)) R L; count(equilibria(F)) R 1; roots(T, V) = {L, L}; "
    "equilibria(T R 0) = {(0, 0)}; equilibrium((T, L)); sink((L, 0)); saddle((0, L)); unstable((0, 0)); "
    "hopf((0, 0), a); fold((L, 0), b); transcritical((0, 0), b); focal((0, 0), 1) R 0; lyapunov((0, 0), matcont) R T"
)
_MODELS = [
    "x = 'y', y = 'b*x + a*y - x^2*y - x^2'",
    "x = 'a*x - y*abs(b)', y = 'x/(1 + b) - y^3'",
    "x = 'a*x', y = 'b - y^2'",
]


def _grown(symbol: str, depth: int, chance: Random) -> str:
    leaves = {"L": [*"xyab", *"xyab", "0", "1", "2"], "V": [*"xyab"], "R": ["<", "<=", "=", "!=", ">"]}
    if symbol == "T" and (depth <= 0 or chance.random() < 0.2):
        symbol = "L"
    if symbol not in "TF":
        return str(chance.choice(leaves.get(symbol, [symbol])))
    form = chance.choice((_TERMS if symbol == "T" else _FORMULAS if depth > 0 else "T R T").split("; "))
    return "".join(_grown(part, depth - 1, chance) for part in form)


def random_statement(seed: int) -> Statement:
    chance = Random(seed)
    while True:
        model = f"[model]\node = {{ {chance.choice(_MODELS)} }}\nparameters = ['a', 'b']"
        with suppress(InputError):
            (claim,) = loads(f"{model}\n[[claim]]\nid = 'c'\nshow = '{_grown('F', 3, chance)}'")
            assert claim.statement
            return claim.statement


def _readings(statement: Statement, values: dict[str, fmpq], chance: Random) -> Iterator[Reading]:
    yield Reading(statement, fixed=values)
    yield Reading(statement, fixed={name: value for name, value in values.items() if chance.random() < 0.5})
    if len(values) > 1:
        place, (first, second) = Place(), chance.sample(list(values), 2)
        gap = number(Fraction(str(values[first] - values[second])), place)
        pin = build("=", (variable(first, place), build("+", (variable(second, place), gap), place)), place)
        yield Reading(replace(statement, assumptions=(pin,)))


def compare(statement: Statement, row: str, chance: Random, ledger: Ledger, seconds: float) -> None:
    """At a few points with small coordinates, where things vanish and coincide."""
    bare = replace(statement, assumptions=())
    general = Reading(bare)
    with suppress(OutOfTime), within(seconds):
        for _ in range(3):
            values = {name: fmpq(chance.choice([-2, 0, 0, 1, 2, 2, 4]), 2) for name in statement.variables}
            point, possible, answers = point_of(values), {"true", "false", "undefined"}, []
            for reading in (general, *_readings(bare, values, chance)):
                with suppress(Unsupported):
                    truth = reading.conclusion
                    cases = {"true": truth.true, "false": truth.defined & ~truth.value, "undefined": ~truth.defined}
                    answers.append({name for name, case in cases.items() if holds(case.upper, point)})
            if len(answers) > 1:
                possible.intersection_update(*answers)
                ledger.add(row, "points", "open" if len(possible) > 1 else next(iter(possible), "differ"))
                if not possible:
                    ledger.fault("readings differ", unparse(statement.conclusion), values, answers)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=sorted(Path("tests").glob("**/models")))
    parser.add_argument("--formulas", type=int, default=5_000)
    options, ledger = parser.parse_args(), Ledger(COLUMNS, loud=True)
    settle_in()
    written = [("claim files", c.statement) for path in options.paths for c in load([path]) if c.statement]
    for seed, (row, statement) in enumerate(
        [*(("random", random_statement(s)) for s in range(options.formulas)), *written]
    ):
        try:
            compare(statement, row, Random(seed), ledger, 0.3)
        except Exception as error:
            ledger.fault(repr(error), seed, unparse(statement.conclusion))
    return ledger.report()


if __name__ == "__main__":
    sys.exit(main())
