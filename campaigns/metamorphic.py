"""Verdicts on random systems in disguise: python -m campaigns.metamorphic [--systems N] [--seed FIRST]

A verdict must survive renaming, a polynomial change of coordinates and a positive rescaling of time, and mirror when
time is reversed. The disguises are computed here, and not by the language's derived models.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable
from dataclasses import dataclass, replace
from random import Random

from flint import fmpq

from campaigns.running import Ledger, settle_in, verdict
from verify.algebra.polynomial import ONE, ZERO, Poly
from verify.language import Statement, loads

COLUMNS = ("pairs", "both proved", "both refuted", "one unknown", "differ")

# A question and the same one with time reversed, if the language has it. R is a region whose edge passes through P.
_ANY = [("unstable(P)", ""), ("count(equilibria(R)) = 1", "="), ("count(equilibria(true)) >= 2", "=")]
_STABILITY = [("attractor(P)", "repeller(P)"), ("attractor(P, R)", ""), ("unstable(P, R)", ""), ("unstable(P)", "")]
_GLOBAL = [("no_cycles(true)", "="), ("no_cycles(R)", "="), ("invariant(R)", ""), ("globally_stable(P, true)", "")]
_LINEAR = [("sink(P)", "source(P)"), ("saddle(P)", "=")]
_NODES = [("stable_node(P)", "unstable_node(P)"), ("stable_focus(P)", "unstable_focus(P)")]
_FOLDS = [("fold(P, mu)", "="), ("transcritical(P, mu)", "="), ("pitchfork(P, mu)", "=")]
_SECTORS = [("attracting_saddle_node(P)", "repelling_saddle_node(P)"), ("topological_saddle(P)", "=")]
_HOPF = [("hopf(P, mu)", "="), ("supercritical_hopf(P, mu)", "subcritical_hopf(P, mu)")]
_FOCI = [
    ("weak_focus(P, 1)", "="),
    ("weak_focus(P, 2)", "="),
    ("centre(P)", "="),
    ("focal(P, 1) < 0", "focal(P, 1) > 0"),
]
_CUSPS = [("cusp(P, 2)", "="), ("cusp(P, 3)", "="), ("bogdanov_takens(P, mu, nu)", "=")]

# The linear part at the origin, the terms added to it, and what is worth asking.
_SQUARES = ["x^2", "x*y", "y^2", "x^3", "y^3", "x^2*y", "x*y^2"]
_FAMILIES = [
    (["-x", "-2*y + x"], [*_LINEAR, *_NODES, *_GLOBAL, *_ANY]),
    (["y", "x"], [*_LINEAR, *_STABILITY, *_GLOBAL, *_SECTORS]),
    (["-x - y", "x - y"], [*_LINEAR, *_NODES, *_GLOBAL]),
    (["mu", "-y"], [*_FOLDS, *_SECTORS, *_STABILITY, ("saddle_node(P)", "=")]),
    (["mu*x", "-y"], [*_FOLDS, *_SECTORS, *_STABILITY]),
    (["mu*x - y", "x"], [*_HOPF, *_FOCI, *_STABILITY]),
    (["y", "mu + nu*y + x^2"], _CUSPS),
    (["y", "0"], [*_CUSPS, *_SECTORS, *_STABILITY]),
    (["0", "0"], [*_STABILITY, ("topological_saddle(P)", "=")]),
    (["mu*x - y + x*z", "x", "-z"], [*_HOPF, ("unstable(P)", "")]),
    (["mu + x*z", "-y", "y - z"], [*_FOLDS, ("unstable(P)", "")]),
    (["y - x", "z - y", "x - 2*z"], [*_LINEAR, *_ANY]),
]


@dataclass(frozen=True)
class System:
    """At mu = nu = 0, with the equilibrium `point` and the region `edge > 0`."""

    field: dict[str, Poly]
    point: dict[str, fmpq]
    edge: Poly
    parameters: tuple[str, str] = ("mu", "nu")

    def statement(self, question: str) -> Statement:
        ode = ", ".join(f"'{name}' = '{rate}'" for name, rate in self.field.items())
        mu, nu = self.parameters
        (claim,) = loads(
            f"[model]\node = {{ {ode} }}\nparameters = ['{mu}', '{nu}']\nassume = '{mu} = 0 and {nu} = 0'\n"
            f"[let]\nP = '({', '.join(map(str, self.point.values()))})'\nR = '{self.edge} > 0'\n"
            f"[[claim]]\nid = 'c'\nshow = '{question.replace(', mu', f', {mu}').replace(', nu', f', {nu}')}'"
        )
        assert claim.statement
        return claim.statement

    def timed(self, factor: Poly) -> System:
        return replace(self, field={name: rate * factor for name, rate in self.field.items()})

    def renamed(self, chance: Random) -> System:
        """The coordinates change their order too, and the names their alphabetical order."""
        old = [*self.parameters, *chance.sample(list(self.field), len(self.field))]
        new = dict(zip(old, chance.sample(["x", "y", "mu", "lambda", "α", "E", "det", "x_1"], len(old)), strict=True))
        images = {name: Poly.variable(other) for name, other in new.items()}
        field = {new[name]: self.field[name].compose(images) for name in old[2:]}
        point = {new[name]: self.point[name] for name in old[2:]}
        return System(field, point, self.edge.compose(images), (new[old[0]], new[old[1]]))

    def sheared(self, name: str, scale: int, shift: Poly) -> System:
        """The new coordinate is scale*name + shift, where the shift is in the other variables."""
        old = {name: (Poly.variable(name) - shift) / scale}
        rate = sum((shift.derivative(other) * rate for other, rate in self.field.items()), self.field[name] * scale)
        there = self.point[name] * scale + shift.at(self.point | dict.fromkeys(self.parameters, fmpq(0))).leading
        field = {other: side.compose(old) for other, side in (self.field | {name: rate}).items()}
        return replace(self, field=field, point=self.point | {name: there}, edge=self.edge.compose(old))

    def moved(self, chance: Random, degree: int) -> System:
        system = self
        for turn, name in enumerate(chance.sample(list(self.field), 2)):
            other = Poly.variable(chance.choice([other for other in self.field if other != name]))
            shift = other ** (1 if turn else degree) * chance.choice([-1, 1, 2]) + chance.randint(-1, 1)
            system = system.sheared(name, chance.choice([-1, 1, 2]), shift + Poly.variable("mu") * chance.randint(0, 1))
        return system


def compare(seeds: Iterable[int], ledger: Ledger, seconds: float) -> None:
    for seed in seeds:
        chance, (linear, questions) = Random(seed), _FAMILIES[seed % len(_FAMILIES)]
        field = {
            name: sum((Poly.parse(m) * chance.choice([-2, -1, -1, 1]) for m in terms), Poly.parse(start))
            for name, start in zip("xyz", linear, strict=False)
            for terms in [chance.sample(_SQUARES, chance.randint(1, 2))]
        }
        system = System(field, dict.fromkeys(field, fmpq(0)), Poly.parse(chance.choice(["x", "y", "-x", "y - x^2"])))
        question, mirror = chance.choice(questions)
        disguises = {
            "renaming": (system.renamed(chance), question),
            "affine coordinates": (system.moved(chance, 1), question),
            "polynomial coordinates": (system.moved(chance, 2), question),
            "time rescaled by a number": (system.timed(ZERO + fmpq(chance.randint(2, 9), 7)), question),
            "time rescaled by a function": (system.timed(Poly.parse("x^2 + x + 2")), question),
        }
        if mirror:
            disguises["time reversed"] = system.timed(-ONE), question if mirror == "=" else mirror
        try:
            if (plain := verdict(system.statement(question), seconds)) == "unknown":
                continue
            for row, (disguised, asked) in disguises.items():
                found = verdict(disguised.statement(asked), seconds)
                ledger.add(row, "pairs", {plain: f"both {plain}", "unknown": "one unknown"}.get(found, "differ"))
                if found not in (plain, "unknown"):
                    ledger.fault(row, seed, question, system, plain, disguised, found)
        except Exception as error:
            ledger.fault(repr(error), seed, question, system)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--systems", type=int, default=1_200)
    parser.add_argument("--seed", type=int, default=0)
    options, ledger = parser.parse_args(), Ledger(COLUMNS, loud=True)
    settle_in()
    compare(range(options.seed, options.seed + options.systems), ledger, 0.3)
    return ledger.report()


if __name__ == "__main__":
    sys.exit(main())
