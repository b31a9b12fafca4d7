"""Which variables of a polynomial occur together in a term."""

from collections import defaultdict
from collections.abc import Iterable

from exactcheb import clock
from exactcheb.algebra import sparse
from exactcheb.problem.problems import Problem

Group = tuple[int, ...]


def components(problem: Problem) -> list[Group]:
    """Return the finest groups of variables such that the polynomial is a sum with one summand for each."""
    # SciPy could do this, but a search that has no time for floats should not wait for it to load.
    neighbours, groups = _neighbours(powers for powers, _ in problem.terms), []
    while neighbours:
        group, reached = [], {next(iter(neighbours))}
        while reached:
            group.append(axis := reached.pop())
            reached |= neighbours.pop(axis) & neighbours.keys()
        groups.append(tuple(sorted(group)))
    return groups


def cliques(terms: Iterable[sparse.Powers]) -> list[Group]:
    """Return the maximal cliques of a chordal extension, found by least-degree elimination."""
    neighbours = _neighbours(terms)
    found: list[set[int]] = []
    while neighbours:
        clock.checkpoint()
        axis = min(neighbours, key=lambda each: (len(neighbours[each]), each))
        clique = neighbours.pop(axis)
        for other in clique - {axis}:
            neighbours[other] = (neighbours[other] | clique) - {axis}
        if not any(clique <= earlier for earlier in found):
            found.append(clique)
    return [tuple(sorted(clique)) for clique in found]


def _neighbours(terms: Iterable[sparse.Powers]) -> dict[int, set[int]]:
    """Map each active axis to the axes that share a term with it, itself included."""
    neighbours: defaultdict[int, set[int]] = defaultdict(set)
    for support in {tuple(axis for axis, _ in powers) for powers in terms}:
        for axis in support:
            neighbours[axis].update(support)
    return dict(sorted(neighbours.items()))
