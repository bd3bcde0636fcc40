"""Nilpotent cusps and their unfoldings in the plane. docs/bogdanov-takens.md derives the formulas."""

from verify.dynamics.takens import curves, cusps  # noqa: F401
