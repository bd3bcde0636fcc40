"""For each function that is more than algebra: how the kernel decides it, and the theorems on which that rests."""

from __future__ import annotations

from collections.abc import Iterator

from verify.language import Statement
from verify.report.explain.naming import apply, roots_of
from verify.report.typeset.prose import Step, say

# These need no theorem.
_ALGEBRA = (
    "sqrt root abs diff subs cancel divides lie taylor transpose inverse dot det trace jacobian jet coefficient "
    "min max field transformed same_model equilibrium"
)
ALGEBRA = frozenset(_ALGEBRA.split())
_GROUNDS = {
    "resultant discriminant": "The determinant of Sylvester's matrix, at the degrees of the expanded polynomials.",
    "roots equilibria count": "The solutions are counted exactly, by isolating the real roots of resultants.",
    "pullback pushforward implicit branch_diff": (
        "Truncated power series, by the chain rule and the inverse and implicit function theorems."
    ),
    "sink source saddle": (
        "The field vanishes at the point, and the signs of the eigenvalues' real parts are read off the characteristic "
        "polynomial of the Jacobian (Routh-Hurwitz). In the plane a saddle has det < 0; a sink has det > 0 and "
        "trace < 0; a source has det > 0 and trace > 0. By Hartman-Grobman the flow is like its linear part."
    ),
    "stable_node unstable_node stable_focus unstable_focus": (
        "An equilibrium with det > 0, stable if trace < 0 and unstable if trace > 0. It is a node if "
        "trace^2 >= 4*det, and a focus otherwise."
    ),
    "imaginary_pair": "An equilibrium with trace = 0 and det > 0.",
    "saddle_node attracting_saddle_node repelling_saddle_node": (
        "The centre manifold theorem: det = 0, trace != 0, and the flow on the centre manifold starts at an even "
        "order. The sign of the trace tells whether the parabolic sector attracts or repels."
    ),
    "topological_saddle stable_separatrix unstable_separatrix": (
        "Hartman-Grobman and the stable manifold theorem at a hyperbolic point, the centre manifold theorem at a "
        "simple zero eigenvalue, and Andreev's classification or blow-ups beyond that."
    ),
    "attractor repeller unstable": (
        "Lyapunov's theorems on the linear part, where that decides. Otherwise the flow on the centre manifold, the "
        "focal values, Andreev's classification, blow-ups along the Newton polygon, or a Lyapunov function."
    ),
    "cusp cusp_at_least cusp_coefficient": (
        "Takens' orbital normal form at a nilpotent equilibrium, x' = y, y' = a*x^2 + y*(b1*x + b3*x^3 + b4*x^4 + ...) "
        "with a != 0. The codimension is 2, 3 or 4 as b1, b3 or b4 is the first that is not zero."
    ),
    "focal weak_focus": (
        "Lyapunov's recursion at an equilibrium with trace = 0 and det > 0. The first focal value that is not zero "
        "gives the order of the weak focus, which attracts if that value is negative."
    ),
    "cyclicity": (
        "Bautin's argument: at most k cycles are born from a weak focus of order k, and k are if the trace and the "
        "first k - 1 focal values vary independently with the parameters named."
    ),
    "centre": (
        "The Poincare-Lyapunov theorem: a focal value that is not zero rules a centre out, and a symmetry, a first "
        "integral or an integrating factor shows one."
    ),
    "lyapunov": "The first Lyapunov coefficient, from derivatives up to order 3, in the named normalisation.",
    "fold transcritical pitchfork": (
        "Sotomayor's conditions, taken on the centre manifold of a simple zero eigenvalue with no other eigenvalue on "
        "the imaginary axis."
    ),
    "hopf supercritical_hopf subcritical_hopf": (
        "The Andronov-Hopf theorem: a simple imaginary pair, alone on the axis, crosses it with non-zero speed along "
        "the branch of equilibria. A negative first Lyapunov coefficient makes it supercritical, a positive one "
        "subcritical."
    ),
    "bogdanov_takens supercritical_bogdanov_takens subcritical_bogdanov_takens": (
        "The point is a cusp whose codimension is the number of parameters named, and the coefficients of its versal "
        "unfolding have a regular Jacobian in those parameters."
    ),
    "fold_curve hopf_curve homoclinic_curve hopf_side": (
        "The Bogdanov-Takens bifurcation diagram, carried to the model's parameters as power series."
    ),
    "invariant": (
        "Uniqueness of solutions: at a point of the region's edge, the first derivative along the flow that is not "
        "zero tells on which side the orbit goes on."
    ),
    "no_cycles": (
        "Cycles are excluded by the Bendixson-Dulac criterion or Cherkas' form of it, by the Poincare index, or by a "
        "function that is monotone along orbits. They are shown by Poincare-Bendixson or by a validated return map."
    ),
    "globally_stable bounded limits_in eventually reaches approached": (
        "A set that traps the orbits, functions that bound them, and then the Poincare-Bendixson theorem or LaSalle's "
        "invariance principle. A refutation shows an orbit that has another fate."
    ),
    "cycles stable_cycles unstable_cycles": (
        "The interval Newton method on a return map, integrated in ball arithmetic, shows a hyperbolic cycle; "
        "Liouville's formula gives its multiplier. An upper bound needs a census of all orbits round the point, or "
        "a criterion that excludes cycles."
    ),
    "homoclinic stable_homoclinic unstable_homoclinic": (
        "The separatrices of the saddle are enclosed in ball arithmetic. Their gap on a section changes sign across "
        "the interval, so by the intermediate value theorem they meet. The trace at the saddle gives the loop's "
        "stability (Andronov-Leontovich)."
    ),
}
GROUNDS = {function: grounds for functions, grounds in _GROUNDS.items() for function in functions.split()}
_UNLISTED = "Decided by the kernel's rule of this name, which the manual describes."


def relied_on(statement: Statement) -> Iterator[Step]:
    groups: dict[str, dict[str, None]] = {}
    for node in apply("set", *roots_of(statement)).walk():
        if node.op == "call" and node.text not in ALGEBRA:
            groups.setdefault(GROUNDS.get(node.text, _UNLISTED), {})[node.text] = None
    return (say(f"{', '.join(functions)}: {grounds}") for grounds, functions in groups.items())
