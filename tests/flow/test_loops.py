from contextlib import nullcontext
from functools import cache

import pytest
from flint import arb, fmpq
from planar_fields import FISH, changed, mu, origin, x, y

from verify.dynamics.flow import Field, FlowError, check_loop, check_no_loop
from verify.dynamics.flow.balls import working_precision
from verify.dynamics.flow.barriers import require_trap
from verify.dynamics.flow.no_loop import separated
from verify.dynamics.flow.saddle import check_block
from verify.search.orbits.loops import find_loops
from verify.search.orbits.no_loop import FINE, find_no_loop
from verify.search.orbits.separatrices import Saddle
from verify.search.orbits.stepping import dyadic

AROUND, BESIDE = (fmpq(-1, 10), fmpq(1, 5)), (fmpq(1, 10), fmpq(1, 5))


@cache
def loop_proof():
    return next(find_loops(FISH, origin, *AROUND))[0]


@cache
def no_loop_proof():
    return find_no_loop(FISH, origin, *BESIDE)


def test_loop_is_enclosed_at_its_exact_parameter_and_place():
    loop = check_loop(FISH, origin, *AROUND, loop_proof())
    assert loop.mu[0] < 0 < loop.mu[1] < fmpq(1, 10**5) and loop.inward
    assert loop.curve.extent(0)[1].contains(1.5)
    assert [loop.winding(lambda *_, at=at: (arb(at), arb(0))) for at in (1, 2, -1)] == [-1, 0, 0]


@pytest.mark.parametrize(
    ("path", "value", "failure"),
    [
        (("mu",), ["1/1000000000", "1/10000000"], "change sign"),
        (("mu",), ["-1", "1"], "within the interval"),
        (("block", "point"), ["1", "0"], "no saddle"),
        (("block", "size"), "3/4", "cone|no saddle"),
        (("block", "stable"), ["1", "1"], "parallel|no saddle"),
        (("meeting", "unstable"), "u-", "too long|section"),
        (("meeting", "unstable"), "s+", "expected one of"),
        (("meeting", "out"), "1/4", "section"),
        (("inside",), ["-1", "0"], "go round"),
    ],
)
def test_altered_loop_is_rejected(path, value, failure):
    with pytest.raises(FlowError, match=failure):
        check_loop(FISH, origin, *AROUND, changed(loop_proof(), path, value))


def test_loop_belongs_to_its_saddle_and_field():
    with pytest.raises(FlowError, match="outside the saddle's block"):
        check_loop(FISH, lambda *_: (arb(1), arb(0)), *AROUND, loop_proof())
    with pytest.raises(FlowError, match="change sign"):
        check_loop(Field.of([y, x - x * x + (mu + fmpq(1, 10**5)) * y]), origin, *AROUND, loop_proof())


def test_no_loop_beside_the_value_but_not_around_it():
    assert check_no_loop(FISH, origin, *BESIDE, no_loop_proof()).mu == BESIDE
    assert find_no_loop(FISH, origin, *AROUND, attempts=6) is None
    assert not list(find_loops(FISH, origin, *BESIDE, effort=0))


def test_no_loop_must_cover_the_interval():
    for interval in (AROUND, (BESIDE[0], fmpq(1))):
        with pytest.raises(FlowError, match="gap"):
            check_no_loop(FISH, origin, *interval, no_loop_proof())


def test_no_loop_must_part_every_pair_of_separatrices():
    reasons = no_loop_proof()["pieces"][0]["reasons"]
    for i in range(len(reasons)):
        fewer = changed(no_loop_proof(), ("pieces", 0, "reasons"), reasons[:i] + reasons[i + 1 :])
        with pytest.raises(FlowError, match="may still connect"):
            check_no_loop(FISH, origin, *BESIDE, fewer)


def test_no_loop_is_rejected_where_there_is_one():
    with pytest.raises(FlowError):
        check_no_loop(Field.of([y, x - x * x + (mu - fmpq(3, 20)) * y]), origin, *BESIDE, no_loop_proof())


def test_spiral_needs_two_crossings():
    field, interval = Field.of([y, x - x * x - y / 2 + 0 * mu]), (fmpq(0), fmpq(0))
    spiral = {"separatrix": "u+", "section": {"point": ["1", "0"], "direction": ["1", "0"]}}
    (piece,) = find_no_loop(field, origin, *interval)["pieces"]
    saddle = Saddle(field, origin, fmpq(0))
    orbit = saddle.separatrix("u+", float(fmpq(piece["block"]["size"])), 1e-12)
    first = next(orbit.apexes())
    second = orbit.crossing(first.point, -1j, after=first.time)
    with working_precision(128):
        block = check_block(field, origin, interval, piece["block"], 128)
        spiral["first"] = orbit.march(block, first.time, FINE, 1.0)[1]
        turn = " ".join([str(dyadic((second.time - first.time) / 32))] * 32)
        assert separated(block, ["spiral", spiral | {"second": turn}], 14) == {("u+", "s+"), ("u+", "s-")}
        with pytest.raises(FlowError, match="may be one"):
            separated(block, ["spiral", spiral | {"second": "1/1000000000000"}], 14)


@pytest.mark.parametrize(
    ("sides", "holds"),
    [
        ([(-1, 0, -1), (0, -1, 0)], True),
        ([(-1, 0, -1)], False),
        ([(1, 0, -2), (0, 1, 0)], False),
        ([(-1, 0, fmpq(1, 1000)), (0, -1, 0)], False),
    ],
)
def test_trap_is_exact(sides, holds):
    planes = [tuple(map(fmpq, side)) for side in sides]
    with nullcontext() if holds else pytest.raises(FlowError, match="leave the trap"):
        require_trap(FISH, BESIDE, planes)
