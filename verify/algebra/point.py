"""Points with real algebraic coordinates, built one coordinate at a time."""

from __future__ import annotations

from functools import reduce
from itertools import accumulate, pairwise, repeat
from math import prod
from operator import mul

from flint import arb, ctx, fmpq, fmpq_poly

from verify.algebra.polynomial import Poly, resultant, sign
from verify.algebra.real import Real, Root, ball, real_roots, separators


def enclose(poly: Poly, balls: dict[str, arb]) -> arb:
    """A ball that holds the polynomial's values on the given balls."""
    # Products, because FLINT's power of a ball around zero is not a number.
    tables = [
        (poly.ring.index[name], list(accumulate(repeat(balls[name], degree), mul, initial=arb(1))))
        for name, degree in poly.degrees.items()
    ]
    terms = (prod((powers[exponents[i]] for i, powers in tables), start=arb(c)) for exponents, c in poly.raw.terms())
    return sum(terms, arb(0))


class Point:
    """`Point()` has no coordinates; `lift` adds one. Signs and roots are exact."""

    def __init__(self) -> None:
        self.parent = self
        self.name = ""
        self.value: Real = fmpq(0)
        self.level = 0
        self.prefixes: dict[str, Point] = {}  # for each coordinate, in order, the point that ends with it
        self.rationals: dict[str, fmpq] = {}
        self._signs: dict[Poly, int] = {}
        self._fibres: dict[tuple[Poly, str], list[Real] | None] = {}
        # For a root over this point, a polynomial that has it as a root and is not zero on the whole line.
        self._origins: dict[tuple[str, Root], Poly] = {}

    def lift(self, name: str, value: Real) -> Point:
        if name in self.prefixes:
            raise ValueError(f"{name} has a value already")
        point = Point()
        point.parent, point.name, point.value, point.level = self, name, value, self.level + 1
        point.prefixes = {**self.prefixes, name: point}
        point.rationals = self.rationals if isinstance(value, Root) else {**self.rationals, name: value}
        return point

    def __getitem__(self, name: str) -> Real:
        return self.prefixes[name].value

    def __repr__(self) -> str:
        return repr({name: self[name] for name in self.prefixes})

    def owner(self, poly: Poly) -> Point:
        """The shortest prefix that gives a value to each variable of a polynomial that is not constant."""
        point, names = self, poly.degrees
        if not names.keys() <= self.prefixes.keys():
            raise KeyError("a variable has no value")
        while point.name not in names:
            point = point.parent
        return point

    def sign(self, poly: Poly) -> int:
        if poly.is_constant:
            return sign(poly.leading)
        known = self.owner(poly)._signs
        if poly not in known:
            known[poly] = self._sign(poly.at(self.rationals))
        return known[poly]

    def _enclosure(self, poly: Poly) -> arb:
        return enclose(poly, {name: ball(self[name]) for name in poly.degrees})

    def _sign(self, poly: Poly, may_vanish: bool = True) -> int:
        if poly.is_constant:
            return sign(poly.leading)
        precision, gap = 64, None
        while True:
            with ctx.workprec(precision):
                value = self._enclosure(poly)
                if value > 0 or value < 0:
                    return 1 if value > 0 else -1
                if may_vanish:
                    last = self.owner(poly)
                    if last.value in (last.parent._fibres.get((poly, last.name)) or ()):
                        return 0
                    if len(poly.degrees) == 1 and not poly.univariate() % last._minimal.univariate():
                        return 0
                    gap = gap or self._gap_bits(poly)
                    if abs(value) < arb(2) ** -gap:
                        return 0
            precision = min(4 * precision, gap + 128) if gap and precision < gap else 2 * precision

    def _gap_bits(self, poly: Poly) -> int:
        """Liouville's inequality: a value that is not zero has |value| >= exp(-degree * height) >= 2^-bits.

        The height of f(a1, ...) is at most log(sum of |coefficients|) + sum of degree_i * height(a_i), for integer f.
        """
        scale = reduce(lambda common, c: common.lcm(c.q), poly.raw.coeffs(), fmpq(1).q)
        height = fmpq(sum(abs(c * scale).p for c in poly.raw.coeffs()).bit_length())
        for name, degree in poly.degrees.items():
            minimal = self.prefixes[name]._minimal.univariate().numer()
            height += fmpq(degree * sum(map(abs, minimal.coeffs())).bit_length(), minimal.degree())
        return int((self._field_degree(set(poly.degrees)) * height).ceil()) + scale.bit_length()

    def _field_degree(self, names: set[str]) -> int:
        """A bound on the degree of the field that these irrational coordinates generate."""
        apart, tower = prod(self.prefixes[name]._minimal.degree(name) for name in names), 1
        for name, prefix in reversed(self.prefixes.items()):
            if name in names:
                tower *= prefix._origin.degree(name)
                names = names.union(prefix._origin.degrees)
        return min(apart, tower)

    @property
    def _minimal(self) -> Poly:
        assert isinstance(self.value, Root)
        return Poly.from_univariate(fmpq_poly(self.value.minimal), self.name)

    @property
    def _origin(self) -> Poly:
        assert isinstance(self.value, Root)
        origin = self.parent._origins.get((self.name, self.value))
        return origin if origin and origin.degree(self.name) < self.value.minimal.degree() else self._minimal

    def roots(self, poly: Poly, name: str) -> list[Real]:
        """The real roots in the next coordinate, ascending, of Lazard's evaluation of a polynomial that is not zero.

        They are its ordinary roots, unless it vanishes on the whole line over this point.
        """
        if (roots := self._fibres.get((poly, name))) is None:
            roots = self._fibre(poly.at(self.rationals), name)
            if roots is None:
                roots = self._fibre(self._residue(poly).at(self.rationals), name)
                assert roots is not None
            else:
                self._fibres[poly, name] = roots
        return roots

    def _residue(self, poly: Poly) -> Poly:
        """The derivative whose value here is Lazard's evaluation, up to a constant."""
        for coordinate, prefix in self.prefixes.items():
            while coordinate in poly.degrees and prefix._nullifies(poly):
                poly = poly.derivative(coordinate)
        return poly

    def _nullifies(self, poly: Poly) -> bool:
        """Whether the polynomial is zero here whatever the other variables are."""
        free = next((name for name in poly.degrees if name not in self.prefixes), None)
        return self.sign(poly) == 0 if free is None else all(map(self._nullifies, poly.coefficients(free)))

    def _fibre(self, poly: Poly, name: str) -> list[Real] | None:
        """The real roots of a polynomial in `name` and irrational coordinates; None if it vanishes on the line."""
        if poly.degrees.keys() <= {name}:
            return real_roots(poly.univariate()) if poly else None
        if (poly, name) not in self._fibres:
            self._fibres[poly, name] = None if self._nullifies(poly) else self._sifted(poly, name)
        return self._fibres[poly, name]

    def _sifted(self, poly: Poly, name: str) -> list[Real]:
        """Of the roots of the norm: those across which the sign changes, and the multiple ones."""
        candidates = real_roots(self._norm(poly, name)) if name in poly.degrees else []
        signs = [self._sign(poly.at({name: cut}), may_vanish=False) for cut in separators(candidates)]
        roots = []
        for candidate, (left, right) in zip(candidates, pairwise(signs), strict=True):
            if left != right or self._touches(poly, name, candidate):
                roots.append(candidate)
                if isinstance(candidate, Root):
                    known = self._origins.get((name, candidate), poly)
                    self._origins[name, candidate] = min(known, poly, key=lambda p: p.degree(name))
        return roots

    def _touches(self, poly: Poly, name: str, value: Real) -> bool:
        lifted = self.lift(name, value)
        with ctx.workprec(128):
            if not lifted._enclosure(poly).contains(0):
                return False
        # Once it is known as a root of the derivative, its degree over this point is known to be small.
        return value in (self._fibre(poly.derivative(name), name) or ()) and lifted.sign(poly) == 0

    def _norm(self, poly: Poly, name: str) -> fmpq_poly:
        """A rational polynomial, not zero, among whose roots are those of `poly` over this point.

        A resultant is a product over all branches of a coordinate's origin. Another branch may make it vanish on the
        line, but its residue keeps the factor of our own, by Hurwitz's theorem on the continuity of roots.
        """
        for coordinate, prefix in reversed(self.prefixes.items()):
            if coordinate in poly.degrees:
                poly /= reduce(Poly.gcd, poly.coefficients(name))
            if coordinate in poly.degrees:
                poly = prefix.parent._residue(resultant(poly, prefix._origin, coordinate))
        return poly.univariate()
