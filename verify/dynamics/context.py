"""Evaluation of a statement's tree: what each name stands for, and which rule gives each node its meaning."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from hashlib import sha256
from importlib import import_module
from typing import Any, TypeVar

from verify.algebra.formula import FALSE, Formula, conjunction
from verify.algebra.scalar import Scalar, specialise, support
from verify.dynamics.values import PointSet, Tally, Term, Truth, Unsupported, Value, derived
from verify.language import Model, Node, digest

Rule = Callable[["Context", Node], Value]
# Gives the evidence for a predicate's node in a context, or None. Nothing that it says is believed.
Oracle = Callable[["Context", Node], Any]
Kind = TypeVar("Kind", Term, Truth, Tally, PointSet)
Function = TypeVar("Function", bound=Rule)

_RULES: dict[str, Rule] = {}
# Most statements need none of these, so they are imported one by one when a rule is missing.
_DEFERRED = ("jets", "focus", "stability", "takens", "orbits", "regions")


def rule(*names: str) -> Callable[[Function], Function]:
    """Makes a function the meaning of these operators or functions. A function's name ends in `()`."""

    def register(function: Function) -> Function:
        if taken := _RULES.keys() & names:
            raise ValueError(f"two rules for {min(taken)}")
        _RULES.update(dict.fromkeys(names, function))
        return function

    return register


def import_rules(until: str = "") -> None:
    """Imports the deferred modules: all of them, or as many as it takes to have this rule."""
    for module in _DEFERRED:
        if until in _RULES:
            return
        import_module(f"verify.dynamics.{module}")


def no_evidence(_context: Context, _node: Node) -> None:
    return None


@lru_cache(maxsize=128)
def _terms_in(_setting: tuple[object, ...]) -> dict[str, Term]:
    """Terms never rest on evidence, so statements with one model and the same values of the names share them."""
    return {}


class Context:
    """A name with no entry in `values` stands for the variable of that name.

    A bound variable is renamed after the `depth` of its binder, so no value from outside can mention it.
    """

    def __init__(
        self,
        model: Model | None,
        values: Mapping[str, Term] | None = None,
        oracle: Oracle = no_evidence,
        depth: int = 0,
    ) -> None:
        self._model = model
        self.values = dict(sorted((values or {}).items()))
        self.oracle = oracle
        self.depth = depth
        self._known: dict[Node, Value] = {}
        self._terms = _terms_in((model and (model.state, digest(model.field)), tuple(self.values.items()), depth))

    @property
    def model(self) -> Model:
        if self._model is None:
            raise Unsupported("there is no model")
        return self._model

    def evaluate(self, node: Node) -> Value:
        node = node.bare
        if node not in self._known:
            shared = digest(node) if node.args else ""
            value = self._terms.get(shared) or self._rule(node)(self, node)
            if shared and isinstance(value, Term):
                self._terms[shared] = value
            self._known[node] = value
        return self._known[node]

    def _rule(self, node: Node) -> Rule:
        name = f"{node.text}()" if node.op == "call" else node.op
        import_rules(until=name)
        if name not in _RULES:
            raise Unsupported(f"`{name.removesuffix('()')}` is not built yet")
        return _RULES[name]

    def typed(self, node: Node, kind: type[Kind]) -> Kind:
        value = self.evaluate(node)
        if not isinstance(value, kind):
            raise Unsupported(f"a {node.type.kind} cannot stand here")
        return value

    def term(self, node: Node) -> Term:
        return self.typed(node, Term)

    def truth(self, node: Node) -> Truth:
        return self.typed(node, Truth)

    def lookup(self, name: str) -> Term:
        return self.values.get(name) or Term((Scalar.variable(name),))

    def evidence(self, node: Node) -> Any:
        """The JSON that the certificate offers for this predicate here, or None. Only for formulas and counts."""
        return self.oracle(self, node)

    def key(self, node: Node) -> str:
        """Under which a certificate keeps that evidence."""
        values = [f"{name}={term.scalar}" for name, term in self.values.items()]
        return f"{node.text}:" + sha256(f"{digest(node)} {self.depth} {values}".encode()).hexdigest()[:16]

    def binding(self, values: Mapping[str, Term], deeper: bool = False) -> Context:
        """With new values for some names; `deeper` if they may mention what `fresh` names."""
        plain = {name: Term(term.entries, term.defined) for name, term in values.items()}
        return Context(self._model, self.values | plain, self.oracle, self.depth + deeper)

    def fresh(self, name: str) -> str:
        """A variable that no value of this context mentions."""
        return f"{name}#{self.depth + 1}"

    def freeing(self, names: Iterable[str]) -> Context:
        """With these names standing for their fresh variables, whatever is assumed of them outside."""
        return self.binding({name: Term((Scalar.variable(self.fresh(name)),)) for name in names}, deeper=True)

    def settle(self, term: Term, values: Mapping[str, Term]) -> Term:
        """A term of `freeing(names)`, at these values of those names."""
        images = {self.fresh(name): value.scalar for name, value in values.items()}
        if conjunction(value.defined for value in values.values()) == FALSE:
            return derived(len(term.entries), [], tuple, FALSE)
        return derived(
            len(term.entries),
            list(values.values()),
            lambda: [entry.substitute(images) for entry in term.entries],
            specialise(term.defined, images),
            specialise(term.smooth, images),
        )

    def restore(self, term: Term, names: Iterable[str]) -> Term:
        """A term of `freeing(names)`, at the values that those names have here."""
        return self.settle(term, {name: self.lookup(name) for name in names})


def mentions(formula: Formula, names: Iterable[str]) -> bool:
    """Whether the formula depends on one of these variables, perhaps under a radical."""
    return not support(formula.variables).isdisjoint(names)
