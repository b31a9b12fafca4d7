"""Facial reduction in floats: the most definite solution of some equations, and a rational guess at its kernel."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq
from scipy.linalg import qr, svd

from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.rationals import simplest_between, to_fmpq
from exactcheb.minimum.squares import solver


def most_definite_solution(equations: Floats, coefficients: Floats, orders: Sequence[int]) -> list[Floats] | None:
    """Solve equations on the coordinates of symmetric matrices, making their least eigenvalue greatest."""
    left, sizes, right = svd(equations, full_matrices=False)
    rank = int((sizes > 1e-10 * sizes[0]).sum())
    # Orthonormal equations, as the zeros have made the given ones dependent.
    rows, values = right[:rank], coefficients @ left[:, :rank] / sizes[:rank]
    if np.abs(equations @ (values @ rows) - coefficients).max() > 1e-9:
        return None
    return solver.most_definite(rows, values, orders)


def spectral_gap(values: Floats) -> float:
    """Return the eigenvalue below the widest gap among the small ones."""
    ordered = np.append(np.sort(values).clip(1e-11), 1.0)
    ratios = np.where(ordered[:-1] < 1e-4, ordered[1:] / ordered[:-1], 0)
    return float(ordered[ratios.argmax()]) if ratios.any() else -np.inf


def rational_functionals(functionals: Floats, scales: Floats) -> list[list[fmpq]]:
    """Guess a basis of the rows' span: in echelon form, and times the scales, their entries tend to be simple."""
    if not functionals.size:
        return []
    pivots = qr(functionals, mode="r", pivoting=True)[1][: len(functionals)]
    echelon = np.linalg.solve(functionals[:, pivots], functionals)
    ratios = scales / scales[pivots, None]
    return [
        [
            simplest_between(to_fmpq((x - 3e-4) * ratio), to_fmpq((x + 3e-4) * ratio))
            for x, ratio in zip(row, each, strict=True)
        ]
        for row, each in zip(echelon.tolist(), ratios.tolist(), strict=True)
    ]
