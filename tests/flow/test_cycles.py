from functools import cache

import pytest
from flint import arb, fmpq
from planar_fields import CIRCLE, ORIGIN, RINGS, SQUARE, VAN_DER_POL, changed, radial, x, y

from verify.dynamics.flow import Field, FlowError, check_census, check_cycles
from verify.dynamics.flow.balls import working_precision
from verify.dynamics.flow.census import reaches_infinity
from verify.dynamics.flow.displacement import check_sweep
from verify.search.orbits.census import find_census
from verify.search.orbits.cycles import certify_cycle, locate_cycles
from verify.search.orbits.floats import Flow
from verify.search.orbits.returns import Ray
from verify.search.orbits.sweeps import find_sweep


@cache
def located(field):
    return list(locate_cycles(field, 0j))


@cache
def proofs(field, level=0):
    return [certify_cycle(field, candidate, level) for candidate in located(field)]


@cache
def census(field):
    return find_census(field, ORIGIN, located(field), 32)


def test_van_der_pol_period_to_seventeen_digits():
    (cycle,) = check_cycles(VAN_DER_POL, proofs(VAN_DER_POL, level=1))
    with working_precision(128):
        assert arb("6.663286859323130189 +/- 5e-18").contains(cycle.period)
        greatest = cycle.curve.extent(0)[1]
        assert greatest.overlaps(arb("2.00861986087484313650 +/- 1e-19")) and greatest.rad() < 1e-12
    assert cycle.stable and cycle.curve.winding(ORIGIN) == -1


def test_nested_circles_have_their_exact_measures():
    inner, outer = check_cycles(RINGS, proofs(RINGS))
    assert (inner.stable, outer.stable, inner.encloses, outer.encloses) == (True, False, (), (0,))
    with working_precision(128):
        turn = 2 * arb.pi()
        for cycle, radius, exponent in ((inner, 1, fmpq(-3, 8)), (outer, 2, fmpq(3, 2))):
            assert cycle.period.contains(turn) and cycle.multiplier.contains((turn * exponent).exp())
            assert cycle.curve.extent(1)[0].contains(-radius)
    assert inner.curve.winding((arb(1.5), arb(0))) == 0 and outer.curve.winding((arb(1.5), arb(0))) == 1


@pytest.mark.parametrize(
    "field",
    [radial(0 * x), radial(0 * x + fmpq(1, 10**9)), radial(SQUARE * fmpq(-1, 10**12)), radial((1 - SQUARE) ** 2 / 100)],
    ids=["centre", "slow spiral", "weak focus", "semi-stable cycle"],
)
def test_near_miss_is_rejected(field):
    # The circle's own evidence fits these in time, so that only the return map can tell them from it.
    with pytest.raises(FlowError, match="multiplier|fixed point"):
        check_cycles(field, proofs(CIRCLE))
    assert not any(certify_cycle(field, candidate) for candidate in located(field))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("section", "point"), ["1001/1000", "0"]),
        (("section", "direction"), ["0", "1"]),
        (("section", "direction"), ["0", "0"]),
        (("radius",), "1/2"),
        (("radius",), "1/" + "9" * 60),
        (("radius",), "0"),
        (("inside",), ["3", "0"]),
        (("steps",), "1/8"),
        (("steps",), ["1/8"]),
        (("time",), "sideways"),
        (("order",), 10**6),
        (("precision",), True),
        (("extra",), 0),
    ],
)
def test_altered_evidence_is_rejected(path, value):
    with pytest.raises(FlowError):
        check_cycles(CIRCLE, [changed(proofs(CIRCLE)[0], path, value)])


def test_cycle_cannot_count_twice_or_go_round_twice():
    (proof,) = proofs(CIRCLE)
    with pytest.raises(FlowError, match="told apart"):
        check_cycles(CIRCLE, [proof, proof])
    with pytest.raises(FlowError, match="once round"):
        check_cycles(CIRCLE, [changed(proof, ["steps"], f"{proof['steps']} {proof['steps']}")])


def test_cycle_through_a_line_where_the_field_is_undefined_is_rejected():
    with pytest.raises(FlowError, match="undefined"):
        check_cycles(Field.of([x - y - x * SQUARE, x + y - y * SQUARE], nonzero=[2 * x + 1]), proofs(CIRCLE))


def test_census_lists_every_cycle():
    assert [cycle.stable for cycle in check_census(RINGS, ORIGIN, census(RINGS))] == [True, False]


def test_census_that_misses_a_cycle_is_not_found():
    assert find_census(RINGS, ORIGIN, located(RINGS)[:1], 32) is None
    assert find_census(RINGS, ORIGIN, [], 32) is None


