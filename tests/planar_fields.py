"""Fields for the tests of validated orbits."""

from flint import arb, fmpq, fmpq_mpoly_ctx

from verify.dynamics.flow import Field

x, y, mu = fmpq_mpoly_ctx.get(("x", "y", "mu"), "lex").gens()
ORIGIN = (arb(0), arb(0))
SQUARE = x * x + y * y

VAN_DER_POL = Field.of([y, (1 - x * x) * y - x])
# At mu = 0 the level y^2/2 - x^2/2 + x^3/3 = 0 is a loop. Elsewhere the divergence mu forbids one.
FISH = Field.of([y, x - x * x + mu * y])


def radial(growth, turning=1):
    """r' = growth*r and theta' = turning."""
    return Field.of([growth * x - turning * y, growth * y + turning * x])


CIRCLE = radial(1 - SQUARE)
RINGS = radial((1 - SQUARE) * (4 - SQUARE) * fmpq(1, 16))  # stable at r = 1, unstable at r = 2


def origin(_mu, _precision):
    return ORIGIN


def changed(proof, path, value):
    """A copy of the evidence with another value at the end of a path of keys."""
    copy = proof.copy()
    copy[path[0]] = changed(proof[path[0]], path[1:], value) if path[1:] else value
    return copy
