"""The *value* of a function on a box: a range that holds it and perhaps a model, each sharpening the other.

An operation returns None unless it is defined everywhere, and passes None on. docs/models.md is the specification.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from flint import fmpq, fmpq_mpoly

from exactcheb import limits
from exactcheb.algebra import elementary, polynomials
from exactcheb.algebra.elementary import Function
from exactcheb.algebra.polynomial_ranges import polynomial_range
from exactcheb.algebra.ranges import ONE, Range, only


class Arithmetic(Protocol):
    """`Models` or `Expansions`."""

    def polynomial(self, polynomial: fmpq_mpoly, /) -> Any: ...
    def constant(self, values: Range, /) -> Any: ...
    def add(self, a: Any, b: Any, /) -> Any: ...
    def multiply(self, a: Any, b: Any, /) -> Any: ...
    def centre(self, model: Any, /) -> fmpq: ...
    def centred(self, model: Any, /) -> Any: ...
    def remainder(self, factor: fmpq, radius: fmpq, centred: Any, /) -> Any: ...
    def bounds(self, model: Any, /) -> Range: ...
    def error(self, model: Any, /) -> fmpq: ...
    def top(self, model: Any, /) -> fmpq_mpoly: ...


class Value(NamedTuple):
    range: Range
    model: Any = None
    # That it is not 0, though the range may hold 0.
    is_known_nonzero: bool = False
    # That it may be discontinuous.
    jumps: bool = False
    # That somewhere in its making a range had to stand in for a model. Only the search asks.
    is_rough: bool = False

    @property
    def is_nonzero(self) -> bool:
        return self.is_known_nonzero or self.range.excludes_zero

    def within(self, lo: Any, hi: Any) -> "Value":
        return self._replace(range=self.range.clamped(Range(lo, hi)))


Maybe = Value | None


class Values:
    """The basic operations on one box. Without an arithmetic of models, they are interval arithmetic."""

    def __init__(self, box: Sequence[Range], models: Arithmetic | None, degree: int, bits: int) -> None:
        self.box, self.models, self._degree, self.bits = box, models, degree, bits
        self._numbers: dict[tuple[int, int], Value] = {}

    def finished(self, interval: Range, model: Any, *operands: Value) -> Value:
        values = (interval.clamped(self.models.bounds(model)) if self.models and model else interval).rounded(self.bits)
        is_rough = (not model and values.lo != values.hi) or any(each.is_rough for each in operands)
        if self.models and not model and values.is_finite:
            model = self.models.constant(values)
        return Value(values, model, False, any(each.jumps for each in operands), is_rough)

    def number(self, value: fmpq) -> Value:
        if (key := (int(value.p), int(value.q))) not in self._numbers:
            model = self.models and self.models.constant(only(value))
            self._numbers[key] = self.finished(only(value), model)
        return self._numbers[key]

    def pi(self) -> Value:
        return self.finished(elementary.pi(self.bits), None)._replace(is_rough=False)

    def polynomial(self, polynomial: fmpq_mpoly) -> Value:
        if polynomial.is_constant():
            return self.number(polynomials.constant_term(polynomial))
        interval = polynomial_range(polynomial, self.box)
        has_model = all(self.box[axis].is_finite for axis in polynomials.active_axes(polynomial))
        return self.finished(interval, self.models.polynomial(polynomial) if self.models and has_model else None)

    def add(self, u: Maybe, v: Maybe) -> Maybe:
        if u is None or v is None:
            return None
        model = self.models and u.model and v.model and self.models.add(u.model, v.model)
        return self.finished(u.range.plus(v.range), model, u, v)

    def multiply(self, u: Maybe, v: Maybe) -> Maybe:
        return None if u is None or v is None else self._product(u.range.times(v.range), u, v)

    def square(self, u: Maybe) -> Maybe:
        return None if u is None else self._product(u.range.power(2), u, u)

    def _product(self, interval: Range, u: Value, v: Value) -> Value:
        return self.finished(
            interval, self.models and u.model and v.model and self.models.multiply(u.model, v.model), u, v
        )

    def scaled(self, factor: fmpq, u: Maybe) -> Maybe:
        return self.multiply(self.number(factor), u)

    def subtract(self, u: Maybe, v: Maybe) -> Maybe:
        return self.add(u, self.scaled(-ONE, v))

    def divide(self, u: Maybe, v: Maybe) -> Maybe:
        return self.multiply(u, self.apply("inv", v))

    def apply(self, function: Function, u: Maybe) -> Maybe:
        if u is None or (interval := elementary.image(function, u.range, u.is_nonzero, self.bits)) is None:
            return None
        has_model = self.models and u.model and u.range.is_finite
        return self.finished(
            interval, self._composed(self.models, function, u, interval) if self.models and has_model else None, u
        )

    def _composed(self, models: Arithmetic, function: Function, u: Value, interval: Range) -> Any:
        """Return the model of the function's Taylor series at u's centre, unless the interval alone is better."""
        c = models.centre(u.model)
        radius = max(u.range.hi - c, c - u.range.lo)
        limits.enforce_bits(self._degree * radius.height_bits())
        series = elementary.taylor(function, c, u.range, self._degree, self.bits)
        if series is None or interval.lo + series.remainder * radius ** (self._degree + 1) > interval.hi:
            return None
        centred, model = models.centred(u.model), models.constant(series.coefficients[-1])
        for coefficient in reversed(series.coefficients[:-1]):
            model = models.add(models.multiply(model, centred), models.constant(coefficient))
        return models.add(model, models.remainder(series.remainder, radius, centred))
