"""A plane through the counterexample, coloured by where the claim holds and where it fails."""

from __future__ import annotations

import time
from collections import Counter
from itertools import combinations, groupby, product

from flint import fmpq

from verify.algebra.formula import Formula
from verify.algebra.real import ball
from verify.algebra.scalar import support
from verify.algebra.truth import holds
from verify.dynamics import Reading
from verify.dynamics.reading import conjuncts
from verify.dynamics.values import every
from verify.kernel.simplify import simplify
from verify.kernel.witness import point_of, rationals
from verify.report.explain.site import Site
from verify.report.pictures.canvas import HEIGHT, WIDTH, Canvas, Picture, Span
from verify.report.pictures.floats import Floats

_COARSE, _FINE, _PAIRS, _SECONDS = 8, (76, 38, 19), 6, 0.6
_KEY = {"holds": "holds", "fails": "fails", "open": "not decided here", "witness": "counterexample"}


def domain_slice(site: Site) -> Picture | None:
    """None unless some plane shows the claim holding, since a picture of one colour says nothing."""
    statement = site.statement
    pinned = Reading(statement).context.values
    mentioned = {node.text for root in (*statement.assumptions, statement.conclusion) for node in root.walk()}
    own = statement.model.parameters if statement.model else ()
    names = [name for name in site.values if name not in pinned and (name in mentioned or name in own)]
    deadline, best, merit = time.monotonic() + _SECONDS, None, (0, 0)
    for pair in list(combinations(reversed(names), 2))[:_PAIRS]:
        plane = _Slice(site, pair[::-1], [name for name in site.values if name not in pinned])
        started = time.monotonic()
        tally = Counter(plane.kind(i, j, _COARSE) for i, j in product(range(_COARSE), repeat=2))
        if (score := (min(tally["holds"], tally["fails"]), tally["holds"])) > merit:
            best, merit, each = plane, score, (time.monotonic() - started) / _COARSE**2
        if merit[0] >= _COARSE or time.monotonic() > deadline:
            break
    if best is None:
        return None
    return best.picture(next((size for size in _FINE if size**2 * each < _SECONDS), _FINE[-1]))


def _span(value: float) -> Span:
    reach = 2.5 * abs(value) or 1.0
    return (0.0, reach) if value > 0 else (-reach, 0.0) if value < 0 else (-reach, reach)


class _Slice:
    """A variable that an assumption equates to a term follows that term across the plane."""

    def __init__(self, site: Site, axes: tuple[str, ...], chosen: list[str]) -> None:
        self.site, self.axes = site, axes
        self.kept = {name: site.values[name] for name in chosen if name not in axes}
        reading = Reading(site.statement, fixed=rationals(self.kept))
        domain = every(reading.context.truth(node).true for node in conjuncts(site.statement.assumptions))
        true = reading.conclusion.true
        self.domain, self.lower, self.upper = map(simplify, (domain.lower, true.lower, true.upper))
        self.floats = Floats({name: float(ball(value)) for name, value in self.kept.items()})
        self.witness = complex(*(float(ball(site.values[name])) for name in axes))
        self.canvas = Canvas(_span(self.witness.real), _span(self.witness.imag))
        self.base = point_of(self.kept)
        used = support(self.domain.variables | self.lower.variables | self.upper.variables)
        self.is_closed = used <= {*axes, *self.floats.constants}

    def kind(self, i: int, j: int, size: int) -> str:
        centre = self.canvas.at((i + 0.47) / size, (j + 0.53) / size)
        own = dict(zip(self.axes, (centre.real, centre.imag), strict=True))
        place = self.floats.constants | own

        def counted(count: Formula) -> bool:
            point = self.base
            for name, value in own.items():
                point = point.lift(name, fmpq(*value.as_integer_ratio()))
            return holds(count, point)

        if not (self.is_closed and self.floats.truth(self.domain, place, counted)):
            return ""
        if self.floats.truth(self.lower, place, counted):
            return "holds"
        return "open" if self.lower != self.upper and self.floats.truth(self.upper, place, counted) else "fails"

    def picture(self, size: int) -> Picture:
        runs: dict[str, list[str]] = {kind: [] for kind in ("", *_KEY)}
        width, height = WIDTH / size, HEIGHT / size
        for j in range(size):
            start = 0
            for kind, cells in groupby(self.kind(i, j, size) for i in range(size)):
                length = len(list(cells))
                corner = f"M{start * width:.0f} {HEIGHT - j * height:.1f}"
                runs[kind].append(f"{corner}h{length * width:.0f}v{-height - 0.1:.1f}h{-length * width:.0f}z")
                start += length
        for kind in _KEY:
            self.canvas.path(kind, "".join(runs[kind]))
        self.canvas.dot("witness", self.witness)
        others = ", the other free variables as there" if self.kept else ""
        caption = (
            f"A slice through the counterexample{others}, sampled on a grid. Blank parts are outside the assumptions. "
            "A failure on a curve alone does not show."
        )
        return self.canvas.picture(self.axes, caption, _KEY)
