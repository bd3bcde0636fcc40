"""Fuzzes every reader of users' text. Each must give a value or its one documented error, and quickly.

python -m campaigns.parsers [--examples N] [--seed S]
"""

from __future__ import annotations

import argparse
import json
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from random import Random
from typing import NamedTuple

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from campaigns.mutants import spoil
from campaigns.running import Ledger, OutOfTime, within
from verify import kernel
from verify.authoring.formulas import read_equations, read_formula
from verify.language import InputError, Statement, load_file, loads, meaning, unparse
from verify.language.claims import read_claims, read_paper
from verify.language.decoding import decode
from verify.language.signatures import SIGNATURES
from verify.language.smtlib import read_script
from verify.language.tables import Table
from verify.report.wording import input_error

COLUMNS = ("inputs", "read", "refused")
SAMPLES = Path(__file__).parents[1] / "tests" / "compatibility" / "format-1"
_SECONDS = 10
_BATCH = 20  # inputs from one of Hypothesis's examples, which costs more to draw than an input does to read

_MODEL = """
variables = ["u"]
[models.m]
ode = { x = "a*x - y", y = "x*y - b" }
parameters = ["a", "b"]
[let]
P = "(a, b)"
[[claim]]
id = "c"
model = "m"
"""
_FORMULAS = [
    "0 < a <= 1 and not (x^2 - y/3 != -1e-3 or u ~ -0.250) implies true iff false",
    "sink(P) and count(equilibria(x > 0)) + 1 = 2 and equilibria(true) = {P, (0, 0)}",
    "det([[a, b], [1, u]]^2*jacobian(P))*P[1] = subs(diff(sqrt(x), x, 2), x = u, a = pi)",
    "focal(P, 1) < 0 and lyapunov(P, perko) > taylor(lie(x), P, 1, 0) and hopf(P, a)",
    "same_model('m', 1, x = 2*x) or count(roots(u^3 - a, u, u > 0)) >= cycles(P, min, x, 0, 1)",
    "jet(pullback(field(), (x, y), (x + y², y), 2), (x, y), 2) = implicit((x, y), (x, y), (a), 1)",
]
_ARGUMENTS = ["P", "P", "P", "a", "b", "x", "0", "1", "(x, y)", "(a,)", "x > 0", "[[a, b]]", "{}", "{1}", "cycles(P)"]
_SCRIPT = """(set-logic QF_NRA) (define-sort R () Real) (declare-const x R) (declare-fun |p q| () Bool) ; note
(define-fun f ((t Real)) Real (ite (> t 0) (/ 1 t) (- t)))
(assert (let ((y (* x x 2.5))) (=> |p q| (distinct y (f x) (^ x 2)) (! (xor true (<= 0 y 1)) :named n))))
(check-sat) (exit)"""
_LATEX = [
    r"\frac{\alpha x_{1}^2}{1 + \sqrt[3]{\bar{y}}} - \left| k \right| \cdot 2 \leq y^* \text{ and } b > 0",
    r"\begin{aligned} \dot{x} &= x(1 - x) - a y, \\ \frac{\mathrm{d}y}{\mathrm{d}t} &= y (x - d). \end{aligned}",
]
_ODDITIES = """
    ( ) [ ] { } , = . - ^ / * ' " # _ | ~ & $ \\ \\\\ \\u 0 00 1e9999 99999 0.5 1/0 () [] {} [[ ]]
    ² ⁻ − ≠ ½ ﬁ 𝑥 ϵ “ é \u0338 \u202e \ufeff true 1979-05-27 nan claim model let from corrected
"""
_WORDS = [*SIGNATURES, *_ODDITIES.split(), '"' * 3, "'" * 3, *"\n\r\0 \u00a0"]
_PIECE = re.compile(r"\\?\w+|\s+|.", re.DOTALL)


class Reader(NamedTuple):
    """`read` takes a mutant of one of the `samples`, and that sample's position."""

    samples: Callable[[], list[str]]
    read: Callable[[str, int, Random], object]
    error: type[Exception] = InputError


def mutant(text: str, chance: Random, foreign: str) -> str:
    """The text after a few slips: pieces dropped, repeated, exchanged, or taken from elsewhere."""
    pieces = _PIECE.findall(text)
    own = list(pieces)
    for _ in range(chance.choice([0, 1, 1, 1, 1, 1, 2, 3, 8])):
        start = chance.randrange(len(pieces) + 1)
        end = start + chance.choice([0, 1, 1, 1, 2, 5, 40])
        is_word = "".join(pieces[start : start + 1]).isalnum()
        alike = [piece for piece in own if piece.isalnum() == is_word] or own
        if (way := chance.randrange(8)) < 3:
            pieces[start : start + 1] = [chance.choice(alike)]
        else:
            repeated = pieces[start:end] * (120 if chance.random() < 0.1 else 2)
            pieces[start:end] = [[], [chance.choice(_WORDS)], [chance.choice(own)], [foreign], repeated][way - 3]
    return "".join(pieces)


