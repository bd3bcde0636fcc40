"""A plane through the counterexample, coloured by where the claim holds and where it fails."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Iterator
from itertools import combinations, groupby, product

from flint import fmpq

from verify.algebra.formula import Formula, polynomials
from verify.algebra.polynomial import Poly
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

_COARSE, _FINEST, _PAIRS, _SECONDS = 12, 192, 6, 0.5
_EDGES, _AROUND = 36, list(product((-1, 0, 1), repeat=2))
Grid = dict[tuple[int, int], str]
_KEY = {
    "holds": "holds",
    "fails": "fails",
    "open": "not decided here",
    "edge": "a factor is zero, as at the counterexample",
    "witness": "counterexample",
}


def domain_slice(site: Site) -> Picture | None:
    """None unless some plane shows the claim holding, since a picture of one colour says nothing."""
    statement = site.statement
    pinned = Reading(statement).context.values
    mentioned = {node.text for root in (*statement.assumptions, statement.conclusion) for node in root.walk()}
    own = statement.model.parameters if statement.model else ()
    names = [name for name in site.values if name not in pinned and (name in mentioned or name in own)]
    deadline, best, merit = time.process_time() + _SECONDS, None, (0, 0)
    for pair in list(combinations(reversed(names), 2))[:_PAIRS]:
        plane = _Slice(site, pair[::-1], [name for name in site.values if name not in pinned])
        tally = Counter(plane.coarse().values())
        if (score := (min(tally["holds"], tally["fails"]), tally["holds"])) > merit:
            best, merit = plane, score
        if merit[0] >= _COARSE or time.process_time() > deadline:
            break
    return best.picture() if best else None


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
        self.grid: Grid = {}
        self.base = point_of(self.kept)
        used = support(self.domain.variables | self.lower.variables | self.upper.variables)
        self.is_closed = used <= {*axes, *self.floats.constants}

    def coarse(self) -> Grid:
        """Twice at most, the frame first closes in on a domain that fills little of it."""
        for closer in (True, True, False):
            self.grid = {(i, j): self.kind(i, j, _COARSE) for i, j in product(range(_COARSE), repeat=2)}
            pixel = self.canvas.pixel(self.witness)
            inside = [cell for cell, kind in self.grid.items() if kind]
            inside.append((int(pixel.real / WIDTH * _COARSE), int((1 - pixel.imag / HEIGHT) * _COARSE)))
            (left, right), (bottom, top) = (
                (max(min(own) - 1, 0), min(max(own) + 2, _COARSE)) for own in zip(*inside, strict=True)
            )
            if not closer or (right - left) * (top - bottom) > 0.6 * _COARSE**2:
                break
            low, high = self.canvas.at(left / _COARSE, bottom / _COARSE), self.canvas.at(right / _COARSE, top / _COARSE)
            self.canvas = Canvas((low.real, high.real), (low.imag, high.imag))
        return self.grid

    def refined(self) -> tuple[Grid, int]:
        """Halves the cells while there is time. Only those that border on another kind are looked at again."""
        grid, size, deadline = self.grid, _COARSE, time.process_time() + _SECONDS
        while size < _FINEST and time.process_time() < deadline:
            finer, size = {}, 2 * size
            for (i, j), kind in grid.items():
                is_border = any(grid.get((i + a, j + b), kind) != kind for a, b in _AROUND)
                for cell in product((2 * i, 2 * i + 1), (2 * j, 2 * j + 1)):
                    finer[cell] = self.kind(*cell, size) if is_border else kind
            grid = finer
        return grid, size

    def edges(self, grid: Grid, size: int) -> Iterator[list[complex]]:
        """The zero sets of the conclusion's factors that vanish at the counterexample."""

        def terms(factor: Poly, point: complex) -> list[float]:
            return self.floats.terms(
                factor, self.floats.constants | dict(zip(self.axes, (point.real, point.imag), strict=True))
            )

        def height(factor: Poly, i: int, j: int) -> float:
            is_inside = grid[min(i * size // _EDGES, size - 1), min(j * size // _EDGES, size - 1)]
            return sum(terms(factor, self.canvas.at(i / _EDGES, j / _EDGES))) if is_inside else math.nan

        for factor in polynomials(self.lower):
            if support(factor.degrees) <= {*self.axes, *self.floats.constants}:
                there = terms(factor, self.witness)
                if abs(sum(there)) < 1e-13 * sum(map(abs, there)):
                    corners = range(_EDGES + 1)
                    yield from self.canvas.zeros([[height(factor, i, j) for j in corners] for i in corners])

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

    def picture(self) -> Picture:
        grid, size = self.refined()
        runs: dict[str, list[str]] = {kind: [] for kind in ("", *_KEY)}
        width, height = WIDTH / size, HEIGHT / size
        for j in range(size):
            start = 0
            for kind, cells in groupby(grid[i, j] for i in range(size)):
                length = len(list(cells))
                corner = f"M{start * width:.1f} {HEIGHT - j * height:.1f}"
                runs[kind].append(f"{corner}h{length * width:.1f}v{-height - 0.1:.1f}h{-length * width:.1f}z")
                start += length
        for kind in _KEY:
            self.canvas.path(kind, "".join(runs[kind]))
        if not runs["fails"]:
            self.canvas.lines("edge", self.edges(grid, size))
        self.canvas.dot("witness", self.witness)
        others = ", the other free variables as there" if self.kept else ""
        caption = (
            f"A slice through the counterexample{others}, sampled on a grid. Blank parts are outside the assumptions."
        )
        return self.canvas.picture(self.axes, caption, _KEY)
