"""Dense polynomials up to a total degree, as arrays of integers, and their truncated product."""

from collections.abc import Callable
from functools import lru_cache, partial
from math import comb
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from exactcheb import limits
from exactcheb.algebra import polynomials
from exactcheb.algebra.arrays import Integers, integer_type

# A factor in machine words has this many bits, in two limbs.
# The low limb is signed, and a word holds the sum of 2,000 products of such.
FACTOR_BITS, LIMB = 58, 27
MOST_SUMMANDS = 2000


class Layout:
    """The monomials in graded order. The pairs of them whose products are among them are sorted by that product."""

    def __init__(self, axes: tuple[int, ...], degree: int) -> None:
        limits.MODEL_PRODUCTS.enforce(comb(2 * len(axes) + degree, degree) * max(len(axes) // 8, 1))
        indices = sorted(polynomials.indices_up_to(len(axes), degree), key=sum)
        self.monomials = [tuple((axis, k) for axis, k in zip(axes, index, strict=True) if k) for index in indices]
        self.places = {powers: place for place, powers in enumerate(self.monomials)}
        self.powers = np.array(indices, np.intp).reshape(len(indices), len(axes))
        degrees = self.powers.sum(axis=1)
        # Where each degree begins, and the monomials after the first in which all powers are even.
        self.starts = np.searchsorted(degrees, np.arange(degrees[-1] + 1))
        self.even = np.flatnonzero((self.powers % 2 == 0).all(axis=1))[1:]
        partners = np.searchsorted(degrees, degree - degrees, "right")
        left = np.repeat(np.arange(len(indices)), partners)
        right = np.arange(len(left)) - np.repeat(np.cumsum(partners) - partners, partners)
        # Read as the digits of a number, indices add up without a carry, and lexicographic order is that of size.
        digits = [(degree + 1) ** place for place in reversed(range(len(axes)))]
        keys = self.powers @ np.array(digits, integer_type((degree + 1) ** len(axes)))
        by_key = np.argsort(keys)
        products = by_key[np.searchsorted(keys[by_key], keys[left] + keys[right])]
        order = np.argsort(products, kind="stable")
        self.left, self.right = left[order].astype(np.int32), right[order]
        self.runs = np.searchsorted(products[order], np.arange(len(indices) + 1)).astype(np.int32)
        self.longest_run = int(np.diff(self.runs).max())

    def product(self, a: Integers, b: Integers) -> Integers:
        """The integers are Python's own."""
        return np.add.reduceat(a[self.left] * b[self.right], self.runs[:-1])


layout = lru_cache(maxsize=16)(Layout)


class WordFactor:
    """Multiplies by one polynomial. In both factors the absolute entries add up to less than 2^58."""

    def __init__(self, pairs: Layout, factor: Integers) -> None:
        self._times: list[Callable[[Integers], Any]]
        if not factor[1:].any():
            self._times = [partial(np.multiply, limb) for limb in _limbs(int(factor[0]))]
        else:
            right, shape, structure = pairs.right, (len(factor), len(factor)), (pairs.left, pairs.runs)
            if 3 * np.count_nonzero(factor) < len(factor):
                kept = np.flatnonzero(factor.astype(bool).take(right))
                right, structure = right[kept], (pairs.left[kept], np.searchsorted(kept, pairs.runs).astype(np.int32))
            self._times = [csr_array((limb.take(right), *structure), shape).__matmul__ for limb in _limbs(factor)]

    def high_product(self, other: Integers) -> Integers:
        """Return the floor of the product over 2^54."""
        (high, low), (by_high, by_low) = _limbs(other), self._times
        result: Integers = by_high(high) + ((by_high(low) + by_low(high) + (by_low(low) >> LIMB)) >> LIMB)
        return result


def _limbs(values: Any) -> tuple[Any, Any]:
    high = (values + (1 << (LIMB - 1))) >> LIMB
    return high, values - (high << LIMB)
