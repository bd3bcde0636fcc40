"""How a certificate names a part of the formula at hand: by its text if that is short, else by a digest."""

from __future__ import annotations

from functools import lru_cache
from hashlib import sha256

from verify.algebra.formula import RELATIONS, Atom, Count, Formula, Junction, condition, subformulas
from verify.kernel.errors import Rejected, read, read_polynomial, require

_SHORT = 100


@lru_cache(maxsize=50_000)
def reference(formula: Formula) -> str:
    if isinstance(formula, Junction):
        text = f"{formula.every} {sorted(map(reference, formula.parts))}"
    elif isinstance(formula, Count):
        loci = sorted((locus.bound, reference(locus.body)) for locus in formula.loci)
        text = f"{formula.threshold} {formula.reached} {loci}"
    else:
        text = repr(formula)
    return text if isinstance(formula, Atom) and len(text) <= _SHORT else "#" + sha256(text.encode()).hexdigest()[:12]


def parts_by_reference(formula: Formula) -> dict[str, Formula]:
    """Parts that differ only in order share a digest. It names the last of them, and the others get a number too."""
    parts: dict[str, Formula] = {}
    for position, part in enumerate(subformulas(formula)):
        if (name := reference(part)) in parts:
            parts[f"{name}.{position}"] = parts[name]
        parts[name] = part
    return parts


def references_in(formula: Formula) -> dict[Formula, str]:
    return {part: name for name, part in parts_by_reference(formula).items()}


def resolve(text: object, formula: Formula) -> Formula:
    """A part of the formula, or else any condition written as `polynomial relation 0`, in its free variables."""
    # A free variable with the name of a bound one would be captured by the next substitution.
    stray = "a condition has a variable that is not free in the formula"
    if found := parts_by_reference(formula).get(name := read(text, str)):
        require(found.variables <= formula.variables, stray)
        return found
    left, _, relation = name.removesuffix(" 0").rpartition(" ")
    if relation not in RELATIONS:
        raise Rejected(f"the formula has no part {name[:60]!r}")
    require(formula.variables.issuperset((poly := read_polynomial(left)).degrees), stray)
    return condition(poly, RELATIONS[relation])
