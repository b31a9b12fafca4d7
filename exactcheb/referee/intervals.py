"""Version 2: intervals of rationals, whose ends may be infinite."""

from collections import Counter
from fractions import Fraction
from functools import total_ordering
from typing import Any, NamedTuple

from exactcheb.referee.basics import MAX_BITS, ONE, ZERO, afford, height
from exactcheb.referee.sparse import Sparse


@total_ordering
class Infinite:
    """There are only two. No sum meets both, since lower ends are added to lower ends and upper to upper."""

    def __lt__(self, other: Any) -> bool:
        return self is not INF and other is not self

    def __neg__(self) -> "Infinite":
        return MINUS_INF if self is INF else INF

    def __add__(self, other: Any) -> "Infinite":
        return self

    def __mul__(self, other: Any) -> Any:
        return ZERO if other == 0 else self if other > 0 else -self

    def __pow__(self, k: int) -> "Infinite":
        return self if k % 2 else INF

    __radd__, __rmul__ = __add__, __mul__


INF, MINUS_INF = Infinite(), Infinite()


class Interval(NamedTuple):
    lo: Any  # a Fraction, or MINUS_INF
    hi: Any  # a Fraction, or INF

    @property
    def finite(self) -> bool:
        return self.lo is not MINUS_INF and self.hi is not INF

    @property
    def bits(self) -> int:
        return height(*(x for x in self if not isinstance(x, Infinite)))

    def plus(self, other: "Interval") -> "Interval":
        return Interval(self.lo + other.lo, self.hi + other.hi)

    def times(self, other: "Interval") -> "Interval":
        return hull(*(x * y for x in self for y in other))

    def power(self, k: int) -> "Interval":
        afford("a power", k * self.bits, MAX_BITS)
        return hull(self.lo**k, self.hi**k, *([ZERO] if self.lo < 0 < self.hi else []))

    def clamped(self, a: Any, b: Any) -> "Interval":
        return Interval(min(max(self.lo, a), self.hi), max(min(self.hi, b), self.lo))

    def rounded(self, bits: int) -> "Interval":
        return Interval(round_down(self.lo, bits), -round_down(-self.hi, bits))


def hull(*ends: Any) -> Interval:
    return Interval(min(ends), max(ends))


def exactly(x: Fraction) -> Interval:
    return Interval(x, x)


def magnitude(numerator: int, denominator: int = 1) -> int:
    """L(|v|) for v = numerator / denominator, which is not 0."""
    k = numerator.bit_length() - denominator.bit_length()  # so 2^(k-1) < |v| < 2^(k+1)
    return k + (abs(numerator) << max(-k, 0) >= denominator << max(k, 0))


def dyadic(count: int, exponent: int) -> Fraction:
    return Fraction(count << max(exponent, 0), 1 << max(-exponent, 0))


def units(x: Fraction, exponent: int) -> int:
    """The floor of x / 2^exponent."""
    return (x.numerator << max(-exponent, 0)) // (x.denominator << max(exponent, 0))


def round_down(x: Any, bits: int) -> Any:
    if isinstance(x, Infinite) or height(x) <= bits:
        return x
    exponent = magnitude(x.numerator, x.denominator) - bits
    afford("the end of a range", abs(exponent), MAX_BITS)
    return dyadic(units(x, exponent), exponent)


def parabola_range(a: Fraction, b: Fraction, side: Interval) -> Interval:
    """Of a x + b x^2, by completing the square."""
    shift = a / (2 * b)
    return side.plus(exactly(shift)).power(2).plus(exactly(-shift * shift)).times(exactly(b))


def polynomial_range(p: Sparse, box: list[Interval]) -> Interval:
    terms, total = dict(p.terms), exactly(ZERO)
    for i in p.axes:
        if (i, i) in terms:
            total = total.plus(parabola_range(Fraction(terms.pop((i,), 0)), Fraction(terms.pop((i, i))), box[i]))
    for word, c in terms.items():
        piece = exactly(Fraction(c))
        afford("a term", sum(box[i].bits for i in word), MAX_BITS)
        for i, k in Counter(word).items():
            piece = piece.times(box[i].power(k))
        total = total.plus(piece)
    return total.times(exactly(ONE / p.scale))
