"""The Hypothesis strategy for a statement's domain."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from typing import NamedTuple

from hypothesis import strategies as st

from verify.algebra.formula import NONNEGATIVE, NONPOSITIVE, NULL, Atom, Formula, conjunction, members, polynomials
from verify.algebra.polynomial import PI
from verify.algebra.scalar import support
from verify.dynamics import Unsupported
from verify.fuzz.engine import at_full_depth
from verify.fuzz.lines import PIECES, SPOTS, Choice
from verify.fuzz.regions import Region
from verify.fuzz.subject import Subject
from verify.kernel.simplify import simplify
from verify.kernel.witness import Values, rationals
from verify.search.budget import Budget, OverBudget
from verify.search.decision import decide

_AIMS = 120


class Recipe(NamedTuple):
    """All that Hypothesis chooses for one point. Zeros give the simplest point, so shrinking these shrinks it."""

    style: int
    aim: int
    choices: tuple[Choice, ...]


# Of eight styles, the first four draw from the whole domain.
_ON_ONE, _ON_TWO, _STYLES = 4, 7, 8


class Domain:
    """Turns recipes into exact points of the subject's hull. A draw that would cost more than `work` gives none."""

    def __init__(self, subject: Subject, budget: Budget, work: float) -> None:
        self._subject, self._budget, self._work = subject, budget, work
        self.whole = Region(subject.hull, subject.names, budget, subject.landmarks)
        closed_edges = [
            p for p in members(subject.hull) if not isinstance(p, Atom) or p.signs in (NONNEGATIVE, NONPOSITIVE)
        ]
        polys = dict.fromkeys([*subject.landmarks, *polynomials(conjunction(closed_edges))])
        self._surfaces = [Atom((p,), NULL) for p in polys if {PI} != support(p.degrees) <= {PI, *subject.names}]
        self._parts: dict[frozenset[int], Region] = {}
        self._points: dict[Recipe, Values | None] = {}
        self._anchor: Values | None = None
        self._has_searched = False

    def points(self) -> st.SearchStrategy[Values | None]:
        return _recipes(len(self._subject.names)).map(at_full_depth(self.point))

    def point(self, recipe: Recipe) -> Values | None:
        # Regions learn as they are used, but Hypothesis must get the same point when it replays a recipe.
        if recipe not in self._points:
            self._points[recipe] = self._built(recipe)
        return self._points[recipe]

    def _built(self, recipe: Recipe) -> Values | None:
        choices = dict(zip(self._subject.names, recipe.choices, strict=True))
        values = self._on_surfaces(recipe, choices) if recipe.style >= _ON_ONE and self._surfaces else None
        if values is None:
            values = self.within(self.whole, choices)
        if values is None and not self.whole.is_empty:
            values = self._near_anchor(recipe.aim, choices)
        if values and recipe.style % 2 and not self._subject.is_symbolic:
            return self._along_line(values, recipe.aim, choices) or values
        return values

    def where(self, condition: Formula) -> Region:
        subject = self._subject
        return Region(simplify(subject.hull & condition), subject.names, self._budget, subject.landmarks)

    def within(self, region: Region, choices: dict[str, Choice], wishes: Values | None = None) -> Values | None:
        with suppress(OverBudget), self._budget.at_most(self._work):
            return region.point(choices, wishes)
        return None

    def _on_surfaces(self, recipe: Recipe, choices: dict[str, Choice]) -> Values | None:
        """On an edge of the domain or a zero set of the conclusion's factors, or where two of those meet."""
        second, first = divmod(recipe.aim, len(self._surfaces))
        key = frozenset([first, second % len(self._surfaces) if recipe.style >= _ON_TWO else first])
        if key not in self._parts:
            self._parts[key] = self.where(conjunction(self._surfaces[i] for i in sorted(key)))
        return self.within(self._parts[key], choices)

    def _near_anchor(self, aim: int, choices: dict[str, Choice]) -> Values | None:
        """Where projections are too dear: one point from the search, with some of its coordinates drawn again."""
        if not self._has_searched and self._budget.left > self._work:
            self._has_searched, work = True, min(self._budget.left / 2, 10 * self._work)
            self._budget.spend(work)
            with suppress(OverBudget):
                answer = decide(self._subject.hull, work)
                self._anchor = answer if isinstance(answer, dict) else None
        if not self._anchor:
            return None
        kept = {name: value for i, (name, value) in enumerate(sorted(self._anchor.items())) if not aim >> i % 7 & 1}
        return self.within(self.whole, choices, kept) or self.within(self.whole, choices, self._anchor)

    def _along_line(self, values: Values, aim: int, choices: dict[str, Choice]) -> Values | None:
        """A statement too heavy for symbols is still cheap in one variable, and that shows its thin sets too."""
        names = [name for name in values if name not in self.whole.solved]
        if not names:
            return None
        moving = {names[aim % len(names)], *self.whole.solved}
        fixed = {name: value for name, value in rationals(values).items() if name not in moving}
        with suppress(OverBudget, Unsupported), self._budget.at_most(self._work):
            reading, free = self._subject.read(fixed), [name for name in values if name not in fixed]
            for formula in (reading.decisive.lower, reading.domain.upper):
                self._budget.formula(formula)
                if found := Region(simplify(formula), free, self._budget).point(choices):
                    return {name: fixed[name] if name in fixed else found[name] for name in values}
        return None


@cache
def _recipes(size: int) -> st.SearchStrategy[Recipe]:
    numbers = [st.integers(0, bound - 1) for bound in (_STYLES, _AIMS, *(PIECES, SPOTS) * size)]
    return st.tuples(*numbers).map(lambda n: Recipe(n[0], n[1], tuple(map(Choice, n[2::2], n[3::2]))))
