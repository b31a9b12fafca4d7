"""Arithmetic that estimates the size and the cost of each step before it takes it, and keeps a running total.

A short input can ask for any amount of work. It is counted in units of roughly one operation on a machine word.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz

from exactcheb import limits
from exactcheb.algebra import polynomials
from exactcheb.errors import LimitError

Item = TypeVar("Item")

_SHORT_BITS = 1024
_WORK_PER_BIT = 12  # of a long rational, whose every operation takes a gcd
_WORK_PER_STEP = 5000
_WORK_PER_PYTHON_TERM = 1000
_WORK_PER_FFT_WORD = 200


def pairwise(combine: Callable[[Item, Item], Item], items: Sequence[Item]) -> Item:
    """Combine neighbours until one item is left, which keeps the operands of like size."""
    while len(items) > 1:
        items = [*map(combine, items[::2], items[1::2]), *items[len(items) // 2 * 2 :]]
    return items[0]


class Sized(NamedTuple):
    """A polynomial with a common denominator, and a bound on log2 of the 1-norm of its coefficients.

    Carrying these along saves measuring every partial result, which would take longer than computing it.
    """

    polynomial: fmpq_mpoly
    denominator: fmpz
    magnitude: float

    @classmethod
    def of_monomial(cls, monomial: fmpq_mpoly, coefficient: fmpq) -> "Sized":
        return cls(monomial, coefficient.q, _log2(abs(coefficient)))

    @property
    def bits(self) -> int:
        return _bits(self.denominator, self.magnitude)

    @property
    def words(self) -> int:
        return self.bits // 64 + 1

    @property
    def bytes(self) -> int:
        return len(self.polynomial) * (8 * self.words + self.polynomial.context().nvars())


class Budget:
    """The work spent on one input, in this many variables. Each method raises `LimitError` past a limit."""

    def __init__(self, dimension: int = 0) -> None:
        self._dimension = dimension
        self._work = 0

    def _charge(self, work: int) -> None:
        self._work += work
        limits.EXPANSION_WORK.enforce(self._work)

    def handle(self, terms: int) -> None:
        """Pay for going through this many terms in Python."""
        self._charge(terms * (_WORK_PER_PYTHON_TERM + 100 * self._dimension))

    def handle_powers(self, count: int) -> None:
        """Pay for copying a monomial in this many variables."""
        self._charge(count * _WORK_PER_PYTHON_TERM // 2)

    def _produce(self, terms: int, work_each: int) -> None:
        self._charge(_WORK_PER_STEP + terms * (20 + self._dimension // 4 + work_each))

    def rational(self, value: fmpq) -> fmpq:
        bits = value.height_bits()
        if bits > _SHORT_BITS:
            limits.enforce_bits(bits)
            self._charge(_WORK_PER_BIT * bits)
        return value

    def rational_sum(self, values: Sequence[fmpq]) -> fmpq:
        return pairwise(lambda a, b: self.rational(a + b), values)

    def measured(self, polynomial: fmpq_mpoly) -> Sized:
        self._charge(_WORK_PER_PYTHON_TERM * len(polynomial))
        denominator, largest = fmpz(1), fmpq(0)
        for coefficient in polynomial.coeffs():
            if denominator % coefficient.q:
                denominator = denominator.lcm(coefficient.q)
            largest = max(largest, abs(coefficient))
        return Sized(polynomial, denominator, _log2(largest * len(polynomial)))

    def add(self, left: Sized, right: Sized) -> Sized:
        count = len(left.polynomial) + len(right.polynomial)
        denominator = left.denominator.lcm(right.denominator)
        low, high = sorted((left.magnitude, right.magnitude))
        magnitude = high + math.log2(1 + 2 ** (low - high))
        bits = _bits(denominator, magnitude)
        self._produce(count, 4 * (bits // 64))
        if self._fits(count, bits):
            return Sized(left.polynomial + right.polynomial, denominator, magnitude)
        return self.measured(polynomials.add(left.polynomial, right.polynomial))

    def multiply(self, left: Sized, right: Sized) -> Sized:
        products = len(left.polynomial) * len(right.polynomial)
        denominator, magnitude = left.denominator * right.denominator, left.magnitude + right.magnitude
        words = left.words + right.words
        fits = self._fits(products, _bits(denominator, magnitude))
        count = products if fits else polynomials.enforce_product(left.polynomial, right.polynomial)
        work = products * (4 + min(left.words * right.words, _WORK_PER_FFT_WORD * words))
        if min(len(left.polynomial), len(right.polynomial)) > 16:
            degrees = zip(*map(polynomials.degrees, (left.polynomial, right.polynomial)), strict=True)
            dense_count = math.prod(a + b + 1 for a, b in degrees)
            work, count = min(work, dense_count * words * _WORK_PER_FFT_WORD), min(count, dense_count)
        self._charge(work)
        self._produce(count, words)
        product = left.polynomial * right.polynomial
        return Sized(product, denominator, magnitude) if fits else self.measured(product)

    def power(self, base: Sized, exponent: int) -> Sized:
        count = polynomials.enforce_power(base.polynomial, exponent)
        self._produce(count * len(base.polynomial), base.words * (base.bits * exponent // 64 + 1))
        return self.measured(base.polynomial**exponent)

    def compose(self, outer: Callable[[], fmpq_poly], degree: int, outer_bits: int, inner: Sized) -> Sized:
        """Apply a polynomial in one variable, which is made only once it is known to be affordable."""
        argument = inner.polynomial
        # The result has no more terms than (1 + inner)^degree.
        count = max(degree, polynomials.enforce_power(argument + int(polynomials.constant_term(argument) == 0), degree))
        bits = outer_bits + degree * polynomials.coefficient_bits(argument)
        polynomials.enforce_size(self._dimension, count, bits)
        axes = polynomials.active_axes(argument)
        passes = degree * len(argument) * inner.words if len(axes) > 1 else 20 * degree.bit_length()
        self._produce(count * passes // 2, bits // 64)
        if len(axes) != 1:
            value = 0 * argument
            for coefficient in reversed(outer().coeffs()):
                value = value * argument + coefficient
            return self.measured(value)
        image = outer()(polynomials.univariate(argument, axes[0]))
        numerator, before, after = image.numer(), (0,) * axes[0], (0,) * (self._dimension - axes[0] - 1)
        terms = {(*before, k, *after): value for k, value in enumerate(numerator.coeffs()) if value}
        self.handle(len(terms))
        magnitude = numerator.height_bits() + math.log2(len(terms) or 1) - _log2(fmpq(image.denom()))
        return Sized(argument.context().from_dict(terms) / image.denom(), image.denom(), magnitude)

    def _fits(self, count: int, bits: int) -> bool:
        try:
            polynomials.enforce_size(self._dimension, count, bits)
        except LimitError:
            return False
        return True


def _bits(denominator: fmpz, magnitude: float) -> int:
    return int(denominator.bit_length() + max(magnitude, 0))


def _log2(value: fmpq) -> float:
    return math.log2(int(value.p)) - math.log2(int(value.q)) if value else 0.0
