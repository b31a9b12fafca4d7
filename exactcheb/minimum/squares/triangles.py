"""Coordinates for symmetric matrices: the lower triangle by rows, scaled so that inner products are kept."""

from collections.abc import Sequence
from functools import lru_cache
from math import sqrt

import numpy as np
from scipy.sparse import csr_array

from exactcheb.algebra.arrays import Floats, Positions


def size(order: int) -> int:
    return order * (order + 1) // 2


def entries(order: int) -> tuple[Positions, Positions, Floats]:
    """Return the row and column of each coordinate, and the coordinate of a matrix that has 1 there."""
    i, j = np.tril_indices(order)
    return i, j, np.where(i == j, 1, sqrt(2))


@lru_cache(maxsize=32)
def packing(order: int) -> csr_array:
    """Return the map from a flattened symmetric matrix to its coordinates. Its transpose unpacks."""
    i, j, scales = entries(order)
    places = np.tile(np.arange(len(i)), 2), np.concatenate([i * order + j, j * order + i])
    return csr_array((np.tile(scales / 2, 2), places), shape=(len(i), order**2))


def unpacked(packed: Floats, orders: Sequence[int]) -> list[Floats]:
    pieces = np.split(packed, np.cumsum([size(order) for order in orders]))
    return [(packing(order).T @ piece).reshape(order, order) for order, piece in zip(orders, pieces, strict=False)]


def identity(orders: Sequence[int]) -> Floats:
    return np.concatenate([np.equal(*np.tril_indices(order)) for order in orders]).astype(np.float64)
