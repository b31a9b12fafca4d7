"""Where the entries of a block's matrix A lie, and which term of f contributes to each.

The term T_alpha couples the index gamma to the indices that differ from it by one *move* on each axis of
alpha. All blocks of one degree share this pattern; only the weights of the moves depend on the subset.
"""

from dataclasses import dataclass
from functools import lru_cache
from math import comb, prod
from typing import NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from exactcheb import clock
from exactcheb.algebra.arrays import Integers, Positions, integer_type
from exactcheb.algebra.polynomials import Index, indices_up_to
from exactcheb.algebra.rationals import common_denominator
from exactcheb.pencils.families import Family, times_chebyshev


@dataclass(frozen=True)
class Moves:
    """T_a phi_k is the sum over j of weights[family][k, j] / denominator * phi_(k + steps[k, j])."""

    used: NDArray[np.bool_]
    steps: Positions
    weights: dict[Family, Integers]
    denominator: int
    largest_weight: int


@lru_cache(maxsize=1024)
def moves(families: tuple[Family, ...], a: int, degree: int) -> Moves:
    products = [times_chebyshev(family, a, degree) for family in families]
    targets = [sorted(set().union(*rows)) for rows in zip(*products, strict=True)]
    width = max(map(len, targets))
    used = np.arange(width) < np.array([len(row) for row in targets])[:, None]
    steps = np.zeros(used.shape, np.intp)
    steps[used] = [j - k for k, row in enumerate(targets) for j in row]
    numerators, denominator = common_denominator(
        product[k].get(j, fmpq(0)) for product in products for k, row in enumerate(targets) for j in row
    )
    largest = max([1, *map(abs, numerators)])
    weights = np.zeros((len(families), *used.shape), integer_type(largest))
    weights[:, used] = np.array(numerators, weights.dtype).reshape(len(families), -1)
    return Moves(used, steps, dict(zip(families, weights, strict=True)), denominator, largest)


class Contribution(NamedTuple):
    """The entries that one term reaches, each once, and for each axis of the term the move that leads there."""

    entries: Positions
    moves: dict[int, Positions]


@dataclass(frozen=True)
class Pattern:
    """The lower triangle, diagonal included, sorted by row and column, in an order that keeps it narrow."""

    indices: Positions
    rows: Positions
    columns: Positions
    contributions: list[Contribution]


def most_couplings(exponents: tuple[Index, ...], families: tuple[Family, ...], dimension: int, degree: int) -> int:
    """Bound the number of (term, row, column) triples that `pattern` goes through."""
    per_row = 1 + sum(
        prod(min(a if "P" in families else 2, degree) + 1 for a in exponent if a) for exponent in exponents
    )
    return comb(dimension + degree, degree) * per_row


@lru_cache(maxsize=16)
def pattern(exponents: tuple[Index, ...], families: tuple[Family, ...], dimension: int, degree: int) -> Pattern:
    """Return the pattern of the blocks whose indices have total degree at most `degree`."""
    listed = indices_up_to(dimension, degree)
    order = len(listed)
    indices = np.array(listed, np.intp).reshape(order, dimension)
    # An index read as a number in base degree + 1 is its key. The keys rise with the lexicographic order.
    places = np.array([(degree + 1) ** k for k in reversed(range(dimension))], integer_type((degree + 1) ** dimension))
    keys, totals = indices @ places, indices.sum(axis=1)

    couplings = []
    for exponent in exponents:
        clock.checkpoint()
        sources, target_keys, target_totals = np.arange(order), keys, totals
        taken: dict[int, Positions] = {}
        for axis in np.flatnonzero(exponent).tolist():
            table = moves(families, exponent[axis], degree)
            k = indices[sources, axis]
            kept, j = np.nonzero(table.used[k])
            steps = table.steps[k[kept], j]
            sources, target_totals = sources[kept], target_totals[kept] + steps
            target_keys = target_keys[kept] + steps.astype(places.dtype) * places[axis]
            taken = {other: move[kept] for other, move in taken.items()}
            taken[axis] = k[kept] * table.used.shape[1] + j
        inside = target_totals <= degree
        targets = np.searchsorted(keys, target_keys[inside])
        couplings.append((targets, sources[inside], {axis: move[inside] for axis, move in taken.items()}))

    position = _narrow_order(order, [(targets, sources) for targets, sources, _ in couplings])
    places_in_matrix, lower_moves = [np.arange(order) * (order + 1)], []
    for targets, sources, taken in couplings:
        clock.checkpoint()
        lower = position[targets] >= position[sources]
        places_in_matrix.append(position[targets[lower]] * order + position[sources[lower]])
        lower_moves.append({axis: move[lower] for axis, move in taken.items()})
    occupied, entries = np.unique(np.concatenate(places_in_matrix), return_inverse=True)
    entries_by_term = np.split(entries, np.cumsum([len(each) for each in places_in_matrix]))[1:-1]
    contributions = [Contribution(*pair) for pair in zip(entries_by_term, lower_moves, strict=True)]
    return Pattern(indices[np.argsort(position)], occupied // order, occupied % order, contributions)


def _narrow_order(order: int, edges: list[tuple[Positions, Positions]]) -> Positions:
    """Return each index's new position. Any permutation is correct, and `argsort` always returns one."""
    diagonal = (np.arange(order), np.arange(order))
    rows, columns = (np.concatenate(side) for side in zip(diagonal, *edges, strict=True))
    graph = csr_array((np.ones(len(rows), bool), (rows, columns)), shape=(order, order))
    return np.argsort(reverse_cuthill_mckee(graph, symmetric_mode=True))
