"""Normal forms behind random polynomial changes of coordinates and time, which must not change their types."""

import random

import pytest
from one_liners import verdict

from verify.algebra import matrix
from verify.algebra.polynomial import Poly
from verify.algebra.scalar import Scalar

PREDICATES = (
    "attracting_saddle_node",
    "repelling_saddle_node",
    "topological_saddle",
    "attractor",
    "repeller",
    "unstable",
)
BASE = {"x": 1, "y": -2, "z": 3}

# Each with all the predicates that hold of it.
PLANAR = {
    "X^2; -Y": "attracting_saddle_node unstable",
    "-X^4; Y": "repelling_saddle_node unstable",
    "-X^3; -Y": "attractor",
    "X^5; Y": "repeller unstable",
    "X^3; -Y": "topological_saddle unstable",
    "X*Y; -Y": "",  # a curve of equilibria
    "X*Y; Y": "unstable",
    "Y; X^2": "unstable",  # a cusp
    "Y; X^4 + X*Y": "unstable",  # a nilpotent saddle-node has two zero eigenvalues
    "Y; X^3": "topological_saddle unstable",
    "Y; -X^3 + 3*X*Y": "unstable",  # an elliptic sector
    "Y; -X^5 - 4*X^2*Y": "attractor",  # a node
    "Y; -X^3 + X^2*Y": "repeller unstable",  # a focus
    "Y; -X^2*Y": "",
    "Y; X*Y": "unstable",
    "-Y - X^3; X": "attractor",
    "-Y + X^5; X": "repeller unstable",
    "-X^3; -Y^3": "attractor",
    "X^3; -Y^3": "topological_saddle unstable",
    "X^3 + X*Y^2; X^2*Y + Y^3": "repeller unstable",  # every direction is characteristic
    "X^2 - Y^2; 2*X*Y": "unstable",  # a dipole
    "X^2 - Y^2; -2*X*Y": "unstable",  # six hyperbolic sectors
    "-X^3; -Y^5": "attractor",
    "X^5; -Y^3": "topological_saddle unstable",
    "X^2; -Y^3": "unstable",
}


def disguised(form, seed):
    """The form in x, y, z, about BASE. It may have the parameter m, with which the change of coordinates then moves."""
    rng, rates = random.Random(seed), [Scalar(Poly.parse(rate.strip())) for rate in form.split(";")]
    names = list(BASE)[: len(rates)]
    offsets = [Scalar.variable(name) - BASE[name] for name in names]
    small = offsets + [Scalar.variable("m")] * ("m" in form)
    while True:
        linear = tuple(tuple(Scalar.of(rng.randint(-2, 2)) for _ in names) for _ in names)
        if matrix.determinant(linear):
            break
    old = [matrix.dot(row, offsets) + rng.choice(small) * rng.choice(small) * rng.randint(-2, 2) for row in linear]
    old = [image + small[-1] * rng.randint(-2, 2) for image in old] if "m" in form else old
    slopes = tuple(tuple(image.derivative(name) for name in names) for image in old)
    moved = [rate.substitute(dict(zip("XYZ", old, strict=False))) for rate in rates]
    time = (rng.choice(offsets) + 2) / matrix.determinant(slopes)
    return ";".join(str(matrix.dot(row, moved) * time) for row in matrix.adjugate(slopes))


def exactly(holding, predicates, arguments):
    return " and ".join(f"{'' if name in holding.split() else 'not '}{name}({arguments})" for name in predicates)


@pytest.mark.parametrize("form", PLANAR)
def test_planar_type_survives(form):
    assert verdict(disguised(form, len(form)), exactly(PLANAR[form], PREDICATES, "(1, -2)")) == "proved"


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("force", ["-X^3 + X*Y + 1/100*X^2*Y", "-X^5 + X^3*Y + 1/100*X^4*Y"])
def test_a_faint_even_damping_decides_a_nilpotent_focus(force, seed):
    # The disguise adds far larger terms of the same order, which must cancel exactly.
    assert verdict(disguised(f"Y; {force}", seed), "repeller((1, -2))") == "proved"
    assert verdict(disguised(f"Y; {force.replace('+ 1/', '- 1/')}", seed), "attractor((1, -2))") == "proved"


@pytest.mark.parametrize("others", ["", "; Y", "; -Y - Z; Y - Z"])
@pytest.mark.parametrize(
    ("form", "kind"),
    [
        ("m - X^2", "fold"),
        ("m*X - X^2", "transcritical"),
        ("m^2 - X^2", "transcritical"),
        ("m*X - X^3", "pitchfork"),
        ("m^2 + X^2", ""),  # an isolated equilibrium
        ("m^2*X - X^2", ""),  # the branches are tangent
        ("m - X^3", ""),  # hysteresis
        ("m*X - X^4", ""),
        ("m*X", ""),  # a curve of equilibria
        ("m^3 - X^2", ""),
    ],
)
def test_bifurcation_survives(form, kind, others):
    rates = disguised(form + others, len(form + others))
    point = ("1", "(1, -2)", "(1, -2, 3)")[others.count(";")]
    assert (
        verdict(rates, exactly(kind, ("fold", "transcritical", "pitchfork"), f"{point}, m"), "m = 0", "m") == "proved"
    )


@pytest.mark.parametrize(
    ("form", "is_unstable"),
    [
        ("-X^3; -Y; -2*Z", False),
        ("X^3; -Y - Z; Y - Z", True),
        ("X^2; -Y; -Z", True),
        ("-X*Y; -Y + X^2; -Z", False),
        ("X*Y; -Y + X^2; -Z", True),
        ("-Y - X^3; X; -Z", False),
        ("-Y + X*Z; X; -Z + X^2", True),
    ],
)
def test_stability_in_space_survives(form, is_unstable):
    assert verdict(disguised(form, 1), "unstable((1, -2, 3))") == ("proved" if is_unstable else "refuted")
