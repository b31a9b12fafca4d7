"""The envelope of a sparse symmetric matrix, and its Cholesky factor in floats.

A Cholesky factor has no entries to the left of each row's first one, so it is stored as *strips*: dense
arrays of some rows, from the first row of an earlier strip up to the diagonal. Nearly all the work is then
matrix products, which run at full speed and outside Python's lock. The factor is a hint and proves nothing.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dpotrf, dtrtri

from exactcheb import clock
from exactcheb.algebra.arrays import Floats, Positions

LEAST_TILE = 64


class Strip(NamedTuple):
    """Rows start..stop-1 and columns left..stop-1."""

    start: int
    stop: int
    left: int

    def columns(self, array: NDArray[Any], start: int, stop: int) -> NDArray[Any]:
        """Return the view of this strip's array between two columns of the matrix."""
        return array[..., start - self.left : stop - self.left]


@dataclass(frozen=True)
class Envelope:
    """The shape of a lower triangle whose entries are sorted by row and column, the diagonal among them."""

    rows: Positions
    columns: Positions

    @cached_property
    def row_starts(self) -> Positions:
        return np.searchsorted(self.rows, np.arange(self.rows[-1] + 2))

    @property
    def diagonal(self) -> Positions:
        return self.row_starts[1:] - 1

    @property
    def first_columns(self) -> Positions:
        return self.columns[self.row_starts[:-1]]

    @cached_property
    def tile(self) -> int:
        """The rows in a strip. A wide matrix affords more, and spends less of its time in Python."""
        width = np.mean(np.arange(len(self.first_columns)) - self.first_columns)
        return LEAST_TILE * min(1 + int(width) // 320, 4)

    @cached_property
    def strips(self) -> list[Strip]:
        order = len(self.row_starts) - 1
        starts = range(0, order, self.tile)
        lefts = (np.minimum.reduceat(self.first_columns, starts) // self.tile * self.tile).tolist()
        return [Strip(start, min(start + self.tile, order), left) for start, left in zip(starts, lefts, strict=True)]

    @property
    def size(self) -> int:
        """The number of entries in the strips."""
        return sum((stop - start) * (stop - left) for start, stop, left in self.strips)

    @cached_property
    def longest_row(self) -> int:
        """A bound on the entries that the strips and their mirror image have in one row."""
        return min(2 * max(stop - left for _, stop, left in self.strips), self.strips[-1].stop)

    def spread(self, values: NDArray[Any], strip: Strip) -> NDArray[Any]:
        """Return one strip of the lower triangle as a dense array."""
        entries = slice(self.row_starts[strip.start], self.row_starts[strip.stop])
        array = np.zeros((strip.stop - strip.start, strip.stop - strip.left), values.dtype)
        array[self.rows[entries] - strip.start, self.columns[entries] - strip.left] = values[entries]
        return array

    def met_by(self, strip: Strip) -> Iterator[tuple[int, Strip]]:
        """Yield the strips, with their numbers, whose rows are this strip's columns. The last is itself."""
        for number in range(strip.left // self.tile, strip.start // self.tile + 1):
            yield number, self.strips[number]


class Factor(NamedTuple):
    """The strips of a lower triangular G, and the inverse of each diagonal tile."""

    envelope: Envelope
    arrays: list[Floats]
    inverses: list[Floats]

    def solve(self, right_side: Floats) -> Floats:
        """Return the x with G G' x = right_side."""
        x = right_side.copy()
        steps = list(zip(self.envelope.strips, self.arrays, self.inverses, strict=True))
        for (start, stop, left), array, inverse in steps:
            x[start:stop] = inverse @ (x[start:stop] - array[:, : start - left] @ x[left:start])
        for (start, stop, left), array, inverse in reversed(steps):
            x[start:stop] = x[start:stop] @ inverse
            x[left:start] -= x[start:stop] @ array[:, : start - left]
        return x


def cholesky(envelope: Envelope, values: Floats, shift: float, *, refine: bool = False) -> Factor | None:
    """Factor the matrix minus shift * identity, or return None if it does not look positive definite.

    Multiplying by an inverse loses digits where a tile is nearly singular; `refine` wins them back.
    """
    values = values.copy()
    values[envelope.diagonal] -= shift
    arrays: list[Floats] = []
    inverses: list[Floats] = []
    for strip in envelope.strips:
        array = envelope.spread(values, strip)
        arrays.append(array)
        for number, other in envelope.met_by(strip):
            clock.checkpoint()
            tile = strip.columns(array, other.start, other.stop)
            left = max(strip.left, other.left)
            if left < other.start:
                tile -= strip.columns(array, left, other.start) @ other.columns(arrays[number], left, other.start).T
            if other != strip:
                solved = tile @ inverses[number].T
                if refine:
                    pivot = other.columns(arrays[number], other.start, other.stop)
                    solved += (tile - solved @ pivot.T) @ inverses[number].T
                tile[:] = solved
        pivot, failed = dpotrf(tile, lower=True)
        if failed:
            return None
        tile[:] = pivot
        inverses.append(dtrtri(pivot, lower=True)[0])
    return Factor(envelope, arrays, inverses)
