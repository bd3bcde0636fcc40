"""Choosing the time steps of a validated integration, and writing numbers for evidence."""

from dataclasses import dataclass
from math import frexp, ldexp, sqrt

from flint import fmpq

from verify.dynamics.flow import Field, FlowError
from verify.dynamics.flow.balls import Vector, require
from verify.dynamics.flow.lohner import Adjustment, Bundle, advance, unchanged
from verify.search.orbits.floats import length

MAX_STEPS = 4000
MAX_HALVINGS = 24  # of one step


@dataclass(frozen=True)
class Method:
    precision: int
    order: int
    bits: int  # the truncation error of a step is about 2^-bits of the orbit's size
    adjust: Adjustment = unchanged

    @property
    def header(self) -> dict[str, object]:
        return {"precision": self.precision, "order": self.order}


def dyadic(value: float, bits: int = 53) -> fmpq:
    """The value rounded to so many significant bits, which keeps evidence short."""
    require(abs(value) < 1e100, "a number has blown up")
    mantissa, exponent = frexp(value if abs(value) > 1e-100 else 0.0)
    return fmpq(*ldexp(round(ldexp(mantissa, bits)), exponent - bits).as_integer_ratio())


def exact(point: complex, bits: int = 53) -> Vector:
    return dyadic(point.real, bits), dyadic(point.imag, bits)


def written(numbers: tuple[fmpq, ...]) -> list[str]:
    return [str(number) for number in numbers]


def written_steps(steps: list[fmpq]) -> str:
    return " ".join(map(str, steps))


def march(
    field: Field, bundle: Bundle, time: fmpq, method: Method, size: float, saddle: complex | None = None
) -> tuple[Bundle, list[fmpq]]:
    """The bundle so much later, and steps that the checker accepts. Needs the method's working precision.

    Errors are kept small against `size`, and against the distance from the saddle, which magnifies them.
    """
    require(time > 0, "there is no time to follow the orbit for")
    steps, left, guess, failures = list[fmpq](), time, float(time) / 32, 0
    tolerance = ldexp(1, -method.bits)
    ceiling = float(time)  # steps longer than this have lately failed
    while left > 0:
        require(len(steps) < MAX_STEPS and failures < MAX_HALVINGS, "the orbit needs too many steps")
        duration = min(dyadic(guess, 4), left)
        try:
            later, _, (remainder, slack) = advance(field, bundle, duration, method.order)
        except FlowError:
            guess, ceiling, failures = float(duration) / 2, float(duration) * 0.7, failures + 1
            continue
        reach = size if saddle is None else min(size, length(complex(*map(float, bundle.centre)) - saddle) + 1e-100)
        # Each of the two errors, as a multiple of what is allowed, to the power that makes it linear in the step.
        excess = max(
            _root(float(remainder) / (reach * tolerance), method.order),
            _root(float(slack) / sqrt(tolerance), method.order // 2 + 2),
        )
        guess = min(float(duration) * max(0.25, 0.93 / max(excess, 0.5)), ceiling)
        if excess > 1.2:
            failures += 1
            continue
        bundle, left, failures, ceiling = method.adjust(field, later), left - duration, 0, ceiling * 1.1
        steps.append(duration)
        require(all(ball.rad() < size / 4 for ball in bundle.offsets()), "the enclosure has grown too wide")
    return bundle, steps


def _root(value: float, index: int) -> float:
    """Roughly; unlike `**` it rounds alike on every platform."""
    whole, part = divmod(frexp(min(value, 1e300) + 1e-300)[1], index)
    return ldexp(1 + part / index, whole)
