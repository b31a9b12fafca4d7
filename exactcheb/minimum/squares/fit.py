"""The exact remainder of a series minus a sum of squares whose roots are in fixed point."""

from collections.abc import Callable

import numpy as np
from flint import fmpq

from exactcheb import clock
from exactcheb.algebra.arrays import Floats, Integers
from exactcheb.algebra.rationals import binary_exponent
from exactcheb.algebra.series import Series, Square
from exactcheb.minimum.floats import scaled_floats
from exactcheb.minimum.squares.relaxation import Relaxation

# The maps of a relaxation are integers in units of 2^-_MAP_BITS.
_MAP_BITS = 16
_MOST_BITS = 900

to_integers: Callable[[Floats], Integers] = np.vectorize(int, otypes=[object])


class Fit:
    """A root is an integer matrix R for one block, and stands for the Gram matrix unit * R R' / 4^bits."""

    def __init__(self, series: Series, relaxation: Relaxation, slack: fmpq) -> None:
        """`slack` is the size of remainder that matters."""
        self.relaxation = relaxation
        self.constant = series.mean
        terms = {index: value for index, value in series.terms() if any(index)}
        self.coefficients = [terms.pop(index, fmpq(0)) for index in relaxation.rows]
        self._out_of_reach = sum(map(abs, terms.values()), fmpq(0))
        self.floats, self.unit = scaled_floats(self.coefficients)
        self.bits = min(max(40, binary_exponent(self.unit / slack) + 20 if slack else 0), _MOST_BITS)
        # What 1 stands for in `image`.
        self.grain = self.unit / 2 ** (2 * self.bits + _MAP_BITS)

    def to_fixed(self, array: Floats) -> Integers:
        return to_integers(np.rint(array * 2.0**self.bits))

    def image(self, block: int, grams: Integers) -> Integers:
        """Map a block's flattened Gram matrices, one to a column, to Chebyshev coefficients."""
        clock.checkpoint()
        entries = self.relaxation.maps[block].tocoo()
        total = np.zeros((len(self.coefficients), grams.shape[1]), object)
        np.add.at(total, entries.row, to_integers(entries.data * 2.0**_MAP_BITS)[:, None] * grams[entries.col])
        return total

    def remainder(self, roots: list[Integers]) -> list[fmpq]:
        """Return the coefficients of the remainder, leaving out the constant of the series."""
        images = [self.image(block, (root @ root.T).reshape(-1, 1)) for block, root in enumerate(roots)]
        return [
            own - self.grain * value
            for own, value in zip(self.coefficients, np.hstack(images).sum(axis=1), strict=True)
        ]

    def bound(self, remainder: list[fmpq]) -> fmpq:
        return self.constant + remainder[0] - sum(map(abs, remainder[1:])) - self._out_of_reach

    def squares(self, roots: list[Integers]) -> list[Square[Series]]:
        dimension, weight = self.relaxation.dimension, self.unit / 4**self.bits
        squares = []
        for block, root in zip(self.relaxation.blocks, roots, strict=True):
            indices = [block.index(local, dimension) for local in block.basis]
            for column in root.T:
                terms = dict(zip(indices, map(fmpq, column), strict=True))
                squares.append(Square(weight, block.subset, Series.from_terms(dimension, terms)))
        return squares
