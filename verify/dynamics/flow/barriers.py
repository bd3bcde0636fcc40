"""The exact sign of the flow across straight lines: transversal segments and trapping polygons."""

from collections.abc import Sequence
from math import prod

from flint import arb, fmpq, fmpq_mpoly

from verify.dynamics.flow import evidence
from verify.dynamics.flow.balls import Box, Vector, ends, require
from verify.dynamics.flow.field import ZERO, Field
from verify.dynamics.flow.section import Section

HalfPlane = tuple[fmpq, fmpq, fmpq]  # a*x + b*y + c >= 0

MAX_SIDES = 64
MAX_DEPTH = 8  # halvings of one edge


def require_transversal(field: Field, mu: Vector, section: Section, positions: arb) -> None:
    """The flow crosses the section in one direction at all these positions, for every parameter in `mu`."""
    flux = _flux(field.in_frame(section.point, ZERO, section.direction, section.normal))
    low, high = ends(positions)
    bounds = [(ZERO, ZERO), mu, *map(ends, field.constants)]
    crosses = any(_positive(f, low, high, bounds, strictly=True) for f in (flux, -flux))
    require(crosses, "the flow may be tangent to the section")


def require_trap(field: Field, mu: Vector, sides: Sequence[HalfPlane]) -> None:
    """No orbit leaves the closed convex polygon, which may be unbounded, for any parameter in `mu`.

    By Nagumo's theorem it is enough that the field never points outwards where it is defined on the edge.
    """
    require(all(a or b for a, b, _ in sides), "a side of a trap needs a direction")
    bounds = [(ZERO, ZERO), mu, *map(ends, field.constants)]
    for a, b, c in sides:
        foot, along = (-a * c / (a * a + b * b), -b * c / (a * a + b * b)), (b, -a)
        local = field.in_frame(foot, ZERO, along, (a, b))
        if any(f.subs({"y": 0}).is_zero() for f in local.nonzero):
            continue
        if stretch := edge(sides, foot, along):
            require(_positive(_flux(local), *stretch, bounds, strictly=False), "the flow may leave the trap")


def edge(sides: Sequence[HalfPlane], foot: Vector, along: Vector) -> tuple[fmpq | None, fmpq | None] | None:
    """The stretch of a line that the sides not parallel to it leave, with None for an infinite end; None if empty."""
    cuts = [(a * along[0] + b * along[1], a * foot[0] + b * foot[1] + c) for a, b, c in sides]
    low = max((-value / slope for slope, value in cuts if slope > 0), default=None)
    high = min((-value / slope for slope, value in cuts if slope < 0), default=None)
    return (low, high) if low is None or high is None or low <= high else None


def read_sides(value: object) -> list[HalfPlane]:
    rows = (evidence.items(side, 3, 3) for side in evidence.items(value, 1, MAX_SIDES))
    return [(evidence.rational(a), evidence.rational(b), evidence.rational(c)) for a, b, c in rows]


def heights(sides: Sequence[HalfPlane], box: Box) -> list[arb]:
    """Positive on the inner side of each edge."""
    return [box[0] * a + box[1] * b + c for a, b, c in sides]


def _flux(field: Field) -> fmpq_mpoly:
    """A polynomial with the sign of y' on the line y = 0, and zero where the denominator is."""
    return field.q.subs({"y": 0}) * field.denominator.subs({"y": 0})


def _positive(
    f: fmpq_mpoly, low: fmpq | None, high: fmpq | None, others: list[Vector], strictly: bool, depth: int = 0
) -> bool:
    """Whether f > 0, or f >= 0, is shown for x from `low` to `high` (None is infinite) and the other variables."""
    if low is not None and high is not None:
        split, shown = (low + high) / 2, _coefficients_positive(f, [(low, high), *others], False, strictly)
    elif low is not None:
        split, shown = low + abs(low) + 1, _coefficients_positive(f, [(low, low + 1), *others], True, strictly)
    elif high is not None:
        split, shown = high - abs(high) - 1, _coefficients_positive(f, [(high, high - 1), *others], True, strictly)
    else:
        split, shown = ZERO, False
    if shown or depth == MAX_DEPTH:
        return shown
    return all(_positive(f, a, b, others, strictly, depth + 1) for a, b in ((low, split), (split, high)))


def _coefficients_positive(f: fmpq_mpoly, bounds: list[Vector], ray: bool, strictly: bool) -> bool:
    """The signs of the Bernstein coefficients on a box; with `ray`, x runs on past its second bound for ever."""
    context = f.context()
    f = f.compose(*(a + (b - a) * t for t, (a, b) in zip(context.gens(), bounds, strict=True)))
    if f.is_zero():
        return not strictly
    # Putting 1/(1 + t) for a variable and clearing the denominator turns its range from (0, 1] into t >= 0.
    degrees, first = f.degrees(), 1 if ray else 0
    flipped = {
        tuple(e if i < first else degrees[i] - e for i, e in enumerate(powers)): value for powers, value in f.terms()
    }
    f = context.from_dict(flipped).compose(*(t if i < first else t + 1 for i, t in enumerate(context.gens())))
    return all(value > 0 for value in f.coeffs()) and (not strictly or len(f) == prod(d + 1 for d in degrees))
