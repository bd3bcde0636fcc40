"""Each criterion with evidence written out: it settles a true case, and says nothing of a near miss."""

import json
import re

import pytest

from verify.dynamics import BadEvidence, Reading
from verify.language import loads
from verify.search import decide

SPIRAL = "-x - y", "x - y"
CENTRE = "y", "-x"
CIRCLE = "x - y - x*(x^2 + y^2)", "x + y - y*(x^2 + y^2)"
TWO_CIRCLES = tuple(f"{z}*(x^2 + y^2 - 1)*(x^2 + y^2 - 4) {turn}" for z, turn in (("x", "- y"), ("y", "+ x")))
VAN_DER_POL = "y", "(1 - x^2)*y - x"
CROWDED = "x*(2 - x - y)", "y*(x - 1)"
VOLTERRA = "x*(1 - y)", "y*(x - 1)"
OPEN = "x > 0 and y > 0"


def settled(field, show, evidence, predicate=None):
    """True or False if this evidence alone decides the formula, else None."""
    text = f'[model]\node = {{ x = "{field[0]}", y = "{field[1]}" }}\n[[claim]]\nid = "c"\nshow = "{show}"'
    offer = json.loads(re.sub(r"\b([xy])\b", r"\1#1", json.dumps(evidence)))
    name = predicate or show.partition("(")[0]
    bounds = Reading(loads(text)[0].statement, lambda _, node: offer if node.text == name else None).conclusion.true
    holds, fails = (isinstance(decide(formula), list) for formula in (~bounds.lower, bounds.upper))
    assert not (holds and fails)
    return True if holds else False if fails else None


def holds(field, show, proof):
    return settled(field, show, {"holds": [proof]}) is True


def fails(field, show, proof):
    return settled(field, show, {"fails": [proof]}) is False


def dulac(*powers, **rest):
    return {"by": "dulac", "powers": list(powers), **rest}


@pytest.mark.parametrize(
    ("field", "region", "truth"),
    [
        (("1", "0"), "x^3 <= 0", False),  # the gradient vanishes all along the edge
        (("1", "0"), "x^2 + y^2 <= 0", False),
        (("1", "0"), "x^2 + y^2 > 0", False),  # one orbit runs into the puncture
        (("1", "0"), "y >= x^2", False),
        (("1", "0"), "y <= x^3", True),  # tangent at the origin, to the third order
        (("1", "0"), "y = 0 and x >= 0", True),
        (("1", "0"), "x <= 0 or x > 0", True),
        (("1", "0"), "x < 0 or x > 0", False),
        (("1", "0"), "y^2 <= x^3", True),  # from a cusp
        (("-1", "0"), "y^2 <= x^3 and y = 0", False),
        (("0", "-1"), "x = 0 and y >= 0 or x > 0", False),
        (("-1/x", "0"), "x > 0", True),  # orbits end at the pole
        (("1/x", "0"), "x <= -1", True),  # the denominator is negative
        (("1/x", "0"), "-1 <= x < 0", False),
        (("1", "x^4"), "y >= 0", True),
        (("1", "-x^4"), "y >= 0 and x >= 0 and y <= -x^5/5", False),
        (CENTRE, "x^2 + y^2 = 1", True),
        (SPIRAL, "abs(x) + abs(y) <= 1", True),
        (("-x - 2*y", "2*x - y"), "abs(x) + abs(y) <= 1", False),
    ],
)
def test_invariance_is_decided_by_the_first_order_that_says_anything(field, region, truth):
    answers = (settled(field, f"invariant({region})", {"order": order}) for order in (0, 1, 2, 3, 5))
    assert next(answer for answer in answers if answer is not None) is truth


@pytest.mark.parametrize(
    ("field", "region", "answer"),
    [
        (("y", "(x^2 - 1)*y - x"), "x^2 + y^2 < 1", True),  # tangent to the fourth order
        (VAN_DER_POL, "x^2 + y^2 < 1", None),
        (("1", "0"), "x^2 + y^2 <= 0", None),  # the flux is zero only because the gradient is
        (("1", "0"), "x^2 + y^2 > 0", None),
        (("1/(x - 2)", "0"), "x >= 1", None),
    ],
)
def test_nagumo_needs_a_smooth_edge(field, region, answer):
    assert settled(field, f"invariant({region})", {"order": 0}) is answer


