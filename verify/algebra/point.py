"""Points with real algebraic coordinates, built one coordinate at a time."""

from __future__ import annotations

from functools import cached_property
from math import prod

from flint import arb, ctx, fmpq, fmpq_poly

from verify.algebra.numberfield import NumberField
from verify.algebra.polynomial import Poly, sign
from verify.algebra.real import Real, Root, ball, real_roots, sign_of_nonzero


def enclose(poly: Poly, balls: dict[str, arb]) -> arb:
    """A ball that holds the polynomial's values on the given balls."""
    # Products, because FLINT's power of a ball around zero is not a number.
    terms = (prod((balls[n] for n, e in powers.items() for _ in range(e)), start=arb(c)) for powers, c in poly.terms())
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
        self._roots: dict[tuple[Poly, str], list[Real]] = {}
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
        return max((self.prefixes[name] for name in poly.degrees), key=lambda prefix: prefix.level)

    def sign(self, poly: Poly) -> int:
        if poly.is_constant:
            return sign(poly.leading)
        known = self.owner(poly)._signs
        if poly not in known:
            known[poly] = self._sign(poly.at(self.rationals))
        return known[poly]

    def _sign(self, poly: Poly) -> int:
        if poly.is_constant:
            return sign(poly.leading)

        def enclosure() -> arb:
            return enclose(poly, {name: ball(self[name]) for name in poly.degrees})

        with ctx.workprec(64):
            doubtful = enclosure().contains(0)
        return 0 if doubtful and self._vanishes(poly) else sign_of_nonzero(enclosure)

    def _vanishes(self, poly: Poly) -> bool:
        last = self.owner(poly)
        if len(poly.degrees) == 1:
            return last._field_for([last.name]).element(poly).is_zero()
        # Asking the fibre below spares the largest field of the tower.
        roots = last.parent._fibre(poly, last.name)
        return roots is None or any(isinstance(root, Root) and root == last.value for root in roots)

    def _field_for(self, names: list[str]) -> NumberField:
        """A field that holds these irrational coordinates."""
        last = max((self.prefixes[name] for name in names), key=lambda prefix: prefix.level)
        assert isinstance(last.value, Root)
        return NumberField.of(last.name, last.value) if len(names) == 1 else last._field

    @cached_property
    def _field(self) -> NumberField:
        """The field of all coordinates, of which the last is irrational."""
        assert isinstance(self.value, Root)
        earlier = [name for name in self.parent.prefixes if name not in self.rationals]
        if not earlier:
            return NumberField.of(self.name, self.value)
        below = self.parent._field_for(earlier)
        origin = self.parent._origins.get((self.name, self.value))
        origin = origin or Poly.from_univariate(fmpq_poly(self.value.minimal), self.name)
        return below.extended(self.name, self.value, below.dense(origin, self.name))

    def _fibre(self, poly: Poly, name: str) -> list[Real] | None:
        """The real roots in `name` over this point; None if the polynomial vanishes on the whole line."""
        poly = poly.at(self.rationals)
        irrational = [other for other in poly.degrees if other != name]
        if not irrational:
            return real_roots(poly.univariate()) if poly else None
        if (poly, name) not in self._roots:
            field = self._field_for(irrational)
            dense = field.dense(poly, name)
            if not dense:
                return None
            self._roots[poly, name] = field.roots(dense)
            for root in self._roots[poly, name]:
                if isinstance(root, Root):
                    self._origins.setdefault((name, root), poly)
        return self._roots[poly, name]

    def roots(self, poly: Poly, name: str) -> list[Real]:
        """The real roots in the next coordinate, ascending, of Lazard's evaluation of a polynomial that is not zero.

        They are its ordinary roots, unless it vanishes on the whole line over this point.
        """
        if (poly, name) not in self._roots:
            roots = self._fibre(poly, name)
            if roots is None:
                residue = poly
                for coordinate, prefix in self.prefixes.items():
                    while prefix._nullifies(residue):
                        residue = residue.derivative(coordinate)
                roots = self._fibre(residue, name)
                assert roots is not None
            self._roots[poly, name] = roots
        return self._roots[poly, name]

    def _nullifies(self, poly: Poly) -> bool:
        """Whether the polynomial is zero here whatever the other variables are."""
        free = next((name for name in poly.degrees if name not in self.prefixes), None)
        return self.sign(poly) == 0 if free is None else all(map(self._nullifies, poly.coefficients(free)))
