"""What each term and predicate means: a formula over the reals. Importing a module here registers its rules."""

from verify.dynamics import arithmetic, calculus, equilibria, focus, jets, logic, orbits, sets, stability, takens  # noqa: F401
from verify.dynamics.context import Context
from verify.dynamics.reading import Reading
from verify.dynamics.values import BadEvidence, Bounds, Unsupported

__all__ = ["BadEvidence", "Bounds", "Context", "Reading", "Unsupported"]