MONOTONE = {"by": "monotone", "function": "x^2 + y^2", "order": 2}
VOLTERRAS = {"by": "monotone", "function": "0", "slopes": [["x - 1", "x"], ["y - 1", "y"]]}
RECIPROCALS = dulac(["x", "-1"], ["y", "-1"])


def walled(wall, proof):
    return {"by": "wall", "wall": wall, "positive": proof, "negative": proof}


@pytest.mark.parametrize(
    ("field", "region", "proof"),
    [
        (SPIRAL, "true", dulac()),
        (CIRCLE, "x^2 + y^2 < 1/2", dulac(sign=1)),
        (CROWDED, OPEN, RECIPROCALS),
        (CROWDED, OPEN, VOLTERRAS),
        (CIRCLE, "x^2 + y^2 > 1", MONOTONE),
        (("x", "-y"), "true", {"by": "index"}),
        (("y - x^3", "x"), "true", {"by": "cooperative", "sign": 1}),
        (("x", "1 - y^2"), "true", walled("x", {"by": "index"})),
        (SPIRAL, "true", {"by": "bound", "bound": ["x^2 + y^2", "<="], "then": {"by": "still"}}),
    ],
)
def test_criterion_excludes_cycles(field, region, proof):
    assert holds(field, f"no_cycles({region})", proof)


@pytest.mark.parametrize(
    ("field", "region", "proof"),
    [
        pytest.param(CIRCLE, "2/3 < x^2 + y^2 < 2", dulac(), id="dulac on an annulus"),
        pytest.param(CIRCLE, "x^2 > 1/3 or y^2 > 1/3 or x^2 + y^2 > 2/3", dulac(), id="dulac on a union with a hole"),
        pytest.param(CIRCLE, "(x^2 + y^2 - 1)^2 <= 0", dulac(), id="dulac on a circle"),
        pytest.param(CIRCLE, "true", dulac(["x^2 + y^2", "-1"]), id="dulac with a pole"),
        pytest.param(CIRCLE, "x^2 + y^2 > 0", dulac(["x^2 + y^2", "-1"]), id="dulac with a pole in the hole"),
        pytest.param(tuple(f"({f})/(x^2 + y^2)" for f in CIRCLE), "true", dulac(["x^2 + y^2", "-1"]), id="punctured"),
        pytest.param(CENTRE, "true", dulac(), id="zero divergence"),
        pytest.param(VOLTERRA, OPEN, RECIPROCALS, id="an integrating factor"),
        pytest.param(VOLTERRA, OPEN, VOLTERRAS, id="a first integral"),
        pytest.param(CIRCLE, "x^2 + y^2 >= 1", MONOTONE, id="a cycle where the rate is zero"),
        pytest.param(CIRCLE, "1/2 < x^2 + y^2 < 2", {"by": "index"}, id="an equilibrium in the hole"),
        pytest.param(("y", "-x^3"), "true", {"by": "index"}, id="a degenerate centre"),
        pytest.param(CENTRE, "true", {"by": "cooperative", "sign": 1}, id="opposite slopes"),
        pytest.param(CENTRE, "true", walled("x", {"by": "index"}), id="a wall that is crossed"),
        pytest.param(CENTRE, "true", walled("0", {"by": "still"}), id="a wall that is everywhere"),
        pytest.param(CIRCLE, "true", {"by": "bound", "bound": ["x^2 + y^2 - 1", "<"],
                                      "then": {"by": "monotone", "function": "-x^2 - y^2"}},
                     id="a bound that is attained"),
        pytest.param(VAN_DER_POL, "true", dulac(cherkas=["x^2 + y^2 - 1", "-2"], sign=1), id="cherkas with an oval"),
        pytest.param(CENTRE, "true", {"by": "case", "if": "-1", "then": dulac(), "else": dulac()}, id="cases"),
    ],
)  # fmt: skip
def test_no_criterion_excludes_a_cycle_that_is_there(field, region, proof):
    assert not holds(field, f"no_cycles({region})", proof)


