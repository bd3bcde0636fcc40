"""What a script means, and what is said of one that cannot be read."""

import sys

import pytest

from verify.cli.worker import RECURSION_LIMIT
from verify.kernel import check
from verify.language import InputError, limits, meaning
from verify.language.smtlib import load_script, read_script
from verify.report.answers import answer
from verify.search import certify

DECLARED = "(declare-fun x () Real) (declare-const y Real) (declare-const p Bool) (declare-const q Bool)\n"


def decided(text):
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
    statement = read_script(DECLARED + text).statement
    return answer(check(statement, certify(statement)).kind)


@pytest.mark.parametrize(
    "formula",
    [
        "(= (- 10 3 2) 5)",
        "(= (/ 12 3 2) 2 2.0 (- (- 2)))",
        "(= (/ 1 3) (- 1 (/ 2 3)))",
        "(= (+ 0.1 0.2) 0.3)",
        "(= (+ -1.5 x) (- x 1.5))",
        "(= (=> p q false) (=> p (=> q false)))",
        "(= (xor p q p) q)",
        "(= (xor p q) (distinct p q) (not (= p q)))",
        "(xor true true true)",
        "(not (xor true true true true))",
        "(not (distinct p q true))",
        "(not (distinct x y x))",
        "(= (< 0 x y 1) (and (< 0 x) (< x y) (< y 1)))",
        "(= (= p q false) (not (or p q)))",
        "(= (ite p q (not q)) (= p q))",
        "(>= (ite (< x y) y x) x)",
        "(= (* (abs x) (abs x)) (^ x 2) (* x (to_real 1) x))",
        "(let ((x y) (y x)) (let ((d (- x y))) (= (+ d y) x)))",
        "(= (let ((x y) (y x)) (- x y)) (- y x))",
        "(= (+ (let ((x 1)) (+ x (let ((x 2)) x) x)) x) (+ 4 x))",
        "(= |x| x)",
        "(let ((|1| 2) (|let| 3)) (= (+ 1 |1| |let|) 6))",
        "(and (or (! (> x 0) :named big :weight 2) (not big)) (and))",
        "(=> (distinct y 0) (= (* y (/ x y)) x))",
        "(=> (= x y) (= (/ x 0) (/ y (- x x))))",
        "(=> (= x 0) (= (/ (/ y x) x) (/ (/ y 0) 0)))",
    ],
)
def test_valid_formulas(formula):
    assert (decided(f"(assert (not {formula}))"), decided(f"(assert {formula})")) == ("unsat", "sat")


@pytest.mark.parametrize(
    "formula",
    [
        "(= (/ 1 0) 5)",
        "(= (/ 0 0) 7)",
        "(distinct (/ 1 0) (/ 2 0))",
        "(distinct (/ x x) 1)",
        "(distinct (* 2 (/ 1 0)) (/ 2 0))",
        "(distinct (* y (/ x y)) x)",
        "(distinct (/ x 0 2) (/ x 0))",
    ],
)
def test_division_by_zero_may_be_anything(formula):
    assert (decided(f"(assert {formula})"), decided(f"(assert (not {formula}))")) == ("sat", "sat")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(check-sat)", "sat"),
        ("(set-info :status unsat) (assert (> x 0)) (check-sat) (get-model)", "sat"),
        ('(set-info :source |a ) ; "\n|) (echo "a "" ) |") ; (assert true\n(assert false)', "unsat"),
        ("(push 1) (assert p) (check-sat) (pop 1) (assert false)", "sat"),
        ("(assert p) (exit) (assert false) )))", "sat"),
        ("(assert (=> p q)) (check-sat-assuming (p (not q)))", "unsat"),
        ("(define-fun f ((a Real)) Real (+ a x)) (assert (let ((x 5)) (distinct (f x) (+ 5 (f 0)))))", "unsat"),
        ("(define-fun f ((a Real)) Real (+ a x)) (assert (let ((x 5)) (distinct (f 0) x)))", "sat"),
        ("(define-fun f ((x Real) (y Real)) Bool (< x y)) (assert (f y x)) (assert (< x y))", "unsat"),
        ("(define-fun abs ((a Real)) Real a) (assert (< (abs x) 0))", "sat"),
        ("(define-sort R () Real) (define-const c R 2) (assert (= (* c c) 5))", "unsat"),
        ("(declare-const pi Real) (assert (< pi 0))", "sat"),
        ("(declare-const _5 Real) (declare-const |a b| Real) (assert (distinct _5 |a b| (ite p 1 2)))", "sat"),
        ("(declare-const |x+y^2 é| Real) (declare-const $t1 Real) (assert (= 2 (* $t1 |x+y^2 é| |x+y^2 é|)))", "sat"),
    ],
)
def test_commands(text, expected):
    assert decided(text) == expected


