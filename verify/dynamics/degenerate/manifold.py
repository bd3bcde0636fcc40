"""The flow on the centre manifold of a simple zero eigenvalue, in any dimension.

Some principal minor of the Jacobian is then not zero, say that without row and column k. Solving the other equations
for the other variables leaves one equation in x_k (Lyapunov and Schmidt). It has the zeros of the flow on the centre
manifold, and differs from it by a factor that is minor / (sum of the principal minors) at the point.
"""

from __future__ import annotations

from verify.algebra import matrix
from verify.algebra.matrix import Matrix, Vector
from verify.algebra.scalar import Scalar
from verify.dynamics.degenerate.branch import Branch, Leading
from verify.dynamics.degenerate.cases import Case, Undecided
from verify.dynamics.focus.germ import Germ, size
from verify.dynamics.spectrum import companion


def transverse(linear: Matrix) -> Matrix:
    """For a singular matrix of size two or more: one with the same eigenvalues, less one zero."""
    return companion(matrix.characteristic(linear)[:-1])


class CentreManifold:
    """Of an equilibrium at which 0 is a simple eigenvalue, with x_k as its coordinate."""

    def __init__(self, case: Case, germ: Germ) -> None:
        self.germ = germ
        self._adjugate = matrix.adjugate(germ.jacobian())
        minors = [row[i] for i, row in enumerate(self._adjugate)]
        places = sorted(range(len(minors)), key=lambda i: size(minors[i]))
        self.pivot = next((i for i in places if not case.vanishes(minors[i])), -1)
        if self.pivot < 0:
            raise Undecided
        others = [i for i in range(len(minors)) if i != self.pivot]
        self.name = germ.names[self.pivot]
        self._branch = Branch(germ, [germ.rates[i] for i in others], [germ.names[i] for i in others])

    @property
    def tangent(self) -> Vector:
        """The null vector whose k-th entry is 1."""
        return tuple(row[self.pivot] / self._adjugate[self.pivot][self.pivot] for row in self._adjugate)

    @property
    def projection(self) -> Vector:
        """The covector that is 1 on the tangent and 0 on the other eigenspaces."""
        return tuple(entry / matrix.trace(self._adjugate) for entry in self._adjugate[self.pivot])

    def flow(self, case: Case) -> Leading | None:
        """The first term of x_k', or None if the manifold consists of equilibria."""
        first = self._branch.leading(case, self.germ.rates[self.pivot], self.name, 2)
        return first and Leading(first.order, first.coefficient * self.projection[self.pivot])

    def jet(self, *names: str) -> Scalar:
        """A derivative of the reduced equation, up to factors that are not zero: one for the equation, and one for
        each differentiation. Terms in derivatives of lower order are left in, so those must vanish."""
        function = Scalar(self.germ.rates[self.pivot].numerator)
        for name in names:
            function = self._branch.derivative(function, name)
        return self.germ.at_base(function)
