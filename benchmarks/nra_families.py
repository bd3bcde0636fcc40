"""Writes small QF_NRA problems in the manner of well-known families: python benchmarks/nra_families.py FOLDER

None is taken from those families. Where a status is stated, it follows from how the problem is built.
"""

from __future__ import annotations

import random
import sys
from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise
from math import factorial
from pathlib import Path

# A name, a status, the real variables (a Boolean's name starts with `?`), and the assertions.
Problem = tuple[str, str, list[str], list[str]]


def _of(op: str, args: Iterable[str]) -> str:
    first, *rest = args
    return f"({op} {first} {' '.join(rest)})" if rest else first


def _names(stem: str, number: int) -> list[str]:
    return [f"{stem}{k}" for k in range(number)]


def _norm(terms: Iterable[str]) -> str:
    return _of("+", (f"(* {term} {term})" for term in terms))


def hong() -> Iterator[Problem]:
    """Inside the unit ball, the product of the coordinates is less than 1."""
    for size in (3, 5, 8, 12, 20):
        xs = _names("x", size)
        yield f"hong-{size}", "unsat", xs, [f"(< {_norm(xs)} 1)", f"(> {_of('*', xs)} 1)"]


def kissing() -> Iterator[Problem]:
    """Points of the unit sphere, each at least 1 from the others. A circle holds 6, and a sphere 12."""
    for points, dimension in ((3, 2), (5, 2), (4, 3), (7, 3), (6, 4)):
        rows = [_names(f"p{k}_", dimension) for k in range(points)]
        gaps = [[f"(- {a} {b})" for a, b in zip(*pair, strict=True)] for pair in combinations(rows, 2)]
        asserted = [f"(= {_norm(row)} 1)" for row in rows] + [f"(>= {_norm(gap)} 1)" for gap in gaps]
        yield f"kissing-{points}-{dimension}", "sat", [name for row in rows for name in row], asserted


def _sine(x: str, terms: int) -> str:
    """Taylor's polynomial, nested as in Horner's scheme."""
    inner = "0"
    for k in reversed(range(terms)):
        inner = f"(+ (/ {'(- 1)' if k % 2 else '1'} {factorial(2 * k + 1)}) (* {x} (* {x} {inner})))"
    return f"(* {x} {inner})"


def bounds() -> Iterator[Problem]:
    """As MetiTarski asks: polynomial bounds on functions, with square roots and pi as variables."""
    pi = "(< 3.1415926 pi 3.1415927)"
    for terms in (2, 4, 8):
        wedge, names = [pi, "(< 0 x y (/ pi 2))"], ["x", "y", "pi"]
        ratio = f"(* y {_sine('x', terms)}) (* x {_sine('y', terms)})"
        yield f"bounds-sinc-{terms}", "unsat", names, [*wedge, f"(<= {ratio})"]
        yield f"bounds-gap-{terms}", "sat", names, [*wedge, f"(> {_sine('y', terms)} (+ 0.9 {_sine('x', terms)}))"]
    roots = ["(< 0 x 1)", "(>= a 0)", "(>= b 0)", "(= (* a a) (+ 1 x))", "(= (* b b) (- 1 x))", pi]
    for name, status, factor in (("below", "unsat", "0.3"), ("above", "sat", "0.45")):
        asserted = [*roots, f"(< (- a b) (* {factor} pi {_sine('x', 3)}))"]
        yield f"bounds-roots-{name}", status, ["x", "a", "b", "pi"], asserted


def matrices() -> Iterator[Problem]:
    """As Zankl's termination problems: matrices with entries >= 0, under which a rule's left side is the greater."""

    def product(word: str, size: int) -> list[list[str]]:
        first = [[f"{word[0]}{i}{j}" for j in range(size)] for i in range(size)]
        if not word[1:]:
            return first
        columns = list(zip(*product(word[1:], size), strict=True))
        return [[_of("+", map("(* {} {})".format, row, column)) for column in columns] for row in first]

    for left, right, size, status in (("ab", "ba", 2, "sat"), ("aa", "aba", 3, "sat"), ("ab", "aab", 2, "unsat")):
        names = [entry for letter in "ab" for row in product(letter, size) for entry in row]
        big, small = product(left, size), product(right, size)
        asserted = [f"(>= {name} {int(name[1:] in ('00', str(size - 1) * 2))})" for name in names]
        asserted += [f"(>= {big[i][j]} {small[i][j]})" for i in range(size) for j in range(size)]
        yield f"matrices-{left}-{right}", status, names, [*asserted, f"(> {big[0][-1]} {small[0][-1]})"]


