"""What each function takes and gives. A new function needs only a row here to be parsed and typed.

argument                    accepts
number formula set matrix   a term of that type
point                       a point with as many entries as the model has state variables
vector                      a point of any length
square                      a square matrix
tensor                      a number, a point or a matrix
any                         anything, formulas too
variable parameter          a declared variable, or a parameter of the model; it becomes a `name` node
variables                   a point of distinct declared variables
natural positive            an integer literal from 0, or from 1; it becomes a `number` node
word, word:a|b              any identifier, or one of those listed; it becomes a `word` node
bind                        `v = a`
string                      a model's name in quotes

The last argument may end in `?` (optional), `*` (any number), `+` (one or more) or `#` (one for each state variable).
Where a function has several rows, the first that fits is taken.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

from verify.language.syntax import Type

NUMBER, FORMULA, COUNT, SIGN = Type("number"), Type("formula"), Type("count"), Type("sign")

# A result is a type, or follows from the arguments' types and the model's dimension.
Result = Type | Callable[[list[Type], int], Type]


class Signature(NamedTuple):
    name: str
    arguments: str
    result: Result
    needs: Literal["", "model", "plane"] = ""

    def kinds(self, count: int, dimension: int) -> list[str] | None:
        """The kind of each of `count` arguments, or None if the function does not take that many."""
        kinds = self.arguments.split()
        if not kinds or kinds[-1][-1] not in "?*+#":
            return kinds if len(kinds) == count else None
        last = kinds.pop()
        least, most = {"?": (0, 1), "*": (0, count), "+": (1, count), "#": (dimension, dimension)}[last[-1]]
        rest = count - len(kinds)
        return kinds + [last[:-1]] * rest if least <= rest <= most else None


def _same(types: list[Type], _dimension: int) -> Type:
    return types[0]


def _entries(types: list[Type], _dimension: int) -> Type:
    return NUMBER if types[0].shape == (1,) else types[0]


def _state(_types: list[Type], dimension: int) -> Type:
    return Type("point", (dimension,))


_ROWS = [
    # Algebra
    Signature("sqrt", "number", NUMBER),
    Signature("root", "number positive", NUMBER),
    Signature("abs", "number", NUMBER),
    Signature("diff", "tensor variable natural?", _same),
    Signature("subs", "any bind+", _same),
    Signature("resultant", "number number variable", NUMBER),
    Signature("discriminant", "number variable", NUMBER),
    Signature("cancel", "number", NUMBER),
    Signature("divides", "number number", FORMULA),
    Signature("roots", "number variable formula?", Type("set")),
    Signature("count", "set", COUNT),
    Signature("lie", "tensor", _same, "model"),
    Signature("taylor", "tensor point natural#", _same, "model"),
    Signature("transpose", "matrix", lambda types, _: Type("matrix", types[0].shape[::-1])),
    Signature("inverse", "square", _same),
    Signature("dot", "vector vector", NUMBER),
    Signature("det", "square", NUMBER),
    Signature("trace", "square", NUMBER),
    Signature("jacobian", "vector variables", lambda types, _: Type("matrix", types[0].shape + types[1].shape)),
    # Derivations
    Signature("jet", "tensor variables natural", _same),
    Signature("coefficient", "tensor variables natural+", _same),
    Signature("pullback", "vector variables vector natural", _entries),
    Signature("pushforward", "vector variables vector natural vector?", _entries),
    Signature("implicit", "vector variables variables natural", _entries),
    Signature("branch_diff", "tensor point parameter positive?", _same, "model"),
    # Written out in other terms as they are read, so no statement holds them
    Signature("min", "number number", NUMBER),
    Signature("max", "number number", NUMBER),
    Signature("field", "", _state, "model"),
    Signature("field", "string", _state),
    Signature("transformed", "string bind*", _state, "model"),
    Signature("same_model", "string number bind*", FORMULA, "model"),
    # Equilibria
    Signature("equilibrium", "point", FORMULA, "model"),
    Signature("equilibria", "formula?", lambda _, n: Type("set", (n,)), "model"),
    Signature("jacobian", "point", lambda _, n: Type("matrix", (n, n)), "model"),
    Signature("det", "point", NUMBER, "model"),
    Signature("trace", "point", NUMBER, "model"),
    Signature("sink", "point", FORMULA, "model"),
    Signature("source", "point", FORMULA, "model"),
    Signature("saddle", "point", FORMULA, "model"),
    Signature("stable_node", "point", FORMULA, "plane"),
    Signature("unstable_node", "point", FORMULA, "plane"),
    Signature("stable_focus", "point", FORMULA, "plane"),
    Signature("unstable_focus", "point", FORMULA, "plane"),
    Signature("imaginary_pair", "point", FORMULA, "plane"),
    Signature("saddle_node", "point", FORMULA, "plane"),
    Signature("attracting_saddle_node", "point", FORMULA, "plane"),
    Signature("repelling_saddle_node", "point", FORMULA, "plane"),
    Signature("topological_saddle", "point", FORMULA, "plane"),
    Signature("stable_separatrix", "point point", FORMULA, "plane"),
    Signature("unstable_separatrix", "point point", FORMULA, "plane"),
    Signature("attractor", "point formula?", FORMULA, "plane"),
    Signature("repeller", "point", FORMULA, "plane"),
    Signature("unstable", "point formula?", FORMULA, "model"),
    Signature("cusp", "point positive", FORMULA, "plane"),
    Signature("cusp_at_least", "point positive", FORMULA, "plane"),
    Signature("cusp_coefficient", "point variable natural natural", NUMBER, "plane"),
    Signature("centre", "point", FORMULA, "plane"),
    Signature("weak_focus", "point positive", FORMULA, "plane"),
    Signature("cyclicity", "point parameter+", COUNT, "plane"),
    Signature("focal", "point positive", SIGN, "plane"),
    Signature("focal", "point positive word:series|polar|displacement number?", NUMBER, "plane"),
    Signature("lyapunov", "point word:kuznetsov|matcont", NUMBER, "model"),
    Signature("lyapunov", "point word:perko|kuznetsov|matcont", NUMBER, "plane"),
    # Bifurcations
    Signature("fold", "point parameter", FORMULA, "model"),
    Signature("transcritical", "point parameter", FORMULA, "model"),
    Signature("pitchfork", "point parameter", FORMULA, "model"),
    Signature("hopf", "point parameter", FORMULA, "model"),
    Signature("supercritical_hopf", "point parameter", FORMULA, "model"),
    Signature("subcritical_hopf", "point parameter", FORMULA, "model"),
    Signature("bogdanov_takens", "point parameter parameter+", FORMULA, "plane"),
    Signature("supercritical_bogdanov_takens", "point parameter parameter", FORMULA, "plane"),
    Signature("subcritical_bogdanov_takens", "point parameter parameter", FORMULA, "plane"),
    Signature("fold_curve", "point parameter parameter positive", NUMBER, "plane"),
    Signature("hopf_curve", "point parameter parameter positive", NUMBER, "plane"),
    Signature("homoclinic_curve", "point parameter parameter positive", NUMBER, "plane"),
    Signature("hopf_side", "point parameter parameter", SIGN, "plane"),
    # Global dynamics
    Signature("invariant", "formula", FORMULA, "plane"),
    Signature("bounded", "formula", FORMULA, "plane"),
    Signature("limits_in", "formula formula", FORMULA, "plane"),
    Signature("eventually", "formula formula", FORMULA, "plane"),
    Signature("reaches", "formula formula", FORMULA, "plane"),
    Signature("approached", "point formula", FORMULA, "plane"),
    Signature("no_cycles", "formula", FORMULA, "plane"),
    Signature("globally_stable", "point formula", FORMULA, "plane"),
    *(
        Signature(f"{stability}cycles", arguments, COUNT, "plane")
        for stability in ("", "stable_", "unstable_")
        for arguments in (
            "point",
            "formula",
            "point word:period|multiplier number number",
            "point word:min|max|amplitude variable number number",
        )
    ),
    Signature("homoclinic", "point parameter number number point?", FORMULA, "plane"),
    Signature("stable_homoclinic", "point parameter number number point?", FORMULA, "plane"),
    Signature("unstable_homoclinic", "point parameter number number point?", FORMULA, "plane"),
]
SIGNATURES = {row.name: [other for other in _ROWS if other.name == row.name] for row in _ROWS}

# The keys of a claim's `hints`, each with its kind of argument.
HINTS = {"dulac": "number", "lyapunov": "number", "cherkas": "number", "first_integral": "number", "region": "formula"}


def spelling(function: str, position: int) -> str:
    """`word`, `bind` or `string` if the argument at this position is written in that special way."""
    for row in SIGNATURES[function]:
        kinds = row.arguments.split()
        if position < len(kinds) or row.arguments.endswith(("*", "+")):
            kind = kinds[min(position, len(kinds) - 1)].rstrip("?*+#").partition(":")[0]
            if kind in ("word", "bind", "string"):
                return kind
    return ""
