"""Models as files write them, and the definitions of a paper or a file among which they are resolved."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import MutableMapping
from dataclasses import dataclass, field

from verify.language import limits
from verify.language.change import substituted, transformed
from verify.language.errors import InputError, quoted, unknown
from verify.language.operators import build, require, typed
from verify.language.scope import Scope
from verify.language.signatures import FORMULA, NUMBER
from verify.language.statement import Model
from verify.language.syntax import Node, Place
from verify.language.tables import Names, Table, check_cycles, declare

PROSE = ("title", "source", "note")


class Draft:
    """A model's table, parsed but not resolved. `shared` says that it stands in paper.toml."""

    def __init__(self, table: Table, shared: bool) -> None:
        if ("ode" in table) == ("from" in table):
            table.allow(("ode", "from", "change", "state", "time", "parameters", "assume", "let", *PROSE), "model key")
            raise InputError(table.place(), "a model needs either `ode` or `from`")
        own = ("ode",) if "ode" in table else ("from", "change", "state", "time")
        table.allow((*own, "parameters", "assume", "let", *PROSE), "model key")
        for key in PROSE:
            table.prose(key)
        self.table, self.shared = table, shared
        self.terms = table.definitions("ode" if "ode" in table else "change")
        self.time = table.term("time") if "time" in table else None
        self.assume = table.formulas("assume")
        self.lets = table.definitions("let")
        if "ode" in table and not self.terms:
            raise InputError(table.place("ode"), "`ode` needs at least one equation")


@dataclass(frozen=True)
class Built:
    """A resolved model, with where its names are declared and how it comes from its parent."""

    model: Model
    names: Names
    parent: Draft | None = None
    binds: tuple[Node, ...] = ()


@dataclass(eq=False)
class Level:
    """The definitions of a paper, or those of a claim file (and perhaps of one claim) on top of its paper's."""

    lets: MutableMapping[str, Node]
    drafts: dict[str, Draft]
    paper: Level | None = None
    variables: Names = field(default_factory=dict)
    built: dict[Draft, Built] = field(default_factory=dict)
    scopes: dict[object, Scope] = field(default_factory=dict)

    def draft(self, name: str, place: Place) -> Draft:
        drafts = ChainMap(self.drafts, self.paper.drafts if self.paper else {})
        if name not in drafts:
            if not drafts:
                raise InputError(place, f"unknown model {quoted(name)}: neither this file nor a paper.toml names any")
            raise unknown(place, "model", name, drafts)
        return drafts[name]

    def scope(self, draft: Draft | None, names: Names, model: Model | None, in_ode: bool = False) -> Scope:
        key = (draft, tuple(names), model, in_ode)
        if key not in self.scopes:
            is_own = draft is not None and draft.shared == (self.paper is None)
            own = draft.lets if draft and is_own else {}
            # Never a copy: each claim may need a scope, and a file may have as many abbreviations as claims.
            lets = self.lets if not own else ChainMap(self.lets, own) if self.paper else ChainMap(own, self.lets)
            for name in names:
                if self.paper and name in lets:
                    raise InputError(
                        lets[name].place, f"{quoted(name)} is a declared variable, so it cannot be a `let`"
                    )
            if own:
                check_cycles(lets, own, names)
            outer = self.paper.scope(None if is_own else draft, names, model, in_ode) if self.paper else None
            self.scopes[key] = Scope(frozenset(names), lets, outer, model, None if in_ode else self.named_model)
        return self.scopes[key]

    def named_model(self, name: Node) -> Model:
        return self.build(self.draft(name.text, name.place)).model

    def build(self, draft: Draft, heirs: tuple[Draft, ...] = ()) -> Built:
        if self.paper and draft.shared:
            return self.paper.build(draft)
        if draft not in self.built:
            built = self._derived(draft, heirs) if "from" in draft.table else self._explicit(draft)
            for name in built.names.keys() & draft.lets.keys():
                raise InputError(
                    draft.lets[name].place, f"{quoted(name)} is a declared variable, so it cannot be a `let`"
                )
            self.built[draft] = built
        return self.built[draft]

    def assumptions(self, draft: Draft, inherited: bool = False) -> list[Node]:
        if self.paper and draft.shared:
            return self.paper.assumptions(draft, inherited)
        built = self.build(draft)
        # In an inherited assumption, a function of the model would be taken to mean the derived one.
        scope = self.scope(draft, built.names | self.variables, None if inherited else built.model)
        before = self.assumptions(built.parent, inherited=True) if built.parent else []
        own = [require(scope.term(raw), FORMULA) for raw in draft.assume]
        return [substituted(node, built.binds, node.place) for node in before] + own

    def _equations(self, draft: Draft, names: Names) -> Scope:
        return self.scope(draft, names | self.variables, None, in_ode=True)

    def _explicit(self, draft: Draft) -> Built:
        state = {name: raw.place for name, raw in draft.terms.items()}
        parameters = draft.table.names("parameters")
        names = dict(parameters)
        declare(names, state)
        scope = self._equations(draft, names)
        sides = build("point", [scope.term(raw) for raw in draft.terms.values()], draft.table.place("ode"))
        return Built(Model(tuple(state), tuple(parameters), sides), names)

    def _derived(self, draft: Draft, heirs: tuple[Draft, ...]) -> Built:
        table, place = draft.table, draft.table.place("from")
        if draft in heirs:
            raise InputError(place, "this model is derived from itself")
        if len(heirs) >= limits.DERIVATIONS:
            raise InputError(place, f"more models are derived in a row than the limit of {limits.DERIVATIONS}")
        parent = self.draft(table.string("from"), place)
        old = self.build(parent, (*heirs, draft)).model
        state = table.names("state") if "state" in table else dict.fromkeys(old.state, place)
        parameters = table.names("parameters")
        if "parameters" not in table:
            parameters = {name: place for name in old.parameters if name not in state and name not in draft.lets}
            scope = self._equations(draft, parameters | state)
            sides = [scope.term(raw) for raw in (*draft.terms.values(), *filter(None, [draft.time]))]
            used = {node.text for side in sides for node in side.walk() if node.op == "name"}
            parameters = {name: place for name in parameters if name not in draft.terms or name in used}
        names = dict(parameters)
        declare(names, state)
        scope = self._equations(draft, names)
        binds = tuple(
            typed("bind", (require(scope.term(raw), NUMBER),), NUMBER, raw.place, name)
            for name, raw in draft.terms.items()
        )
        sides_now = transformed(old, binds, tuple(state), scope.variables, place)
        if draft.time:
            sides_now = build("*", (require(scope.term(draft.time), NUMBER), sides_now), place)
        return Built(Model(tuple(state), tuple(parameters), sides_now), names, parent, binds)


def read_level(table: Table, paper: Level | None) -> Level:
    """The lets and named models of paper.toml or of a claim file, checked whether or not a claim uses them."""
    models, drafts = table.table("models"), {}
    for name in models.data:
        model = models.table(name)
        for key, value in model.data.items():
            if isinstance(value, dict) and ("ode" in value or "from" in value) and key not in ("ode", "change", "let"):
                written = quoted(f'[models."{name}.{key}"]')
                raise InputError(model.place(key), f"a model's name with a dot goes in quotes: {written}")
        drafts[models.exact(name, name)] = Draft(model, shared=paper is None)
    level = Level(table.definitions("let"), drafts, paper, table.names("variables"))
    check_cycles(level.lets, level.lets)
    for draft in drafts.values():
        level.assumptions(draft)
    return level
