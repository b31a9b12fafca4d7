"""Each operator of an expression in terms of the basic operations, in the order of the table in docs/models.md."""

from collections.abc import Callable
from functools import partial, reduce

from flint import fmpq

from exactcheb import limits
from exactcheb.algebra import elementary
from exactcheb.algebra.ranges import INFINITY, ONE, ZERO, Range
from exactcheb.algebra.values import Maybe, Value, Values

_HALF, _TWO = fmpq(1, 2), fmpq(2)


def whole_power(on: Values, u: Value, exponent: int) -> Maybe:
    limits.DEGREE.enforce(abs(exponent))
    if exponent == 0:
        return on.number(ONE)._replace(jumps=u.jumps)
    power = base = u if exponent > 0 else on.apply("inv", u)
    for bit in bin(abs(exponent))[3:]:
        power = on.multiply(on.square(power), base) if bit == "1" else on.square(power)
    return power


def _real_power(on: Values, u: Value, v: Value) -> Maybe:
    if u.range.lo >= 0 and v.range.lo > 0:  # Then 0 is in the domain, as the limit from the right.
        if u.range.hi == 0:
            return on.number(ZERO)._replace(jumps=u.jumps or v.jumps)
        u = u._replace(is_known_nonzero=True)
    return on.apply("exp", on.multiply(v, on.apply("log", u)))


def _sinh(on: Values, u: Value) -> Maybe:
    return on.scaled(_HALF, on.subtract(on.apply("exp", u), on.apply("exp", on.scaled(-ONE, u))))


def _cosh(on: Values, u: Value) -> Maybe:
    value = on.scaled(_HALF, on.add(on.apply("exp", u), on.apply("exp", on.scaled(-ONE, u))))
    return value and value.within(ONE, INFINITY)


def _tanh(on: Values, u: Value) -> Maybe:
    one = on.number(ONE)
    return on.subtract(one, on.divide(on.number(_TWO), on.add(on.apply("exp", on.scaled(_TWO, u)), one)))


def _asinh(on: Values, u: Maybe) -> Maybe:
    if u and u.range.hi < 0:  # There the sum below would cancel.
        return on.scaled(-ONE, _asinh(on, on.scaled(-ONE, u)))
    w = on.add(u, on.apply("sqrt", on.add(on.square(u), on.number(ONE))))
    return w and on.apply("log", w.within(ZERO, INFINITY)._replace(is_known_nonzero=True))


def _asin(on: Values, u: Value) -> Maybe:
    one = on.number(ONE)
    cosine = on.apply("sqrt", on.subtract(one, on.square(u)))
    return on.scaled(_TWO, on.apply("atan", on.divide(u, on.add(one, cosine))))


def _acos(on: Values, u: Value) -> Maybe:
    value = on.subtract(on.scaled(_HALF, on.pi()), _asin(on, u))
    return value and value.within(ZERO, INFINITY)


def _atan2(on: Values, y: Value, x: Value) -> Maybe:
    if x.range.lo > 0 and x.range.lo >= max(y.range.lo, -y.range.hi):
        return on.apply("atan", on.divide(y, x))
    if y.range.excludes_zero:
        return on.subtract(on.scaled(_HALF if y.range.lo > 0 else -_HALF, on.pi()), on.apply("atan", on.divide(x, y)))
    if x.range.hi < 0 <= y.range.lo:
        return on.add(on.pi(), on.apply("atan", on.divide(y, x)))
    if x.range.hi < 0 and y.range.hi <= 0 and y.is_nonzero:
        return on.add(on.scaled(-ONE, on.pi()), on.apply("atan", on.divide(y, x)))
    if x.is_nonzero or y.is_nonzero:
        pi = elementary.pi(on.bits).hi
        return on.finished(Range(-pi, pi), None)._replace(jumps=True)
    return None


def _abs(on: Values, u: Value) -> Maybe:
    lo, hi = u.range
    return u if lo >= 0 else on.scaled(-ONE, u) if hi <= 0 else on.finished(Range(ZERO, max(-lo, hi)), None, u)


def _basic(function: elementary.Function, on: Values, u: Value) -> Maybe:
    return on.apply(function, u)


# Those that need nothing but their operands' values.
OPERATORS: dict[str, Callable[..., Maybe]] = {
    "pi": Values.pi,
    "+": lambda on, *operands: reduce(on.add, operands),
    "*": Values.multiply,
    "/": Values.divide,
    **{function: partial(_basic, function) for function in ("sqrt", "exp", "log", "sin", "cos", "atan")},
    "^": _real_power,
    "tan": lambda on, u: on.divide(on.apply("sin", u), on.apply("cos", u)),
    "sinh": _sinh,
    "cosh": _cosh,
    "tanh": _tanh,
    "asinh": _asinh,
    "asin": _asin,
    "acos": _acos,
    "atan2": _atan2,
    "abs": _abs,
}
