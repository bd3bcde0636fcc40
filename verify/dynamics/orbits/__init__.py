"""Limit cycles and homoclinic loops of a model whose parameters have values, from the validated orbits of `flow`."""

from verify.dynamics.orbits import counts, homoclinic  # noqa: F401
from verify.dynamics.orbits.regions import cycle_meeting, cycle_within

__all__ = ["cycle_meeting", "cycle_within"]
