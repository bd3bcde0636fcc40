"""From the model and its terms to balls."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from math import prod

from flint import arb, fmpq_mpoly_ctx

from verify.algebra.formula import NONZERO, Atom, Formula, Junction, conjunction, members, only
from verify.algebra.point import enclose
from verify.algebra.polynomial import PI, Poly
from verify.algebra.scalar import Scalar, radicals, support
from verify.dynamics.context import Context, mentions
from verify.dynamics.flow import Box, Field, FlowError, MovingPoint
from verify.dynamics.flow.balls import sign, working_precision
from verify.dynamics.flow.evidence import MAX_PRECISION
from verify.dynamics.values import BadEvidence, Term


@contextmanager
def replaying() -> Iterator[None]:
    try:
        yield
    except FlowError as error:
        raise BadEvidence(str(error)) from None


def _balls(names: frozenset[str], known: Mapping[str, arb]) -> dict[str, arb]:
    """Balls for these variables and radicals. Nothing can be shown of one that has no value, since it is `nan`."""
    balls = {name: arb.pi() if name == PI else arb("nan") for name in support(names)} | dict(known)
    for radical in radicals(names):
        inner = enclose(radical.radicand.numerator, balls) / enclose(radical.radicand.denominator, balls)
        side = sign(inner)
        exists = side > 0 or (side < 0 and radical.index % 2)
        balls[radical.name] = side * abs(inner).root(radical.index) if exists else arb("nan")
    return balls


def ball_of(scalar: Scalar, known: Mapping[str, arb] | None = None) -> arb:
    balls = _balls(frozenset(scalar.names), known or {})
    return enclose(scalar.numerator, balls) / enclose(scalar.denominator, balls)


def holds_on(formula: Formula, known: Mapping[str, arb]) -> bool:
    """True only if the formula holds at every point of the balls."""
    if isinstance(formula, Junction):
        return (all if formula.every else any)(holds_on(part, known) for part in formula.parts)
    if not isinstance(formula, Atom):
        return False
    balls = _balls(formula.variables, known)
    side = prod(sign(enclose(factor, balls)) for factor in formula.factors)
    return bool(side and formula.signs & only(side))


def is_fixed(term: Term, *moving: str) -> bool:
    """Whether it has one value, once these variables have."""
    return all(entry.support <= {PI, *moving} for entry in term.entries)


def moving_point(point: Term, parameter: str = "") -> MovingPoint:
    def place(mu: arb, _precision: int) -> Box:
        x, y = (ball_of(entry, {parameter: mu}) for entry in point.entries)
        return x, y

    return place


def box_of(point: Term) -> Box:
    with working_precision(MAX_PRECISION):
        return moving_point(point)(arb(0), MAX_PRECISION)


def rational_guards(term: Term, moving: Sequence[str]) -> list[Atom] | None:
    """The `p != 0` that its domain asks of these variables; None unless it is a rational function of them."""
    parts = [part for part in members(term.defined) if mentions(part, moving)]
    guards = [part for part in parts if isinstance(part, Atom) and part.signs == NONZERO]
    names = term.defined.variables.union(*(entry.names for entry in term.entries))
    return guards if guards == parts and support(names.difference(moving)).isdisjoint(moving) else None


@dataclass(frozen=True)
class Instance:
    """The model with a value for each parameter, but perhaps one. It is `field` provided that `premise` holds."""

    field: Field
    premise: Formula

    @staticmethod
    def of(context: Context, *parameter: str) -> Instance | None:
        """None unless all else is fixed, and the field is rational in the state and the parameter."""
        names = [*context.model.state, *parameter]
        term, moving = context.freeing(names).term(context.model.field), [context.fresh(name) for name in names]
        if (guards := rational_guards(term, moving)) is None:
            return None
        nonzero = [factor for guard in guards for factor in guard.factors]
        polys = [*(e.numerator for e in term.entries), *(e.denominator for e in term.entries), *nonzero]
        constants = sorted({name for poly in polys for name in poly.degrees}.difference(moving))
        if not support(constants) <= {PI}:
            return None
        with working_precision(MAX_PRECISION):
            balls = [ball_of(Scalar.variable(name)) for name in constants]
        if not all(ball.is_finite() for ball in balls):
            return None
        order = [*moving, *constants]
        ring = fmpq_mpoly_ctx.get(tuple(f"v{i}" for i in range(len(order))), "lex")

        def exponents(poly: Poly) -> dict[tuple[int, ...], object]:
            return {tuple(powers.get(name, 0) for name in order): value for powers, value in poly.terms()}

        p, q, r, s, *rest = (ring.from_dict(exponents(poly)) for poly in polys)  # type: ignore[arg-type]
        premise = conjunction(part for part in members(term.defined) if part not in guards)
        return Instance(Field.of([p, q], [r, s], rest, balls), premise)

    @staticmethod
    def required(context: Context, *parameter: str) -> Instance:
        if instance := Instance.of(context, *parameter):
            return instance
        raise BadEvidence("orbits can be followed only in a rational field whose parameters have values")