def economics() -> Iterator[Problem]:
    """Comparative statics: many variables, each of low degree. A tax raises the price in each of a chain of markets."""
    for markets in (2, 5, 10):
        names, asserted = ["dp0"], ["(= dp0 1)"]
        for k in range(1, markets + 1):
            names += [f"{stem}{k}" for stem in ("dp", "dq", "D", "S")]
            asserted += [f"(< D{k} 0 S{k})", f"(= dq{k} (* D{k} dp{k}) (* S{k} (- dp{k} dp{k - 1})))"]
        yield f"economics-chain-{markets}", "unsat", names, [*asserted, f"(not (< 0 dp{markets} 1))"]
        yield f"economics-most-{markets}", "sat", names, [*asserted, f"(> dp{markets} 0.9)"]
    concave = ["(< f11 0)", "(> (* f11 f22) (* f12 f12))", "(> p 0)"]
    demand = [f"(= (* p (+ (* {a} dx) (* {b} dy))) {w})" for a, b, w in (("f11", "f12", "du"), ("f12", "f22", "dv"))]
    names = ["f11", "f12", "f22", "p", "dx", "dy", "du", "dv"]
    yield "economics-demand", "unsat", names, [*concave, *demand, "(> (+ (* dx du) (* dy dv)) 0)"]


def booleans() -> Iterator[Problem]:
    """Much Boolean structure over little arithmetic."""
    for holes in (3, 5):
        rows = [_names(f"?p{k}_", holes) for k in range(holes + 1)]
        apart = [f"(not (and {a} {b}))" for pair in combinations(rows, 2) for a, b in zip(*pair, strict=True)]
        names = [name for row in rows for name in row]
        yield f"booleans-pigeons-{holes}", "unsat", names, [_of("or", row) for row in rows] + apart
    for steps in (4, 8, 16):
        xs, modes = _names("x", steps + 1), _names("?m", steps)
        moves = [
            f"(= {after} (ite {mode} (* 3 {x} (- 1 {x})) (/ (+ {x} 1) 2)))"
            for mode, (x, after) in zip(modes, pairwise(xs), strict=True)
        ]
        run = ["(< 0 x0 1)", *moves]
        yield f"booleans-safe-{steps}", "unsat", xs + modes, [*run, _of("or", (f"(> {x} 1)" for x in xs))]
        yield f"booleans-reach-{steps}", "sat", xs + modes, [*run, f"(> {xs[-1]} 0.9)", f"(xor {' '.join(modes)})"]
    chance = random.Random(0)
    for size in (20, 60):
        flags, xs = _names("?b", size), _names("x", 4)
        atoms = flags + [f"(> (* {a} {b}) {c})" for a, b in combinations(xs, 2) for c in xs]
        signed = [
            chance.choice([atom, f"(not {atom})"]) for _ in range(4 * len(atoms)) for atom in chance.sample(atoms, 3)
        ]
        clauses = [_of("or", signed[k : k + 3]) for k in range(0, len(signed), 3)]
        yield f"booleans-clauses-{size}", "unknown", flags + xs, clauses


def main(folder: str) -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    for family in (hong, kissing, bounds, matrices, economics, booleans):
        for name, status, variables, assertions in family():
            lines = ["(set-logic QF_NRA)", f"(set-info :status {status})"]
            lines += [f"(declare-fun {v} () {'Bool' if v[0] == '?' else 'Real'})" for v in variables]
            lines += [f"(assert {assertion})" for assertion in assertions]
            Path(folder, f"{name}.smt2").write_text("\n".join([*lines, "(check-sat)", ""]))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
