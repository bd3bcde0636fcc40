"""What a worker reads off the Jacobian at an equilibrium."""

from __future__ import annotations

from dataclasses import replace

from verify.algebra import matrix
from verify.algebra.formula import NULL, Atom, condition, disjunction, members, polynomials
from verify.algebra.polynomial import factors_of, resultant
from verify.algebra.scalar import specialise, support
from verify.analysis.domain import Domain
from verify.analysis.findings import Finding, conjoined
from verify.analysis.questions import certified, reading_of
from verify.analysis.writing import Writer
from verify.authoring.system import System
from verify.dynamics import Reading
from verify.dynamics.spectrum import hurwitz_minor

_INVARIANT_LENGTH = 160


def is_smooth(system: System, point: str, given: tuple[str, ...]) -> bool:
    """False if the Jacobian at the point is nowhere defined."""
    reading = reading_of(system, given, f"trace({point}) = 0")
    return Domain(reading.domain.upper).allows(reading.context.term(reading.statement.conclusion.args[0]).defined)


def invariants(system: System, point: str, given: tuple[str, ...]) -> Finding | None:
    """The trace and the determinant, or on a line the eigenvalue, if they are short enough to read."""
    names = {"trace": "trace", "det": "determinant"} if len(system.ode) > 1 else {"trace": "eigenvalue"}
    values = {}
    for name in names:
        reading = reading_of(system, given, f"{name}({point}) = 0")
        value = reading.context.term(reading.statement.conclusion.args[0]).scalar
        if len(value.numerator) > _INVARIANT_LENGTH // 8 or any(" ~ " in text for text in given):
            return None
        values[name] = Writer(Domain(reading.domain.upper), system.parameters).term(value)
    if sum(map(len, values.values())) > _INVARIANT_LENGTH:
        return None
    phrase = tuple((", " * (name == "det") + names[name], value) for name, value in values.items())
    show = " and ".join(f"{name}({point}) = {value}" for name, value in values.items())
    finding = certified(system, Finding(f"{point.lower()}:linear-part", phrase, given, show))
    return finding if finding.certificate else None


def eliminated(system: System, locus: Finding, given: tuple[str, ...]) -> Finding | None:
    """Where one state variable meets two equations, the equation in the parameters alone that follows from them."""
    reading = Reading(replace(system.statement({"show": conjoined(given)}), assumptions=()))
    values = {name: term.scalar for name, term in reading_of(system, (), "true").context.values.items()}
    atoms = [part for part in members(specialise(reading.conclusion.true.upper, values)) if isinstance(part, Atom)]
    equations = [a.factors[0] for a in atoms if a.signs == NULL and len(a.factors) == 1]
    free = [name for name in system.ode if any(name in poly.degrees for poly in equations)]
    if len(free) != 1 or len(equations := [poly for poly in equations if free[0] in poly.degrees]) != 2:
        return None
    domain, there = (
        Domain(reading_of(system, (), "true").domain.upper),
        Domain(reading_of(system, given, "true").domain.upper),
    )
    product = resultant(equations[0], equations[1], free[0])
    factors = [poly for poly in (factors_of(product) if product else ()) if there.allows(condition(poly, NULL))]
    text = Writer(domain, system.parameters).condition(disjunction(condition(poly, NULL) for poly in factors))
    if not factors or len(text) > 2 * _INVARIANT_LENGTH:
        return None
    finding = certified(system, Finding(f"{locus.id}-curve", (("which needs", text),), given, text, condition=text))
    return finding if finding.certificate else None


def hopf_parameter(system: System, point: str, given: tuple[str, ...]) -> str:
    """In space: the parameter in which the last Hurwitz minor is simplest. An imaginary pair makes that minor zero."""
    reading = reading_of(system, given, f"jacobian({point}) = jacobian({point})")
    size = len(system.ode)
    linear = reading.context.term(reading.statement.conclusion.args[0]).matrix(size)
    minor = hurwitz_minor(matrix.characteristic(linear), size - 1)
    domain = Domain(reading.domain.upper)
    factors = [poly for poly in polynomials(minor.has(NULL)) if domain.signs(poly) & NULL]

    def degree(name: str) -> int:
        return sum(poly.degree(name) or 2 for poly in factors if name in support(poly.degrees)) or 1000

    return min(reversed(system.parameters), key=degree)
