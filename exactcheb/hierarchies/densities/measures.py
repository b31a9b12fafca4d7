"""The two measures on [-1, 1], each of mass 1: exact integrals, and quantiles in floats."""

from math import comb
from typing import Literal

import numpy as np
from flint import fmpq, fmpq_poly
from numpy.polynomial.chebyshev import chebder, chebint, chebval

from exactcheb.algebra.arrays import Floats

Measure = Literal["chebyshev", "lebesgue"]

_BISECTIONS = 34


def integral(polynomial: fmpq_poly, measure: Measure) -> fmpq:
    """Integrate exactly.

    >>> square = fmpq_poly([0, 0, 1])
    >>> integral(square, "chebyshev"), integral(square, "lebesgue")
    (1/2, 1/3)
    """
    return sum((c * _even_moment(k, measure) for k, c in enumerate(polynomial.coeffs()[::2])), fmpq(0))


def _even_moment(k: int, measure: Measure) -> fmpq:
    return fmpq(comb(2 * k, k), 4**k) if measure == "chebyshev" else fmpq(1, 2 * k + 1)


def quantiles(series: Floats, measure: Measure, levels: Floats) -> Floats:
    """Return the points below which a nonnegative Chebyshev series has these fractions of its mass.

    `series` has a column of coefficients for each level, or one column for all.
    """
    if measure == "lebesgue":
        primitive = chebint(series, lbnd=-1)
    else:
        # With t = cos u, T_k integrates to sin(ku) / k, which is sin(u) T_k'(t) / k^2.
        primitive = chebder(series / np.maximum(np.arange(len(series)), 1)[:, None] ** 2)

    def mass_below(t: Floats) -> Floats:
        mass = np.asarray(chebval(t, primitive, tensor=False), np.float64)
        return mass if measure == "lebesgue" else series[0] * np.arccos(-t) - np.sqrt(1 - t * t) * mass

    targets = levels * mass_below(np.ones_like(levels))
    points = np.zeros_like(levels)
    for step in range(1, _BISECTIONS + 1):
        points += np.where(mass_below(points) < targets, 0.5**step, -(0.5**step))
    return points
