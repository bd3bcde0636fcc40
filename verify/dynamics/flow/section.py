"""Where and when a bundle of orbits that has come close to a line crosses it."""

from dataclasses import dataclass, replace

from flint import arb, arb_mat, fmpq

from verify.dynamics.flow import evidence
from verify.dynamics.flow.balls import (
    Box,
    FlowError,
    Vector,
    column,
    columns,
    inverse,
    near,
    plus_minus,
    require,
    sign,
    strictly_inside,
    tiny,
)
from verify.dynamics.flow.field import BallField, Field
from verify.dynamics.flow.lohner import Bundle


@dataclass(frozen=True)
class Section:
    """The line of the points `point + s*direction`."""

    point: Vector
    direction: Vector

    @staticmethod
    def read(value: object) -> "Section":
        data = evidence.record(value, "point", "direction")
        section = Section(evidence.vector(data["point"]), evidence.vector(data["direction"]))
        require(any(section.direction), "a section needs a direction")
        return section

    def at(self, position: fmpq) -> Vector:
        return self.point[0] + position * self.direction[0], self.point[1] + position * self.direction[1]

    @property
    def normal(self) -> Vector:
        return -self.direction[1], self.direction[0]


@dataclass(frozen=True)
class Affine:
    """A quantity that lies in constant + s*by_s + m*by_m on the orbit labelled (s, m)."""

    constant: arb
    by_s: arb
    by_m: arb

    def at(self, s: arb, m: arb) -> arb:
        return self.constant + self.by_s * s + self.by_m * m


@dataclass(frozen=True)
class Crossing:
    """Each orbit crosses once, and transversally, within a common short time of the bundle's.

    So by the implicit function theorem the crossing depends smoothly on the start and on the parameter.
    """

    position: Affine  # along the section
    delay: Affine  # from the bundle's time; it may be negative
    rate: arb  # of crossing, in units of the section's normal
    divergence: arb
    box: Box  # holds each orbit between the bundle's time and its crossing, as do `rate` and `divergence`


def cross_section(field: Field, bundle: Bundle, section: Section) -> Crossing:
    # Coordinates about the bundle's centre: u along the section and v across it.
    axes = section.direction, section.normal
    local = BallField(field.in_frame(bundle.centre, bundle.mu, *axes), bundle.labels[1])
    back = inverse(*axes)
    linear, frame = back * bundle.linear, back * bundle.frame
    u, v = (linear * column(*bundle.labels) + frame * bundle.error).entries()
    centre = back * column(bundle.centre[0] - section.point[0], bundle.centre[1] - section.point[1])
    gap = v + centre[1, 0]

    du, dv = local.velocity(u, v)
    require(sign(dv) != 0, "the flow may be tangent to the section")
    window = plus_minus(2 * (gap / dv).abs_upper() + tiny())
    for _ in range(2):
        room = u + window * du * 5 / 4 + plus_minus(tiny()), v + window * dv * 5 / 4 + plus_minus(tiny())
        du, dv = local.velocity(*room)
    local.require_defined(room)
    stays = strictly_inside(u + window * du, room[0]) and strictly_inside(v + window * dv, room[1])
    require(stays and sign(dv) != 0 and strictly_inside(gap / dv, window), "the steps do not end at the section")

    def affine(by_u: arb, by_v: arb) -> Affine:
        row = arb_mat([[by_u, by_v]])
        return Affine((row * centre + (row * frame) * bundle.error)[0, 0], *(row * linear).entries())

    (du_u, _, _), (_, dv_v, _) = local.jacobian(*room)
    x, y = (column(*bundle.centre) + columns(*axes) * column(*room)).entries()
    return Crossing(affine(arb(1), -du / dv), affine(arb(0), -1 / dv), dv, du_u + dv_v, (x, y))


def align(field: Field, bundle: Bundle) -> Bundle:
    """The same orbits, each slid along itself to a line across the flow, if that makes the bundle smaller.

    Orbits of different parameters run at different speeds, and would soon be strung out. `dilation` is lost.
    """
    section = Section(bundle.centre, (near(bundle.frame[0, 1]), near(bundle.frame[1, 1])))
    try:
        crossing = cross_section(field, bundle, section)
    except FlowError:
        return bundle
    position = crossing.position
    by_s, by_m = position.by_s.mid(), position.by_m.mid()
    rest = Affine(position.constant, position.by_s - by_s, position.by_m - by_m).at(*bundle.labels)
    aligned = replace(
        bundle,
        linear=column(*section.direction) * arb_mat([[by_s, by_m]]),
        frame=columns(section.normal, section.direction),
        error=column(arb(0), rest),
        dilation=arb("nan"),
        lag=bundle.lag + crossing.delay.at(*bundle.labels),
    )
    return min(aligned, bundle, key=lambda b: sum((ball.rad() for ball in b.offsets()), arb(0)).mid())
