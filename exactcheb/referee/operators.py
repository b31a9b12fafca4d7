"""Version 2: the operators that are formulas in the values of their operands."""

from collections.abc import Callable
from functools import reduce

from exactcheb.referee.basics import HALF, MAX_DEGREE, ONE, ZERO, afford
from exactcheb.referee.enclosures import enclosure
from exactcheb.referee.functions import needs
from exactcheb.referee.intervals import INF, Interval
from exactcheb.referee.values import Arithmetic, Value


def whole_power(on: Arithmetic, u: Value, k: int) -> Value:
    """The recursion on k, unrolled along its binary digits."""
    if k == 0:
        return on.number(1)
    afford("an exponent", k.bit_length(), MAX_DEGREE)
    result = base = u if k > 0 else on.apply("inv", u)
    for digit in f"{abs(k):b}"[1:]:
        result = on.multiply(on.square(result), base) if digit == "1" else on.square(result)
    return result


def real_power(on: Arithmetic, u: Value, v: Value) -> Value:
    if u.range.lo >= 0 and v.range.lo > 0:
        if u.range.hi == 0:
            return on.number(0)
        u = u._replace(not_zero=True)  # if u may be 0, the logarithm starts at -inf and the power at 0
    return on.apply("exp", on.multiply(v, on.apply("log", u)))


def tan_value(on: Arithmetic, u: Value) -> Value:
    return on.divide(on.apply("sin", u), on.apply("cos", u))


def sinh_value(on: Arithmetic, u: Value) -> Value:
    return on.scale(HALF, on.subtract(on.apply("exp", u), on.apply("exp", on.scale(-1, u))))


def cosh_value(on: Arithmetic, u: Value) -> Value:
    return on.scale(HALF, on.add(on.apply("exp", u), on.apply("exp", on.scale(-1, u)))).clamped(ONE, INF)


def tanh_value(on: Arithmetic, u: Value) -> Value:
    one = on.number(1)
    return on.subtract(one, on.divide(on.number(2), on.add(on.apply("exp", on.scale(2, u)), one)))


def asinh_value(on: Arithmetic, u: Value) -> Value:
    if u.range.hi < 0:
        return on.scale(-1, asinh_value(on, on.scale(-1, u)))  # only once, as the range of -u is positive
    w = on.add(u, on.apply("sqrt", on.add(on.square(u), on.number(1))))
    return on.apply("log", w.clamped(ZERO, INF)._replace(not_zero=True))


def asin_value(on: Arithmetic, u: Value) -> Value:
    one = on.number(1)
    return on.scale(2, on.apply("atan", on.divide(u, on.add(one, on.apply("sqrt", on.subtract(one, on.square(u)))))))


def acos_value(on: Arithmetic, u: Value) -> Value:
    return on.subtract(on.scale(HALF, on.pi()), asin_value(on, u)).clamped(ZERO, INF)


def atan2_value(on: Arithmetic, y: Value, x: Value) -> Value:
    if x.range.lo > 0 and x.range.lo >= max(y.range.lo, -y.range.hi):
        return on.apply("atan", on.divide(y, x))
    if y.range.lo > 0 or y.range.hi < 0:
        return on.subtract(on.scale(HALF if y.range.lo > 0 else -HALF, on.pi()), on.apply("atan", on.divide(x, y)))
    if x.range.hi < 0 and y.range.lo >= 0:
        return on.add(on.pi(), on.apply("atan", on.divide(y, x)))
    if x.range.hi < 0 and y.range.hi <= 0 and y.nonzero:
        return on.add(on.scale(-1, on.pi()), on.apply("atan", on.divide(y, x)))
    needs(x.nonzero or y.nonzero)
    limit = enclosure("pi", ZERO, on.bits).hi
    return on.finish(Interval(-limit, limit))._replace(jumps=True)


def abs_value(on: Arithmetic, u: Value) -> Value:
    lo, hi = u.range
    return u if lo >= 0 else on.scale(-1, u) if hi <= 0 else on.finish(Interval(ZERO, max(-lo, hi)))


FORMULAS: dict[str, Callable[..., Value]] = {
    "pi": Arithmetic.pi,
    "+": lambda on, *operands: reduce(on.add, operands),
    "*": Arithmetic.multiply,
    "/": Arithmetic.divide,
    **{f: lambda on, u, f=f: on.apply(f, u) for f in ("sqrt", "exp", "log", "sin", "cos", "atan")},
    "^": real_power,
    "tan": tan_value,
    "sinh": sinh_value,
    "cosh": cosh_value,
    "tanh": tanh_value,
    "asinh": asinh_value,
    "asin": asin_value,
    "acos": acos_value,
    "atan2": atan2_value,
    "abs": abs_value,
}
