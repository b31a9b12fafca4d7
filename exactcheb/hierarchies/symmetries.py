"""Permutations of the variables that fix a Chebyshev series."""

from collections import defaultdict

from flint import fmpq

from exactcheb import clock
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.series import Series
from exactcheb.pencils.orbits import subset_orbit

# A term as its (axis, degree) pairs.
_Term = frozenset[tuple[int, int]]

# Missing a symmetry costs only time, so the backtracking gives up after this many comparisons of terms.
_PATIENCE = 300_000


def symmetries(series: Series) -> list[Index]:
    """Return generators of the group, as lists of images. They move active axes only."""
    finder = _Finder(series)
    axes = series.active_axes
    generators: list[Index] = []
    # Up the chain of stabilisers: at each level, the earlier axes stay fixed.
    for level in reversed(range(len(axes))):
        reached = subset_orbit((axes[level],), generators)
        for image in axes[level + 1 :]:
            clock.checkpoint()
            if (image,) not in reached and (found := finder.extend(axes[level:], image)):
                generators.append(tuple(found.get(axis, axis) for axis in range(series.dimension)))
                reached = subset_orbit((axes[level],), generators)
    return generators


class _Finder:
    def __init__(self, series: Series) -> None:
        self.patience = _PATIENCE
        self.coefficients: dict[_Term, fmpq] = {}
        self.terms_on: defaultdict[int, list[_Term]] = defaultdict(list)
        profiles = defaultdict(list)
        for index, coefficient in series.terms():
            term = frozenset((axis, k) for axis, k in enumerate(index) if k)
            self.coefficients[term] = coefficient
            for axis, k in term:
                self.terms_on[axis].append(term)
                profiles[axis].append((k, sum(index), coefficient))
        self.profiles = {axis: sorted(profile) for axis, profile in profiles.items()}

    def extend(self, movable: tuple[int, ...], first_image: int) -> dict[int, int] | None:
        """Find a symmetry of the movable axes that sends the first of them to `first_image`."""
        images: dict[int, int] = {}
        untried = [[first_image]]
        while untried and self.patience > 0:
            axis = movable[len(untried) - 1]
            images.pop(axis, None)
            if not untried[-1]:
                untried.pop()
                continue
            images[axis] = untried[-1].pop()
            if self._consistent(axis, images):
                if len(images) == len(movable):
                    return images
                taken = set(images.values())
                untried.append([image for image in reversed(movable) if image not in taken])
                self.patience -= len(movable) // 16
        return None

    def _consistent(self, axis: int, images: dict[int, int]) -> bool:
        """Compare the terms whose last axis this is, since all of their axes now have images."""
        self.patience -= 1
        if self.profiles[axis] != self.profiles[images[axis]]:
            return False
        self.patience -= len(self.terms_on[axis])
        return all(
            self.coefficients.get(frozenset((images.get(i, i), k) for i, k in term)) == self.coefficients[term]
            for term in self.terms_on[axis]
            if max(term)[0] == axis
        )
