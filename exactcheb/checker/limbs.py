"""Proving a matrix positive definite from a floating Cholesky factor, by an exact residual.

Round the factor to a rational G. If E = M - G G' is diagonally dominant with a positive diagonal, then M is
positive definite, however G was found. G is cut into integer *limbs* so short that every partial sum of a
product of limbs stays below 2^53: BLAS then multiplies them without any rounding.
"""

from itertools import product
from math import sqrt
from typing import NamedTuple

import numpy as np

from exactcheb import clock
from exactcheb.algebra.arrays import Floats, Integers
from exactcheb.pencils.envelopes import Envelope, Factor

# Residuals are counted in int64, in units of 2^-BITS.
BITS = 58

_EXACT_BELOW = 2.0**53
_FIRST_PLACE = 26
# Entries of a residual below this size can be summed along any row of a matrix within the limits.
_SUMMABLE = 2**42


class Limb(NamedTuple):
    """The strips of an integer matrix, held as floats, which counts in units of 2^-place."""

    arrays: list[Floats]
    place: int


def limb_places(envelope: Envelope, largest_diagonal: float, count: int) -> list[int]:
    """Choose the units of one or two limbs, as fine as the bound on their rows' norms is likely to allow."""
    first = _FIRST_PLACE + min(int(-np.log2(largest_diagonal)) // 2, 3)
    return [first, first + _FIRST_PLACE + 1 - (envelope.longest_row.bit_length() + 1) // 2][:count]


def expected_residual(envelope: Envelope, largest_diagonal: float, places: list[int]) -> float:
    """Estimate a row sum of E. Factoring M minus this multiple of the identity leaves E room to dominate."""
    rounding = 0.5 * 2.0 ** -places[-1] * sqrt(largest_diagonal) + 2.0**-53 * largest_diagonal
    return (envelope.longest_row + 8) * (rounding + 6 * 2.0**-BITS)


def cut(factor: Factor, places: list[int]) -> list[Limb]:
    limbs = [Limb([], place) for place in places]
    for array in factor.arrays:
        clock.checkpoint()
        for arrays, place in limbs:
            arrays.append(np.rint(array * 2.0**place))
            array = array - arrays[-1] * 2.0**-place if place != places[-1] else array
    return limbs


def multiplies_exactly(limb: Limb) -> bool:
    """Decide whether every row has a squared norm below 2^53, which bounds partial sums by Cauchy-Schwarz.

    The entries are integers, so a sum of their squares is either computed exactly or comes out at 2^53 or
    more. A NaN fails the comparison.
    """
    return all((np.einsum("ij,ij->i", array, array) < _EXACT_BELOW).all() for array in limb.arrays)


def residual_dominates(envelope: Envelope, values: Integers, limbs: list[Limb]) -> bool:
    """Return True only if M is positive definite, where `values` is 2^BITS M rounded down and |M| < 1.

    At most two limbs of places 26 or more give four products below 2^59, so int64 does not overflow.
    """
    if len(limbs) > 2 or not all(limb.place >= _FIRST_PLACE and multiplies_exactly(limb) for limb in limbs):
        return False
    # An entry of E is known to within one unit for M and one for each product, which is rounded down too.
    uncertainty = 1 + len(limbs) ** 2
    dominance = np.zeros(envelope.strips[-1].stop, np.int64)
    for own, strip in enumerate(envelope.strips):
        residual = envelope.spread(values, strip)
        for first, second in product(limbs, repeat=2):
            integers = _strip_of_product(envelope, first, second, own).astype(np.int64)
            shift = BITS - first.place - second.place
            residual -= integers << shift if shift >= 0 else integers >> min(-shift, 63)
        tile = strip.columns(residual, strip.start, strip.stop)
        diagonal = tile.diagonal() - uncertainty
        sizes = np.abs(residual, out=residual)
        sizes += uncertainty
        tile[:] = np.tril(tile, -1)
        if sizes.max() >= _SUMMABLE:
            return False
        dominance[strip.start : strip.stop] += diagonal - sizes.sum(axis=1)
        dominance[strip.left : strip.stop] -= sizes.sum(axis=0)
    return bool((dominance > 0).all())


def _strip_of_product(envelope: Envelope, first: Limb, second: Limb, own: int) -> Floats:
    """Return one strip of first * second'. Outside the strips the product is zero, as the limbs are."""
    strip, rows = envelope.strips[own], first.arrays[own]
    result = np.empty_like(rows)
    for number, other in envelope.met_by(strip):
        clock.checkpoint()
        left = max(strip.left, other.left)
        columns = other.columns(second.arrays[number], left, other.stop).T
        np.matmul(strip.columns(rows, left, other.stop), columns, out=strip.columns(result, other.start, other.stop))
    return result
