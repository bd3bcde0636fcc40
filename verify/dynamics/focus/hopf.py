"""The meanings of `hopf`, `supercritical_hopf`, `subcritical_hopf` and `lyapunov`, in any dimension."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from verify.algebra import matrix
from verify.algebra.formula import FALSE, NEGATIVE, NONZERO, NULL, POSITIVE, TRUE, Formula
from verify.algebra.matrix import Matrix
from verify.algebra.polynomial import PI, factors_of
from verify.algebra.scalar import Scalar, exists
from verify.dynamics.context import Context, rule
from verify.dynamics.degenerate.cases import Case, Problem, by_cases
from verify.dynamics.equilibria import Site
from verify.dynamics.focus.focal import turning, where_possible
from verify.dynamics.focus.germ import Germ
from verify.dynamics.focus.plane import focal_value, traceless
from verify.dynamics.focus.space import deflated, first_coefficient, on_axis
from verify.dynamics.spectrum import Characteristic, companion, hurwitz_minor, hyperbolic
from verify.dynamics.values import Bounds, Term, Truth, Unsupported, derived, vanishes
from verify.language import Node

DIRECTIONS = {"supercritical_hopf": NEGATIVE, "subcritical_hopf": POSITIVE}


def plain_pair(a: Characteristic) -> tuple[Formula, Scalar]:
    """Where there is an imaginary pair, no zero eigenvalue, and no other two that add up to zero; and omega^2 there.

    By Orlando's formula the last Hurwitz minor vanishes just if z^2 + w divides the polynomial for some w. The earlier
    minors are then those of the quotient, and the same formula applies to it.
    """
    n = len(a) - 1
    if n == 2:
        return a[1].has(NULL) & a[2].has(POSITIVE), a[2]
    if n == 1 or not (below := hurwitz_minor(a, n - 2)):
        return FALSE, Scalar.of(1)
    w = a[2] if n == 3 else a[n] * hurwitz_minor(a, n - 3) / below
    return hurwitz_minor(a, n - 1).has(NULL) & below.has(NONZERO) & w.has(POSITIVE), w


def _resonant(a: Characteristic) -> Formula:
    """The only other place for a pair: from dimension 4, beside eigenvalues such as r and -r."""
    n = len(a) - 1
    return FALSE if n < 4 else vanishes(hurwitz_minor(a, k) for k in (n - 1, n - 2)) & a[n].has(NONZERO)


def _is_pair(a: Characteristic, w: Scalar, fresh: str) -> Formula:
    """From dimension 3: i*omega is a simple eigenvalue, and with its conjugate the only one on the axis."""
    value, others = on_axis(a, w), companion(deflated(a, w))
    return w.has(POSITIVE) & vanishes([value.real, value.imaginary]) & hyperbolic(others, fresh)


def _along_branch(germ: Germ, step: Scalar) -> Matrix:
    """The Jacobian to first order in a step of the parameter, with the equilibrium continued. Needs it regular."""
    linear, n = germ.jacobian(), len(germ.rates)
    speeds = [*germ.drift(n), Scalar.of(1)]
    layers = [linear, *(germ.jacobian(k) for k in range(n + 1))]
    return tuple(
        tuple(entry[0] + step * matrix.dot(speeds, entry[1:]) for entry in zip(*rows, strict=True))
        for rows in zip(*layers, strict=True)
    )


def _crossing(context: Context, family: Germ, turns: Callable[[Scalar], Formula] = lambda _: TRUE) -> Formula:
    """At a smooth equilibrium: a pair crosses the axis with the family's parameter, and its omega^2 `turns`."""
    a, n, step = matrix.characteristic(family.jacobian()), len(family.rates), context.fresh("@step")

    def rate(value: Scalar) -> Scalar:
        return Scalar((value.numerator.coefficients(step) + [value.numerator * 0])[1], value.denominator)

    def moving() -> Matrix:
        return _along_branch(family, Scalar.variable(step))

    def plain(w: Scalar) -> Formula:
        # The minor is the pair's real part times factors that are not zero here.
        minor = matrix.trace(moving()) if n == 2 else hurwitz_minor(matrix.characteristic(moving()), n - 1)
        return rate(minor).has(NONZERO) & turns(w)

    def resonant() -> Formula:
        # A simple root of p moves at the speed -p_mu/p_z.
        name = context.fresh("@square")
        w, slope = Scalar.variable(name), [c * (n - k) for k, c in enumerate(a[:-1])]
        speed = on_axis(list(map(rate, matrix.characteristic(moving()))), w) * on_axis(slope, w).conjugate
        return exists([name], _is_pair(a, w, context.fresh("@w")) & speed.real.has(NONZERO) & turns(w))

    pair, square = plain_pair(a)
    return where_possible(pair, lambda: plain(square)) | where_possible(_resonant(a), resonant)


