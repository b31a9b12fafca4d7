"""Local minima of a Chebyshev series over [-1, 1]^n, in floats."""

import numpy as np

from exactcheb import clock
from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.series import Series
from exactcheb.minimum.floats import scaled_floats


class Landscape:
    """A series without its constant, scaled to size 1. Each term is stored as the few factors that it has."""

    def __init__(self, series: Series) -> None:
        self.dimension = series.dimension
        terms = [(powers, value) for powers, value in series.sparse_terms() if powers]
        self._coefficients, _ = scaled_floats([value for _, value in terms])
        most = max((len(powers) for powers, _ in terms), default=1)
        padded = np.array([powers + ((0, 0),) * (most - len(powers)) for powers, _ in terms], np.intp)
        self._axes, self._degrees = np.moveaxis(padded.reshape(len(terms), most, 2), -1, 0).copy()

    @property
    def size(self) -> int:
        return self._degrees.size

    def value(self, t: Floats) -> float:
        clock.checkpoint()
        return float(self._coefficients @ np.cos(self._degrees * np.arccos(t)[self._axes]).prod(axis=1))

    def value_and_gradient(self, t: Floats) -> tuple[float, Floats]:
        # Just inside the ends, where the formula for the derivative would divide by zero.
        angles = np.clip(np.arccos(np.clip(t, -1, 1)), 1e-9, np.pi - 1e-9)[self._axes]
        factors = np.cos(self._degrees * angles)  # The cosine of a float is never exactly 0.
        terms = self._coefficients * factors.prod(axis=1)
        slopes = self._degrees * np.sin(self._degrees * angles) / (np.sin(angles) * factors) * terms[:, None]
        return float(terms.sum()), np.bincount(self._axes.ravel(), slopes.ravel(), self.dimension).astype(float)

    def descend(self, start: Floats) -> tuple[float, Floats]:
        from scipy.optimize import minimize  # It takes long to load, and a search may have no time to get here.

        def objective(t: Floats) -> tuple[float, Floats]:
            clock.checkpoint()
            return self.value_and_gradient(t)

        found = minimize(
            objective,
            start,
            jac=True,
            method="L-BFGS-B",
            bounds=[(-1, 1)] * self.dimension,
            options={"ftol": 1e-15, "gtol": 1e-12, "maxiter": 100 + 20 * self.dimension},
        )
        return float(found.fun), np.clip(found.x, -1, 1)
