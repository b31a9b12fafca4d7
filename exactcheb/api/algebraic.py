"""The exact numbers and polynomials that the Jackson kernel gives."""

import math
import numbers
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Any

from flint import fmpq

from exactcheb import limits
from exactcheb.algebra import polynomials
from exactcheb.algebra.rationals import decimal_text, rational_text, to_fraction
from exactcheb.api.inputs import (
    FloatReading,
    PointLike,
    as_natural,
)
from exactcheb.api.results import Enclosure
from exactcheb.formats import read_point
from exactcheb.jackson import cosines, densities
from exactcheb.jackson.cosines import CosineSum
from exactcheb.problem import notation
from exactcheb.problem.boxes import Box

DEFAULT_DIGITS = 30


@dataclass(frozen=True, eq=False, repr=False)
class AlgebraicNumber:
    """An exact real number: a rational combination of cosines of rational multiples of pi.

    Arithmetic and comparisons, with these numbers and with rationals, are exact and always decided.

    >>> from exactcheb import jackson_coefficients
    >>> g = jackson_coefficients(2)
    >>> g[1] ** 2 == 2 * g[2], g[1] > Fraction(7, 10), g[1].to_sympy()
    (True, True, sqrt(2)/2)
    """

    _value: CosineSum

    def enclose(self, digits: int = DEFAULT_DIGITS) -> Enclosure:
        """Return an enclosure of relative width below 10^-digits, and of width 0 for a rational number."""
        lower, upper = self._value.enclose(as_natural(digits, "digits", limits.TOLERANCE_DIGITS))
        return Enclosure(to_fraction(lower), to_fraction(upper))

    @cached_property
    def _enclosure(self) -> Enclosure:
        return self.enclose()

    @property
    def lower(self) -> Fraction:
        return self._enclosure.lower

    @property
    def upper(self) -> Fraction:
        return self._enclosure.upper

    def to_sympy(self) -> Any:
        """Return a SymPy expression. SymPy's `simplify` misses some zeros among these; `==` here does not."""
        return self._value.to_sympy()

    def __float__(self) -> float:
        return float(self.upper)

    def __bool__(self) -> bool:
        return self._value.sign() != 0

    def __str__(self) -> str:
        exact = rational_text(self.lower)
        if self.lower == self.upper and len(exact) <= 40:
            return exact
        return "~" + decimal_text(self.upper, 15, "nearest")

    def __repr__(self) -> str:
        return f"<AlgebraicNumber {self}>"

    def _combine(self, other: object, operation: Callable[[CosineSum, CosineSum], CosineSum]) -> "AlgebraicNumber":
        value = _exact(other)
        return NotImplemented if value is None else AlgebraicNumber(operation(self._value, value))

    def __add__(self, other: object) -> "AlgebraicNumber":
        return self._combine(other, operator.add)

    def __sub__(self, other: object) -> "AlgebraicNumber":
        return self._combine(other, operator.sub)

    def __rsub__(self, other: object) -> "AlgebraicNumber":
        return self._combine(other, lambda mine, theirs: theirs - mine)

    def __mul__(self, other: object) -> "AlgebraicNumber":
        return self._combine(other, operator.mul)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: object) -> "AlgebraicNumber":
        """Divide by a rational."""
        if not isinstance(other, numbers.Rational):
            return NotImplemented
        return self * Fraction(int(other.denominator), int(other.numerator))

    def __pow__(self, exponent: int) -> "AlgebraicNumber":
        result = cosines.constant(1)
        for bit in f"{as_natural(exponent, 'the exponent', limits.DEGREE):b}":
            result = result * result * self._value if bit == "1" else result * result
        return AlgebraicNumber(result)

    def __neg__(self) -> "AlgebraicNumber":
        return self * -1

    def __abs__(self) -> "AlgebraicNumber":
        return self * self._value.sign()

    def _compare(self, other: object, relation: Callable[[float, float], bool]) -> bool:
        if isinstance(other, float):  # As for a Fraction, a float stands for its exact binary value.
            if not math.isfinite(other):
                return relation(0, other)
            other = Fraction(other)
        value = _exact(other)
        return NotImplemented if value is None else relation((self._value - value).sign(), 0)

    def __eq__(self, other: object) -> bool:
        return self._compare(other, operator.eq)

    def __lt__(self, other: object) -> bool:
        return self._compare(other, operator.lt)

    def __le__(self, other: object) -> bool:
        return self._compare(other, operator.le)

    def __gt__(self, other: object) -> bool:
        return self._compare(other, operator.gt)

    def __ge__(self, other: object) -> bool:
        return self._compare(other, operator.ge)

    def __hash__(self) -> int:
        return hash(to_fraction(self._value.mean_of_conjugates()))


def _exact(value: object) -> CosineSum | None:
    if isinstance(value, AlgebraicNumber):
        return value._value
    if isinstance(value, numbers.Rational):
        return cosines.constant(fmpq(int(value.numerator), int(value.denominator)))
    return None


@dataclass(frozen=True, eq=False, repr=False)
class AlgebraicPolynomial:
    """A Chebyshev series on a box, with `AlgebraicNumber` coefficients. Call it at a point of the box."""

    _series: densities.AlgebraicSeries
    _box: Box

    @property
    def variables(self) -> tuple[str, ...]:
        return self._box.variables

    @property
    def terms(self) -> Mapping[tuple[int, ...], AlgebraicNumber]:
        """The nonzero coefficient of each T_alpha, lowest degree first."""
        indices = sorted(self._series, key=polynomials.graded)
        return MappingProxyType({index: AlgebraicNumber(self._series[index]) for index in indices})

    def __call__(self, *point: PointLike, floats: FloatReading = None) -> AlgebraicNumber:
        coordinates = read_point(point[0] if len(point) == 1 else point, self._box, floats=floats)
        return AlgebraicNumber(densities.evaluate(self._series, self._box.to_unit(coordinates)))

    def to_sympy(self) -> Any:
        """Return a SymPy expression in symbols named as the variables."""
        import sympy

        arguments = [
            (2 * sympy.Symbol(name) - to_fraction(a + b)) / to_fraction(b - a) if a < b else 0
            for name, (a, b) in zip(self.variables, self._box.sides, strict=True)
        ]
        return sympy.Add(
            *(
                coefficient.to_sympy() * sympy.Mul(*map(sympy.chebyshevt, index, arguments))
                for index, coefficient in self._series.items()
            )
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AlgebraicPolynomial):
            return NotImplemented
        return self._box == other._box and self.terms == other.terms

    def __hash__(self) -> int:
        return hash((self._box, frozenset(self._series)))

    def __repr__(self) -> str:
        arguments = notation.unit_coordinates_text(self._box)
        shown = [
            "*".join([str(coefficient), *(f"T_{k}({t})" for k, t in zip(index, arguments, strict=True) if k)])
            for index, coefficient in list(self.terms.items())[:12]
        ]
        rest = f" + ... ({len(self._series):,} terms)" if len(self._series) > len(shown) else ""
        return f"<AlgebraicPolynomial {' + '.join(shown) or 0}{rest}>"
