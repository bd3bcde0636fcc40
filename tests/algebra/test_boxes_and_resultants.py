from random import Random

from flint import fmpq

from verify.algebra.box import Span, signs_on
from verify.algebra.formula import ANY, NULL, POSITIVE, only
from verify.algebra.interpolation import eliminant
from verify.algebra.polynomial import ZERO, Poly, resultant, sign

X, Y = Poly.variable("x"), Poly.variable("y")


def random_polynomial(chance, degree):
    terms = (X ** chance.randint(0, degree) * Y ** chance.randint(0, degree) * chance.randint(-4, 4) for _ in range(4))
    return sum(terms, ZERO)


def random_span(chance):
    """With some of its points, which include the ends that it has."""
    low = fmpq(chance.randint(-4, 4), 2)
    high = low + fmpq(chance.randint(1, 4), 2)
    low, high = chance.choice([(low, high), (low, high), (low, None), (None, high)])
    span = Span(low, high, low is not None and chance.random() < 0.5, high is not None and chance.random() < 0.5)
    return span, [t for t in (fmpq(k, 4) for k in (*range(-9, 18), -400, 400)) if span.holds(t)]


def test_the_signs_on_a_box_hold_the_sign_at_each_of_its_points():
    chance, informative = Random(1), 0
    for _ in range(400):
        if (poly := random_polynomial(chance, 2)).is_constant:
            continue
        (across, xs), (down, ys) = random_span(chance), random_span(chance)
        if (signs := signs_on(poly, {"x": across, "y": down})) != ANY:
            informative += 1
            assert all(only(sign(poly.at({"x": x, "y": y}).leading)) & signs for x in xs for y in ys)
    assert informative > 100


def test_a_zero_at_a_corner_counts_only_if_the_box_has_the_corner():
    closed, half_open = Span(fmpq(0), fmpq(1), True, True), Span(fmpq(0), fmpq(1), False, True)
    assert signs_on(X + Y * Y, {"x": closed, "y": closed}) == POSITIVE | NULL
    assert signs_on(X + Y * Y, {"x": closed, "y": half_open}) == POSITIVE


def test_an_interpolated_resultant_is_a_positive_multiple_of_flints():
    chance, compared = Random(2), 0
    for _ in range(80):
        first, second = random_polynomial(chance, 4), random_polynomial(chance, 3) / 3
        if "x" in first.degrees and "x" in second.degrees:
            ours, theirs = eliminant(first, second, "x"), resultant(first, second, "x")
            assert ours * abs(theirs.leading) == theirs * abs(ours.leading) and bool(ours) == bool(theirs)
            compared += 1
    assert compared > 50
