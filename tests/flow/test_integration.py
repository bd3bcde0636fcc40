"""Enclosures contain exact solutions."""

import pytest
from flint import arb, arb_mat, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from planar_fields import CIRCLE, mu, x, y

from verify.dynamics.flow import Field, FlowError, check_segment
from verify.dynamics.flow.balls import working_precision
from verify.dynamics.flow.lohner import Bundle, carry
from verify.dynamics.flow.section import align

quick = settings(max_examples=25, deadline=None, derandomize=True, database=None)
orders = st.integers(4, 12)  # low, so that the truncation error matters


def eighths(low, high):
    return st.integers(low, high).map(lambda n: fmpq(n, 8))


def segment(field, start, steps, order):
    proof = {"precision": 64, "order": order, "start": [str(c) for c in start], "steps": " ".join(steps)}
    return check_segment(field, proof)


def assert_encloses(box, exact, width):
    assert all(ball.contains(value) and ball.rad() < width for ball, value in zip(box, exact, strict=True))


@quick
@given(st.lists(eighths(-12, 12), min_size=4, max_size=4), eighths(1, 16), orders)
def test_linear_system(entries, start, order):
    a, b, c, d = entries
    found = segment(Field.of([a * x + b * y, c * x + d * y]), (start, 1), ["1/16"] * 16, order)
    with working_precision(256):
        assert_encloses(found.end, (arb_mat([[a, b], [c, d]]).exp() * arb_mat([[start], [1]])).entries(), 1e-2)


@quick
@given(eighths(4, 24), eighths(1, 16), orders)
def test_rational_field_and_its_curve(x0, y0, order):
    found = segment(Field.of([x**0, y * (1 - y)], [x, x**0]), (x0, y0), ["1/32"] * 16, order)
    with working_precision(256):

        def exact(t):
            return (arb(x0 * x0 + 2 * t).sqrt(), 1 / (1 + (1 / y0 - 1) * arb(-t).exp()))

        assert_encloses(found.end, exact(fmpq(1, 2)), 1e-2)
        arc, t = found.curve.arcs[5], arb(fmpq(1, 64))
        assert_encloses((arc.x(t), arc.y(t)), exact(fmpq(11, 64)), 1e-2)


@quick
@given(eighths(-8, 8), eighths(-8, 8), orders)
def test_bundle_holds_each_of_its_orbits(s, m, order):
    s, m = s / 64, m / 64
    with working_precision(128):
        start = Bundle.start((fmpq(1), fmpq(1)), (fmpq(1), fmpq(0)), fmpq(1, 64), fmpq(1), spread=fmpq(1, 64))
        end, _ = carry(Field.of([-mu * x * x, mu * y]), start, [fmpq(1, 16)] * 8, order)
        box = (arb_mat([[c] for c in end.centre]) + end.linear * arb_mat([[s], [m]]) + end.frame * end.error).entries()
        assert_encloses(box, (arb(1 / (1 / (1 + s) + (1 + m) / 2)), arb((1 + m) / 2).exp()), 1e-2)


@quick
@given(eighths(-8, 8))
def test_aligned_bundle_keeps_its_orbits_and_stays_short(m):
    m /= 256
    field = Field.of([mu * y, -mu * x])  # all parameters share the unit circle, and run along it at their own speed
    with working_precision(128):
        start = Bundle.start((fmpq(1), fmpq(0)), mu=fmpq(1), spread=fmpq(1, 256))
        end, _ = carry(field, start, [fmpq(1, 4)] * 24, 10, align)
        a, b = end.box()
        assert (a * a + b * b).contains(1) and max(a.rad(), b.rad()) < 6 / 256 / 8
        assert (end.lag + end.time).overlaps(arb(6 / (1 + m)))


def test_wrapping_stays_small_over_many_turns():
    found = segment(CIRCLE, (1, 0), ["1/8"] * 160, 12)
    assert_encloses(found.end, (arb(20).cos(), arb(20).sin()), 1e-6)


@pytest.mark.parametrize(
    ("field", "steps"),
    [
        (Field.of([x * x, y]), ["1/8"] * 9),  # blows up at time 1
        (Field.of([-(x**0), y], [x, x**0]), ["1/16"] * 9),  # meets the pole at time 1/2
        (Field.of([-(x**0), y], nonzero=[x]), ["1/4"] * 5),  # crosses a line where it is undefined as written
        (CIRCLE, ["4"]),
        (CIRCLE, ["-1/8"]),
        (CIRCLE, ["0.125"]),
        (Field.of([mu * x, y]), ["1/8"]),
    ],
)
def test_impossible_segment_is_rejected(field, steps):
    with pytest.raises(FlowError):
        segment(field, (1, 1), steps, 8)
