"""How much a search for repairs may do. Work is counted in the units of `Budget`, and never timed."""

from typing import NamedTuple


class Effort(NamedTuple):
    repairs: int
    arithmetic: float  # for drawing points, and for screening by arithmetic
    functions: float  # for screening edits that change the argument of a function
    attempts: int  # edits that go to the prover
    unscreened: int  # those of them about which no point said anything
    proof: float  # for each
    points: int  # drawn for a theorem, to see where it holds
    evidence: bool  # whether the prover may look for Dulac functions, trapping regions and the like


QUICK = Effort(1, arithmetic=4_000, functions=1_000, attempts=4, unscreened=0, proof=3_000, points=8, evidence=False)
THOROUGH = Effort(
    3, arithmetic=60_000, functions=25_000, attempts=30, unscreened=5, proof=20_000, points=24, evidence=True
)
