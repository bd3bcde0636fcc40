"""Where an edit can be made, and how likely a slip is there."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from verify.language import Node
from verify.language.signatures import SIGNATURES
from verify.repair.balls import is_transparent
from verify.repair.source import Changes, Source
from verify.repair.trees import PRODUCTS, RELATIONS, SUMS, constant, upwards

# What is added to the size of an edit for where it stands. The right of an equation is usually what was printed.
_LEFT, _COMPUTED, _LET, _ARGUMENT, _ASSUMED = 0.3, 1.0, 0.05, 1.0, 1.0
_DIVISOR = 0.02
# Many edits make an inequality true by accident, and next to none an identity.
_LOOSE = 2.0


@dataclass(frozen=True, eq=False)
class Edit:
    """`size` is 1 for a sign. `kind` says in a few words what was wrong."""

    size: float
    kind: str
    changes: Changes


class Site(NamedTuple):
    """`is_plain` says that arithmetic alone leads from it to the conclusion."""

    node: Node
    penalty: float
    is_plain: bool


class Sites:
    def __init__(self, source: Source) -> None:
        self.source = source
        self._computed: dict[Node, bool] = {}
        for part in source.nodes:
            self._computed[part] = not is_transparent(part) or any(self._computed[a] for a in source.below(part))
        self.assumed = set(upwards([source.premise], source.below))
        # The file's `assume` cannot be replaced by a `corrected`, though a `let` in it can.
        fixed = {source.premise, *(part for formula in source.premise.args[:-1] for part in formula.walk())}
        penalties, hidden = {source.goal: 0.0, source.premise: _ASSUMED}, set(self.assumed)
        for part in reversed(source.nodes):
            for child, step in self._steps(part):
                penalties[child] = min(penalties.get(child, 99.0), penalties[part] + step)
                if part in hidden or not is_transparent(part):
                    hidden.add(child)
        self.penalties = penalties
        # Better mend a definition than one use of it.
        own = {part: penalty + 2 * _LET * (part in source.definitions) for part, penalty in penalties.items()}
        self.all = [Site(part, own[part], part not in hidden) for part in source.nodes if part not in fixed]

    def is_computed(self, part: Node) -> bool:
        """Whether a function, such as a derivative, stands in it."""
        return self._computed[part]

    def _steps(self, part: Node) -> Iterator[tuple[Node, float]]:
        if part.op in (*RELATIONS, "~"):
            left, right = part.args
            loose = 0.0 if part.op == "=" else _LOOSE
            is_flipped = self._computed[right] and not self._computed[left]
            printed, other = (left, right) if is_flipped else (right, left)
            yield printed, 0.0 if part.op == "~" else loose
            # Opposite a bare zero, the formula that was printed is among the function's arguments.
            is_derived = self._computed[other] != self._computed[printed] and constant(printed) != 0
            yield other, loose + (_COMPUTED if is_derived else _LEFT)
        elif part.op == "/":
            yield from zip(part.args, (0.0, _DIVISOR), strict=True)
        else:
            step = _LET if part.op == "name" else _ARGUMENT if part.op == "call" and not is_transparent(part) else 0.0
            yield from ((child, step) for child in self.source.below(part))

    def parent(self, part: Node) -> Node:
        """The node that it is an argument of. A whole text is its own."""
        return next((other for other in self.source.parents[part] if other.op != "name"), part)

    def is_number(self, part: Node) -> bool:
        if part.op in ("word", "string", "bind"):
            return False
        # Resolving each link of a long chain would take quadratic time.
        while part.op in SUMS:
            part = part.args[1]
        return self.source.typed(part).type.kind == "number"

    def is_fixed(self, part: Node) -> bool:
        """Exponents, indices, orders and the literal after `~` have edits of their own, or none."""
        while (parent := self.parent(part)) is not part and parent.op in ("neg", "/"):
            part = parent
        if parent.op == "point" and self.parent(parent).op == "call":
            part, parent = parent, self.parent(parent)
        if parent.op == "call" and parent is not part:
            kinds = SIGNATURES[parent.text][-1].arguments.split()
            return kinds[min(parent.args.index(part), len(kinds) - 1)].startswith(("natural", "positive", "variables"))
        return parent.op in ("^", "index", "~") and part is not parent.args[0]

    def is_whole(self, part: Node, ops: tuple[str, str]) -> bool:
        """Whether it is a whole sum or product, perhaps of one operand, and no mere piece of one."""
        parent = self.parent(part)
        if parent is part:
            return True
        if ops == SUMS:
            return parent.op not in (*SUMS, *PRODUCTS, "neg", "^") or (
                part.op in SUMS and not (parent.op in SUMS and parent.args[0] is part)
            )
        if part.op in SUMS:
            return self.is_whole(part, SUMS) and parent.op not in (*PRODUCTS, "neg", "^")
        if parent.op in ("neg", "^"):
            return part.op in PRODUCTS
        return parent.op not in PRODUCTS or (part is parent.args[1] and (parent.op == "/" or part.op in PRODUCTS))

    @cached_property
    def used(self) -> set[str]:
        return {part.text for part in self.source.nodes if part.op == "name"}
