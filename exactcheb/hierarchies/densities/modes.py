"""The highest point of a density, as far as a local search in floats finds it."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize

from exactcheb.algebra.arrays import Floats

_CLIMBS = 8
_STEP = 1e-7


def highest_point(values: Callable[[Floats], Floats], starts: Floats) -> Floats:
    """Climb from the highest of the starts, within [-1, 1]^n. `values` evaluates each row of a matrix."""
    dimension = starts.shape[1]
    if dimension == 0:
        return np.zeros(0)
    heights = values(starts)
    steps = _STEP * np.eye(dimension)

    def depth_and_slope(point: Floats) -> tuple[float, Floats]:
        ahead, behind = np.minimum(point + steps, 1), np.maximum(point - steps, -1)
        depths = -np.log(np.maximum(values(np.vstack([point, ahead, behind])), 1e-300))
        return depths[0], (depths[1 : dimension + 1] - depths[dimension + 1 :]) / np.diag(ahead - behind)

    climbs = [
        minimize(depth_and_slope, start, jac=True, method="L-BFGS-B", bounds=[(-1, 1)] * dimension, tol=1e-13)
        for start in starts[np.argsort(-heights, kind="stable")[:_CLIMBS]]
    ]
    return min(climbs, key=lambda climb: climb.fun).x
