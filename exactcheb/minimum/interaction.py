"""Which variables of a polynomial occur together in a term."""

from collections import defaultdict

import numpy as np
from flint import fmpq_mpoly
from scipy.sparse.csgraph import connected_components

from exactcheb.algebra import polynomials

Group = tuple[int, ...]


def components(polynomial: fmpq_mpoly) -> list[Group]:
    """Return the finest groups of variables such that the polynomial is a sum with one summand for each."""
    neighbours, dimension = _neighbours(polynomial), polynomial.context().nvars()
    adjacency = np.zeros((dimension, dimension), bool)
    for axis, others in neighbours.items():
        adjacency[axis, list(others)] = True
    _, labels = connected_components(adjacency, directed=False)
    groups = defaultdict(list)
    for axis in neighbours:
        groups[labels[axis]].append(axis)
    return [tuple(group) for group in groups.values()]


def cliques(polynomial: fmpq_mpoly) -> list[Group]:
    """Return the maximal cliques of a chordal extension, found by least-degree elimination."""
    neighbours = _neighbours(polynomial)
    found: list[set[int]] = []
    while neighbours:
        axis = min(neighbours, key=lambda each: (len(neighbours[each]), each))
        clique = neighbours.pop(axis)
        for other in clique - {axis}:
            neighbours[other] = (neighbours[other] | clique) - {axis}
        if not any(clique <= earlier for earlier in found):
            found.append(clique)
    return [tuple(sorted(clique)) for clique in found]


def _neighbours(polynomial: fmpq_mpoly) -> dict[int, set[int]]:
    """Map each active axis to the axes that share a term with it, itself included."""
    neighbours: dict[int, set[int]] = {axis: set() for axis in polynomials.active_axes(polynomial)}
    for support in {tuple(axis for axis, k in enumerate(index) if k) for index in polynomial.monoms()}:
        for axis in support:
            neighbours[axis].update(support)
    return neighbours