@rule("hopf()")
def _hopf(context: Context, node: Node) -> Truth:
    site = Site.of(context, node.args[0])
    return site.having(lambda _: _crossing(context, Germ.of(context, site, [node.args[1].text])))


@by_cases(*DIRECTIONS)
def _direction(context: Context, node: Node) -> Problem:
    """Exact, unless the point is in space and no equilibrium as written. Its Lyapunov coefficient would be huge, so
    cases solve the equations first."""
    site, dimension = Site.of(context, node.args[0]), len(context.model.state)
    germ, family = Germ.of(context, site), Germ.of(context, site, [node.args[1].text])

    def directed(germ: Germ, family: Germ) -> Formula:
        def turns(w: Scalar) -> Formula:
            return (focal_value(germ, 1) if dimension == 2 else first_coefficient(germ, w)).has(DIRECTIONS[node.text])

        return _crossing(context, family, turns)

    def stages(case: Case) -> Iterator[Bounds]:
        at_rest = all(map(case.vanishes, germ.partial()))
        is_critical = at_rest and case.vanishes(hurwitz_minor(matrix.characteristic(site.linear), dimension - 1))
        yield Bounds.of(directed(germ.mapped(case.reduced), family.mapped(case.reduced)) if is_critical else FALSE)

    premise = site.rest & site.smooth
    if dimension > 2 and premise != FALSE and any(germ.partial()):
        return Problem(site.having(lambda _: Bounds(FALSE, _crossing(context, family))), premise, stages)
    return Problem(site.having(lambda _: directed(germ, family)), FALSE, stages)


@rule("lyapunov()")
def _lyapunov(context: Context, node: Node) -> Term:
    site, normalisation = Site.of(context, node.args[0]), node.args[1].text
    germ = Germ.of(context, site)
    if len(site.linear) == 2:
        (_, b, c, w), defined = traceless(site.linear), turning(site)
    else:
        pair, w = _only_pair(matrix.characteristic(site.linear), context.fresh("@w"))
        defined = site.rest & site.smooth & pair

    def compute() -> list[Scalar]:
        if normalisation == "perko":
            return [focal_value(germ, 1) * Scalar.variable(PI) * 6 / w.root(2)]
        value = focal_value(germ, 1) * b * 2 / (b - c) if len(site.linear) == 2 else first_coefficient(germ, w)
        return [value if normalisation == "matcont" else value / w.root(2)]

    return derived(1, [site.point], compute, defined)


def _only_pair(a: Characteristic, fresh: str) -> tuple[Formula, Scalar]:
    """Where there is a simple imaginary pair and no other eigenvalue on the axis, with one term for omega^2."""
    if _resonant(a) == FALSE:
        return plain_pair(a)
    # The pair is known for all values at once if a factor z^2 + w splits off, and w is never negative.
    z = Scalar.variable(fresh)
    for factor in factors_of(matrix.dot(a[::-1], [z**k for k in range(len(a))]).numerator):
        if factor.degree(fresh) == 2:
            low, middle, high = factor.coefficients(fresh)
            if not middle and (w := Scalar(low, high)).has(NEGATIVE) == FALSE:
                return _is_pair(a, w, fresh), w
    raise Unsupported("`lyapunov` has no single formula here, as two more eigenvalues may add up to zero")
