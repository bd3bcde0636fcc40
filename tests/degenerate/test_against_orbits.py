"""Stability within regions, for random homogeneous fields, against orbits followed in floating point."""

import math
import random

from one_liners import statement

from verify.algebra.formula import FALSE, TRUE
from verify.dynamics import Reading

# Each with the angles, in degrees, at which its orbits are started.
REGIONS = {
    "x > 0 and y > 0": range(1, 90, 4),
    "y < 0": range(181, 360, 7),
    "x*y < 0": [*range(91, 180, 8), *range(271, 360, 8)],
    "x = 0 and y > 0": [90],
    "x < 0 or y > 0": range(1, 270, 12),
}


def escapes(first, second, degrees):
    """Whether the radius grows by a factor e^9 before it shrinks by one of e^40; None if it does neither."""

    def rates(angle):
        c, s = round(math.cos(angle), 15), round(math.sin(angle), 15)
        p, q = (sum(a * c ** (len(form) - 1 - k) * s**k for k, a in enumerate(form)) for form in (first, second))
        speed = math.hypot(p, q) or 1
        return (c * p + s * q) / speed, (c * q - s * p) / speed

    angle, height = math.radians(degrees), 0.0
    for _ in range(3000):
        growth, turn = rates(angle + rates(angle)[1] * 0.02)
        angle, height = angle + turn * 0.04, height + growth * 0.04
        if not -40 < height < 9:
            return height > 0
    return None


def test_verdicts_match_the_orbits(count=30):
    rng, seen = random.Random(4), []
    for _ in range(count):
        n, region = rng.choice((2, 3)), rng.choice(list(REGIONS))
        first, second = ([rng.choice((-3, -2, -1, 0, 0, 1, 2)) for _ in range(n + 1)] for _ in "pq")
        first[0], second[n] = first[0] or -1, second[n] or -1
        rates = ";".join(" + ".join(f"({a})*x^{n - k}*y^{k}" for k, a in enumerate(form)) for form in (first, second))
        found = Reading(statement(rates, f"unstable((0, 0), {region})")).conclusion.true
        if found.lower == TRUE or found.upper == FALSE:
            fates = {escapes(first, second, degrees) for degrees in REGIONS[region]}
            if None not in fates:
                seen.append((found.lower == TRUE, True in fates))
    assert (False, True) not in seen
    # In an elliptic sector the few orbits followed may all turn back early.
    assert seen.count((True, False)) <= 1 < min(seen.count((True, True)), seen.count((False, False)))
