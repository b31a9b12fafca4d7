"""Bernstein coefficients rounded down, in machine words. Each stage only rounds down, as its matrix is nonnegative."""

from collections.abc import Sequence
from functools import cache
from math import comb, lcm
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_mpoly

from exactcheb.algebra import bases, polynomials, sparse
from exactcheb.algebra.arrays import Integers
from exactcheb.algebra.bernstein import tensor_size
from exactcheb.algebra.ranges import dyadic, length
from exactcheb.algebra.rationals import common_denominator
from exactcheb.algebra.sides import Side

# The absolute coefficients add up to less than 2^41, and a matrix's entries stay below 2^20, so no word overflows.
_BITS = 40
_MOST_DEGREE = 16
_MOST_SIZE = 500_000


class RoundedTensor(NamedTuple):
    """The coefficients are at least constant + 2^exponent * integers, which has a dimension for each of `axes`."""

    constant: fmpq
    integers: Integers
    exponent: int
    axes: tuple[int, ...]

    @classmethod
    def of(cls, polynomial: fmpq_mpoly, sides: Sequence[Side]) -> "RoundedTensor | None":
        """Return None if the polynomial is constant on the box, or too large for this."""
        if max(own := polynomials.degrees(polynomial), default=0) > _MOST_DEGREE or tensor_size(own) > _MOST_SIZE:
            return None
        shifted = bases.shifted(polynomial, [a for a, _ in sides], [b - a for a, b in sides])
        terms, degrees = dict(sparse.terms(shifted)), polynomials.degrees(shifted)
        constant, axes = terms.pop((), fmpq(0)), polynomials.active_axes(shifted)
        if not terms:
            return None
        numerators, denominator = common_denominator(terms.values())
        exponent = length(sum(map(abs, numerators)), denominator) - _BITS
        up, divisor = max(-exponent, 0), denominator << max(exponent, 0)
        integers = np.zeros([degrees[axis] + 1 for axis in axes], np.int64)
        strides = {axis: stride // integers.itemsize for axis, stride in zip(axes, integers.strides, strict=True)}
        places = [sum(strides[axis] * k for axis, k in powers) for powers in terms]
        integers.flat[places] = [(numerator << up) // divisor for numerator in numerators]
        shape = integers.shape
        for axis in axes:  # Each pass moves the first dimension to the end.
            matrix, common = _from_monomials(degrees[axis])
            integers = integers.reshape(len(matrix), -1).T @ matrix // common
        return cls(constant, integers.reshape(shape), exponent, axes)

    @property
    def least(self) -> fmpq:
        return self.constant + dyadic(int(self.integers.min()), self.exponent)


@cache
def _from_monomials(degree: int) -> tuple[Integers, int]:
    """On [0, 1], u^j has the coefficients binomial(k, j) / binomial(degree, j), which are at most 1."""
    common = lcm(*(comb(degree, j) for j in range(degree + 1)))
    rows = [[comb(k, j) * common // comb(degree, j) for k in range(degree + 1)] for j in range(degree + 1)]
    return np.array(rows, np.int64), common