def at_most(field, number, proof):
    return settled(field, f"cycles((0, 0)) <= {number}", {"fails": [proof]}, "nested_cycles") is True


def test_cherkas_counts_ovals():
    proof = dulac(cherkas=["x^2 + y^2 - 1", "-2"], sign=1)
    assert at_most(VAN_DER_POL, 1, proof)
    assert not at_most(VAN_DER_POL, 0, proof)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("function", ["x^2 + y^2", "x^2 + y^2 - 1", "x^2 + y^2 - 2", "0", "1"])
def test_cherkas_does_not_lose_one_of_two_cycles(function, sign):
    assert not any(at_most(TWO_CIRCLES, 1, dulac(cherkas=[function, s], sign=sign)) for s in ("-1", "-1/2", "0"))


def test_a_cycle_on_the_cherkas_curve_is_not_lost():
    assert not at_most(CIRCLE, 0, dulac(cherkas=["x^2 + y^2 - 1", "0"]))


def test_a_centre_has_no_limit_cycle():
    assert at_most(CENTRE, 0, dulac())


def test_a_centre_refutes_only_a_region_around_it():
    proof = {"by": "measure", "powers": []}
    assert fails(CENTRE, "no_cycles(x^2 + y^2 < 1)", proof)
    assert not fails(CENTRE, "no_cycles(x >= 0)", proof)
    assert not fails(("y", "-x - y/10^9"), "no_cycles(true)", proof)
    assert not fails(("y", "-x - y^3"), "no_cycles(true)", {"by": "centre", "at": ["0", "0"]})


def proper(function="x^2 + y^2", **rest):
    return {"by": "proper", "function": function, "weights": [1, 1], **rest}


def tail(function, axis, invert=False):
    return {"by": "tail", "function": function, "axis": axis, "invert": invert}


def test_a_trap_without_equilibria_holds_a_cycle():
    proof = {"by": "trap", "trap": {}, "bounded": [proper(level="4")], "rest": {}}
    assert fails(CIRCLE, "no_cycles(1/4 <= x^2 + y^2 <= 4)", proof)
    assert not fails(CIRCLE, "no_cycles(1 < x^2 + y^2 <= 4)", proof)  # the cycle is on the edge
    assert not fails(CIRCLE, "no_cycles(2 <= x^2 + y^2 <= 4)", proof)
    assert not fails(CIRCLE, "no_cycles(x^2 + y^2 <= 0)", proof)
    assert not fails(SPIRAL, "no_cycles(0 < x^2 + y^2 <= 4)", proof)


def two_sided(field, stability, **proof):
    name = {"stable": "attracting_cycle", "unstable": "repelling_cycle"}[stability]
    offer = {"holds": [{"by": "trap", "trap": {}, "bounded": [proper(level="4")], "rest": {}, **proof}]}
    return settled(field, f"{stability}_cycles((0, 0)) >= 1", offer, name)


def test_a_trap_round_a_source_holds_a_cycle_that_attracts_on_both_sides():
    assert two_sided(CIRCLE, "stable") is True
    assert two_sided(tuple(f"-({side})" for side in CIRCLE), "unstable", backwards=True) is True
    with pytest.raises(BadEvidence):
        two_sided(CIRCLE, "unstable")


@pytest.mark.parametrize("relation", ["<", "<="])
def test_a_cycle_on_the_edge_of_a_trap_may_attract_on_one_side_only(relation):
    field = "-y + x*(x^2 + y^2 - 1)^2", "x + y*(x^2 + y^2 - 1)^2"
    disc = {"where": [["x^2 + y^2 - 1", relation]]}
    proof = {"by": "trap", "trap": disc, "bounded": [proper(level="4")], "rest": {}}
    assert settled(field, "cycles((0, 0)) >= 1", {"holds": [proof]}, "nested_cycles") is True
    assert two_sided(field, "stable", trap=disc) is None


