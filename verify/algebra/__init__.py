"""Exact polynomials, real algebraic numbers and semi-algebraic formulas, on FLINT. Trusted."""
