"""A saddle and the beginnings of its four separatrices, for every parameter in an interval."""

from collections.abc import Callable
from dataclasses import dataclass

from flint import arb, fmpq

from verify.dynamics.flow import evidence
from verify.dynamics.flow.balls import Box, Vector, between, column, columns, inverse, plus_minus, require, tiny
from verify.dynamics.flow.field import BallField, Field
from verify.dynamics.flow.lohner import Bundle

MovingPoint = Callable[[arb, int], Box]  # an enclosure for all parameters in a ball, at a precision in bits

UNSTABLE = ("u+", "u-")
STABLE = ("s+", "s-")
MAX_DEPTH = 10  # halvings of the parameter interval, to place the caller's point in the block


@dataclass(frozen=True)
class Block:
    """The points `point + u*unstable + v*stable + m*drift` with |u|, |v| <= size, at the parameter mu + m.

    For each |m| <= spread it holds one equilibrium, a hyperbolic saddle. Each separatrix runs inside the block from
    the saddle to the side that names it, and crosses that side transversally, at a point continuous in m.
    """

    field: Field
    mu: fmpq
    spread: fmpq
    point: Vector
    drift: Vector
    unstable: Vector
    stable: Vector
    size: fmpq
    saddle: Box  # in (u, v)
    exits: Box  # bounds on |v| where the unstable separatrices leave, and on |u| where the stable ones enter
    trace: arb

    def enclose(self, local: Box) -> Box:
        """From (u, v) to (x, y), for all parameters."""
        moved = column(*self.point) + column(*self.drift) * plus_minus(self.spread)
        x, y = (moved + columns(self.unstable, self.stable) * column(*local)).entries()
        return x, y

    def separatrix(self, name: str) -> tuple[Field, Bundle]:
        """A bundle that holds a point of the separatrix for each parameter, and the field that leads it away."""
        leaving = name in UNSTABLE
        out, across = (self.unstable, self.stable) if leaving else (self.stable, self.unstable)
        reach = self.size if name.endswith("+") else -self.size
        centre = self.point[0] + reach * out[0], self.point[1] + reach * out[1]
        bundle = Bundle.start(centre, across, self.exits[0 if leaving else 1], self.mu, self.drift, self.spread)
        return self.field if leaving else self.field.reversed(), bundle


def check_block(field: Field, saddle: MovingPoint, mu: Vector, proof: object, precision: int) -> Block:
    """The caller's point is shown to lie in the block: where it is an equilibrium, it is this saddle."""
    data = evidence.record(proof, "point", "drift", "unstable", "stable", "size")
    point, drift, unstable, stable = (evidence.vector(data[key]) for key in ("point", "drift", "unstable", "stable"))
    size = evidence.positive(data["size"])
    middle, spread = (mu[0] + mu[1]) / 2, (mu[1] - mu[0]) / 2
    local = BallField(field.in_frame(point, middle, unstable, stable, drift), plus_minus(spread))
    square = plus_minus(size), plus_minus(size)
    local.require_defined(square)
    (a, b, _), (c, d, _) = local.jacobian(*square)
    determinant = a * d - b * c
    require(a > 0 and d < 0 and determinant < 0, "the block may hold no saddle")

    # Interval Newton from the middle of the block: one equilibrium for each parameter.
    f, g = local.velocity(arb(0), arb(0))
    u, v = (b * g - d * f) / determinant, (c * f - a * g) / determinant
    require(abs(u) < arb(size) and abs(v) < arb(size), "the block may hold no saddle")
    exits = _exit(a, b, c, d, u, v, size), _exit(-d, c, b, -a, v, u, size)
    (du_u, _, _), (_, dv_v, _) = local.jacobian(u, v)

    back, pending = inverse(unstable, stable), [(-spread, spread, 0)]
    while pending:
        low, high, depth = pending.pop()
        offset = column(*saddle(between(middle + low, middle + high), precision)) - column(*point)
        place = back * offset - (back * column(*drift)) * between(low, high)
        if not all(abs(coordinate) < arb(size) for coordinate in place.entries()):
            require(depth < MAX_DEPTH, "the given point may lie outside the saddle's block")
            pending += [(low, (low + high) / 2, depth + 1), ((low + high) / 2, high, depth + 1)]
    return Block(field, middle, spread, point, drift, unstable, stable, size, (u, v), exits, du_u + dv_v)


def _exit(a: arb, b: arb, c: arb, d: arb, u: arb, v: arb, size: fmpq) -> arb:
    """A bound on |v| where the separatrices along the u axis reach |u| = size.

    The displacement (U, V) from the saddle (u, v) obeys U' = aU + bV, V' = cU + dV with coefficients in these balls.
    If the cone |V| <= k|U| is entered along its edges and |U| grows in it, it holds the unstable manifold.
    """
    b, c = b.abs_upper(), c.abs_upper()
    k = (2 * c / (a - d).lower() + tiny()).upper()
    require(k * (a - d) > k * k * b + c and a > k * b, "the saddle's block is too large for a cone")
    bound = (v.abs_upper() + k * (u.abs_upper() + size)).upper()
    require(bound < arb(size), "the saddle's block is too large for a cone")
    return bound
