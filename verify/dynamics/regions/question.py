"""The arguments of a global predicate, and its evidence: lists of criteria, of which any one is enough."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from verify.algebra.formula import NULL, TRUE, Formula, conjunction, disjunction
from verify.algebra.scalar import Scalar
from verify.dynamics.context import Context
from verify.dynamics.regions import offers
from verify.dynamics.regions.offers import Reader, items, record, require
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.shapes import read_region
from verify.dynamics.values import BadEvidence, Bounds, Term
from verify.language import Node

Criterion = Callable[["Question", Reader, object], Formula]


@dataclass(frozen=True)
class Question:
    """A predicate's arguments: perhaps a point first, then the region where orbits start, then perhaps a target."""

    context: Context
    node: Node

    @cached_property
    def plane(self) -> Plane:
        return Plane.of(self.context)

    @cached_property
    def point(self) -> Term:
        first = self.node.args[0]
        return self.context.term(first) if first.type.kind == "point" else Term(())

    @cached_property
    def region_nodes(self) -> list[Node]:
        return [arg for arg in self.node.args if arg.type.kind == "formula"]

    @cached_property
    def regions(self) -> list[Formula]:
        return [read_region(self.context, self.plane, arg) for arg in self.region_nodes]

    @cached_property
    def start(self) -> Formula:
        return (self.regions[0] if self.regions else TRUE) & self.plane.domain

    @cached_property
    def target(self) -> Formula:
        return self.regions[1] if self.regions[1:] else TRUE

    def reader(self) -> Reader:
        names = (*(entry.names for entry in self.point.entries), *(region.variables for region in self.regions))
        return Reader(self.plane, frozenset().union(*names))

    def by(self, criterion: Criterion, proof: object) -> Formula:
        if isinstance(proof, dict) and proof.get("by") == "instance":
            return self._instance(criterion, record(proof, "by", "values", "then"))
        reader = self.reader()
        try:
            return criterion(self, reader, proof) & reader.sound
        except ZeroDivisionError:
            raise BadEvidence("a denominator is zero") from None

    def at(self, values: Mapping[str, Scalar]) -> Question:
        return Question(self.context.binding({name: Term((value,)) for name, value in values.items()}), self.node)

    def _instance(self, criterion: Criterion, data: dict[str, Any]) -> Formula:
        """A criterion that needs numbers, such as a validated orbit, speaks for the one point that has them."""
        reader, names = self.reader(), self.context.model.parameters
        texts = record(data["values"], optional=names)
        values = {name: reader.constant(texts[name]) for name in names if name in texts}
        require(all(value.constant is not None for value in values.values()), "a value is not rational")
        require(not (isinstance(data["then"], dict) and "values" in data["then"]), "an instance of an instance")
        terms = [(self.context.lookup(name), value) for name, value in values.items()]
        there = conjunction(term.defined & (term.scalar - value).has(NULL) for term, value in terms)
        return there & self.at(values).by(criterion, data["then"])

    def offered(self, proves: Criterion, refutes: Criterion) -> Bounds:
        evidence = self.context.evidence(self.node)
        require(offers.is_small(evidence), "the evidence is too large")
        data = record({} if evidence is None else evidence, optional=("holds", "fails"))
        lower = disjunction([self.by(proves, proof) for proof in items(data.get("holds", []))])
        return Bounds(lower, ~disjunction([self.by(refutes, proof) for proof in items(data.get("fails", []))]))
