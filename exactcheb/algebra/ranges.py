"""Interval arithmetic on rationals, with ends that may be infinite. docs/models.md fixes the rounding."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import fmpq

from exactcheb import limits

ZERO, ONE = fmpq(0), fmpq(1)


@dataclass(frozen=True)
class Infinity:
    """It orders, adds and multiplies with rationals. Times 0 it is 0, as the end of an interval must be."""

    sign: int

    def __neg__(self) -> "Infinity":
        return Infinity(-self.sign)

    def __abs__(self) -> "Infinity":
        return INFINITY

    def __lt__(self, other: object) -> bool:
        return self.sign < 0 and self != other

    def __gt__(self, other: object) -> bool:
        return self.sign > 0 and self != other

    def __le__(self, other: object) -> bool:
        return not self > other

    def __ge__(self, other: object) -> bool:
        return not self < other

    def __add__(self, other: "Extended") -> "Infinity":
        """A lower end is only ever added to a lower one, so the signs agree."""
        return self

    def __mul__(self, other: "Extended") -> "Extended":
        return self if other > 0 else -self if other < 0 else ZERO

    def __pow__(self, exponent: int) -> "Infinity":
        return Infinity(self.sign**exponent)

    __radd__, __rmul__ = __add__, __mul__


Extended = fmpq | Infinity
INFINITY = Infinity(1)


class Range(NamedTuple):
    # `Any`, since FLINT's stubs do not let a rational defer to `Infinity`.
    lo: Any
    hi: Any

    @property
    def is_finite(self) -> bool:
        return type(self.lo) is type(self.hi) is fmpq

    @property
    def excludes_zero(self) -> bool:
        return bool(self.lo > 0 or self.hi < 0)

    def plus(self, other: "Range") -> "Range":
        return Range(self.lo + other.lo, self.hi + other.hi)

    def times(self, other: "Range") -> "Range":
        if self.lo >= 0 and other.lo >= 0:
            return Range(self.lo * other.lo, self.hi * other.hi)
        products = [a * b for a in self for b in other]
        return Range(min(products), max(products))

    def scaled(self, factor: fmpq) -> "Range":
        return Range(self.lo * factor, self.hi * factor) if factor >= 0 else Range(self.hi * factor, self.lo * factor)

    def power(self, exponent: int) -> "Range":
        """The exponent is positive."""
        if exponent % 2 or self.lo >= 0:
            return Range(self.lo**exponent, self.hi**exponent)
        return Range(min(self.hi, ZERO) ** exponent, max(-self.lo, self.hi) ** exponent)

    def hull(self, other: "Range") -> "Range":
        return Range(min(self.lo, other.lo), max(self.hi, other.hi))

    def clamped(self, other: "Range") -> "Range":
        """Return the intersection; or if that is empty, the nearer end."""
        return Range(min(max(self.lo, other.lo), self.hi), max(min(self.hi, other.hi), self.lo))

    def rounded(self, bits: int) -> "Range":
        return Range(_down(self.lo, bits), -_down(-self.hi, bits))


def only(value: fmpq) -> Range:
    return Range(value, value)


def length(numerator: int, denominator: int = 1) -> int:
    """Return the least L with numerator / denominator < 2^L, for positive integers."""
    guess = numerator.bit_length() - denominator.bit_length()
    return guess + (numerator << max(-guess, 0) >= denominator << max(guess, 0))


def floor_in(value: fmpq, exponent: int) -> int:
    """Return the floor of value / 2^exponent."""
    return (int(value.p) << max(-exponent, 0)) // (int(value.q) << max(exponent, 0))


def dyadic(integer: int, exponent: int) -> fmpq:
    return fmpq(integer << exponent) if exponent >= 0 else fmpq(integer, 1 << -exponent)


def _down(value: Extended, bits: int) -> Extended:
    if isinstance(value, Infinity) or value.height_bits() <= bits:
        return value
    exponent = length(abs(int(value.p)), int(value.q)) - bits
    if abs(exponent) > 10_000:
        limits.enforce_bits(abs(exponent))
    return dyadic(floor_in(value, exponent), exponent)
