"""A framed plot with axes, as SVG. Its colours come from the page's style sheet, by class."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from verify.report.typeset.mathml import escaped

Span = tuple[float, float]
WIDTH, HEIGHT, _LEFT, _TOP, _BELOW, _RIGHT = 380, 280, 54, 10, 38, 14


@dataclass(frozen=True)
class Picture:
    """`key` pairs each class that is drawn with its meaning."""

    svg: str
    caption: str
    key: tuple[tuple[str, str], ...]


class Canvas:
    """Points are complex numbers x + iy."""

    def __init__(self, across: Span, up: Span) -> None:
        self.across, self.up = across, up
        self._shapes: list[str] = []
        self._drawn: set[str] = set()

    def at(self, right: float, high: float) -> complex:
        """The point at these fractions of the width and the height."""
        (left, end), (bottom, top) = self.across, self.up
        return complex(left + right * (end - left), bottom + high * (top - bottom))

    def pixel(self, point: complex) -> complex:
        (left, end), (bottom, top) = self.across, self.up
        return complex(WIDTH * (point.real - left) / (end - left), HEIGHT * (top - point.imag) / (top - bottom))

    def shows(self, point: complex) -> bool:
        pixel = self.pixel(point)
        return -2 <= pixel.real <= WIDTH + 2 and -2 <= pixel.imag <= HEIGHT + 2

    def path(self, kind: str, data: str) -> None:
        if data:
            self._drawn.add(kind)
            self._shapes.append(f'<path class="{kind}" d="{data}"/>')

    def lines(self, kind: str, curves: Iterable[Sequence[complex]], digits: int = 1) -> None:
        pixels = (map(self.pixel, curve) for curve in curves if len(curve) > 1)
        self.path(kind, "".join("M" + " ".join(f"{p.real:.{digits}f} {p.imag:.{digits}f}" for p in c) for c in pixels))

    def dot(self, kind: str, point: complex) -> None:
        pixel = self.pixel(point)
        self.path(kind, f"M{pixel.real - 4.5:.1f} {pixel.imag:.1f}a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0z")

    def zeros(self, grid: Sequence[Sequence[float]]) -> Iterator[list[complex]]:
        """Marching squares, on values at the corners of a square grid over the frame. `nan` leaves a gap."""
        size = len(grid) - 1
        for i, j in product(range(size), repeat=2):
            corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)]
            crossings = []
            for (a, b), (c, d) in pairwise(corners):
                here, there = grid[a][b], grid[c][d]
                if (here <= 0 < there or there <= 0 < here) and 0 <= (share := here / (here - there)) <= 1:
                    crossings.append(self.at((a + share * (c - a)) / size, (b + share * (d - b)) / size))
            yield from (crossings[:2], crossings[2:])

    def picture(self, names: Sequence[str], caption: str, key: dict[str, str]) -> Picture:
        marks = [f'<text x="{WIDTH / 2}" y="{HEIGHT + 33}" class="axis">{escaped(names[0])}</text>']
        marks.append(
            f'<text transform="translate(-43 {HEIGHT / 2})rotate(-90)" class="axis">{escaped(names[1])}</text>'
        )
        for tick in _ticks(self.across):
            marks.append(f'<text x="{self.pixel(complex(tick, 0)).real:.0f}" y="{HEIGHT + 15}">{tick:.5g}</text>')
        for tick in _ticks(self.up):
            marks.append(f'<text x="-5" y="{self.pixel(complex(0, tick)).imag + 4:.0f}" class="up">{tick:.5g}</text>')
        box = f"{-_LEFT} {-_TOP} {WIDTH + _LEFT + _RIGHT} {HEIGHT + _TOP + _BELOW}"
        size = f'width="{WIDTH}" height="{HEIGHT}"'
        svg = (
            f'<svg viewBox="{box}" role="img" aria-label="Illustration"><svg {size}>{"".join(self._shapes)}</svg>'
            f'<rect class="frame" {size}/>{"".join(marks)}</svg>'
        )
        return Picture(svg, caption, tuple((kind, words) for kind, words in key.items() if kind in self._drawn))


def _ticks(span: Span) -> list[float]:
    low, high = span
    unit = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(unit * factor for factor in (1, 2, 5, 10) if (high - low) / (unit * factor) <= 6.001)
    return [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
