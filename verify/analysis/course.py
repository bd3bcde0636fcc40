"""The order of an analysis: which questions are put about each equilibrium, and which follow from the answers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace
from typing import TypeVar

from verify.analysis.census import census
from verify.analysis.findings import Finding, Study
from verify.analysis.linear import eliminated, hopf_parameter, invariants, is_smooth
from verify.analysis.questions import Question, answer, certified, unanswered
from verify.authoring.formulas import tree
from verify.authoring.system import System, free_names
from verify.dynamics.reading import conjuncts
from verify.language import InputError, Place, unparse
from verify.language.errors import quoted, unknown

T = TypeVar("T")

_READABLE = 70
_AT_ZERO = {"fold": "a fold", "transcritical": "a transcritical bifurcation", "pitchfork": "a pitchfork"}
_AT_PAIR = {
    "supercritical_hopf": "a supercritical Hopf bifurcation",
    "subcritical_hopf": "a subcritical Hopf bifurcation",
}
_FATES = {"attractor({})": "an attractor", "repeller({})": "a repeller"}
_DEGENERATE = {"saddle_node({})": "a saddle-node", "topological_saddle({})": "a topological saddle", **_FATES}
_ROTATING = {"centre({})": "a centre", **{f"weak_focus({{}}, {k})": f"a weak focus of order {k}" for k in (1, 2, 3)}}


def study(
    system: System,
    executor: Executor,
    region: str = "true",
    at: Sequence[tuple[str, str]] = (),
    vary: Sequence[str] = (),
) -> Study:
    """`at` gives parameters their values, and `vary` names those of the bifurcations. `executor` does the algebra."""
    for name in (*vary, *dict(at)):
        if name not in system.parameters:
            raise unknown(Place(), "parameter", name, system.parameters)
    for name, value in at:
        if moving := free_names([value], system.lets) & system.ode.keys():
            raise InputError(
                Place(), f"the value of {quoted(name)} depends on the state variable {quoted(min(moving))}"
            )
    system, region = _apart(system, region)
    system = replace(system, assume=(*(f"{name} = {value}" for name, value in at), *system.assume))
    system.statement({"show": region})
    found = _result(executor.submit(census, system, region, tuple(vary)))
    if isinstance(found, str):
        return Study(system, region, (Finding("equilibria", (("the equilibria", ""),), reason=found),))
    course = _Course(found.system, executor, tuple(vary))
    points = {name: course.prove(guess) for name, guess in found.existence.items()}
    complete = course.prove(*found.completeness)
    findings = [course.equilibrium(name, proof()) for name, proof in points.items()]
    return Study(found.system, region, (*findings, complete()))


def _apart(system: System, region: str) -> tuple[System, str]:
    """What a model assumes of its state variables belongs to the region."""
    parts = [unparse(node) for node in conjuncts([tree(text) for text in system.assume])]
    of_state = [text for text in parts if free_names([text], system.lets) & system.ode.keys()]
    if not of_state:
        return system, region
    limits = [tree(text) for text in (*of_state, region) if text != "true"]
    region = " and ".join(unparse(n) if n.op not in ("or", "implies", "iff") else f"({unparse(n)})" for n in limits)
    return replace(system, assume=tuple(text for text in parts if text not in of_state)), region


def _result(future: Future[T]) -> T | str:
    """The value, or why there is none: the executor may end a call that takes too much time or memory."""
    try:
        return future.result()
    except InputError:
        raise
    except Exception as error:
        return str(error) or type(error).__name__


@dataclass(frozen=True)
class _Course:
    system: System
    executor: Executor
    vary: tuple[str, ...]

    def prove(self, *guesses: Finding) -> Callable[[], Finding]:
        future = self.executor.submit(certified, self.system, *guesses)

        def proof() -> Finding:
            found = _result(future)
            return replace(guesses[0], reason=found) if isinstance(found, str) else found

        return proof

    def ask(self, point: str, given: tuple[str, ...], predicates: dict[str, str]) -> list[Finding]:
        """`predicates` gives the words for each predicate, in which `{}` stands for the point."""
        questions = [
            Question(f"{point.lower()}:{_slug(words)}", words, predicate.format(point), given, self.vary)
            for predicate, words in predicates.items()
        ]
        futures = [self.executor.submit(answer, self.system, question) for question in questions]
        answers = [_result(future) for future in futures]
        return [unanswered(q, a) if isinstance(a, str) else a for q, a in zip(questions, answers, strict=True)]

    def equilibrium(self, point: str, exists: Finding) -> Finding:
        if not exists.certificate:
            return exists
        given, size = exists.assume, len(self.system.ode)
        if _result(self.executor.submit(is_smooth, self.system, point, given)) is False:
            rough = Finding(f"{point.lower()}:type", (("its type", ""),), reason="the field has no derivative there")
            return replace(exists, below=(rough,))
        linear = self.executor.submit(invariants, self.system, point, given) if size <= 2 else None
        names = ("sink", "source", "saddle")[: 2 if size == 1 else 3]
        types = self.ask(point, given, {f"{name}({{}})": f"a {name}" for name in names})
        if size == 2:
            types[:2] = [self._shape(point, *pair) for pair in zip(types[:2], ("stable", "unstable"), strict=True)]
        types = [found for found in types if found.always] or [*types, *self._critical(point, given)]
        values = _result(linear) if linear else None
        lines = [values, *types] if isinstance(values, Finding) else types
        return replace(exists, below=tuple(sorted(lines, key=lambda found: found.never)))

    def _shape(self, point: str, kind: Finding, stability: str) -> Finding:
        if not kind.certificate or kind.never:
            return kind
        article = "an" if stability == "unstable" else "a"
        given = _within(kind.assume, kind.condition)
        shapes = self.ask(point, given, {f"{stability}_focus({{}})": f"{article} {stability} focus"})
        if shapes[0].never:
            shapes = self.ask(point, given, {f"{stability}_node({{}})": f"{article} {stability} node"})
        elif len(shapes[0].condition) > _READABLE:
            test = f"trace({point})^2 < 4*det({point})"
            phrase = ((f"{article} {stability} focus iff", test),)
            show = f"{stability}_focus({point}) iff {test}"
            shapes = [self.prove(Finding(shapes[0].id, phrase, given, show, condition=test))()]
        return replace(kind, below=tuple(shapes))

    def _critical(self, point: str, given: tuple[str, ...]) -> Iterator[Finding]:
        size = len(self.system.ode)
        loci = {"det({}) = 0": "a zero eigenvalue"} | ({"imaginary_pair({})": "an imaginary pair"} if size == 2 else {})
        for locus, kinds in zip(self.ask(point, given, loci), (_AT_ZERO, _AT_PAIR), strict=False):
            yield replace(locus, below=tuple(self._bifurcations(point, given, locus, kinds)))
        if size > 2 and self.system.parameters:
            for name in self.vary or [self._hopf_parameter(point, given)]:
                (locus,) = replace(self, vary=(name,)).ask(
                    point, given, {f"hopf({{}}, {name})": f"a Hopf bifurcation in {name}"}
                )
                yield replace(locus, below=tuple(self._bifurcations(point, given, locus, _AT_PAIR, [name])))

    def _hopf_parameter(self, point: str, given: tuple[str, ...]) -> str:
        name = _result(self.executor.submit(hopf_parameter, self.system, point, given))
        return name if name in self.system.parameters else self.system.parameters[-1]

    def _bifurcations(
        self, point: str, given: tuple[str, ...], locus: Finding, kinds: dict[str, str], chosen: Sequence[str] = ()
    ) -> Iterator[Finding]:
        for case in locus.cases:
            there = _within(given, case)
            names = chosen or self.vary or self._solved_for(there)[:1] or self.system.parameters
            predicates = {f"{kind}({{}}, {n})": f"{words} in {n}" for n in names for kind, words in kinds.items()}
            if len(self.system.ode) == 2 and kinds is _AT_ZERO:
                predicates["cusp({}, 2)"] = "a nilpotent cusp of codimension 2"
            curve = self.executor.submit(eliminated, self.system, locus, there) if not locus.always else None
            found = [one for one in self.ask(point, there, predicates) if not one.never]
            if locus.always or not found:
                found += [one for one in self.ask(point, there, self._fates(kinds)) if not one.never]
            if curve and isinstance(necessary := _result(curve), Finding):
                found.insert(0, necessary)
            for one in found:
                (words, formula), *rest = one.phrase
                named = (("where", case), (f", {words}", formula), *rest)
                yield replace(one, phrase=named) if len(locus.cases) > 1 else one

    def _fates(self, kinds: dict[str, str]) -> dict[str, str]:
        """What to ask of a point whose linear part decides nothing."""
        if len(self.system.ode) != 2:
            return {"unstable({})": "unstable"}
        return _DEGENERATE if kinds is _AT_ZERO else _ROTATING | _FATES

    def _solved_for(self, formulas: tuple[str, ...]) -> list[str]:
        """The parameters to which these formulas give values, the last formula's first."""
        equations = [node for node in conjuncts([tree(text) for text in reversed(formulas)]) if node.op == "="]
        return [node.args[0].text for node in equations if unparse(node.args[0]) in self.system.parameters]


def _within(given: tuple[str, ...], condition: str) -> tuple[str, ...]:
    return given if condition == "true" or condition in given else (*given, condition)


def _slug(words: str) -> str:
    return "-".join(word for word in words.replace("Hopf", "hopf").split() if word not in ("a", "an", "bifurcation"))
