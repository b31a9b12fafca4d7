"""A *frame* is coordinates t in which a box lies just inside [-1, 1]^n. In it, polynomials are safe to round.

The change of coordinates is exact, so a tiny cell far from the origin loses no digits to cancellation.
"""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_mpoly

from exactcheb.algebra import bases, polynomials, sparse
from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import binary_exponent, round_down, round_up, to_fmpq
from exactcheb.algebra.sides import Side
from exactcheb.algebra.sparse import Powers

_TWO = fmpq(2)
# A centre and a scale have this many bits below the side's width, which keeps the numbers of a certificate short.
_GRID_BITS = 7


class Rounded(NamedTuple):
    """A polynomial in t is 2^exponent times the sum of these terms, of which the first is the constant one."""

    powers: list[Powers]
    values: list[float]
    exponent: int
    constant: fmpq

    @property
    def radius(self) -> float:
        return math.fsum(map(abs, self.values[1:]))


class Frame:
    """x_i = centre_i + scale_i t_i. A side of zero width has the scale 0."""

    def __init__(self, centre: Point, scales: Sequence[fmpq]) -> None:
        self.centre, self.scales = centre, scales
        self._ring = polynomials.ring(len(centre))

    @classmethod
    def around(cls, sides: Sequence[Side]) -> "Frame":
        centre, scales = [], []
        for lower, upper in sides:
            grid = _TWO ** (binary_exponent(upper - lower) - _GRID_BITS)
            centre.append(middle := round_down((lower + upper + grid) / 2, grid) if lower < upper else lower)
            scales.append(round_up(max(upper - middle, middle - lower), grid))
        return cls(tuple(centre), scales)

    @cached_property
    def _offsets(self) -> list[fmpq_mpoly]:
        return [x - c for c, x in zip(self.centre, self._ring.gens(), strict=True)]

    def into(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Return a polynomial of x as one of t, exactly."""
        return bases.shifted(polynomial, self.centre, self.scales)

    def out_of(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        return bases.unshifted(polynomial, self.centre, self.scales)

    def rounded(self, polynomial: fmpq_mpoly, *, by_variation: bool = False) -> Rounded:
        """Scale the largest term to about 1; with `by_variation` the largest but the constant, which is left out."""
        terms = dict(sparse.terms(self.into(polynomial)))
        constant = terms.pop((), fmpq(0))
        return _rounded([(), *terms], [fmpq(0) if by_variation else constant, *terms.values()], constant)

    def face(self, axis: int, end: int, at: fmpq) -> Rounded:
        """Return the same for x - at, or at - x."""
        constant, slope = self.centre[axis] - at, self.scales[axis]
        return _rounded([(), ((axis, 1),)], [-constant, -slope] if end else [constant, slope], constant)

    def exact(self, terms: Iterable[tuple[Powers, float]], exponent: int = 0) -> fmpq_mpoly:
        """Return a polynomial of x that is these terms of t, times 2^exponent, each to the last bit."""
        scaled = []
        for powers, value in terms:
            shift = exponent
            for axis, k in powers:
                mantissa, its_exponent = self._split_scales[axis]
                value, shift = value / mantissa**k, shift - k * its_exponent
            scaled.append((powers, to_fmpq(value) * _TWO**shift))
        polynomial = sparse.polynomial(self._ring, scaled)
        return polynomial if polynomial.is_constant() else polynomial.compose(*self._offsets)

    @cached_property
    def _split_scales(self) -> list[tuple[float, int]]:
        return [(float(scale / _TWO ** (exponent := binary_exponent(scale))), exponent) for scale in self.scales]

    def point(self, t: Floats) -> Point:
        return tuple(c + s * to_fmpq(x) for c, s, x in zip(self.centre, self.scales, t.tolist(), strict=True))

    def coordinates(self, point: Sequence[fmpq]) -> Floats:
        """Return t, or the nearest point of [-2, 2]^n."""
        ratios = ((x - c) / s if s else fmpq(0) for x, c, s in zip(point, self.centre, self.scales, strict=True))
        return np.array([float(max(min(ratio, _TWO), -_TWO)) for ratio in ratios])


def _rounded(powers: list[Powers], values: Sequence[fmpq], constant: fmpq) -> Rounded:
    exponent = binary_exponent(max(map(abs, values)))
    unit = _TWO**-exponent
    return Rounded(powers, [float(value * unit) for value in values], exponent, constant)
