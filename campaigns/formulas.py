"""Random claims of real arithmetic, each written twice: as a claim file, and in SMT-LIB.

The translation follows the language's reference and uses nothing of verify, so it tests the parser and the rules of
definedness as well as the decision procedure.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

RELATIONS = ("<", "<=", "=", "!=", ">=", ">")


class Piece(NamedTuple):
    """A term or a formula: its claim text, its value in SMT-LIB, and where it is defined."""

    text: str
    value: str
    defined: str = "true"

    @property
    def true(self) -> str:
        return f"(and {self.defined} {self.value})"


@dataclass(frozen=True)
class Problem:
    """`domain` and `decisive` are SMT-LIB scripts that are satisfiable if those sets have points."""

    spot: str
    mode: str
    claim: str
    domain: str
    decisive: str


def name(text: str) -> Piece:
    return Piece(text, text)


def whole(value: int) -> Piece:
    return Piece(f"({value})", f"(- {-value}.0)") if value < 0 else Piece(str(value), f"{value}.0")


def joined(op: str, a: Piece, b: Piece) -> Piece:
    """By an operator that needs both operands to be defined."""
    smt = {"!=": "distinct", "iff": "="}.get(op, op)
    return Piece(f"({a.text} {op} {b.text})", f"({smt} {a.value} {b.value})", f"(and {a.defined} {b.defined})")


def power(a: Piece, times: int) -> Piece:
    return Piece(f"({a.text}^{times})", f"(* 1.0 1.0{f' {a.value}' * times})", a.defined)


def negation(a: Piece) -> Piece:
    return Piece(f"(not {a.text})", f"(not {a.value})", a.defined)


def connected(op: str, a: Piece, b: Piece) -> Piece:
    goes_on = f"(not {a.value})" if op == "or" else a.value
    value = f"({'=>' if op == 'implies' else op} {a.value} {b.value})"
    return Piece(f"({a.text} {op} {b.text})", value, f"(and {a.defined} (=> {goes_on} {b.defined}))")


class Writer:
    def __init__(self, chance: Random, variables: int) -> None:
        self.chance = chance
        self.names = ["x", "y", "z"][:variables]
        self.script = [f"(declare-const {variable} Real)" for variable in self.names]
        # Polynomials are used again, so that atoms share factors and boundaries touch.
        self.stock = [self.polynomial(self.names) for _ in range(3)]

    def polynomial(self, names: list[str], degree: int = 2) -> Piece:
        total = whole(self.chance.choice([-2, -1, 0, 0, 1, 2]))
        for _ in range(self.chance.randint(1, 2)):
            term = whole(self.chance.choice([-2, -1, 1, 1, 3]))
            for _ in range(self.chance.randint(1, degree)):
                term = joined("*", term, name(self.chance.choice(names)))
            total = joined(self.chance.choice("+-"), total, term)
        return total

    def some(self) -> Piece:
        options = [*self.stock, name(self.chance.choice(self.names)), self.polynomial(self.names)]
        return self.chance.choice(options)

    def _auxiliary(self, tie: Callable[[str], str]) -> str:
        variable = f"w{len(self.script)}"
        self.script.append(f"(declare-const {variable} Real) (assert {tie(variable)})")
        return variable

    def quotient(self, a: Piece, b: Piece) -> Piece:
        value = self._auxiliary(lambda w: f"(ite (= {b.value} 0.0) (= {w} 0.0) (= (* {w} {b.value}) {a.value}))")
        return Piece(f"({a.text}/{b.text})", value, f"(and {a.defined} {b.defined} (distinct {b.value} 0.0))")

    def root(self, a: Piece, index: int = 2) -> Piece:
        real = f"(>= {a.value} 0.0)"
        value = self._auxiliary(lambda w: f"(and (>= {w} 0.0) (= (*{f' {w}' * index}) (ite {real} {a.value} 0.0)))")
        return Piece(f"sqrt({a.text})" if index == 2 else f"({a.text}^(1/{index}))", value, f"(and {a.defined} {real})")

    def size(self, a: Piece) -> Piece:
        return Piece(f"abs({a.text})", f"(ite (< {a.value} 0.0) (- {a.value}) {a.value})", a.defined)

    def compared(self, a: Piece, b: Piece | None = None) -> Piece:
        return joined(self.chance.choice(RELATIONS), a, b or whole(0))

    def plain(self) -> Piece:
        return self.compared(self.some())

    def equation(self) -> Piece:
        if self.chance.random() < 0.4:
            return joined("=", name(self.chance.choice(self.names)), self.chance.choice([self.some, self.partial])())
        return joined("=", self.polynomial(self.names, 3), self.some())

    def repeated(self) -> Piece:
        square = power(self.some(), self.chance.choice([2, 2, 3]))
        return self.compared(joined(self.chance.choice("*+-"), square, self.chance.choice([self.some(), square])))

    def _in_last(self, variable: str, coefficients: list[Piece]) -> Piece:
        total, *lower = coefficients
        for coefficient in lower:
            total = joined("+", joined("*", total, name(variable)), coefficient)
        return total

    def leading(self) -> Piece:
        *others, last = self.names
        lead = self.polynomial(others or [last], 1)
        rest = [self.polynomial(others or [last], 1) for _ in range(self.chance.randint(1, 2))]
        poly = self._in_last(last, [lead, *rest])
        return self.chance.choice([self.compared(poly), joined("=", poly, whole(0)), joined("=", lead, whole(0))])

    def nullified(self) -> Piece:
        """All coefficients vanish at x = y, with y rational or not."""
        x, y, z = (self.names * 3)[:3]
        place = self.chance.choice([name(y), joined("-", power(name(y), 2), whole(2))])
        pair = [joined("-", name(x), name(y)), place]
        coefficients = [joined("*", self.chance.choice(pair), whole(self.chance.choice([-1, 2]))), *pair]
        poly = self._in_last(z, self.chance.sample(coefficients, self.chance.randint(2, 3)))
        return self.compared(self.chance.choice([poly, poly, place]))

    def radical(self) -> Piece:
        inner = self.root(self.chance.choice([self.some(), whole(2)]), self.chance.choice([2, 2, 2, 3]))
        outer = joined(self.chance.choice("+-*"), self.some(), inner)
        wrappers: list[Callable[[Piece], Piece]] = [self.root, self.root, self.size, lambda a: power(a, 2)]
        term = self.chance.choice(wrappers)(outer)
        return self.compared(term, self.chance.choice([inner, self.some()]))

    def partial(self) -> Piece:
        a, b = self.some(), self.some()
        match self.chance.randrange(6):
            case 0:
                return self.quotient(joined("*", a, b), b)
            case 1:
                return self.quotient(a, self.chance.choice([self.root(b), joined("-", self.size(b), b)]))
            case 2:
                return power(
                    self.chance.choice([self.root, lambda c: self.quotient(a, c)])(b), self.chance.randrange(3)
                )
            case 3:
                return self.root(self.quotient(a, b))
            case 4:
                return joined("*", whole(0), self.root(a))
        return self.quotient(a, b)

    def undefined(self) -> Piece:
        atom = self.compared(self.partial(), self.chance.choice([whole(0), self.some()]))
        return negation(atom) if self.chance.random() < 0.5 else atom

    def count(self) -> Piece:
        chance, outer = self.chance, self.names[:2]
        line = [self._in_last("v", [whole(1), self.polynomial(outer, 1)]) for _ in range(2)]
        coefficients = [chance.choice([whole(chance.randint(-3, 3)), name(chance.choice(outer))]) for _ in range(4)]
        poly = self._in_last("v", coefficients[: chance.randint(2, 4)])
        poly = chance.choice([poly, poly, joined("*", power(line[0], 2), line[1]), joined("*", line[0], poly)])
        where = chance.choice([name("true"), self.compared(name("v")), self.compared(line[1])])

        def reaches(k: int) -> str:
            member = f"(and (= {poly.value} 0.0) {where.value})"
            parts = [f"(let ((v v{i})) {member})" for i in range(k)] + [f"(< v{i - 1} v{i})" for i in range(1, k)]
            return (
                f"(exists ({' '.join(f'(v{i} Real)' for i in range(k))}) (and true {' '.join(parts)}))" if k else "true"
            )

        k, text = chance.randint(0, 2), f"count(roots({poly.text}, v, {where.text}))"
        exactly = f"(and {reaches(k)} (not {reaches(k + 1)}))"
        op, value = chance.choice([(">", reaches(k + 1)), ("<=", f"(not {reaches(k + 1)})"), ("=", exactly)])
        return Piece(f"({text} {op} {k})", value)

    def curve(self) -> Piece:
        """Linear in no variable. Many pass through points with whole coordinates, which are corners of boxes."""
        a, b = (power(name(variable), self.chance.randint(2, 3)) for variable in self.names)
        return joined("=", joined(self.chance.choice("++-"), a, b), self.polynomial(self.names, 3))

    def wall(self) -> Piece:
        side = self.chance.choice([*map(name, self.names), self.some()])
        side = self.root(side) if self.chance.random() < 0.15 else side
        return self.compared(side, whole(self.chance.randint(-1, 1)))

    def formula(self, atom: Callable[[], Piece], atoms: int) -> Piece:
        if atoms == 1:
            return atom()
        op = self.chance.choice(["and", "or", "or", "implies", "iff"])
        a, b = self.chance.sample([self.formula(atom, atoms - 1), self.chance.choice([atom, self.plain])()], 2)
        both = joined(op, a, b) if op == "iff" else connected(op, a, b)
        return negation(both) if self.chance.random() < 0.2 else both


SYSTEMS = "systems of equations"
SPOTS = {
    "equalities": Writer.equation,
    "repeated roots": Writer.repeated,
    "vanishing leading coefficients": Writer.leading,
    "polynomials that vanish on a cell": Writer.nullified,
    "nested roots": Writer.radical,
    "undefined terms": Writer.undefined,
    "counts of roots": Writer.count,
    SYSTEMS: Writer.wall,
}


def problem(seed: int) -> Problem:
    chance, spot = Random(seed), list(SPOTS)[seed % len(SPOTS)]
    writer = Writer(chance, 2 if spot == SYSTEMS else chance.choice([1, 2, 2, 2, 3, 3]))
    is_dear = spot in ("nested roots", "counts of roots", SYSTEMS)

    def atom() -> Piece:
        return SPOTS[spot](writer)

    kinds = [writer.plain, writer.plain, writer.equation, *[atom] * (0 if is_dear else 3)]
    assumed = [chance.choice(kinds)() for _ in range(chance.choice([1, 1, 2, 2, 3]))]
    if spot == SYSTEMS:
        assumed = [writer.curve(), writer.curve()]
    mode, conclusion = chance.choice(["show", "find"]), writer.formula(atom, chance.randint(1, 2 if is_dear else 3))
    assume = ", ".join(f"'{piece.text}'" for piece in assumed)
    claim = (
        f"variables = {[*writer.names, 'v']}\n[[claim]]\nid = 'c'\nassume = [{assume}]\n{mode} = '{conclusion.text}'"
    )
    domain = "\n".join([*writer.script, *(f"(assert {piece.true})" for piece in assumed)])
    settles = conclusion.true if mode == "find" else f"(not {conclusion.true})"
    return Problem(spot, mode, claim, domain, f"{domain}\n(assert {settles})")