def square(function, **rest):
    return proper(function, weights={"square": 1}, **rest)


BIOMASS = [tail("x", 0), tail("x + y", 1), {"by": "below", "function": "y", "known": 1, "factor": "1"}]


@pytest.mark.parametrize(
    ("field", "region", "steps", "truth"),
    [
        (CROWDED, OPEN, BIOMASS, True),
        (VOLTERRA, OPEN, [proper("x + y", logarithms=[["x", "1"], ["y", "1"]])], True),
        (CIRCLE, "true", [proper(decay=[1, 1])], True),
        (VOLTERRA, "x >= 0 and y >= 0", [proper("x + y", logarithms=[["x", "1"], ["y", "1"]])], False),
        (CROWDED, OPEN, [tail("x", 0), tail("y", 1)], False),
        (("x*(1 - x + 2*y)", "y*(1 - y + 2*x)"), OPEN, [tail("x", 0), tail("y", 1)], False),
        (("-x", "y*(1 - x*y)"), OPEN, [tail("x", 0), tail("y", 1)], False),  # y ~ 1/x grows without bound
        (("-x", "y*(1 - x*y)"), OPEN, [tail("x", 0), tail("y", 1, invert=True)], False),
        (("-x", "y"), "true", [proper("x^2")], False),
        (("-x", "-y - x^2"), "true", [square("y^2 - 2*x^2*y + x^4 + x^2")], True),
        (("1", "2*x"), "true", [square("y^2 - 2*x^2*y + x^4")], False),  # it is zero along a parabola
        (("2*y", "-3*x^2"), "true", [square("y^2 + x^3")], False),
        (("y", "x"), "true", [square("x^2 - y^2")], False),
        (("y", "x"), "true", [square("y^2 - x^2")], False),
        (("-x", "y"), "true", [square("x^2*y^2 + x^2")], False),
        (("-x", "y"), "true", [proper("x^2 - y^2")], False),
        (("1", "1"), "true", [proper("x^2 - 2*x*y + y^2")], False),
        (("x", "y"), "true", [proper(decay=[1, 1])], False),
        (("x", "y"), OPEN, [{"by": "level", "function": "0", "level": "0"},
                            *({"by": "below", "function": z, "known": 0, "factor": "1"} for z in "xy")], False),
    ],
)  # fmt: skip
def test_steps_bound_orbits_only_when_they_hold(field, region, steps, truth):
    assert holds(field, f"bounded({region})", {"trap": {}, "bounded": steps}) is truth


def converging(steps, cycles, **rest):
    return {"trap": {}, "bounded": steps, "rest": {}, "cycles": cycles, **rest}


def test_poincare_bendixson_proves_convergence():
    assert holds(CROWDED, f"globally_stable((1, 1), {OPEN})", converging(BIOMASS, RECIPROCALS))


def test_a_bistable_system_does_not_converge():
    proof = converging([proper(decay=[1, 2])], {"by": "cooperative", "sign": 1})
    assert holds(("x - x^3", "-y"), "globally_stable((1, 0), x > 0)", proof)
    assert settled(("x - x^3", "-y"), "globally_stable((1, 0), true)", {"holds": [proof]}) is False


@pytest.mark.parametrize("rest", [{}, {"saddles": True}])
def test_an_equilibrium_on_the_edge_may_draw_orbits(rest):
    field = "x*(1 - x)*(x - 1/2)", "-y"
    proof = converging([proper(decay=[1, 2])], {"by": "cooperative", "sign": 1}, rest=rest)
    assert holds(field, "globally_stable((1, 0), x > 2/3)", proof)
    assert not holds(field, "globally_stable((1, 0), x > 0 and (x - 1/2)^2 + y^2 > 0)", proof)
    assert not holds(field, "globally_stable((1, 0), x >= 1/2 and (x - 1/2)^2 + y^2 > 0)", proof)


def test_a_cycle_on_the_edge_may_draw_orbits():
    field = "-y + x*(1 - x^2 - y^2)", "x + y*(1 - x^2 - y^2)"
    proof = converging([proper(level="4")], {"by": "monotone", "function": "-x^2 - y^2", "order": 2})
    assert not holds(field, "reaches(0 < x^2 + y^2 < 1, x > 5)", proof)


