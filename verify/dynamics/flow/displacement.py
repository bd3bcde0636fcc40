"""A stretch of a line that no periodic orbit meets, because the displacement R(s) - s of the return map is positive.

A periodic orbit meets a transversal segment once, so none starts where R(s) > s. Nor does one pass between s and R(s):
that gap and the orbit from s close a curve, which the flow crosses in one direction only.
"""

from flint import arb, fmpq

from verify.dynamics.flow import evidence
from verify.dynamics.flow.balls import Vector, between, ends, require
from verify.dynamics.flow.barriers import require_transversal
from verify.dynamics.flow.field import ZERO, Field
from verify.dynamics.flow.lohner import Bundle, carry
from verify.dynamics.flow.section import Section, cross_section

MAX_BANDS = 2000


def check_sweep(field: Field, start: Vector, proof: object) -> Vector:
    """The far end of a segment from `start` that no periodic orbit meets. Needs a working precision."""
    data = evidence.record(proof, "direction", "bands", "end")
    section, reach = Section(start, evidence.vector(data["direction"])), ZERO
    for item in evidence.items(data["bands"], 1, MAX_BANDS):
        band = evidence.record(item, "centre", "radius", "order", "steps")
        centre, radius = evidence.rational(band["centre"]), evidence.positive(band["radius"])
        require(centre - radius <= reach, "the bands leave a gap")
        local = Section(section.at(centre), section.direction)
        bundle = Bundle.start(local.point, local.direction, radius)
        bundle, _ = carry(field, bundle, evidence.durations(band["steps"]), evidence.order(band))
        reach = max(reach, centre + cleared(field, local, radius, bundle)[0])
    end = evidence.positive(data["end"])
    require(end <= reach, "the bands stop short of the end")
    return section.at(end)


def cleared(field: Field, section: Section, radius: fmpq, bundle: Bundle) -> tuple[fmpq, arb]:
    """From the orbits of |s| <= radius after a turn: how far no periodic orbit passes, and their displacement."""
    position, (s, m) = cross_section(field, bundle, section).position, bundle.labels
    displacement = position.constant + (position.by_s - 1) * s + position.by_m * m
    require(displacement > 0, "the displacement may be zero on a band")
    require_transversal(field, (ZERO, ZERO), section, between(s, position.at(s, m)))
    return ends(position.at(arb(radius), m))[0], displacement
