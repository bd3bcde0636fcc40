"""Global dynamics in the plane, as formulas in the parameters: invariance, boundedness, cycles and convergence."""

from verify.dynamics.regions import predicates  # noqa: F401