@cache
def _formulas() -> list[str]:
    """With calls of every function on arguments of every type, which slips alone would seldom give."""
    chance = Random(0)
    calls = [
        f"{row.name}({', '.join(chance.choices(_ARGUMENTS, k=len(row.arguments.split())))})"
        for rows in SIGNATURES.values()
        for row in rows * 10
    ]
    return _FORMULAS * 200 + [chance.choice([call, f"{call} = {chance.choice(_ARGUMENTS)}"]) for call in calls]


def _formula(text: str, _sample: int, _chance: Random) -> None:
    def statement(formula: str) -> Statement:
        (claim,) = loads(f"{_MODEL}show = {json.dumps(formula, ensure_ascii=False)}")
        assert claim.statement
        return claim.statement

    read = statement(text)
    try:
        again = statement(unparse(read.conclusion))
    except InputError as error:
        # What `min` or `same_model` stands for may be far longer than what was written.
        assert "limit" in error.cause, f"it does not read back: {error}"
    else:
        assert meaning(again) == meaning(read), "it reads back with another meaning"


@cache
def _files() -> list[str]:
    """paper.toml, and then each claim file."""
    paths = sorted(SAMPLES.glob("claims/sample/*.toml"), key=lambda path: (path.stem != "paper", path))
    return [path.read_text("utf-8") for path in paths]


def _claim_file(text: str, sample: int, chance: Random) -> None:
    data = text.encode(
        chance.choice(["utf-8"] * 6 + ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp932"]), "replace"
    )
    if chance.random() < 0.1:
        cut = chance.randrange(len(data) + 1)
        data = data[:cut] + chance.randbytes(chance.randrange(3)) + data[cut + chance.choice([0, 1, len(data)]) :]
    text, guessed = decode(data, "file")
    changed = Table.of(text, "file", guessed)
    paper = read_paper("sample", Table.of(_files()[0], "paper") if sample else changed)
    for claim in read_claims(changed if sample else Table.of(chance.choice(_files()[1:]), "other"), paper):
        if claim.statement:
            meaning(claim.statement)


def _latex(text: str, sample: int, _chance: Random) -> object:
    return read_equations([text]) if sample else read_formula(text, latex=True)


@cache
def _certified() -> list[tuple[Statement, str]]:
    """The samples that are quick to check."""
    claims = [claim for name in ("rules", "keys") for claim in load_file(SAMPLES / f"claims/sample/{name}.toml")]
    files = {claim.statement: SAMPLES / f"certificates/sample/{claim.name}.json" for claim in claims}
    return [(statement, file.read_text("utf-8")) for statement, file in files.items() if statement and file.exists()]


def _certificate(text: str, sample: int, chance: Random) -> None:
    statement, genuine = _certified()[sample]
    if chance.random() < 0.5:
        spoil(spoilt := json.loads(genuine), chance)
        text = json.dumps(spoilt)
    verdict = kernel.check(statement, kernel.read_certificate(text))
    assert verdict.kind == json.loads(genuine)["verdict"], "another verdict is accepted"


READERS = {
    "formulas": Reader(_formulas, _formula),
    "claim files": Reader(_files, _claim_file),
    "SMT-LIB": Reader(lambda: [_SCRIPT], lambda text, _sample, _chance: meaning(read_script(text, "file").statement)),
    "LaTeX": Reader(lambda: _LATEX, _latex),
    "certificates": Reader(lambda: [text for _, text in _certified()], _certificate, kernel.Rejected),
}


def attempt(name: str, chance: Random, foreign: str, ledger: Ledger) -> None:
    reader = READERS[name]
    sample = chance.randrange(len(reader.samples()))
    text = mutant(reader.samples()[sample], chance, foreign)
    ledger.add(name, "inputs")
    try:
        with within(_SECONDS):
            try:
                reader.read(text, sample, chance)
                ledger.add(name, "read")
            except reader.error as error:
                if isinstance(error, InputError):
                    assert input_error(error), "the message is empty"
                    assert error.place.line or name == "LaTeX" or "TOML" in error.cause, "the message has no line"
                ledger.add(name, "refused")
    except (Exception, OutOfTime) as error:
        ledger.fault(repr(error)[:300], name, text)


def fuzz(name: str, examples: int, first_seed: int, ledger: Ledger) -> None:
    @seed(first_seed)
    @settings(
        max_examples=examples // _BATCH,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.integers(0, 2**64), st.text(max_size=8))
    def batch(number: int, foreign: str) -> None:
        chance = Random(f"{number} {foreign!a}")
        for _ in range(_BATCH):
            attempt(name, chance, foreign, ledger)

    batch()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", type=int, default=12_000, help="for each reader")
    parser.add_argument("--seed", type=int, default=0)
    options, ledger = parser.parse_args(), Ledger(COLUMNS, loud=True)
    for name in READERS:
        fuzz(name, options.examples, options.seed, ledger)
    return ledger.report()


if __name__ == "__main__":
    sys.exit(main())
