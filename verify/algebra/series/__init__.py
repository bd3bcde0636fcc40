"""Truncated power series in numbered variables, with scalars for coefficients.

Each operation says what it divides by. Its result holds where that is not zero, and the caller must require so.
"""

from verify.algebra.series.expansion import expand, jet
from verify.algebra.series.maps import implicit, invert, linear_coefficients, transform
from verify.algebra.series.truncated import Exponents, Series

__all__ = ["Exponents", "Series", "expand", "implicit", "invert", "jet", "linear_coefficients", "transform"]
