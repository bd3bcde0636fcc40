"""Times Lyapunov's recursion on FLINT and on sympy's polynomial rings: python benchmarks/focal_values.py [ORDER].

The system is (4.1) of claims/wang-wu-zou where its trace is zero, in four symbolic parameters. Both sides run the same
function on the same coefficients, and their results are compared.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import sympy

from verify.dynamics import Reading
from verify.dynamics.equilibria import Site
from verify.dynamics.focus.germ import Germ
from verify.dynamics.focus.plane import Rotation
from verify.dynamics.focus.recursion import focal_values
from verify.language import load


def timed(compute: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return compute(), time.process_time() - start


def main(order: int = 5) -> None:
    claims = load([Path(__file__).parents[1] / "claims" / "wang-wu-zou" / "eq-4.3.toml"])
    assert (statement := claims[0].statement)
    context = Reading(statement).context
    point = next(node for node in statement.conclusion.walk() if node.op == "let" and node.text == "E")
    system = Rotation.of(Germ.of(context, Site.of(context, point)), 2 * order + 1)
    ring, *_ = sympy.ring(system.ring.names, sympy.QQ)

    def converted(poly: Any) -> Any:
        return ring.from_dict({tuple(map(int, powers)): ring.domain(int(c.p), int(c.q)) for powers, c in poly.terms()})

    p, q = ({n: list(map(converted, form)) for n, form in side.items()} for side in (system.p, system.q))
    fast, flint_seconds = timed(lambda: focal_values(system.p, system.q, system.square, order))
    print(f"FLINT {flint_seconds:8.2f} s  terms: {', '.join(str(len(value)) for value in fast)}", flush=True)
    slow, sympy_seconds = timed(lambda: focal_values(p, q, converted(system.square), order))
    assert slow == list(map(converted, fast))
    print(f"sympy {sympy_seconds:8.2f} s  the same values, {sympy_seconds / flint_seconds:.0f} times slower")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
