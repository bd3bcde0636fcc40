"""Lists a model's equilibria in a region, with the claims that they exist and that there are no others."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

from flint import ctx, fmpq

from verify.algebra.formula import FALSE, NEGATIVE, NONZERO, NULL, POSITIVE, Formula, condition, conjunction
from verify.algebra.real import Real, Root, ball
from verify.algebra.scalar import Scalar
from verify.analysis.domain import Domain, without_quantifiers
from verify.analysis.findings import Finding, Phrase, conjoined
from verify.analysis.questions import reading_of
from verify.analysis.solving import Branch, Solver
from verify.analysis.writing import Writer
from verify.authoring.system import System
from verify.language import InputError, Place
from verify.search import decide

_MOST_POINTS = 64
_DIGITS = (6, 12, 24)
_NEARBY = fmpq(1, 10**20)


@dataclass(frozen=True)
class Equilibrium:
    """`free` holds the state variables that `point` is written in. They take the values that meet `given`."""

    point: str
    given: tuple[str, ...]
    free: tuple[str, ...] = ()
    decimals: tuple[str, ...] = ()


@dataclass(frozen=True)
class Census:
    """`system` names the equilibria. The rest are guesses: of existence one by one, and of completeness, best first."""

    system: System
    existence: dict[str, Finding]
    completeness: tuple[Finding, ...]


def census(system: System, region: str, vary: tuple[str, ...]) -> Census:
    reading = reading_of(system, (), region)
    domain, model = Domain(reading.domain.upper), reading.context.model
    if not domain.allows(reading.domain.upper):
        raise InputError(Place(), "no parameters meet the assumptions and the given values")
    field = reading.context.term(model.field)
    inside = domain.given(field.defined & reading.conclusion.true.upper)
    solver, writer = Solver(model.state), Writer(domain, system.parameters, vary)
    is_fixed = all(not reading.context.lookup(name).scalar.support for name in system.parameters)
    branches = solver.branches(field.entries, inside) if field.defined != FALSE else []
    found = list(dict.fromkeys(one for branch in branches for one in _placed(system, region, branch, writer, is_fixed)))
    points = dict(zip(_names(system), found, strict=False))
    generic = domain.simplified(conjunction(condition(poly, NONZERO) for poly in solver.special))
    return Census(
        replace(system, lets={**system.lets, **{name: one.point for name, one in points.items()}}),
        {name: _existence(system, region, name, one) for name, one in points.items()},
        tuple(_completeness(system, region, points, writer.condition(generic), is_fixed)),
    )


def _names(system: System) -> Iterator[str]:
    taken = {
        name.rstrip("0123456789") for name in (*system.ode, *system.parameters, *system.lets) if name[-1].isdigit()
    }
    prefix = next(name for size in count() if (name := "E" + "q" * size) not in taken)
    return (f"{prefix}{number}" for number in count(1))


def _entries(system: System, point: str) -> list[str]:
    return [f"{point}[{index + 1}]" for index in range(len(system.ode))] if len(system.ode) > 1 else [point]


def _lies_in(system: System, region: str, point: str) -> str:
    places = ", ".join(f"{name} = {entry}" for name, entry in zip(system.ode, _entries(system, point), strict=True))
    return f"equilibrium({point})" + f" and subs({region}, {places})" * (region != "true")


def _placed(system: System, region: str, branch: Branch, writer: Writer, is_fixed: bool) -> Iterator[Equilibrium]:
    point = writer.point(branch.coordinates)
    exists = without_quantifiers(reading_of(system, (), _lies_in(system, region, point)).conclusion.true.lower)
    equations = conjunction(condition(poly, NULL) for poly in branch.equations)
    rest = writer.domain.given(equations).simplified(exists)
    if rest == FALSE:
        return
    free = tuple(name for name in system.ode if any(name in entry.support for entry in branch.coordinates))
    given = tuple(text for part in (equations, rest) if (text := writer.condition(part)) != "true")
    solutions = _solutions(branch, equations & exists) if is_fixed and len(free) <= len(branch.equations) else None
    if solutions is None:
        yield Equilibrium(point, given, free)
        return
    for digits in _DIGITS:
        rounded = [tuple(_decimal(value, digits) for value in solution) for solution in solutions]
        if len(set(rounded)) == len(rounded):
            break
    for solution, decimals in zip(solutions, rounded, strict=True):
        near = [f"{name} ~ {value}" for name, value in zip(system.ode, decimals, strict=True) if name in free]
        is_rational = not free and not any(isinstance(value, Root) for value in solution)
        yield Equilibrium(point, (*given, *near), free, () if is_rational else decimals)


def _solutions(branch: Branch, exists: Formula) -> list[tuple[Real, ...]] | None:
    """The points of a branch that has no parameters, from left to right. None if they seem to fill a curve."""
    names = [f"@{index}" for index in range(len(branch.coordinates))]
    left = exists & conjunction(
        (Scalar.variable(n) - c).has(NULL) for n, c in zip(names, branch.coordinates, strict=True)
    )
    found: list[tuple[Real, ...]] = []
    while isinstance(solution := decide(left), dict):
        if len(found) == _MOST_POINTS or not solution.keys() >= set(names):
            return None
        found.append(tuple(solution[name] for name in names))
        offsets = [Scalar.variable(name) - _middle(solution[name]) for name in names]
        left &= ~conjunction((offset + _NEARBY).has(POSITIVE) & (offset - _NEARBY).has(NEGATIVE) for offset in offsets)
    return sorted(found, key=lambda point: [_middle(value) for value in point])


def _middle(value: Real) -> fmpq:
    with ctx.workprec(160):
        return ball(value).mid().fmpq()


def _decimal(value: Real, digits: int) -> str:
    with ctx.workprec(160):
        return str(ball(value).str(digits, radius=False)) if value != 0 else "0"


def _existence(system: System, region: str, name: str, one: Equilibrium) -> Finding:
    phrase: Phrase = (("", f"{name} = {one.point}"),)
    show = _lies_in(system, region, name)
    conditions = conjoined([text for text in one.given if " ~ " not in text])
    if one.free and not one.decimals:
        phrase += ((f"for each {', '.join(one.free)}" + " with" * bool(one.given), conditions * bool(one.given)),)
    elif one.given:
        phrase += (("with" if one.free else "exists if", conditions),)
    if one.decimals:
        phrase += ((", about", f"({', '.join(one.decimals)})" if len(one.decimals) > 1 else one.decimals[0]),)
        show += "".join(f" and {entry} ~ {d}" for entry, d in zip(_entries(system, name), one.decimals, strict=True))
    return Finding(f"{name.lower()}:exists", phrase, one.given, show, condition=conjoined(one.given))


def _completeness(
    system: System, region: str, points: dict[str, Equilibrium], generic: str, is_fixed: bool
) -> Iterator[Finding]:
    state = f"({', '.join(system.ode)})" if len(system.ode) > 1 else next(iter(system.ode))
    listed = " or ".join(conjoined([*one.given, f"{state} = {name}"]) for name, one in points.items())
    assume = (f"equilibrium({state})", *[region] * (region != "true")) if points else ()
    show = listed or f"equilibria({region}) = {{}}"
    words = "There are no other equilibria" if points else "There are no equilibria"
    if points and is_fixed and all(one.decimals or not one.free for one in points.values()):
        # Each was placed by a few digits, so only the count shows that no two lie within them.
        yield Finding("complete", ((words, ""),), assume, f"({show}) and count(equilibria({region})) = {len(points)}")
    yield Finding("complete", ((words, ""),), assume, show)
    if generic not in ("true", "false"):
        yield Finding("complete", ((f"{words} if", generic),), (generic, *assume), show)
