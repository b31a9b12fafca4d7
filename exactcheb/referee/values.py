"""Version 2: values, and the basic operations on them."""

from fractions import Fraction
from typing import Any, NamedTuple

from exactcheb.referee.basics import ZERO, afford, height
from exactcheb.referee.enclosures import enclosure
from exactcheb.referee.functions import INTERVALS, TAYLORS
from exactcheb.referee.intervals import Interval, exactly, polynomial_range
from exactcheb.referee.sparse import Lines, Sparse, constant_term, shifted


class Value(NamedTuple):
    range: Interval
    model: Any  # a Model, an Expansion or None
    not_zero: bool = False  # for a reason other than the range
    jumps: bool = False

    @property
    def nonzero(self) -> bool:
        return self.not_zero or self.range.lo > 0 or self.range.hi < 0

    def clamped(self, a: Any, b: Any) -> "Value":
        return self._replace(range=self.range.clamped(a, b))


class Arithmetic:
    """The operations of one step. They leave `jumps` to be passed on from node to node."""

    def __init__(self, box: list[Interval], bits: int, models: Any = None, lines: "Lines | None" = None) -> None:
        """`models` is a RoundedModels or an ExactModels, or None in the degree 0. `lines` writes x in t."""
        self.box, self.bits, self.models, self.lines = box, bits, models, lines or {}

    def finish(self, interval: Interval, model: Any = None) -> Value:
        if model is not None:
            interval = interval.clamped(*self.models.bounds(model))
        interval = interval.rounded(self.bits)
        if self.models is not None and model is None and interval.finite:
            model = self.models.constant(interval)
        return Value(interval, model)

    def polynomial(self, p: Sparse) -> Value:
        modelled = self.models is not None and all(self.box[axis].finite for axis in p.axes)
        model = self.models.polynomial(shifted(p, self.lines)) if modelled else None
        return self.finish(polynomial_range(p, self.box), model)

    def number(self, c: "Fraction | int") -> Value:
        c = Fraction(c)
        return self.finish(exactly(c), None if self.models is None else self.models.polynomial(constant_term(c)))

    def pi(self) -> Value:
        return self.finish(enclosure("pi", ZERO, self.bits))

    def add(self, u: Value, v: Value) -> Value:
        model = None if u.model is None or v.model is None else self.models.add(u.model, v.model)
        return self.finish(u.range.plus(v.range), model)

    def multiply(self, u: Value, v: Value) -> Value:
        model = None if u.model is None or v.model is None else self.models.multiply(u.model, v.model)
        return self.finish(u.range.times(v.range), model)

    def square(self, u: Value) -> Value:
        return self.finish(u.range.power(2), None if u.model is None else self.models.multiply(u.model, u.model))

    def apply(self, f: str, u: Value) -> Value:
        interval = INTERVALS[f](u.range, u.nonzero, self.bits)
        return self.finish(interval, self.compose(f, u, interval) if u.model is not None and u.range.finite else None)

    def compose(self, f: str, u: Value, interval: Interval) -> Any:
        """The model of f(u), if there is one."""
        models, d = self.models, self.models.degree
        c, w = models.centred(u.model)
        afford("a Taylor series", d + 1, bits=(d + 1) * height(c, *u.range))
        taylor = TAYLORS[f](c, u.range, d, self.bits)
        if taylor is None:
            return None
        coefficients, factor = taylor
        bound = factor * max(u.range.hi - c, c - u.range.lo) ** (d + 1)
        if bound > interval.hi + -interval.lo:
            return None
        model = models.constant(*coefficients[d])
        for coefficient in reversed(coefficients[:d]):
            model = models.add(models.multiply(model, w), models.constant(*coefficient))
        return models.add(model, models.remainder(w, factor, bound))

    def scale(self, c: "Fraction | int", u: Value) -> Value:
        return self.multiply(self.number(c), u)

    def subtract(self, u: Value, v: Value) -> Value:
        return self.add(u, self.scale(-1, v))

    def divide(self, u: Value, v: Value) -> Value:
        return self.multiply(u, self.apply("inv", v))
