"""The phase portrait at a certificate's point: orbits, nullclines, equilibria and the cycles that it encloses."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import product

from flint import arb, fmpq

from verify.algebra.polynomial import rational
from verify.algebra.real import ball
from verify.algebra.scalar import Scalar, radicals
from verify.dynamics import Context, Unsupported
from verify.dynamics.flow import Cycle
from verify.dynamics.values import Term
from verify.report.explain.site import Site
from verify.report.pictures.canvas import Canvas, Picture, Span
from verify.report.pictures.floats import Floats

Field = Callable[[complex], complex]
_GRID, _STRIDE, _STEPS, _SPACING = 44, 5.0, 260, 16


def portrait(site: Site) -> Picture | None:
    model, context = site.statement.model, site.reading.context
    if model is None or len(model.state) != 2:
        return None
    context.truth(site.statement.conclusion)  # so that its evidence is asked for
    caption = "The phase plane at the certificate's point."
    for _, node, data in site.offers.taken.values():
        if node.text.endswith("homoclinic"):
            # The predicate binds its parameter, so the point's value of it is beside the matter.
            parameter, value = node.args[1].text, sum(map(rational, data["mu"]), fmpq(0)) / 2
            context = context.binding({parameter: Term((Scalar.of(value),))})
            caption = f"The phase plane at {parameter} = {float(value):.9g}, within the certified interval."
    names, term = site.field(context)
    floats = Floats({name: float(ball(value)) for name, value in site.values.items()})
    if not all(entry.support <= {*floats.constants, *names} for entry in term.entries):
        return None
    written = floats.planar(term.entries, names)

    def field(point: complex) -> complex:
        place = {**floats.constants, names[0]: point.real, names[1]: point.imag}
        return written(point) if floats.truth(term.defined, place, bool) else complex(cmath.nan)

    rests = [complex(float(ball(x)), float(ball(y))) for x, y, _ in site.equilibria(context)]
    named = list(filter(cmath.isfinite, _named_points(site, context)))
    cycles = [(cycle.stable, _outline(cycle)) for cycle in site.offers.cycles()]
    focus = [*named, *(point for _, curve in cycles for point in curve)]
    if all(min(point.real, point.imag) >= 0 for point in focus):
        rests = [point for point in rests if min(point.real, point.imag) >= 0] or rests
    landmarks = focus if cycles else focus + rests
    if context is not site.reading.context and named:
        # A loop runs from its saddle round a neighbouring equilibrium, and about as far beyond it.
        others = [rest for rest in rests if abs(rest - named[0]) > 1e-6 * abs(rest)]
        nearest = min(others, key=lambda rest: abs(rest - named[0]), default=named[0])
        landmarks = [*named, named[0] + 2.5 * (nearest - named[0])]
    canvas = Canvas(_span([p.real for p in landmarks], landmarks), _span([p.imag for p in landmarks], landmarks))

    _orbits(canvas, field if radicals(term.defined.variables) or term.defined.variables - {*names} else written)
    sides = floats.planar([Scalar(entry.numerator) for entry in term.entries], names)
    grid = [[sides(canvas.at(i / _GRID, j / _GRID)) for j in range(_GRID + 1)] for i in range(_GRID + 1)]
    canvas.lines("first", canvas.zeros([[value.real for value in column] for column in grid]))
    canvas.lines("second", canvas.zeros([[value.imag for value in column] for column in grid]))
    for point in named:
        if any(abs(canvas.pixel(point) - canvas.pixel(rest)) < 1e-3 for rest in rests):
            canvas.lines("separatrix", _separatrices(canvas, field, point))
    for is_stable, curve in cycles:
        canvas.lines("attracting" if is_stable else "repelling", [curve])
    for point in filter(canvas.shows, rests):
        canvas.dot(_kind(written, point, canvas), point)
    for point in named:
        pixel = canvas.pixel(point)
        canvas.path("named", f"M{pixel.real - 9:.0f} {pixel.imag - 9:.0f}h18v18h-18z")
    key = {
        **{"first": f"{model.state[0]}′ = 0", "second": f"{model.state[1]}′ = 0"},
        **{"attracting": "certified stable cycle", "repelling": "certified unstable cycle"},
        **{"sink": "sink", "source": "source", "saddle": "saddle", "other": "not hyperbolic"},
        "separatrix": "separatrices",
        "named": "point of the claim",
    }
    return canvas.picture(model.state, caption, key)


def _named_points(site: Site, context: Context) -> Iterator[complex]:
    """The points of which the conclusion says something, where no substitution moves them."""
    nodes = list(site.statement.conclusion.walk())
    if any(node.op == "bind" for node in nodes if node.type.kind == "formula" for node in node.args):
        return
    places = [
        node.args[0] for node in nodes if node.op == "call" and node.args and node.type.kind in ("formula", "count")
    ]
    for place in places + [entry for node in nodes if node.op == "set" for entry in node.args]:
        with suppress(Unsupported):
            if place.type == ("point", (2,)) and site.has_value(term := context.term(place)):
                yield complex(*map(site.approximately, term.entries))


def _outline(cycle: Cycle) -> list[complex]:
    arcs = cycle.curve.arcs
    each = max(1, 240 // len(arcs))
    times = [(arc, arb(arc.start + (arc.stop - arc.start) * k / each)) for arc in arcs for k in range(each)]
    points = [complex(float(arc.x(time)), float(arc.y(time))) for arc, time in times[:: len(times) // 1500 + 1]]
    return [*points, points[0]]


def _span(values: list[float], landmarks: list[complex]) -> Span:
    low, high = min(values, default=0.0), max(values, default=0.0)
    if high - low <= 1e-9 * max(abs(low), abs(high)):
        reach = abs(high) or max(map(abs, landmarks), default=0.0) / 2 or 1.0
        return (-0.06 * reach, reach) if high == 0 else (high - reach, high + reach)
    margin = 0.3 * (high - low)
    return max(low - margin, -margin / 5) if low >= 0 else low - margin, high + margin


def _orbit(canvas: Canvas, field: Field, point: complex, stride: float, steps: int) -> Iterator[complex]:
    """Ralston's method, at so many pixels a step. It ends at the frame, and where it would turn sharply."""

    def heading(place: complex) -> complex:
        direction = (velocity := field(place)) / (abs(velocity) or cmath.nan)
        return stride * direction / (abs(canvas.pixel(canvas.at(0, 1) + direction)) or cmath.nan)

    for _ in range(steps):
        first = heading(point)
        second = heading(point + first / 2)
        third = heading(point + second * 0.75)
        turn = canvas.pixel(point + third) - canvas.pixel(point + first)
        point += (2 * first + 3 * second + 4 * third) / 9
        if not (abs(turn) < abs(stride) and canvas.shows(point)):
            return
        yield point


