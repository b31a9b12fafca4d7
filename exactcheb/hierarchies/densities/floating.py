"""The density of an eigenvalue method in floats, as a short sum of squares in an orthonormal basis.

Nothing is expanded in monomials, so the floats stay accurate at any degree.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.polynomial.legendre import legvander
from scipy.fft import dct

from exactcheb import limits, memory
from exactcheb.algebra.arrays import Floats, Positions
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.rationals import to_fraction
from exactcheb.hierarchies.densities import groups, modes
from exactcheb.hierarchies.densities.measures import quantiles
from exactcheb.hierarchies.densities.squares import SquareMixture, block_families
from exactcheb.pencils.families import Family
from exactcheb.pencils.orbits import orbit, subset_image

# For each subset, a matrix whose rows are roots.
Roots = dict[tuple[int, ...], Floats]

_FLOATS_AT_ONCE = 2**20
# Images of an eigenvector that is symmetric but for rounding leave squares of about this mass, or less.
_NEGLIGIBLE_MASS = 1e-13


class _Fibres(NamedTuple):
    """Sorted indices, in runs that differ on their last axis only."""

    degrees: Positions
    run: Positions
    starts: Positions


class FloatMixture:
    def __init__(self, exact: SquareMixture) -> None:
        self.dimension, self.measure = exact.dimension, exact.measure
        support = [index for root in exact.roots for index in root]
        indices = sorted(orbit(support, groups.shuffles(exact.generators), limits.MATRIX_ORDER.most))
        position = {index: place for place, index in enumerate(indices)}
        rows = np.zeros((len(exact.roots), len(indices)))
        for row, root in zip(rows, exact.roots, strict=True):
            for index, c in root.items():
                share = float(to_fraction(c * c * exact.basis_mass(index) / exact.mass))
                row[position[index]] = np.sqrt(share) * (1 if c > 0 else -1)
        self.indices = np.array(indices, np.intp).reshape(len(indices), self.dimension)
        self.roots = _averaged({exact.subset: rows}, exact.generators, position)
        self._fibres = _fibres(self.indices)

    def values(self, points: Floats) -> Floats:
        """Evaluate at each row of `points`."""
        total = np.zeros(len(points))
        for batch in _batches(np.arange(len(points)), len(self.indices)):
            for subset, rows in self.roots.items():
                basis = np.ones((len(batch), len(self.indices)))
                for axis, family in enumerate(self._families(subset)):
                    basis *= _orthonormal(family, self.indices[:, axis], points[batch, axis])
                total[batch] += ((basis @ rows.T) ** 2).sum(axis=1)
        return total

    def on_grid(self, axes: Sequence[int], grid: Floats) -> Floats:
        """Evaluate the marginal on these axes, with each of them running over the grid."""
        _, slices = np.unique(np.delete(self.indices, axes, axis=1), axis=0, return_inverse=True)
        degrees = self.indices[:, axes]
        sizes = degrees.max(axis=0) + 1
        total = np.zeros((len(grid),) * len(axes))
        for subset, rows in self.roots.items():
            tensors = np.zeros((len(rows), slices.max() + 1, sizes.prod()))
            tensors[:, slices, np.ravel_multi_index(tuple(degrees.T), sizes)] = rows
            # Far fewer squares than there are slices have the same sum.
            values = _compressed(tensors.reshape(-1, sizes.prod())).reshape(-1, *sizes)
            for axis, size in zip(axes, sizes, strict=True):
                values = np.tensordot(values, _orthonormal(self._families(subset)[axis], np.arange(size), grid), (1, 1))
            total += (values**2).sum(axis=0)
        return total

    def mode(self) -> Floats:
        starts = self.draw(512, np.random.default_rng(0))
        return np.where(self.indices.any(axis=0), modes.highest_point(self.values, starts), 0.0)

    def draw(self, count: int, generator: np.random.Generator) -> Floats:
        """Choose a square for each point by its mass, then draw from that square."""
        squares = [(subset, row) for subset, rows in self.roots.items() for row in rows]
        chosen = _choices(np.array([[row @ row for _, row in squares]]), generator.random(count))
        levels = generator.random((count, self.dimension, 2))
        points = np.empty((count, self.dimension))
        for number, (subset, row) in enumerate(squares):
            for batch in _batches(np.flatnonzero(chosen == number), len(row)):
                points[batch] = self._conditionals(self._families(subset), row, levels[batch])
        return points

    def _conditionals(self, families: Sequence[Family], root: Floats, levels: Floats) -> Floats:
        """Draw the last coordinate from its marginal, put it into the root, and go on with the one before.

        By orthogonality that marginal is a sum of squares in one variable, one for each run of indices.
        """
        points = np.empty((len(levels), self.dimension))
        roots = np.broadcast_to(root, (len(levels), len(root)))
        for axis in reversed(range(self.dimension)):
            family, (degrees, run, starts) = families[axis], self._fibres[axis]
            chosen = _choices(np.add.reduceat(roots**2, starts, axis=1), levels[:, axis, 0])
            samples, terms = np.nonzero(run == chosen[:, None])
            univariate = np.zeros((degrees.max() + 1, len(levels)))
            univariate[degrees[terms], samples] = roots[samples, terms]
            squares = dct((_at_nodes(family, len(univariate)) @ univariate) ** 2, axis=0)
            squares[0] /= 2
            points[:, axis] = quantiles(squares, self.measure, levels[:, axis, 1])
            roots = np.add.reduceat(roots * _orthonormal(family, degrees, points[:, axis]), starts, axis=1)
            roots /= np.linalg.norm(roots, axis=1, keepdims=True)
        return points

    def _families(self, subset: Sequence[int]) -> list[Family]:
        return block_families(self.measure, subset, self.dimension)


def _averaged(roots: Roots, generators: Sequence[Index], position: dict[Index, int]) -> Roots:
    """Average over the group, up its chain of stabilisers: each step takes one image for each coset."""
    sources = [np.array([position[move(index)] for index in position]) for move in groups.shuffles(generators)]
    for base, places in groups.stabiliser_chain(generators):
        images, reached = {base: roots}, [base]
        for axis in reached:
            for place in places:
                if (target := generators[place][axis]) not in images:
                    reached.append(target)
                    images[target] = {
                        subset_image(generators[place], subset): rows[:, sources[place]]
                        for subset, rows in images[axis].items()
                    }
        stacks = defaultdict(list)
        for image in images.values():
            for subset, rows in image.items():
                stacks[subset].append(rows / np.sqrt(len(images)))
        roots = {subset: _compressed(np.vstack(stack)) for subset, stack in stacks.items()}
    return roots


def _compressed(rows: Floats) -> Floats:
    """Return as few roots as can be, with the same sum of squares."""
    _, sizes, directions = np.linalg.svd(rows, full_matrices=False)
    kept: Floats = (sizes[:, None] * directions)[sizes**2 > _NEGLIGIBLE_MASS * sizes[0] ** 2]
    return kept


def _fibres(indices: Positions) -> list[_Fibres]:
    """Return the runs on each axis, once the later axes are gone."""
    found = []
    for axis in reversed(range(indices.shape[1])):
        begins = np.append(True, (indices[1:, :axis] != indices[:-1, :axis]).any(axis=1))
        found.append(_Fibres(indices[:, axis], np.cumsum(begins) - 1, np.flatnonzero(begins)))
        indices = indices[begins]
    return found[::-1]


def _orthonormal(family: Family, degrees: Positions, t: Floats) -> Floats:
    """Return a column of values for each degree. Those of U carry sqrt(1 - t^2), so their squares carry the weight."""
    k = np.arange(degrees.max() + 1)
    if family == "U":
        table = np.sqrt(2) * np.sin(np.outer(np.arccos(t), k + 1))
    elif family == "T":
        table = chebvander(t, k[-1]) * np.sqrt(np.minimum(k + 1, 2))
    else:
        table = legvander(t, k[-1]) * np.sqrt(2 * k + 1)
    values: Floats = table[:, degrees]
    return values


@lru_cache(maxsize=2)
def _at_nodes(family: Family, size: int) -> Floats:
    """Return the basis at enough Chebyshev nodes to interpolate a square."""
    nodes = 2 * size + 1
    memory.require(3 * 8 * size * nodes, f"sampling from a density of degree {2 * size - 2:,}")
    return _orthonormal(family, np.arange(size), np.cos(np.pi * (np.arange(nodes) + 0.5) / nodes))


def _choices(masses: Floats, levels: Floats) -> Positions:
    """Choose a column for each level in [0, 1), with chances as the masses of its row, or of the only row."""
    below = np.cumsum(masses, axis=1)
    chosen: Positions = (below[:, :-1] <= levels[:, None] * below[:, -1:]).sum(axis=1)
    return chosen


def _batches(rows: Positions, width: int) -> Iterable[Positions]:
    size = max(1, _FLOATS_AT_ONCE // width)
    return (rows[start : start + size] for start in range(0, len(rows), size))
