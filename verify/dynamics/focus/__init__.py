"""Equilibria with a pair of imaginary eigenvalues: focal values, centres and Hopf bifurcations."""

from verify.dynamics.focus import cofactors, cyclicity, focal, hopf  # noqa: F401