def test_a_polycycle_of_walls_may_draw_orbits():
    """Rock, paper, scissors: the source at the centre sends every other orbit towards the three edges."""
    first, second, third = "(-2*y + (1 - x - y))", "(x - 2*(1 - x - y))", "(-2*x + y)"
    mean = f"(x*{first} + y*{second} + (1 - x - y)*{third})"
    field = f"x*({first} - {mean})", f"y*({second} - {mean})"
    cycles = dulac(["x", "-1"], ["y", "-1"], ["x + y - 1", "-1"], sign=1)
    triangle = f"{OPEN} and x + y < 1"
    assert holds(field, f"no_cycles({triangle})", cycles)
    proof = converging([proper("x + y - 1", level="0")], cycles)
    assert holds(field, f"bounded({triangle})", {"trap": {}, "bounded": proof["bounded"]})
    assert not holds(field, f"reaches({triangle} and (x - 1/3)^2 + (y - 1/3)^2 > 0, x > 5)", proof)
    assert not fails(
        field, f"no_cycles({triangle})", {"by": "trap", "trap": {}, "bounded": proof["bounded"], "rest": {}}
    )


def test_a_trap_must_hold_the_region():
    proof = converging([proper(level="1")], dulac(), trap={"instead": True, "where": [["x^2 + y^2 - 1/4", "<="]]})
    field = "-y - x*(1 - x^2 - y^2)", "x - y*(1 - x^2 - y^2)"
    assert holds(field, "globally_stable((0, 0), x^2 + y^2 < 1/4)", proof)
    assert not holds(field, "globally_stable((0, 0), x^2 + y^2 < 4)", proof)


def test_the_flow_may_not_be_run_backwards():
    proof = {"trap": {"negated": True}, "bounded": [proper()]}
    assert not holds(("x", "y"), "bounded(true)", proof)


def test_limits_on_the_boundary_are_not_entered():
    proof = {"trap": {}, "bounded": [tail("x", 0), tail("y", 1)], "limits": [["x - 1", "<="]]}
    field = "x*(1 - x)", "-y"
    assert holds(field, f"limits_in({OPEN}, x <= 1)", proof)
    assert holds(field, f"eventually({OPEN}, x < 2)", proof)
    assert not holds(field, f"eventually({OPEN}, x <= 1)", proof)
    assert not holds(field, f"limits_in({OPEN}, y > 0)", proof)


def test_an_edge_that_is_only_approached_is_not_reached():
    proof = converging([tail("x", 0), tail("y", 1)], {"by": "index"})
    assert holds(("-1 - x", "1 - y"), f"reaches({OPEN}, x = 0)", proof)
    assert not holds(("-x", "1 - y"), f"reaches({OPEN}, x = 0)", proof)
    assert not holds(("-1/x", "1 - y"), f"reaches({OPEN}, x <= 0)", proof)  # orbits end at the pole


@pytest.mark.parametrize(
    ("field", "is_avoided"),
    [(("x", "-y"), True), (("x*(x - y)", "-y"), True), (("-x*(x - y)", "-y"), False), (("-x^3", "-y"), False)],
)
def test_corner_repels_only_by_its_slope_along_the_wall(field, is_avoided):
    assert fails(field, f"approached((0, 0), {OPEN})", {"trap": {}, "rest": {}}) is is_avoided


@pytest.mark.parametrize(("q", "is_avoided"), [("1/2", True), ("1", False), ("2", False)])
def test_gauge_needs_a_definite_form(q, is_avoided):
    proof = {"trap": {}, "rest": {"gauges": [{"at": ["0", "0"], "wall": "x", "exponent": "-y"}]}}
    assert fails((f"x^2*(x - {q}*y)", "y*(x - y)"), f"approached((0, 0), {OPEN})", proof) is is_avoided


