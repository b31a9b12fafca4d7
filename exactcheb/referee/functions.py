"""Version 2: the basic functions. Each has an interval, and a Taylor series about c with its constant C."""

from collections.abc import Callable
from fractions import Fraction
from math import factorial
from typing import Optional

from exactcheb.referee.basics import HALF, ONE, ZERO
from exactcheb.referee.enclosures import enclosure
from exactcheb.referee.intervals import INF, MINUS_INF, Interval, exactly, hull

EXP_LIMIT = Fraction(2**14)  # K
UNITY = exactly(ONE)


class NoValue(Exception):
    """The expression has no value on the cell."""


def needs(condition: bool) -> None:
    if not condition:
        raise NoValue


def inv_interval(u: Interval, nonzero: bool, bits: int) -> Interval:
    needs(nonzero)
    if u.lo < 0 < u.hi:
        return Interval(MINUS_INF, INF)
    lo = ZERO if u.hi is INF else MINUS_INF if u.hi == 0 else 1 / u.hi
    return Interval(lo, ZERO if u.lo is MINUS_INF else INF if u.lo == 0 else 1 / u.lo)


def sqrt_interval(u: Interval, nonzero: bool, bits: int) -> Interval:
    needs(u.lo >= 0)
    return Interval(enclosure("sqrt", u.lo, bits).lo, INF if u.hi is INF else enclosure("sqrt", u.hi, bits).hi)


def log_interval(u: Interval, nonzero: bool, bits: int) -> Interval:
    needs(u.lo >= 0 and u.hi > 0 and nonzero)
    lo = MINUS_INF if u.lo == 0 else enclosure("log", u.lo, bits).lo
    return Interval(lo, INF if u.hi is INF else enclosure("log", u.hi, bits).hi)


def exp_interval(u: Interval, nonzero: bool, bits: int) -> Interval:
    lo = ZERO if u.lo < -EXP_LIMIT else enclosure("exp", min(u.lo, EXP_LIMIT), bits).lo
    return Interval(lo, INF if u.hi > EXP_LIMIT else enclosure("exp", max(u.hi, -EXP_LIMIT), bits).hi)


def atan_interval(u: Interval, nonzero: bool, bits: int) -> Interval:
    limit = enclosure("pi", ZERO, bits).hi / 2
    lo = -limit if u.lo is MINUS_INF else enclosure("atan", u.lo, bits).lo
    return Interval(lo, limit if u.hi is INF else enclosure("atan", u.hi, bits).hi)


def wave(k: int, x: Fraction, bits: int) -> Interval:
    """The enclosure of the k-th derivative of sin. Both its ends have the sign of the number."""
    lo, hi = enclosure("cos" if k % 2 else "sin", x, bits)
    return Interval(lo, hi) if k % 4 < 2 else Interval(-hi, -lo)


def wave_interval(k: int, u: Interval, bits: int) -> Interval:
    """Since 3 < pi, the derivative has at most one zero."""
    if not u.finite or u.hi - u.lo > 3:
        return Interval(-ONE, ONE)
    before, after = (wave(k + 1, x, bits).lo for x in u)
    turn = [ONE] if before > 0 > after else [-ONE] if before < 0 < after else []
    return hull(*wave(k, u.lo, bits), *wave(k, u.hi, bits), *turn)


INTERVALS: dict[str, Callable[[Interval, bool, int], Interval]] = {
    "inv": inv_interval,
    "sqrt": sqrt_interval,
    "log": log_interval,
    "exp": exp_interval,
    "atan": atan_interval,
    "sin": lambda u, _, bits: wave_interval(0, u, bits),
    "cos": lambda u, _, bits: wave_interval(1, u, bits),
}

Coefficient = tuple[Interval, Fraction]  # their product, which is left undone because the fraction may be very long
Taylor = Optional[tuple[list[Coefficient], Fraction]]  # a_0 to a_d, and C


def with_geometric_tail(a: list[Coefficient], c: Fraction, u: Interval) -> Taylor:
    """From a_0 to a_(d+1)."""
    ends, factor = a[-1]
    return a[:-1], max(map(abs, ends)) * abs(factor) * max(ONE, abs(c) / min(abs(u.lo), abs(u.hi)))


def inv_taylor(c: Fraction, u: Interval, d: int, bits: int) -> Taylor:
    if not (min(c, u.lo) > 0 or max(c, u.hi) < 0):
        return None
    return with_geometric_tail([(UNITY, (-1) ** k / c ** (k + 1)) for k in range(d + 2)], c, u)


def sqrt_taylor(c: Fraction, u: Interval, d: int, bits: int) -> Taylor:
    if min(c, u.lo) <= 0:
        return None
    root, factors = enclosure("sqrt", c, bits), [ONE]
    for k in range(d + 1):
        factors.append(factors[-1] * ((HALF - k) / ((k + 1) * c)))
    return with_geometric_tail([(root, factor) for factor in factors], c, u)


def log_taylor(c: Fraction, u: Interval, d: int, bits: int) -> Taylor:
    if min(c, u.lo) <= 0:
        return None
    rest = [(UNITY, (-1) ** (k + 1) / (k * c**k)) for k in range(1, d + 2)]
    return with_geometric_tail([(enclosure("log", c, bits), ONE), *rest], c, u)


def exp_taylor(c: Fraction, u: Interval, d: int, bits: int) -> Taylor:
    if max(abs(c), abs(u.hi)) > EXP_LIMIT:
        return None
    at_c, top = enclosure("exp", c, bits), enclosure("exp", max(c, u.hi), bits).hi
    return [(at_c, ONE / factorial(k)) for k in range(d + 1)], top / factorial(d + 1)


def wave_taylor(start: int, c: Fraction, d: int, bits: int) -> Taylor:
    return [(wave(start + k, c, bits), ONE / factorial(k)) for k in range(d + 1)], ONE / factorial(d + 1)


def atan_taylor(c: Fraction, u: Interval, d: int, bits: int) -> Taylor:
    """1 / (1 + (c + w)^2) is Im 1 / (c + w - i), so b_(k-1) is (-1)^(k-1) Im (c + i)^k / (1 + c^2)^k."""
    a, (n, q), real, imaginary = [(enclosure("atan", c, bits), ONE)], c.as_integer_ratio(), 1, 0
    for k in range(1, d + 1):
        real, imaginary = real * n - imaginary * q, real * q + imaginary * n  # (n + i q)^k
        a.append((UNITY, Fraction((-1) ** (k - 1) * imaginary, k) * Fraction(q, n * n + q * q) ** k))
    least = max(ZERO, min(c, u.lo), -max(c, u.hi))
    return a, 1 / ((d + 1) * (1 + least * least) ** ((d + 1) // 2))


TAYLORS: dict[str, Callable[[Fraction, Interval, int, int], Taylor]] = {
    "inv": inv_taylor,
    "sqrt": sqrt_taylor,
    "log": log_taylor,
    "exp": exp_taylor,
    "sin": lambda c, _, d, bits: wave_taylor(0, c, d, bits),
    "cos": lambda c, _, d, bits: wave_taylor(1, c, d, bits),
    "atan": atan_taylor,
}
