"""Version 2: the enclosures of pi and of functions at a rational, from series in fixed point."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import isqrt
from typing import NamedTuple

from exactcheb.referee.basics import HALF, MAX_BITS, ONE, ZERO, afford, height
from exactcheb.referee.intervals import Interval, dyadic, exactly, magnitude, units


class Ball(NamedTuple):
    """A number within `radius` of `middle`. Both count units of 2^-w, times 2^exponent."""

    middle: int
    radius: int
    exponent: int = 0


def linear(*terms: tuple[int, Ball]) -> Ball:
    return Ball(sum(k * ball.middle for k, ball in terms), sum(abs(k) * ball.radius for k, ball in terms))


def sum_series(first: Fraction, x: Fraction, ratio: Callable[[int], tuple[int, int]], w: int) -> Ball:
    """Term k is term k - 1 times x a / b for (a, b) = ratio(k), and that factor must be within [-1/2, 1/2].

    So each term inherits at most half an error and adds less than 1, and is off by less than 2. The first that
    is left out is truly below 3, and the tail below 6.
    """
    term, total, k = units(first, -w), 0, 0
    (top, bottom), cost = x.as_integer_ratio(), (1 + w // 2000) * (1 + height(x) // 2000)
    while abs(term) > 1:
        total, k = total + term, k + 1
        a, b = ratio(k)
        term = term * top * a // (bottom * b)
        afford("a series", k * cost, 10**6)
    return Ball(total, 2 * k + 6)


def odd_series(x: Fraction, sign: int, w: int) -> Ball:
    """For |x| <= 1/2: atan x if the sign is -1, and atanh x if it is 1."""
    return sum_series(x, sign * x * x, lambda k: (2 * k - 1, 2 * k + 1), w)


@lru_cache(maxsize=64)
def quarter_pi(w: int) -> Ball:
    return linear((4, odd_series(Fraction(1, 5), -1, w)), (-1, odd_series(Fraction(1, 239), -1, w)))  # Machin


@lru_cache(maxsize=64)
def log_two(w: int) -> Ball:
    return linear((2, odd_series(Fraction(1, 3), 1, w)))


def reduced(x: Fraction, period: Callable[[int], Ball], w: int) -> tuple[int, Fraction, int]:
    """n, r and e, where x - n period is within e units of r, and |r| is at most 1/2 or half a period."""
    if abs(x) <= HALF:
        return 0, dyadic(units(x, -w), -w), 1
    extra = 64 * (1 + magnitude(x.numerator, x.denominator) // 64)  # in steps, for the caches
    afford("the argument of a function", extra, MAX_BITS // 4)
    step, fixed = period(w + extra), units(x, -w - extra)
    n = (2 * fixed + step.middle) // (2 * step.middle)
    return n, dyadic((fixed - n * step.middle) >> extra, -w), 2 + ((1 + abs(n) * step.radius) >> extra)


def near_sqrt(x: Fraction, w: int) -> Ball:
    n = magnitude(x.numerator, x.denominator) // 2
    return Ball(isqrt(units(x, 2 * (n - w))), 1, n)


def near_exp(x: Fraction, w: int) -> Ball:
    n, r, error = reduced(x, log_two, w)
    ball = sum_series(ONE, r, lambda k: (1, k), w)
    return Ball(ball.middle, ball.radius + 2 * error, n)  # the slope is below 2 near r


def near_log(x: Fraction, w: int) -> Ball:
    n = magnitude(2 * x.numerator, 3 * x.denominator)
    y = x / dyadic(1, n)  # in [3/4, 3/2)
    rest = linear((2, odd_series((y - 1) / (y + 1), 1, w)))
    return linear((1, rest), (n, log_two(w))) if n else rest


def near_sin(x: Fraction, w: int, quarters: int = 0) -> Ball:
    """Of sin(x + quarters pi/2)."""
    n, r, error = reduced(x, lambda bits: linear((2, quarter_pi(bits))), w)
    half_turns, odd = divmod(n + quarters, 2)
    ball = sum_series(ONE if odd else r, -r * r, lambda k: (1, (2 * k - odd) * (2 * k + 1 - odd)), w)
    return Ball(-ball.middle if half_turns % 2 else ball.middle, ball.radius + error)


def near_atan(x: Fraction, w: int) -> Ball:
    if abs(x) <= HALF:
        return odd_series(x, -1, w)
    sign, y = (1, x) if x > 0 else (-1, -x)
    eighths, rest = (1, (y - 1) / (y + 1)) if y <= 2 else (2, -1 / y)
    return linear((sign * eighths, quarter_pi(w)), (sign, odd_series(rest, -1, w)))


APPROXIMATIONS: dict[str, Callable[[Fraction, int], Ball]] = {
    "pi": lambda _, w: linear((4, quarter_pi(w))),
    "sqrt": near_sqrt,
    "exp": near_exp,
    "log": near_log,
    "sin": near_sin,
    "cos": lambda x, w: near_sin(x, w, 1),
    "atan": near_atan,
}
RATIONAL_AT = {("log", ONE): ZERO, ("exp", ZERO): ONE, ("sin", ZERO): ZERO, ("cos", ZERO): ONE, ("atan", ZERO): ZERO}


def rational_value(f: str, x: Fraction) -> "Fraction | None":
    if f == "sqrt":
        root = Fraction(isqrt(x.numerator), isqrt(x.denominator))
        return root if root * root == x else None
    return RATIONAL_AT.get((f, x))


@lru_cache(maxsize=4096)
def enclosure(f: str, x: Fraction, bits: int) -> Interval:
    """Refine until both ends of the ball lie between the same neighbours, as they will for an irrational number."""
    value, w = rational_value(f, x), bits + 64
    if value is not None:
        return exactly(value)
    while True:
        afford("the precision of an enclosure", w, MAX_BITS)
        middle, radius, exponent = APPROXIMATIONS[f](x, w)
        lo, hi = middle - radius, middle + radius
        drop = lo.bit_length() - bits
        if drop > 0 and lo.bit_length() == hi.bit_length() and lo >> drop == hi >> drop:
            return Interval(dyadic(lo >> drop, exponent + drop - w), dyadic((lo >> drop) + 1, exponent + drop - w))
        w *= 2
