"""What a certificate offers for a predicate: cases, cycles, loops, and criteria such as Dulac's."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from typing import Any

from verify.algebra.formula import FALSE, RELATIONS, TRUE, members
from verify.algebra.polynomial import Poly, rational
from verify.algebra.scalar import Scalar
from verify.dynamics import Context
from verify.dynamics.degenerate.cases import PROBLEMS, Case
from verify.dynamics.flow import Cycle
from verify.dynamics.orbits import replay
from verify.dynamics.orbits.numeric import Instance
from verify.kernel.simplify import simplify
from verify.kernel.verdict import stored_evidence
from verify.language import Node
from verify.report.explain.naming import Naming, apply, call, decimal, name, number
from verify.report.typeset.prose import Part, Step, listed, say

_LISTED, _QUOTED = 12, 60
_CRITERIA = {
    "any": "One of these criteria applies at each point of the domain.",
    "case": "One criterion applies where a quantity is not negative, and another elsewhere.",
    "wall": "No periodic orbit crosses this curve, so each side of it is taken alone.",
    "bound": "Periodic orbits are confined to a smaller set.",
    "still": "Every point of the set is an equilibrium.",
    "index": "A periodic orbit surrounds equilibria of total index 1, and only saddles are at hand.",
    "cooperative": "The system is cooperative or competitive, so that it has no periodic orbit.",
    "monotone": "This function is monotone along orbits, and constant along no periodic one.",
    "dulac": "Bendixson-Dulac: the divergence of B times the field, cleared of denominators, keeps one sign.",
    "cycle": "A limit cycle is enclosed by the interval Newton method on its return map.",
    "trap": "Poincare-Bendixson: a bounded orbit is trapped, and tends to no equilibrium.",
    "measure": "The flow keeps the measure with this density.",
    "centre": "There is a centre.",
    "sink": "Another equilibrium is a sink, and draws in orbits of the region.",
    "held": "Some orbit is held in a set that is away from its supposed fate.",
    "level": "This function does not grow above some level, so it is bounded above on each orbit.",
    "tail": "This function does not grow where it is large, so it is bounded above on each orbit.",
    "below": "This function is bounded above, as those before it are.",
    "proper": "This function is bounded above on each orbit and grows with the point, so orbits are bounded.",
}
_KEYS = {
    "holds": "That it holds",
    "fails": "That it fails",
    "trap": "The trapping region",
    "bounded": "That orbits are bounded",
    "limits": "LaSalle's principle, with a function that never grows",
    "rest": "The equilibria to which no orbit tends",
    "cycles": "Periodic orbits",
    "order": "Derivatives along the flow that are looked at",
    "if": "The quantity whose sign decides",
    "else": "Where it is negative",
    "positive": "On its positive side",
    "negative": "On its negative side",
    "cherkas": "Cherkas' function and its weight",
    "census": "A census of all orbits round the point",
    "steps": "Time steps",
}
_EMPTY = {"trap": "the region itself", "rest": "none needs evidence"}
_FUNCTIONS = ("function", "exponent", "if")


class Offers:
    """The evidence of one part of a certificate, as an oracle that remembers what was asked of it."""

    def __init__(self, part: dict[str, Any]) -> None:
        self._stored = stored_evidence(part)
        self.taken: dict[str, tuple[Context, Node, Any]] = {}

    def __call__(self, context: Context, node: Node) -> Any:
        if (data := self._stored(context, node)) is not None:
            self.taken.setdefault(context.key(node), (context, node, data))
        return data

    def steps(self, naming: Naming) -> Iterator[Step]:
        for context, node, data in list(self.taken.values()):
            if node.text in PROBLEMS:
                reasons = list(_cases(naming, context, node, data))
            else:
                reasons = [*map(_cycle, cycles_in(context, data)), *_loop(node, data)]
                reasons = reasons + list(_census(data)) if reasons else list(_outline(naming, data))
            if reasons:
                yield say("For ", node, " the kernel checks this evidence.").because([*reasons, *naming.legend()])

    def cycles(self) -> list[Cycle]:
        return [cycle for context, _, data in list(self.taken.values()) for cycle in cycles_in(context, data)]


def cycles_in(context: Context, data: Any) -> list[Cycle]:
    """The limit cycles that a piece of evidence encloses, at any depth."""
    if isinstance(data, list):
        if data and all(isinstance(entry, dict) and {"section", "radius"} <= entry.keys() for entry in data):
            instance = Instance.of(context)
            return list(replay.cycles(instance.field, data)) if instance else []
        return [cycle for entry in data for cycle in cycles_in(context, entry)]
    if isinstance(data, dict):
        return [cycle for key in ("holds", "fails", "cycles") for cycle in cycles_in(context, data.get(key))]
    return []


def _cycle(cycle: Cycle) -> Step:
    point = apply("point", *map(decimal, cycle.point))
    return say(
        f"{'A stable' if cycle.stable else 'An unstable'} limit cycle passes near ",
        *(point, ", with period near ", decimal(cycle.period), " and multiplier near ", decimal(cycle.multiplier)),
        ". Integrate from that point to see it" + ("." if cycle.stable else ", backwards in time."),
    )


def _census(data: Any) -> Iterator[Step]:
    if isinstance(data, dict) and data.get("census"):
        yield say("A validated census of the orbits round the point shows that there is no other.")


def _loop(node: Node, data: Any) -> Iterator[Step]:
    if isinstance(data, dict) and data.get("kind") in ("loop", "none") and "mu" in data:
        low, high = (number(f"{float(rational(end)):.12g}") for end in data["mu"])
        fate = "change sides, and so meet," if data["kind"] == "loop" else "stay apart"
        yield say(f"The saddle's separatrices {fate} as ", node.args[1], " goes from about ", low, " to ", high, ".")


def _cases(naming: Naming, context: Context, node: Node, data: list[dict[str, Any]]) -> Iterator[Step]:
    problem = PROBLEMS[node.text](context, node)
    if (premise := simplify(problem.premise)) != TRUE:
        yield say("The point is of the kind that is classified where").showing(naming.formulas(members(premise)))
    for entry in data if naming.full else data[:_LISTED]:
        aids = {key: texts for key, texts in entry.items() if key != "answers"}
        for guard, bounds in problem.findings(Case(entry["answers"], aids)):
            where = naming.formula(simplify(guard))
            opening: list[Part] = ["Here"] if where.op == "true" else ["In the case ", where, ","]
            lower, upper = simplify(bounds.lower), simplify(bounds.upper)
            if lower == TRUE or upper == FALSE:
                fate = say(f" the local expansion shows that it {'holds' if lower == TRUE else 'fails'}.")
            elif lower == upper:
                fate = say(" it holds exactly if ", naming.formula(lower), ".")
            else:
                fate = say(" it holds if ", naming.formula(lower), ", and only if ", naming.formula(upper), ".")
            yield say(*opening, *fate.parts).because(_outline(naming, aids))
    if len(data) > _LISTED and not naming.full:
        yield say(f"There are {len(data) - _LISTED} more cases.")


def _outline(naming: Naming, data: Any) -> Iterator[Step]:
    """Any evidence, as a tree of its keys; those that are known are put in words."""
    if isinstance(data, list) and any(isinstance(entry, dict) for entry in data):
        for entry in data:
            yield from _outline(naming, entry)
    elif not isinstance(data, dict):
        yield say(*_value(naming, data))
    elif isinstance(data.get("by"), str):
        words = _CRITERIA.get(data["by"], f"By the criterion {data['by']}.")
        yield say(words).because(_outline(naming, {key: value for key, value in data.items() if key != "by"}))
    else:
        for key, value in data.items():
            yield from _entry(naming, key, value, data)


def _entry(naming: Naming, key: str, value: Any, around: dict[str, Any]) -> Iterator[Step]:
    label = _KEYS.get(key, key.capitalize())
    if key == "powers":
        factors = [apply("^", _function(naming, base), _function(naming, power)) for base, power in value]
        factors += [call("exp", _function(naming, around["exponent"]))] if "exponent" in around else []
        product = reduce(lambda left, right: apply("*", left, right), factors) if factors else number(1)
        yield say("Take ", apply("=", name("B"), product), ".")
    elif key in _FUNCTIONS:
        yield say(f"{label}: ", _function(naming, value), ".")
    elif key == "of":
        yield from _outline(naming, value)
    elif isinstance(value, dict) or (isinstance(value, list) and any(isinstance(entry, dict) for entry in value)):
        yield say(f"{label}:" if value else f"{label}: {_EMPTY.get(key, 'nothing more is needed')}.").because(
            _outline(naming, value)
        )
    elif value not in (None, []):
        yield say(f"{label}: ", *_value(naming, value), ".")


def _function(naming: Naming, data: Any) -> Node:
    return naming.scalar(Scalar(*map(Poly.parse, data if isinstance(data, list) else [data])))


def _value(naming: Naming, data: Any) -> list[Part]:
    if isinstance(data, list):
        if len(data) == 2 and isinstance(data[1], str) and data[1] in RELATIONS:
            return [apply(data[1], _function(naming, data[0]), number(0))]
        entries = [part for entry in data[:_LISTED] for part in (", ", *_value(naming, entry))][1:]
        return ["(", *entries, *listed([", ..."] * (len(data) > _LISTED)), ")"]
    if isinstance(data, str):
        with suppress(ValueError):
            return [naming.poly(Poly.parse(data))]
    text = str(data).lower() if isinstance(data, bool) else str(data)
    return [text if len(text) <= _QUOTED else f"{text[:_QUOTED]} ..."]
