"""Carrying a set of orbits through many steps, in Lohner's form, so that wrapping stays small."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from flint import arb, arb_mat, fmpq

from verify.dynamics.flow.balls import Box, Vector, column, columns, inverse, near, plus_minus
from verify.dynamics.flow.curve import Arc
from verify.dynamics.flow.field import ZERO, Field
from verify.dynamics.flow.taylor import taylor_step


@dataclass(frozen=True)
class Bundle:
    """A family of orbits at one time, labelled by (s, m) in `labels`.

    The orbit (s, m) belongs to the parameter mu + m, and is at centre + linear*(s, m) + frame*e for some e in `error`.
    """

    centre: Vector
    mu: fmpq
    labels: Box
    linear: arb_mat
    frame: arb_mat
    error: arb_mat
    time: fmpq
    dilation: arb  # the determinant of the flow's derivative since time 0
    lag: arb  # each orbit's own time is `time` plus something in this; it is zero until the bundle is aligned

    @staticmethod
    def start(
        centre: Vector,
        along: Vector = (ZERO, ZERO),
        radius: arb | fmpq = ZERO,
        mu: fmpq = ZERO,
        drift: Vector = (ZERO, ZERO),
        spread: fmpq = ZERO,
    ) -> "Bundle":
        """The orbits from centre + s*along + m*drift, for |s| <= radius and |m| <= spread."""
        labels = plus_minus(radius), plus_minus(spread)
        identity = arb_mat([[1, 0], [0, 1]])
        return Bundle(centre, mu, labels, columns(along, drift), identity, arb_mat(2, 1), ZERO, arb(1), arb(0))

    def offsets(self) -> Box:
        """A box that holds zero and every orbit's displacement from the centre."""
        x, y = (self.linear * column(*self.labels) + self.frame * self.error).entries()
        return x.union(arb(0)), y.union(arb(0))

    def box(self) -> Box:
        x, y = self.offsets()
        return x + self.centre[0], y + self.centre[1]


Adjustment = Callable[[Field, Bundle], Bundle]


def advance(field: Field, bundle: Bundle, duration: fmpq, order: int) -> tuple[Bundle, Arc, tuple[arb, arb]]:
    """The bundle one step later, the arc that it sweeps, and the sizes of the truncation errors."""
    step = taylor_step(field.about(bundle.centre, bundle.mu), bundle.offsets(), bundle.labels[1], duration, order)
    (a, b, e), (c, d, f) = step.jacobian.tolist()
    jacobian = arb_mat([[a, b], [c, d]])

    # The mean value theorem about the centre; whatever is not kept as an exact linear part joins the error.
    image = jacobian * bundle.linear + arb_mat([[0, e], [0, f]])
    linear = image.mid()
    moved = near(step.end[0]), near(step.end[1])
    fresh = column(*step.end) - column(*moved) + (image - linear) * column(*bundle.labels)

    # The flow maps its own direction to itself, so in a frame along the orbit the error's map is nearly triangular.
    tangent = _direction(*(path.derivative()(arb(duration)).mid() for path in step.path))
    normal = -tangent[1], tangent[0]
    back = inverse(tangent, normal)
    error = (back * jacobian * bundle.frame) * bundle.error + back * fresh

    x, y = bundle.centre
    later = Bundle(
        (x + moved[0], y + moved[1]),
        bundle.mu,
        bundle.labels,
        linear,
        columns(tangent, normal),
        error,
        bundle.time + duration,
        bundle.dilation * (a * d - b * c),
        bundle.lag,
    )
    return later, Arc(step.path[0] + arb(x), step.path[1] + arb(y), ZERO, duration), step.remainders


def unchanged(_field: Field, bundle: Bundle) -> Bundle:
    return bundle


def carry(
    field: Field, bundle: Bundle, steps: Iterable[fmpq], order: int, adjust: Adjustment = unchanged
) -> tuple[Bundle, list[Arc]]:
    """The arcs join up only if the bundle is left unchanged between steps."""
    arcs = []
    for duration in steps:
        bundle, arc, _ = advance(field, bundle, duration, order)
        bundle = adjust(field, bundle)
        arcs.append(arc)
    return bundle, arcs


def _direction(x: arb, y: arb) -> Vector:
    """Any vector but zero would be sound."""
    size = abs(x) + abs(y)
    return (near(x / size), near(y / size)) if size > 0 else (fmpq(1), ZERO)
