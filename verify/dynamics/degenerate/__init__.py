"""Equilibria that the linear part does not decide: centre manifolds, nilpotent points and blow-ups."""
