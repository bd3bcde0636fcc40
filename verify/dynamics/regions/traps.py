"""A set that holds on to the orbits of a region, and what Poincare and Bendixson then say of their limit sets."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from verify.algebra.formula import (
    FALSE,
    NONZERO,
    NULL,
    POSITIVE,
    TRUE,
    Formula,
    condition,
    conjunction,
    disjunction,
    members,
)
from verify.algebra.matrix import Vector
from verify.dynamics.regions import offers
from verify.dynamics.regions.acyclic import Nest, narrowed
from verify.dynamics.regions.bounded import bounded, lyapunov_rate
from verify.dynamics.regions.edges import Edges
from verify.dynamics.regions.germs import Germ, keeps
from verify.dynamics.regions.offers import Reader, items, record
from verify.dynamics.regions.plane import Plane
from verify.dynamics.regions.shapes import closure


@dataclass(frozen=True)
class Trap:
    """Where `holds`: the flow runs as the model does in `region`, where the model is defined, and never leaves it.

    An orbit of the flow that stays in the trap is therefore a whole forward orbit of the model, at another speed.
    """

    reader: Reader
    region: Formula
    order: int

    @staticmethod
    def read(reader: Reader, start: Formula, proof: object) -> Trap:
        """The region `start` unless `instead`, cut down by further conditions. The reader's flow may be negated."""
        data = record(proof, optional=("where", "instead", "negated", "order"))
        if offers.flag(data, "negated"):
            reader.plane = reader.plane.negated()
        region = (TRUE if offers.flag(data, "instead") else start) & reader.region(data.get("where", []))
        return Trap(reader, region & reader.plane.domain, offers.order(data))

    @property
    def plane(self) -> Plane:
        return self.reader.plane

    @cached_property
    def edges(self) -> Edges:
        return Edges(self.plane, self.region)

    def holds(self, exits: Formula = FALSE) -> Formula:
        """With `exits`: it is left at most at such points."""
        return self.plane.forwards(self.region) & keeps(self.plane, self.region, self.order, ~exits)

    def catches(self, start: Formula) -> Formula:
        """Each orbit from `start` is in the trap, at once or an instant later."""
        plane, after = self.plane, Germ(self.plane, self.order, self.plane.scale)
        parts = [part for part in members(self.region) if part not in members(start)]
        if (now := conjunction(parts)) == TRUE:
            return TRUE
        return plane.nowhere(start & ~now & ~after.surely(self.region))

    def limits(self, data: dict[str, Any]) -> tuple[Formula, Formula]:
        """A condition under which each orbit that stays in the trap is bounded, and a set with all its limit points."""
        holds, limits = bounded(self.reader, self.region, data["bounded"]), closure(self.plane, self.region)
        for step in items(data.get("limits", [])):
            more, limits = (
                self._lasalle(limits, step) if isinstance(step, dict) else narrowed(self.reader, limits, step)
            )
            holds &= more
        return holds, limits

    def _lasalle(self, limits: Formula, proof: object) -> tuple[Formula, Formula]:
        """V = function - sum of c*log(p) never grows, so no p tends to zero, and V is constant on the limit set."""
        plane, data = self.plane, record(proof, "function", optional=("logarithms",))
        function, logarithms = self.reader.function(data["function"]), self.reader.powers(data.get("logarithms", []))
        rate, smooth = lyapunov_rate(plane, function, logarithms), condition(function.denominator, NONZERO)
        positive = conjunction(condition(base, POSITIVE) for base, _ in logarithms)
        holds = conjunction(c.has(POSITIVE) for _, c in logarithms) & plane.throughout(self.region, positive)
        holds &= plane.throughout(limits | self.region, smooth) & plane.nowhere(self.region & rate.has(POSITIVE))
        return holds, limits & positive & rate.has(NULL)

    def avoids_rest(self, limits: Formula, proof: object, spared: Vector | None = None) -> Formula:
        """A bounded orbit in the trap is an equilibrium, or its limit set is a periodic orbit or holds `spared`.

        Otherwise the limit set has finitely many equilibria, and is made of them and of orbits between them. None
        attracts an orbit off the walls, so the limit set lies on the walls. It is no single point, and no open arc is
        a limit set. So it is the whole boundary of a polygon, which it cannot be if that has a source or `spared`.
        """
        plane, edges = self.plane, self.edges
        exempt = plane.is_at(spared) if spared else FALSE
        holds = plane.nowhere(limits & plane.rest & ~exempt & ~edges.repelling(self.reader, proof)) & edges.sparse()
        if len(edges.walls) > 2:
            boundary = closure(plane, edges.inside) & disjunction(condition(wall, NULL) for wall in edges.walls)
            holds &= plane.somewhere(boundary & (exempt | ~limits | (plane.rest & edges.source)))
        return holds

    def drains(self, data: dict[str, Any], point: Vector | None) -> Formula:
        """Each orbit that stays in the trap has the point in its limit set. With no point: no orbit stays."""
        plane, (holds, limits) = self.plane, self.limits(data)
        holds &= plane.nowhere(self.region & plane.rest & ~(plane.is_at(point) if point else FALSE))
        holds &= self.avoids_rest(limits, data["rest"], point)
        # A periodic orbit that met a wall would lie on it.
        return holds & Nest(self.reader).excluded(limits & self.edges.inside, data["cycles"])

    def circles(self, data: dict[str, Any]) -> tuple[Formula, Formula]:
        """A condition under which each orbit in the trap that moves tends to a periodic orbit, and a set with those."""
        holds, limits = self.limits(data)
        return holds & self.avoids_rest(limits, data["rest"]), limits & self.edges.inside
