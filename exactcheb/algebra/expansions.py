"""Taylor models without rounding, whose error is a polynomial that vanishes where the function is known exactly.

So sin(x) is x - x^3/6 to within |x|^5/120, and that proves sin(x) <= x at 0 too, where no plain error could.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from exactcheb import clock
from exactcheb.algebra import bases, polynomials, sparse
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.ranges import ONE, ZERO, Range
from exactcheb.algebra.sides import Side
from exactcheb.algebra.sparse import Powers


class Expansion(NamedTuple):
    """The function is within error(|t|) of polynomial(t). The error has no negative coefficient."""

    polynomial: fmpq_mpoly
    error: fmpq_mpoly


class Expansions:
    """The arithmetic on one box, round a point that lies in the sides of the `axes`."""

    def __init__(self, sides: Sequence[Side], axes: tuple[int, ...], degree: int, centre: Point) -> None:
        self._sides, self._degree, self._ring = sides, degree, polynomials.ring(len(sides))
        self._centre = [centre[axis] if axis in axes else a for axis, (a, _) in enumerate(sides)]
        self._scales = [max(b - c, c - a) for c, (a, b) in zip(self._centre, sides, strict=True)]

    def _cut(self, polynomial: fmpq_mpoly, error: fmpq_mpoly) -> Expansion:
        clock.checkpoint()
        kept, lowered = {}, defaultdict[Powers, fmpq](fmpq)
        for powers, value in sparse.terms(polynomial):
            if all(k <= self._degree for _, k in powers):
                kept[powers] = value
            else:
                lowered[self._lowered(powers)] += abs(value)
        for powers, value in sparse.terms(error):
            lowered[self._lowered(powers)] += value
        return Expansion(*(polynomials.from_powers(len(self._sides), terms) for terms in (kept, lowered)))

    def _lowered(self, powers: Powers) -> Powers:
        return tuple((axis, min(k, self._degree + 1)) for axis, k in powers)

    def _absolute(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        return sparse.polynomial(self._ring, ((powers, abs(value)) for powers, value in sparse.terms(polynomial)))

    def polynomial(self, polynomial: fmpq_mpoly) -> Expansion:
        return self._cut(bases.shifted(polynomial, self._centre, self._scales), self._ring.constant(0))

    def constant(self, values: Range) -> Expansion:
        return Expansion(
            self._ring.constant((values.lo + values.hi) / 2), self._ring.constant((values.hi - values.lo) / 2)
        )

    def add(self, a: Expansion, b: Expansion) -> Expansion:
        return Expansion(polynomials.add(a.polynomial, b.polynomial), polynomials.add(a.error, b.error))

    def multiply(self, a: Expansion, b: Expansion) -> Expansion:
        times = polynomials.multiply
        error = times(a.error, self._absolute(b.polynomial) + b.error) + times(b.error, self._absolute(a.polynomial))
        return self._cut(times(a.polynomial, b.polynomial), error)

    def centre(self, model: Expansion) -> fmpq:
        return polynomials.constant_term(model.polynomial)

    def centred(self, model: Expansion) -> Expansion:
        return model._replace(polynomial=model.polynomial - self.centre(model))

    def remainder(self, factor: fmpq, _radius: fmpq, centred: Expansion) -> Expansion:
        zero, distance = self._ring.constant(0), self._absolute(centred.polynomial) + centred.error
        power = Expansion(zero, zero + factor)
        for _ in range(self._degree + 1):
            power = self._cut(zero, polynomials.multiply(power.error, distance))
        return power

    def bounds(self, model: Expansion) -> Range:
        total = Range(-self.error(model), self.error(model))
        for powers, value in sparse.terms(model.polynomial):
            least = ONE if not powers else -ONE if any(k % 2 for _, k in powers) else ZERO
            total = total.plus(Range(least, ONE).scaled(value))
        return total

    def error(self, model: Expansion) -> fmpq:
        return sum(model.error.coeffs(), ZERO)

    def top(self, model: Expansion) -> fmpq_mpoly:
        """Return a polynomial in x that is at least P + E(|t|) on the box."""
        terms = defaultdict[Powers, fmpq](fmpq)
        for powers, value in sparse.terms(model.error):
            factors = [self._above(axis, k) for axis, k in powers]
            above = tuple((axis, k) for (axis, _), (_, k) in zip(powers, factors, strict=True) if k)
            terms[above] += value * prod(sign for sign, _ in factors)
        error = polynomials.from_powers(len(self._sides), terms)
        return bases.unshifted(model.polynomial + error, self._centre, self._scales)

    def _above(self, axis: int, k: int) -> tuple[int, int]:
        """Return the sign and the power of a monomial that is at least |t|^k."""
        lower, upper = self._sides[axis]
        if k % 2 == 0 or self._centre[axis] == lower:
            return 1, k
        return (-1, k) if self._centre[axis] == upper else (1, k - 1)