def test_saddle_is_avoided_only_if_its_stable_directions_point_outside():
    proof = {"trap": {}, "rest": {"saddles": True}}
    assert fails(("y", "x"), f"approached((0, 0), {OPEN})", proof)
    assert not fails(("y", "x"), "approached((0, 0), x + y >= 0 and x^2 + y^2 > 0)", proof)


@pytest.mark.parametrize(
    ("field", "show", "proof", "truth"),
    [
        (("x - x^3", "-y"), "globally_stable((1, 0), x > -1 and y > 0)", {"by": "sink"}, True),
        (("x - x^3", "-y"), "globally_stable((1, 0), x > 0 and y > 0)", {"by": "sink"}, False),
        (("-x", "-y"), "reaches(x > 0, x > 0)", {"by": "sink"}, False),
        (CROWDED, "globally_stable((1, 1), x >= 0 and y > 0)", {"by": "held", "within": [["x", "="]]}, True),
        (CROWDED, f"globally_stable((1, 1), {OPEN})", {"by": "held", "within": [["x", "="]]}, False),
        (CROWDED, f"globally_stable((1, 1), {OPEN})", {"by": "held", "within": [["x - 3", ">="]]}, False),
        (("-x", "-y"), "globally_stable((0, 0), true)", {"by": "held", "within": [["x", ">"]]}, False),
        (("x", "y"), "bounded(true)", {"by": "held", "within": [["x - 1", ">="]], "rising": "x"}, True),
        (("-x", "-y"), "bounded(true)", {"by": "held", "within": [["x", ">"]], "rising": "-x"}, False),
        (("-1/x", "0"), "bounded(x > 0)", {"by": "held", "within": [["x", ">"]], "rising": "x"}, False),
    ],
)
def test_stray_orbit_refutes_only_when_it_is_one(field, show, proof, truth):
    assert fails(field, show, proof) is truth


@pytest.mark.parametrize(
    ("field", "powers", "is_unbounded"),
    [
        (("x*(1 - x + y)", "y*(1 - y + x)"), ["1", "1"], True),
        (("x*(1 - x + y/2)", "y*(1 - y + x)"), ["1", "1"], False),
        (("-x", "-y"), ["-1", "-1"], False),  # the function grows, because the orbit tends to an axis
        (("x*(1 - x)^2", "-y"), ["1", "0"], False),
    ],
)
def test_a_product_of_powers_that_keeps_growing_is_unbounded(field, powers, is_unbounded):
    logarithms = [list(pair) for pair in zip("xy", powers, strict=True)]
    proof = {"by": "held", "within": [["x", ">"], ["y", ">"]], "rising": "0", "logarithms": logarithms}
    assert fails(field, f"bounded({OPEN})", proof) is is_unbounded


@pytest.mark.parametrize(
    "proof",
    [
        None,
        {"by": "faith"},
        {"by": "dulac"},
        dulac(extra=1),
        dulac(["x", "y"]),
        dulac(["0", "1"]),
        dulac(["x", ["1", "0"]]),
        dulac(["x^1000", "1"]),
        dulac(["z#7", "1"]),
        dulac(["(x)", "1"]),
        dulac(sign=0),
        dulac(sign=True),
        {"by": "monotone", "function": "0", "slopes": ["y", "0"]},
        {"by": "monotone", "function": "x", "order": 99},
        walled("x^2 + y^2 - 1", {"by": "still"}),
        {"by": "bound", "bound": ["x", ">"], "then": {"by": "still"}},
        {"by": "any", "of": [{"by": "still"}] * 99},
        {"by": "instance", "values": {"x": "1"}, "then": dulac()},
    ],
    ids=repr,
)
def test_malformed_evidence_is_refused(proof):
    with pytest.raises(BadEvidence):
        holds(CIRCLE, "no_cycles(true)", proof)


@pytest.mark.parametrize(
    "steps", [[], [tail("x", 0)], [tail("x*y", 0)], [{"by": "below", "function": "x", "known": 0, "factor": "1"}]]
)
def test_incomplete_bounds_are_refused(steps):
    with pytest.raises(BadEvidence):
        holds(CROWDED, f"bounded({OPEN})", {"trap": {}, "bounded": steps})