def test_census_cannot_skip_a_cycle():
    whole = census(RINGS)
    for kept in (0, 1):
        short = whole | {key: [whole[key][kept]] for key in ("cycles", "departures")}
        with pytest.raises(FlowError):
            check_census(RINGS, ORIGIN, short | {"links": [whole["links"][kept], whole["links"][2]]})


@pytest.mark.parametrize(
    ("path", "value", "failure"),
    [
        (("core", "radius"), "3", "monotone"),
        (("core", "start"), ["3/2", "0"], "in the core"),
        (("core", "function"), 99, "degree"),
        (("core", "function"), ["1", "0"], "parallel"),
        (("departures", 0), "1/2", "does not start"),
        (("links", 0, "steps"), "1/1024", "does not end|do not end"),
        (("trap",), [["1", "0", "-1"]], "leave the trap"),
        (("trap",), [["0", "0", "1"]], "direction"),
    ],
)
def test_altered_census_is_rejected(path, value, failure):
    with pytest.raises(FlowError, match=failure):
        check_census(VAN_DER_POL, ORIGIN, changed(census(VAN_DER_POL), path, value))


SLOW = radial((1 - SQUARE) * fmpq(1, 200))
HALF = (fmpq(1, 2), fmpq(0))


def test_a_slow_spiral_is_swept_by_its_displacement():
    field = Field.of([y, (1 - x * x) * y * fmpq(1, 30) - x])
    proof = find_census(field, ORIGIN, located(field), 200)
    assert any("sweep" in link for link in proof["links"])
    assert [cycle.stable for cycle in check_census(field, ORIGIN, proof)] == [True]


@cache
def sweep():
    with working_precision(128):
        return find_sweep(SLOW, Ray(Flow(SLOW), 0j, 1 + 0j), True, HALF, fmpq(1, 10), 128)


def test_a_sweep_ends_where_it_says():
    with working_precision(128):
        assert check_sweep(SLOW, HALF, sweep()) == (fmpq(3, 5), 0)


@pytest.mark.parametrize(
    ("field", "start", "change", "failure"),
    [
        (SLOW, HALF, lambda proof: proof | {"end": "1/4"}, "stop short"),
        (SLOW, HALF, lambda proof: proof | {"bands": proof["bands"][1:]}, "gap"),
        (SLOW, HALF, lambda proof: proof | {"bands": proof["bands"][::2]}, "gap"),
        (SLOW, HALF, lambda proof: proof | {"direction": ["-1", "0"]}, "may be zero"),
        (SLOW, HALF, lambda proof: proof | {"direction": ["0", "0"]}, "parallel"),
        (SLOW.reversed(), HALF, lambda proof: proof, "may be zero"),
        (radial(0 * x), HALF, lambda proof: proof, "may be zero"),
        (SLOW, (fmpq(1), fmpq(0)), lambda proof: proof, "may be zero|too long"),
        (radial((fmpq(3, 10) - SQUARE) * fmpq(3, 10)), HALF, lambda proof: proof, "may be zero|gap|too long"),
    ],
)
def test_a_sweep_never_passes_a_periodic_orbit(field, start, change, failure):
    with working_precision(128), pytest.raises(FlowError, match=failure):
        check_sweep(field, start, change(sweep()))


def test_only_an_unbounded_trap_or_one_on_an_invariant_axis_reaches_infinity():
    def square(left):
        return [tuple(map(fmpq, side)) for side in ((1, 0, -left), (-1, 0, left + 1), (0, 1, -1), (0, -1, 2))]

    axis = Field.of([x * (1 - y), x - y])
    assert reaches_infinity(axis, square(0)) and reaches_infinity(CIRCLE, square(0)[:3])
    assert not reaches_infinity(axis, square(1)) and not reaches_infinity(CIRCLE, square(0))


def test_census_must_end_in_a_trap_away_from_the_equilibrium():
    field = Field.of([x * (1 - x * x) + y / 8, -y + 0 * x])
    sink = (arb(1), arb(0))
    box = [["1", "0", "3/2"], ["-1", "0", "-1/2"], ["0", "1", "1"], ["0", "-1", "1"]]
    proof = {
        "precision": 64,
        "order": 8,
        "core": {"function": ["0", "1"], "radius": "1/8", "start": ["17/16", "0"]},
        "cycles": [],
        "departures": [],
        "links": [{"time": "forward", "steps": "1/16"}],
        "trap": box,
    }
    with pytest.raises(FlowError, match="end in the trap"):
        check_census(field, sink, proof)
    with pytest.raises(FlowError, match="hold the equilibrium"):
        check_census(field, sink, proof | {"trap": [["1", "0", "-1/2"], *box[2:]]})
