"""Formulas over the reals in negation normal form: sign conditions, and bounds on numbers of points."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from verify.algebra.polynomial import PI, Poly, factorise, sign

T = TypeVar("T")
Signs = int  # a set of signs, as the sum of these bits
NEGATIVE, NULL, POSITIVE = 1, 2, 4
NONPOSITIVE, NONZERO, NONNEGATIVE, ANY = 3, 5, 6, 7
RELATIONS = {"<": NEGATIVE, "=": NULL, ">": POSITIVE, "<=": NONPOSITIVE, "!=": NONZERO, ">=": NONNEGATIVE}
_PI = Poly.variable(PI)
SYMBOLS = {signs: symbol for symbol, signs in RELATIONS.items()}


def only(value: int) -> Signs:
    """The set that holds just the sign -1, 0 or 1."""
    return 1 << (value + 1)


def mirrored(signs: Signs) -> Signs:
    return (signs & NULL) | (signs & NEGATIVE) << 2 | (signs & POSITIVE) >> 2


def times(first: Signs, second: Signs) -> Signs:
    """The signs that a product can have."""
    return (second if first & POSITIVE else 0) | (mirrored(second) if first & NEGATIVE else 0) | (first & NULL)


class cached_property(Generic[T]):
    """As the standard one, without the lock that makes its first use slow in Python 3.11."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute = compute

    def __get__(self, owner: object, _kind: object = None) -> T:
        value = owner.__dict__[self.compute.__name__] = self.compute(owner)
        return value


class Formula:
    """Equal formulas are interchangeable. Build them with `condition`, `conjunction` and the like."""

    @cached_property
    def variables(self) -> frozenset[str]:
        """The free variables."""
        raise NotImplementedError

    def _negated(self) -> Formula:
        raise NotImplementedError

    @property
    def _fields(self) -> tuple[object, ...]:
        raise NotImplementedError

    @cached_property
    def _hash(self) -> int:
        return hash(self._fields)

    @cached_property
    def _negation(self) -> Formula:
        negation = self._negated()
        negation.__dict__["_negation"] = self
        return negation

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Formula) and self._hash == other._hash and self._fields == other._fields
        )

    def __invert__(self) -> Formula:
        return self._negation

    def __and__(self, other: Formula) -> Formula:
        return conjunction((self, other))

    def __or__(self, other: Formula) -> Formula:
        return disjunction((self, other))


@dataclass(frozen=True, eq=False, repr=False)
class Atom(Formula):
    """The product of distinct irreducible polynomials has one of these signs."""

    factors: tuple[Poly, ...]
    signs: Signs

    @cached_property
    def variables(self) -> frozenset[str]:
        return frozenset(name for factor in self.factors for name in factor.degrees)

    def _negated(self) -> Formula:
        return Atom(self.factors, ANY ^ self.signs)

    @property
    def _fields(self) -> tuple[object, ...]:
        return self.factors, self.signs

    def __repr__(self) -> str:
        product = "*".join(f"({f})" if len(f) > 1 and len(self.factors) > 1 else str(f) for f in self.factors)
        return f"{product} {SYMBOLS[self.signs]} 0"


@dataclass(frozen=True, eq=False, repr=False)
class Junction(Formula):
    """All of the parts hold if `every`, else some part does."""

    every: bool
    parts: tuple[Formula, ...]

    @cached_property
    def variables(self) -> frozenset[str]:
        return frozenset().union(*(part.variables for part in self.parts))

    def _negated(self) -> Formula:
        return Junction(not self.every, tuple(~part for part in self.parts))

    @property
    def _fields(self) -> tuple[object, ...]:
        return self.every, self.parts

    def __repr__(self) -> str:
        if not self.parts:
            return str(self.every).lower()
        return "(" + (" and " if self.every else " or ").join(map(repr, self.parts)) + ")"


@dataclass(frozen=True)
class Locus:
    """The set of values of the bound variables at which the body holds."""

    bound: tuple[str, ...]
    body: Formula


@dataclass(frozen=True, eq=False, repr=False)
class Count(Formula):
    """The sizes of the loci add up to at least `threshold` if `reached`, else to less."""

    loci: tuple[Locus, ...]
    threshold: int
    reached: bool

    @cached_property
    def variables(self) -> frozenset[str]:
        return frozenset().union(*(locus.body.variables.difference(locus.bound) for locus in self.loci))

    def _negated(self) -> Formula:
        return Count(self.loci, self.threshold, not self.reached)

    @property
    def _fields(self) -> tuple[object, ...]:
        return self.loci, self.threshold, self.reached

    def __repr__(self) -> str:
        sizes = " + ".join(f"#{{{', '.join(locus.bound)} : {locus.body}}}" for locus in self.loci)
        return f"{sizes} {'>=' if self.reached else '<'} {self.threshold}"


TRUE: Formula = Junction(True, ())
FALSE: Formula = ~TRUE


def members(formula: Formula, every: bool = True) -> tuple[Formula, ...]:
    """The conjuncts of a formula, or its disjuncts."""
    return formula.parts if isinstance(formula, Junction) and formula.every == every else (formula,)


