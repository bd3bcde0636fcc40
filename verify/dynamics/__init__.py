"""What each term and predicate means: a formula over the reals. Importing a module here registers its rules."""

from verify.dynamics import (  # noqa: F401
    arithmetic,
    calculus,
    equilibria,
    focus,
    jets,
    logic,
    orbits,
    regions,
    sets,
    stability,
    takens,
)
from verify.dynamics.context import Context
from verify.dynamics.reading import Reading
from verify.dynamics.values import BadEvidence, Bounds, Unsupported

__all__ = ["BadEvidence", "Bounds", "Context", "Reading", "Unsupported"]
