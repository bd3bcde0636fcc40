"""Writes a formula as an SMT-LIB 2 script. Counts become quantifiers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations

from flint import fmpq

from verify.algebra.formula import NONZERO, SYMBOLS, Atom, Count, Formula, Junction, Locus, subformulas
from verify.algebra.polynomial import Poly
from verify.dynamics import Unsupported

# A count of k points takes k copies of its variables, and k^2 comparisons.
MOST_POINTS = 40


def script(formula: Formula, status: str, comments: Iterable[str] = ()) -> str:
    """In the logic QF_NRA, or NRA if there is a count. Radicals and pi are variables like the others."""
    parts = list(subformulas(formula))
    writer = _Writer(parts)
    assertion = writer.term(formula)
    lines = [
        *(f"; {ascii(comment)[1:-1]}" for comment in comments),
        "(set-info :smt-lib-version 2.6)",
        f"(set-logic {'NRA' if any(isinstance(part, Count) for part in parts) else 'QF_NRA'})",
        f"(set-info :status {status})",
        *(f"(declare-const {symbol(name)} Real)" for name in sorted(formula.variables)),
        *writer.definitions,
        f"(assert {assertion})",
        "(check-sat)",
    ]
    return "\n".join(lines) + "\n"


def symbol(name: str) -> str:
    """The prefix keeps clear of every word that a solver reserves."""
    return "v_" + re.sub(r"[^A-Za-z0-9_]", lambda found: "." if found[0] == "#" else f"%{ord(found[0]):x}%", name)


def _applied(function: str, args: Sequence[str]) -> str:
    return f"({function} {' '.join(args)})" if args else function


def _joined(op: str, args: Sequence[str], empty: str = "") -> str:
    return _applied(op, args) if args[1:] else args[0] if args else empty


def _binder(symbols: Iterable[str]) -> str:
    return f"({' '.join(f'({name} Real)' for name in symbols)})"


def _number(value: fmpq) -> str:
    size = str(abs(value.p)) if value.q == 1 else f"(/ {abs(value.p)} {value.q})"
    return f"(- {size})" if value < 0 else size


def _polynomial(poly: Poly) -> str:
    monomials = []
    for powers, coefficient in poly.terms():
        factors = [symbol(name) for name, power in powers.items() for _ in range(power)]
        monomials.append(_joined("*", factors if coefficient == 1 else [_number(coefficient), *factors], "1"))
    return _joined("+", monomials, "0")


class _Writer:
    """A part that is used twice becomes a function of its free variables, which holds under any quantifier."""

    def __init__(self, parts: list[Formula]) -> None:
        self.definitions: list[str] = []
        self._uses = Counter(inner for part in parts if isinstance(part, Junction) for inner in part.parts)
        self._functions: dict[Formula, str] = {}

    def term(self, formula: Formula) -> str:
        is_small = isinstance(formula, Atom) and sum(map(len, formula.factors)) <= 3
        return self._call(formula, {}) if self._uses[formula] > 1 and not is_small else self._written(formula)

    def _call(self, formula: Formula, renamed: dict[str, str]) -> str:
        names = sorted(formula.variables)
        if formula not in self._functions:
            body = self._written(formula)
            self._functions[formula] = function = f"part{len(self._functions) + 1}"
            self.definitions.append(f"(define-fun {function} {_binder(map(symbol, names))} Bool {body})")
        return _applied(self._functions[formula], [renamed.get(name) or symbol(name) for name in names])

    def _written(self, formula: Formula) -> str:
        if isinstance(formula, Atom):
            relation = "distinct" if formula.signs == NONZERO else SYMBOLS[formula.signs]
            return f"({relation} {_joined('*', [_polynomial(factor) for factor in formula.factors])} 0)"
        if isinstance(formula, Junction):
            parts = [self.term(part) for part in formula.parts]
            return _joined("and", parts, "true") if formula.every else _joined("or", parts, "false")
        assert isinstance(formula, Count)
        if formula.threshold > MOST_POINTS:
            raise Unsupported(f"a count of more than {MOST_POINTS} points is not written out")
        reached = self._at_least(formula.threshold, formula.loci)
        return reached if formula.reached else f"(not {reached})"

    def _at_least(self, number: int, loci: Sequence[Locus]) -> str:
        """Some of the points are in the first half of the loci, and the rest in the second."""
        if not (half := len(loci) // 2):
            return self._points(number, loci[0])
        shares = [((k, loci[:half]), (number - k, loci[half:])) for k in range(number + 1)]
        return _joined("or", [_joined("and", [self._at_least(k, some) for k, some in share if k]) for share in shares])

    def _points(self, number: int, locus: Locus) -> str:
        copies = [{name: f"{symbol(name)}!{k + 1}" for name in locus.bound} for k in range(number)]
        apart = [
            _joined("or", [f"(distinct {first[name]} {second[name]})" for name in locus.bound])
            for first, second in combinations(copies, 2)
        ]
        body = _joined("and", [*(self._call(locus.body, copy) for copy in copies), *apart])
        return f"(exists {_binder(name for copy in copies for name in copy.values())} {body})"
