"""A system of differential equations."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from verify.api.display import model_html
from verify.api.expressions import Expression, Name, Translator
from verify.authoring.formulas import read_equations
from verify.authoring.stored import stored_system
from verify.authoring.system import System, free_names
from verify.language import InputError, Place


class Model:
    """`ode` maps each state variable to its right-hand side, or is the text of the equations, plain or LaTeX.

    `parameters` default to the other names in the equations.
    """

    def __init__(
        self,
        ode: Mapping[Name, Expression] | str | Sequence[str],
        *,
        parameters: Name | Iterable[Name] | None = None,
        assume: Expression | list[Expression] = (),
        let: Mapping[Name, Expression] | None = None,
    ) -> None:
        reader = Translator()
        if isinstance(ode, Mapping):
            sides = reader.definitions(ode)
        else:
            sides = read_equations([ode] if isinstance(ode, str) else ode)
        if not sides:
            raise InputError(Place(), "a model needs at least one equation")
        names = None if parameters is None else reader.names(parameters)
        assumptions, lets = reader.texts(assume), reader.definitions(let)
        declared = {*sides, *(free_names(sides.values(), lets) if names is None else names)}
        facts = [fact for name, fact in sorted(reader.facts.items()) if name in declared and fact not in assumptions]
        self._system = System.of(sides, names, [*assumptions, *facts], lets)

    @classmethod
    def load(cls, path: str | os.PathLike[str], name: str | None = None) -> Model:
        """The model of a claim file or of a paper's folder. `name` chooses among several."""
        system = stored_system(Path(path), name)
        return cls(system.ode, parameters=system.parameters, assume=system.assume)

    @property
    def ode(self) -> dict[str, str]:
        """The right-hand sides as they were read, in the order of the coordinates."""
        return dict(self._system.ode)

    @property
    def parameters(self) -> tuple[str, ...]:
        return self._system.parameters

    @property
    def assume(self) -> tuple[str, ...]:
        return self._system.assume

    def __repr__(self) -> str:
        lets = f", let={dict(self._system.lets)!r}" if self._system.lets else ""
        return f"Model({self.ode!r}, parameters={self.parameters!r}, assume={self.assume!r}{lets})"

    def _repr_html_(self) -> str:
        return model_html(self._system)
