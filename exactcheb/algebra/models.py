"""Taylor models in fixed point: a polynomial in the unit coordinates of a box, and a bound on its error.

The coefficients are integers that share one binary exponent, in a dense array by total degree. Up to 56 bits they are
machine words. docs/models.md fixes every rounding.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_mpoly

from exactcheb import clock, limits
from exactcheb.algebra import bases, polynomials, sparse
from exactcheb.algebra.arrays import Integers
from exactcheb.algebra.ranges import Range, dyadic, floor_in, length
from exactcheb.algebra.rationals import common_denominator
from exactcheb.algebra.sides import Side
from exactcheb.algebra.truncated import FACTOR_BITS, LIMB, MOST_SUMMANDS, WordFactor, layout

WORD_BITS = 56


class Model(NamedTuple):
    """In units of 2^exponent. `norms` holds the sum of the absolute coefficients of each degree."""

    coefficients: Integers
    error: int
    exponent: int
    norms: list[int]

    @property
    def size(self) -> int:
        return sum(self.norms) + self.error


class Models:
    """The arithmetic on one box. Only the `axes` may occur, and sides of zero width."""

    def __init__(self, sides: Sequence[Side], axes: tuple[int, ...], degree: int, bits: int) -> None:
        self.layout, self._degree, self._bits = layout(axes, degree), degree, bits
        self._type = np.int64 if bits <= WORD_BITS and self.layout.longest_run <= MOST_SUMMANDS else object
        self._count = len(self.layout.monomials)
        self._centre, self._halves = [(a + b) / 2 for a, b in sides], [(b - a) / 2 for a, b in sides]
        self._factor: tuple[Model, WordFactor] | None = None
        self._zero = Model(np.zeros(self._count, self._type), 0, 0, [0])

    def _rounded(self, coefficients: Integers, error: int, exponent: int) -> Model:
        """The coefficients have been rounded down, and the error up."""
        if abs(exponent) > 10_000:
            limits.enforce_bits(abs(exponent))
        norms = np.add.reduceat(np.abs(coefficients), self.layout.starts).tolist()
        return Model(coefficients, error + self._count, exponent, norms)

    def polynomial(self, polynomial: fmpq_mpoly) -> Model:
        if polynomial.is_constant():
            return self.constant(Range(*[polynomials.constant_term(polynomial)] * 2))
        shifted = bases.shifted(polynomial, self._centre, self._halves)
        terms, (numerators, denominator) = bases.monomials_of(shifted, polynomial), common_denominator(shifted.coeffs())
        if not terms:
            return self._zero
        exponent = length(sum(map(abs, numerators)), denominator) - self._bits
        up, divisor = max(-exponent, 0), denominator << max(exponent, 0)
        coefficients, dropped = self._zero.coefficients.copy(), 0
        for powers, numerator in zip(terms, numerators, strict=True):
            if (place := self.layout.places.get(powers)) is None:
                dropped += abs(numerator)
            else:
                coefficients[place] = (numerator << up) // divisor
        return self._rounded(coefficients, -((-dropped << up) // divisor), exponent)

    def constant(self, values: Range) -> Model:
        if not (size := max(-values.lo, values.hi)):
            return self._zero
        exponent = length(int(size.p), int(size.q)) - self._bits
        coefficients = self._zero.coefficients.copy()
        coefficients[0] = middle = floor_in(values.lo + values.hi, exponent + 1)
        return Model(coefficients, self._count - floor_in(values.lo - values.hi, exponent + 1), exponent, [abs(middle)])

    def add(self, a: Model, b: Model) -> Model:
        finest, coarsest = sorted((a.exponent, b.exponent))
        up_a, up_b = a.exponent - finest, b.exponent - finest
        if not (size := (a.size << up_a) + (b.size << up_b)):
            return self._zero
        exponent = finest + size.bit_length() - self._bits
        # One of the two is a multiple of this unit, so rounding the other to it does not change the floor of the sum.
        common = min(exponent, coarsest)
        total = self._shifted(a.coefficients, a.exponent - common) + self._shifted(b.coefficients, b.exponent - common)
        error = _ceiling((a.error << up_a) + (b.error << up_b), finest - exponent)
        return self._rounded(self._shifted(total, common - exponent), error, exponent)

    def multiply(self, a: Model, b: Model) -> Model:
        clock.checkpoint()
        size_a, size_b = a.size, b.size
        if not (size_a and size_b):
            return self._zero
        shift = self._bits - (size_a * size_b).bit_length()
        error, kept = a.error * size_b + b.error * (size_a - a.error), size_b - b.error
        lower_degrees = list(accumulate(b.norms))
        for degree, norm in enumerate(a.norms):
            error += norm * (kept - lower_degrees[min(self._degree - degree, len(b.norms) - 1)])
        if self._type is object:
            product = (
                self.layout.product(a.coefficients, b.coefficients)
                if any(a.norms[1:]) and any(b.norms[1:])
                else _scalar_product(a, b)
            )
            return self._rounded(self._shifted(product, shift), _ceiling(error, shift), a.exponent + b.exponent - shift)
        up_a, up_b = FACTOR_BITS - size_a.bit_length(), FACTOR_BITS - size_b.bit_length()
        if not any(a.norms[1:]):
            high = WordFactor(self.layout, a.coefficients[:1] << up_a).high_product(b.coefficients << up_b)
        else:
            if self._factor is None or self._factor[0] is not b:  # Horner's rule has one factor again and again.
                self._factor = b, WordFactor(self.layout, b.coefficients << up_b)
            high = self._factor[1].high_product(a.coefficients << up_a)
        product = self._shifted(high, shift - up_a - up_b + 2 * LIMB)
        return self._rounded(product, _ceiling(error, shift), a.exponent + b.exponent - shift)

    def _shifted(self, values: Integers, shift: int) -> Integers:
        """Return floor(values * 2^shift), which the caller knows to fit."""
        distance = abs(shift) if self._type is object else min(abs(shift), 63)
        return values if not shift else values << distance if shift > 0 else values >> distance

    def centre(self, model: Model) -> fmpq:
        return dyadic(int(model.coefficients[0]), model.exponent)

    def centred(self, model: Model) -> Model:
        coefficients = model.coefficients.copy()
        coefficients[0] = 0
        return Model(coefficients, model.error, model.exponent, [0, *model.norms[1:]])

    def remainder(self, factor: fmpq, radius: fmpq, _: Model) -> Model:
        bound = factor * radius ** (self._degree + 1)
        return self.constant(Range(-bound, bound))

    def bounds(self, model: Model) -> Range:
        middle, radius = int(model.coefficients[0]), model.size - model.norms[0]
        even = model.coefficients[self.layout.even].tolist() if radius > model.error else []
        rising = sum(value for value in even if value > 0)
        return Range(
            dyadic(middle - radius + rising, model.exponent),
            dyadic(middle + radius + sum(even) - rising, model.exponent),
        )

    def error(self, model: Model) -> fmpq:
        return dyadic(model.error, model.exponent)

    def lowered(self, model: Model, degree: int) -> Model:
        """Move the terms above this degree into the error."""
        coefficients = model.coefficients.copy()
        coefficients[self.layout.powers.sum(axis=1) > degree] = 0
        return Model(
            coefficients, model.error + sum(model.norms[degree + 1 :]), model.exponent, model.norms[: degree + 1]
        )

    def top(self, model: Model) -> fmpq_mpoly:
        """Return P + E in the variables x."""
        places = np.flatnonzero(model.coefficients).tolist()
        terms = ((self.layout.monomials[place], fmpq(int(model.coefficients[place]))) for place in places)
        in_units = sparse.polynomial(polynomials.ring(len(self._centre)), terms) + model.error
        return bases.unshifted(in_units, self._centre, self._halves) * dyadic(1, model.exponent)


def _ceiling(value: int, shift: int) -> int:
    return value << shift if shift >= 0 else -(-value >> -shift)


def _scalar_product(a: Model, b: Model) -> Integers:
    """One of the two is a constant."""
    return a.coefficients * b.coefficients[:1] if any(a.norms[1:]) else a.coefficients[:1] * b.coefficients
