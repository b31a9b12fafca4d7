"""Sums of squares past the solver's accuracy, and past doubles.

A solution X = R R' is nearly singular, and a solver in doubles cannot see below its small eigenvalues. Written
in the unknown Y of X = R Y R', the same problem has the identity for a near solution. Its equations are formed
and preconditioned in exact integers, so each round of the solver gains several more digits.
"""

import numpy as np
from flint import fmpq, fmpz_mat
from scipy.linalg import qr, solve_triangular

from exactcheb import clock
from exactcheb.algebra.arrays import Floats, Integers
from exactcheb.minimum.squares import solver, triangles
from exactcheb.minimum.squares.fit import Fit, to_integers

# One round shrinks an eigenvalue by at most this factor, which stays well above the solver's error.
FLOOR = 1e-7
_LARGEST_SYSTEM = 1_000_000
_WELL_CONDITIONED = 1e5
_COLUMNS_AT_ONCE = 256


def roots_for_level(fit: Fit, roots: list[Integers], level: fmpq, target: fmpq) -> list[Integers] | None:
    """Look for squares that add up to series - level, until the bound reaches `target`, a little below it."""
    orders = [len(root) for root in roots]
    if len(fit.coefficients) * fit.relaxation.unknowns > _LARGEST_SYSTEM:
        return None
    for _ in range(4 + fit.bits // 8):
        remainder = fit.remainder(roots)
        if fit.bound(remainder) >= target:
            return roots
        remainder[0] += fit.constant - level
        rows, values = _equations(fit, roots, remainder)
        changes = triangles.unpacked(values @ rows, orders)
        floor = 0.0
        if min(np.linalg.eigvalsh(change)[0] for change in changes) < -0.5:
            grams = solver.most_definite(rows, values + rows @ triangles.identity(orders), orders)
            least = min(np.linalg.eigvalsh(gram)[0] for gram in grams) if grams else -np.inf
            if not grams or least < -1e-3:  # There are no such squares.
                return None
            changes, floor = (
                [gram - np.eye(len(gram)) for gram in grams],
                FLOOR if least > 0 else max(FLOOR, -4 * least),
            )
        roots = [
            root + (root @ fit.to_fixed(_root_change(change, floor)) >> fit.bits)
            for root, change in zip(roots, changes, strict=True)
        ]
    return None


def _root_change(change: Floats, floor: float) -> Floats:
    """Return sqrt(1 + change) - 1 without cancellation, with no eigenvalue of 1 + change below the floor."""
    values, vectors = np.linalg.eigh(change)
    values = np.maximum(values, floor - 1)
    result: Floats = vectors * (values / (1 + np.sqrt(1 + values))) @ vectors.T
    return result


def _equations(fit: Fit, roots: list[Integers], remainder: list[fmpq]) -> tuple[Floats, Floats]:
    """Return orthonormal rows and their values, for the packed change of Y that removes the remainder."""
    columns, weights = [], []
    for block, root in enumerate(roots):
        clock.checkpoint()
        i, j, scales = triangles.entries(len(root))
        columns.append(fit.image(block, (root[:, None, i] * root[None, :, j]).reshape(-1, len(i))))
        weights.append(scales)
    system = np.column_stack([*columns, np.array([int((value / fit.grain).floor()) for value in remainder], object)])
    for _ in range(2 + fit.bits // 16):
        clock.checkpoint()
        sizes = np.abs(system[:, :-1]).max(axis=1)
        floats = (system / sizes[:, None]).astype(np.float64)
        orthonormal, triangle = qr((floats[:, :-1] * np.concatenate(weights)).T, mode="economic")
        inverse = solve_triangular(triangle, np.eye(len(triangle))).T
        if np.abs(inverse).max() < _WELL_CONDITIONED:
            break
        # Any invertible combination of the rows will do, so the inverse may be rounded.
        combination = to_integers(inverse * 2.0**60) * (sizes.max() * 2**60 // sizes)
        system = _product(combination, system)
    return orthonormal.T, inverse @ floats[:, -1]


def _product(left: Integers, right: Integers) -> Integers:
    """Multiply a few columns at a time, so that the clock can stop it."""
    factor, parts = fmpz_mat(left.tolist()), []
    for start in range(0, right.shape[1], _COLUMNS_AT_ONCE):
        clock.checkpoint()
        product = factor * fmpz_mat(right[:, start : start + _COLUMNS_AT_ONCE].tolist())
        parts.append(np.array([int(entry) for entry in product.entries()], object).reshape(len(left), -1))
    return np.hstack(parts)
