"""What each term and predicate means: a formula over the reals. Importing a module registers its rules.

The ones below are always imported; `context.import_rules` imports the rest when they are needed.
"""

from verify.dynamics import arithmetic, calculus, equilibria, logic, sets  # noqa: F401
from verify.dynamics.context import Context
from verify.dynamics.reading import Reading
from verify.dynamics.values import BadEvidence, Bounds, Unsupported

__all__ = ["BadEvidence", "Bounds", "Context", "Reading", "Unsupported"]
