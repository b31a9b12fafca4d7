"""Seven elementary functions: their values at rationals, their ranges, and their Taylor series with a remainder.

All others are written with these. Arb gives the digits, and docs/models.md says which, so that any checker agrees.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import factorial
from typing import Literal, NamedTuple

from flint import arb, fmpq

from exactcheb import limits
from exactcheb.algebra import balls
from exactcheb.algebra.ranges import INFINITY, ONE, ZERO, Infinity, Range, dyadic, floor_in, length, only

Function = Literal["inv", "sqrt", "exp", "log", "sin", "cos", "atan"]

# Beyond this, exp is bounded only by its values here, which keeps the numbers short.
_FAR = fmpq(2**14)
# Apart from square roots, these are the only rational values at rationals (Lindemann).
_RATIONAL_VALUES = {
    "exp": (ZERO, ONE),
    "log": (ONE, ZERO),
    "sin": (ZERO, ZERO),
    "cos": (ZERO, ONE),
    "atan": (ZERO, ZERO),
}


class Taylor(NamedTuple):
    """f(u) is the sum of coefficients[k] (u - c)^k, to within remainder * |u - c|^len(coefficients)."""

    coefficients: Sequence[Range]
    remainder: fmpq


@lru_cache(maxsize=64)
def pi(bits: int) -> Range:
    return enclosure("atan", ONE, bits).scaled(fmpq(4))


def enclosure(function: Function, x: fmpq, bits: int) -> Range:
    """Return the value if it is rational, and else its two neighbours with this many bits."""
    if function == "inv":
        return only(1 / x)
    if function == "sqrt" and x.p.is_square() and x.q.is_square():
        return only(fmpq(x.p.isqrt(), x.q.isqrt()))
    if function != "sqrt" and x == _RATIONAL_VALUES[function][0]:
        return only(_RATIONAL_VALUES[function][1])
    precision = bits + 32
    while True:  # An irrational number is none of the neighbours, so some precision tells which they are.
        limits.PRECISION.enforce(precision)
        with balls.precision(precision):
            ball = getattr(arb(x), function)()
            ends = balls.ends(ball) if ball.is_finite() and ball.rel_accuracy_bits() > bits else (ZERO, ZERO)
        if ends[0] * ends[1] > 0:
            low, high = (length(abs(int(end.p)), int(end.q)) - bits for end in ends)
            if low == high and (floor := floor_in(ends[0], low)) == floor_in(ends[1], low):
                return Range(dyadic(floor, low), dyadic(floor + 1, low))
        precision *= 2


def image(function: Function, u: Range, is_nonzero: bool, bits: int) -> Range | None:
    """Return a range of the function, or None unless it is defined all over u."""
    lo, hi = u
    if function == "inv":
        if not is_nonzero:
            return None
        return (
            Range(_inverse(hi, -INFINITY), _inverse(lo, INFINITY)) if lo >= 0 or hi <= 0 else Range(-INFINITY, INFINITY)
        )
    if function == "exp":
        least = ZERO if lo < -_FAR else enclosure("exp", min(lo, _FAR), bits).lo
        return Range(least, INFINITY if hi > _FAR else enclosure("exp", max(hi, -_FAR), bits).hi)
    if function in ("sin", "cos"):
        return _wave(function, u, bits)
    if function != "atan" and (lo < 0 or (function == "log" and not (is_nonzero and hi > 0))):
        return None
    return Range(_increasing(function, lo, bits).lo, _increasing(function, hi, bits).hi)


def _inverse(end: fmpq | Infinity, at_zero: Infinity) -> fmpq | Infinity:
    return ZERO if isinstance(end, Infinity) else 1 / end if end else at_zero


def _increasing(function: Function, end: fmpq | Infinity, bits: int) -> Range:
    if isinstance(end, Infinity):
        return pi(bits).scaled(fmpq(end.sign, 2)) if function == "atan" else Range(end, end)
    return Range(-INFINITY, -INFINITY) if function == "log" and not end else enclosure(function, end, bits)


def _wave(function: Function, u: Range, bits: int) -> Range:
    """An interval shorter than pi holds at most one extremum, and the slopes at its ends tell."""
    if not u.is_finite or u.hi - u.lo > 3:
        return Range(-ONE, ONE)
    (first, first_slope), (last, last_slope) = (_derivatives(function, end, bits)[:2] for end in u)
    values = first.hull(last)
    has_peak, has_trough = first_slope.lo > 0 > last_slope.hi, first_slope.hi < 0 < last_slope.lo
    return Range(-ONE if has_trough else values.lo, ONE if has_peak else values.hi)


def _derivatives(function: Function, x: fmpq, bits: int) -> list[Range]:
    """Return sin or cos and its next three derivatives."""
    sine, cosine = enclosure("sin", x, bits), enclosure("cos", x, bits)
    cycle = [sine, cosine, sine.scaled(-ONE), cosine.scaled(-ONE), sine]
    return cycle[:4] if function == "sin" else cycle[1:]


def taylor(function: Function, c: fmpq, u: Range, degree: int, bits: int) -> Taylor | None:
    """Expand at c, for arguments in the finite range u. Returns None if c or u is too near a singularity."""
    if function in ("inv", "sqrt", "log"):
        return _singular_at_zero(function, c, u, degree, bits)
    if function == "atan":
        return _arctangent(c, u, degree, bits)
    if function == "exp" and max(abs(c), abs(u.hi)) > _FAR:
        return None
    cycle = [enclosure("exp", c, bits)] if function == "exp" else _derivatives(function, c, bits)
    largest = enclosure("exp", max(c, u.hi), bits).hi if function == "exp" else ONE
    coefficients = [cycle[k % len(cycle)].scaled(fmpq(1, factorial(k))) for k in range(degree + 1)]
    return Taylor(coefficients, largest / factorial(degree + 1))


def _singular_at_zero(function: Function, c: fmpq, u: Range, degree: int, bits: int) -> Taylor | None:
    """Away from 0 Lagrange's remainder is at most the next term, and towards 0 the tail is below a geometric series."""
    if not u.hull(only(c)).excludes_zero:
        return None
    limits.enforce_bits(degree * c.height_bits())
    value = enclosure(function, c, bits)
    # These are powers of u, and so is the derivative of log.
    exponent, term = {"inv": -ONE, "sqrt": ONE / 2, "log": ZERO}[function], only(ONE) if function == "log" else value
    coefficients = [value]
    for k in range(1, degree + 2):
        coefficients.append(term := term.scaled((exponent - k + 1 or ONE) / (k * c)))
    nearest = min(abs(u.lo), abs(u.hi))
    return Taylor(coefficients[:-1], max(abs(term.lo), abs(term.hi)) * max(ONE, abs(c) / nearest))


def _arctangent(c: fmpq, u: Range, degree: int, bits: int) -> Taylor:
    """The derivative of order k is at most (k - 1)! / (1 + u^2)^(k/2)."""
    limits.enforce_bits(2 * degree * max(end.height_bits() for end in (c, *u)))
    slopes = [ZERO, 1 / (1 + c * c)]
    for _ in range(degree - 1):
        slopes.append(-(2 * c * slopes[-1] + slopes[-2]) * slopes[1])
    coefficients = [enclosure("atan", c, bits), *(only(slopes[k] / k) for k in range(1, degree + 1))]
    least_square = u.hull(only(c)).power(2).lo
    return Taylor(coefficients, 1 / ((degree + 1) * (1 + least_square) ** ((degree + 1) // 2)))
