"""Random SMT-LIB scripts that use all that the reader takes, and z3's opinion of a script."""

import random

import z3

REALS, BOOLEANS = ["x", "|y z|"], ["p", "q"]
_NUMBERS = ["0", "0", "1", "2", "0.5", "(- 1)", "(/ 2 3)"]


def z3_answer(script):
    solver = z3.Solver(ctx=z3.Context())
    # Counted work, so that a test does not depend on the machine's load.
    solver.set("rlimit", 300_000)
    solver.from_string(script)
    return str(solver.check())


def random_script(seed):
    chance, functions = random.Random(seed), set()

    def several(make, depth):
        return " ".join(make(depth - 1) for _ in range(chance.choice([2, 2, 3])))

    def bindings(depth):
        return f"((x {real(depth - 1)}) (|y z| x) (p {boolean(depth - 1)}))"

    def real(depth):
        kind = chance.choice(["+", "-", "*", "/", "neg", "ite", "let", "f", "leaf", "leaf"]) if depth > 0 else "leaf"
        if kind in "+-*/":
            return f"({kind} {several(real, depth)})"
        if kind == "neg":
            return f"(- {real(depth - 1)})"
        if kind == "ite":
            return f"(ite {boolean(depth - 1)} {real(depth - 1)} {real(depth - 1)})"
        if kind == "let":
            return f"(let {bindings(depth)} {real(depth - 1)})"
        if kind in functions:
            return f"(f {real(depth - 1)} {boolean(depth - 1)})"
        return chance.choice(REALS * 4 + _NUMBERS)

    def boolean(depth):
        if depth <= 0:
            return chance.choice([*BOOLEANS * 3, "true", "false"])
        kind = chance.choice(["compare"] * 5 + ["connect", "connect", "not", "ite", "let", "note"])
        if kind == "compare":
            return f"({chance.choice(['<', '<=', '>', '>=', '=', '=', 'distinct'])} {several(real, depth)})"
        if kind == "connect":
            return f"({chance.choice(['and', 'or', '=>', 'xor', '=', 'distinct'])} {several(boolean, depth)})"
        start = {"not": "not", "note": "!", "let": f"let {bindings(depth)}"}.get(kind)
        start = start or f"ite {boolean(depth - 1)} {boolean(depth - 1)}"
        return f"({start} {boolean(depth - 1)}{' :note anything' * (kind == 'note')})"

    lines = ["(set-logic QF_NRA)", *(f"(declare-const {name} Real)" for name in REALS)]
    lines += [f"(declare-fun {name} () Bool)" for name in BOOLEANS]
    lines.append(f"(define-fun f ((x Real) (q Bool)) Real {real(1)})")
    functions.add("f")
    lines += [f"(assert {boolean(chance.choice([2, 2, 3]))})" for _ in range(chance.randint(1, 3))]
    return "\n".join(lines)
