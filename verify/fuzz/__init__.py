"""Hunts for counterexamples and witnesses among exact points of a statement's domain. Nothing here is trusted."""

from verify.fuzz.hunting import Hunt, hunt

__all__ = ["Hunt", "hunt"]