def _separatrices(canvas: Canvas, field: Field, point: complex) -> Iterator[list[complex]]:
    across, up = _linear_part(field, point, canvas)
    trace, det = across.real + up.imag, across.real * up.imag - across.imag * up.real
    if _kind(field, point, canvas) == "saddle":
        for sense, side in product((1, -1), repeat=2):
            rate = trace / 2 + sense * (trace**2 / 4 - det) ** 0.5
            vector = max(complex(up.real, rate - across.real), complex(rate - up.imag, across.imag), key=abs)
            start = point + side * vector / abs(canvas.pixel(point + vector) - canvas.pixel(point))
            yield [point, *list(_orbit(canvas, field, start, sense, 2 * _STEPS))[::3]]


def _orbits(canvas: Canvas, field: Field) -> None:
    """Streamlines at a steady pace on the page. Each ends where it comes among earlier ones."""
    owners: dict[tuple[int, int], complex] = {}
    curves, arrows = [], []

    def follow(start: complex, sense: float) -> Iterator[complex]:
        visits = 0
        for point in _orbit(canvas, field, start, sense * _STRIDE, _STEPS):
            yield point
            visits = visits + 1 if owners.setdefault(square(point), start) != start else 0
            if visits > 3:
                return

    def square(point: complex) -> tuple[int, int]:
        pixel = canvas.pixel(point) / _SPACING
        return int(pixel.real), int(pixel.imag)

    for i, j in product((4, 2, 6, 0, 8, 3, 5, 1, 7), (3, 1, 5, 0, 6, 2, 4)):
        start = canvas.at((i + 0.6) / 9, (j + 0.6) / 7)
        if square(start) not in owners:
            before, after = list(follow(start, -1)), list(follow(start, 1))
            curves.append([*before[::-1], start, *after])
            if after:
                tip = canvas.pixel(start)
                along = (canvas.pixel(after[0]) - tip) * 1.2
                wings = (tip - along * complex(1, side) for side in (0.45, -0.45))
                arrows.append(
                    f"M{tip.real:.1f} {tip.imag:.1f} " + " ".join(f"{w.real:.1f} {w.imag:.1f}" for w in wings)
                )
    canvas.lines("orbit", (curve[::2] if len(curve) > 20 else curve for curve in curves))
    canvas.path("arrow", "z".join(arrows))


def _linear_part(field: Field, point: complex, canvas: Canvas) -> tuple[complex, complex]:
    """The columns of the Jacobian."""
    size = (canvas.at(1, 1) - canvas.at(0, 0)) * 1e-6
    across, up = ((field(point + h) - field(point - h)) / (2 * abs(h)) for h in (size.real, 1j * size.imag))
    return across, up


def _kind(field: Field, point: complex, canvas: Canvas) -> str:
    across, up = _linear_part(field, point, canvas)
    trace, det = across.real + up.imag, across.real * up.imag - across.imag * up.real
    scale = abs(across) + abs(up)
    if not (scale > 1e-8 and abs(det) > 1e-8 * scale**2) or (det > 0 and abs(trace) < 1e-7 * scale):
        return "other"
    return "saddle" if det < 0 else "sink" if trace < 0 else "source"