def test_certificate_is_bound_to_the_formula_and_not_to_its_layout():
    first, same, other = (
        meaning(read_script(DECLARED + text).statement)
        for text in ("(assert (> (* x x) 2))", "; c\n(assert (let ((s (* x |x|))) (> s 2.0)))", "(assert (> x 2))")
    )
    assert first == same != other


@pytest.mark.parametrize(
    "false",
    [
        "(distinct (* 5001 x) " + "(+ x " * 5000 + "x" + ")" * 5000 + ")",
        "(distinct (* 5000 x) (+" + " x" * 5000 + "))",
        "(let ((t x)) " + "(let ((t (+ t 1))) " * 2000 + "(distinct t (+ x 2000))" + ")" * 2001,
        "(and p " + "(not " * 1001 + "p" + ")" * 1002,
        "(and (> x 0) " * 5000 + "(< x 0)" + ")" * 5000,
        "(let ((t x)) " + "(let ((t (+ t t))) " * 200 + f"(distinct t (* x {2**200}))" + ")" * 201,
    ],
    ids=["nested sum", "wide sum", "chain of lets", "negations", "nested and", "shared terms"],
)
def test_deep_and_wide_terms(false):
    assert decided(f"(assert {false})") == "unsat"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(declare-const n Int)", "the sort `Int` is not supported"),
        ("(declare-const v (_ BitVec 8))", "QF_NRA has `Real` and `Bool`"),
        ("(declare-fun f (Real) Real)", "declares only constants"),
        ("(assert (forall ((z Real)) true))", "QF_NRA has no quantifiers"),
        ("(assert (> (sin x) 0))", "`sin` is not supported"),
        ("(assert (> (mod x 2) 0))", "QF_NRA has no integers"),
        ("(assert (> (^ x y) 0))", "whole exponent"),
        ("(assert (> (^ x 0) 0))", "whole exponent"),
        ("(assert (> xx 0))", "`xx` is not declared before this place; did you mean `x`?"),
        ("(assert (> x 1e-3))", "`1e-3` is not a real number of SMT-LIB"),
        ("(assert (> x p))", "argument 2 of `>` must be Real, not Bool"),
        ("(assert (= p x))", "argument 2 of `=` must be Bool, not Real"),
        ("(assert (ite p q))", "`ite` takes 3 arguments, not 2"),
        ("(assert (> x))", "`>` takes at least 2 arguments, not 1"),
        ("(assert (p q))", "`p` takes 0 arguments, not 1"),
        ("(assert x)", "expected a term of sort Bool, not Real"),
        ("(assert ())", "does not start a term"),
        ("(assert p q)", "expected `(assert term)`"),
        ("(assert (let ((a 1) (a 2)) p))", "`a` is bound twice"),
        ("(assert (let (a 1) p))", "expected a list like"),
        ("(assert (let ((+ 1)) p))", "cannot be given another meaning"),
        ("(assert (and (let ((a p)) a) a))", "`a` is not declared"),
        ("(declare-const x Real)", "`x` is declared twice"),
        ("(define-fun f ((a Real)) Bool (f a)) (assert (f x))", "`f` is not declared before"),
        ("(define-fun f ((a Real)) Bool b) (assert (let ((b p)) (f x)))", "`b` is not declared before"),
        ("(define-fun f ((a Real)) Bool a) (assert (f x))", "expected a term of sort Bool"),
        ("(check-sat) (check-sat)", "a second `check-sat`"),
        ("(push 1) (assert false) (pop 1) (check-sat)", "cannot be taken back"),
        ("(asert p)", "did you mean `assert`?"),
        ("(assert (> x 0)\n(check-sat)", "lacks a `)`"),
        ("(assert p))", "closes nothing"),
        ("(assert |p)", "never closed"),
        ("sat", "expected a command"),
        pytest.param(f"(assert (> x {'9' * 5000}))", "longer than the limit", id="long number"),
        pytest.param(f"(assert (distinct{' x' * 3000}))", f"limit of {limits.SMT_TERMS} terms", id="wide distinct"),
        pytest.param("(assert (let ((t 9)) " + "(let ((t (* t t))) " * 40 + "p" + ")" * 42, "larger than", id="tower"),
    ],
)
def test_bad_input_names_file_line_and_cause(text, cause):
    with pytest.raises(InputError) as caught:
        read_script(f"{DECLARED}(set-info :source |two\r\nlines|)\n{text}", "bad.smt2")
    assert str(caught.value).startswith("bad.smt2:4: ")
    assert cause in caught.value.cause


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_editors_save_them(tmp_path, encoding):
    text = f"; café\n{DECLARED}(assert (> x y))\n"
    (tmp_path / "saved.smt2").write_text(text, encoding, newline="\r\n")
    assert meaning(load_script(tmp_path / "saved.smt2").statement) == meaning(read_script(text).statement)