def junction(every: bool, parts: Iterable[Formula]) -> Formula:
    flat: dict[Formula, None] = {}
    for part in parts:
        if type(part) is Junction and part.every == every:
            flat.update(dict.fromkeys(part.parts))
        elif type(part) is Junction and not part.parts:
            return part
        else:
            flat[part] = None
    return next(iter(flat)) if len(flat) == 1 else Junction(every, tuple(flat))


def conjunction(parts: Iterable[Formula]) -> Formula:
    return junction(True, parts)


def disjunction(parts: Iterable[Formula]) -> Formula:
    return junction(False, parts)


def product_condition(powers: Iterable[tuple[Poly, int]], signs: Signs) -> Formula:
    """The product of these powers has one of these signs."""
    exponents: dict[Poly, int] = {}
    for poly, power in powers:
        if power:
            constant, factors = factorise(poly)
            if not constant:
                return TRUE if signs & NULL else FALSE
            signs = mirrored(signs) if sign(constant) ** power < 0 else signs
            for factor, multiplicity in factors:
                exponents[factor] = exponents.get(factor, 0) + multiplicity * power
    exponents.pop(_PI, None)  # it is positive
    return factored_condition(exponents, signs)


def factored_condition(exponents: dict[Poly, int], signs: Signs) -> Formula:
    """The same for positive powers of factors, as `factorise` gives them."""
    if signs & NULL:
        return ~_strict_condition(exponents, ANY ^ signs)
    return _strict_condition(exponents, signs)


def _strict_condition(exponents: dict[Poly, int], signs: Signs) -> Formula:
    if not signs:
        return FALSE
    odd = () if signs == NONZERO else tuple(sorted(f for f, power in exponents.items() if power % 2))
    nonzero = [Atom((f,), NONZERO) for f in sorted(exponents) if f not in odd]
    return conjunction([*nonzero, Atom(odd, signs) if odd else TRUE if signs & POSITIVE else FALSE])


def condition(poly: Poly, signs: Signs) -> Formula:
    return product_condition([(poly, 1)], signs)


def at_least(threshold: int, loci: Iterable[Locus]) -> Formula:
    """The loci have this many points or more between them."""
    loci = [locus for locus in loci if locus.body != FALSE]
    if threshold <= 0 or any(locus.bound and locus.body == TRUE for locus in loci):
        return TRUE
    # A locus with no bound variable has one point or none. reach[k] says that k of those have theirs.
    plain = [locus.body for locus in loci if not locus.bound]
    reach = [TRUE] + [FALSE] * min(threshold, len(plain))
    for body in plain:
        reach = [TRUE] + [reach[k] | (reach[k - 1] & body) for k in range(1, len(reach))]
    rest = tuple(locus for locus in loci if locus.bound)
    return disjunction(
        some & (TRUE if k == threshold else Count(rest, threshold - k, True) if rest else FALSE)
        for k, some in enumerate(reach)
    )


def with_loci(count: Count, loci: Iterable[Locus]) -> Formula:
    """The same bound on other loci."""
    reached = at_least(count.threshold, loci)
    return reached if count.reached else ~reached


def rewrite(
    formula: Formula, names: Iterable[str], change: Callable[[Atom], Formula], incoming: Iterable[str] = ()
) -> Formula:
    """Changes each atom that mentions one of the names. No quantifier may bind those, or the `incoming` ones."""
    touched, done = frozenset(names), dict[Formula, Formula]()
    free = touched.union(incoming)

    def visit(part: Formula) -> Formula:
        if touched.isdisjoint(part.variables):
            return part
        if part not in done:
            if isinstance(part, Atom):
                done[part] = change(part)
            elif isinstance(part, Junction):
                done[part] = junction(part.every, map(visit, part.parts))
            else:
                assert isinstance(part, Count)
                done[part] = with_loci(part, [enter(locus) for locus in part.loci])
        return done[part]

    def enter(locus: Locus) -> Locus:
        body = visit(locus.body)
        if not (free | (body.variables - locus.body.variables)).isdisjoint(locus.bound):
            raise ValueError("a quantifier would capture a variable")
        return Locus(locus.bound, body)

    return visit(formula)


def substitute(formula: Formula, name: str, numerator: Poly, denominator: Poly) -> Formula:
    """The formula at name = numerator/denominator, where the denominator is not zero."""

    def change(atom: Atom) -> Formula:
        powers = [(f.cleared(name, numerator, denominator), 1) for f in atom.factors]
        odd = sum(f.degree(name) for f in atom.factors) % 2 if atom.signs not in (NULL, NONZERO) else 0
        return product_condition([*powers, (denominator, odd)], atom.signs)

    return rewrite(formula, [name], change, [*numerator.degrees, *denominator.degrees])


def subformulas(formula: Formula) -> Iterator[Formula]:
    """Each part once, the bodies of loci too, from left to right."""
    seen, stack = set[Formula](), [formula]
    while stack:
        part = stack.pop()
        if part not in seen:
            seen.add(part)
            yield part
            if isinstance(part, Junction):
                stack += reversed(part.parts)
            elif isinstance(part, Count):
                stack += [locus.body for locus in reversed(part.loci)]


def polynomials(formula: Formula) -> list[Poly]:
    return list(dict.fromkeys(f for part in subformulas(formula) if isinstance(part, Atom) for f in part.factors))
