"""One validated Taylor step, with the derivative of the flow.

If the Taylor polynomials of all orbits from a box, with a Lagrange remainder taken over a box W, stay in the interior
of W during the step, then so do the orbits: up to a first time at the edge of W the remainder would be valid.
"""

from dataclasses import dataclass

from flint import arb, arb_mat, arb_poly, arb_series, fmpq

from verify.dynamics.flow.balls import Box, between, plus_minus, require, strictly_inside, tiny
from verify.dynamics.flow.curve import polynomial_range
from verify.dynamics.flow.field import BallField, Field

Jet = tuple[arb_series, arb_series]


@dataclass(frozen=True)
class Step:
    end: Box  # of the orbit from the origin, at parameter 0
    jacobian: arb_mat  # of the end by x, y and the parameter, over the whole box
    path: tuple[arb_poly, arb_poly]  # at each time of the step, these enclose every orbit from the box
    remainders: tuple[arb, arb]  # the sizes of the truncation errors in `end` and `jacobian`, for choosing steps


def taylor_step(field: Field, box: Box, mu: arb, duration: fmpq, order: int) -> Step:
    """Follow all orbits from `box`, for all parameters in `mu`. The box and `mu` must contain zero."""
    require(all(ball.contains(0) for ball in (*box, mu)), "a step must be centred")
    h = arb(duration)
    family = BallField(field, mu)
    jet = _jet(family, box, order)
    x, y = (_padded(_sweep(arb_poly(_coefficients(series, order)), duration)) for series in jet)
    family.require_defined((x, y))
    rough = _jet(family, (x, y), order + 1)
    tails = [_coefficients(series, order + 1)[order] for series in rough]
    path = [arb_poly([*_coefficients(series, order), tail]) for series, tail in zip(jet, tails, strict=True)]
    for polynomial, bound in zip(path, (x, y), strict=True):
        require(strictly_inside(_sweep(polynomial, duration), bound), "a time step is too long")

    centre = _jet(BallField(field, arb(0)), (arb(0), arb(0)), order)
    end = [arb_poly([*_coefficients(series, order), tail])(h) for series, tail in zip(centre, tails, strict=True)]

    # The derivative V solves V' = A V. Its remainder at a time s is the coefficient that starts from the identity,
    # times V(s), and |V(s)| <= exp(h |A|) entry by entry. V only multiplies small offsets, so half the order will do.
    n = order // 2 + 2
    slopes = [[entry.abs_upper() * h for entry in row] for row in family.jacobian(x, y)]
    growth = arb_mat(3, 3, [plus_minus(entry) for entry in arb_mat([*slopes, [0, 0, 0]]).exp().entries()])
    last = arb_mat([[_coefficients(s, n + 1)[n] for s in row] for row in _variation(family, rough, n + 1)])
    head = arb_mat([[arb_poly(_coefficients(s, n))(h) for s in row] for row in _variation(family, jet, n)])
    rest = last * growth * arb(duration**n)
    remainder = max(tail.abs_upper() for tail in tails) * arb(duration**order)
    slack = max(rest[i, j].abs_upper() for i in (0, 1) for j in (0, 1))
    return Step((end[0], end[1]), head + rest, (path[0], path[1]), (remainder, slack))


def _jet(field: BallField, start: Box, length: int) -> Jet:
    """Taylor coefficients of the orbits from a box. Each Picard iteration gives one more."""
    x, y = (arb_series([ball], prec=1) for ball in start)
    for _ in range(length - 1):
        dx, dy = field.velocity(x, y)
        x, y = dx.integral() + start[0], dy.integral() + start[1]
    return x, y


def _variation(field: BallField, jet: Jet, length: int) -> list[list[arb_series]]:
    """Taylor coefficients of the derivatives of the flow by x, y and the parameter."""
    (a, b, e), (c, d, f) = field.jacobian(*(arb_series(_coefficients(s, length), prec=length) for s in jet))
    rows: list[list[arb_series]] = [[], []]
    for u0, v0, forced in ((1, 0, False), (0, 1, False), (0, 0, True)):
        u, v = arb_series([u0], prec=1), arb_series([v0], prec=1)
        if forced and not field.has_parameter:
            u = v = arb_series([], prec=length)
        for _ in range(length - u.prec):
            du, dv = a * u + b * v, c * u + d * v
            if forced:
                du, dv = du + e, dv + f
            u, v = du.integral() + u0, dv.integral() + v0
        rows[0].append(u)
        rows[1].append(v)
    return rows


def _coefficients(series: arb_series, length: int) -> list[arb]:
    # flint reads a coefficient beyond a series' precision as zero.
    require(series.prec >= length, "a series is too short")
    known: list[arb] = series.coeffs()[:length]
    return known + [arb(0)] * (length - len(known))


def _sweep(polynomial: arb_poly, duration: fmpq) -> arb:
    """The range over the step; in quarters, since one ball evaluation overestimates it."""
    total, *others = (polynomial_range(polynomial, between(duration * k / 4, duration * (k + 1) / 4)) for k in range(4))
    for part in others:
        total = total.union(part)
    return total


def _padded(ball: arb) -> arb:
    return ball + plus_minus(ball.rad() / 16 + tiny())
