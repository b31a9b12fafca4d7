"""Finding the model of one fact that is accurate enough, by raising its degree and its precision."""

from typing import Protocol

from flint import fmpq

from exactcheb.algebra.models import WORD_BITS
from exactcheb.algebra.polynomials import Point
from exactcheb.minimum.constrained import alone, touching
from exactcheb.minimum.constrained.estimates import Estimate, degrees_for
from exactcheb.minimum.constrained.forecasts import Accuracy, Forecast
from exactcheb.minimum.constrained.parts import Part
from exactcheb.minimum.constrained.tree import Node

_MOST_BITS = 2**12
# From this many variables on, a degree is dear.
_MANY = 3
# In fewer, a higher degree must shrink the error by this factor, or dividing the part is the better way.
_LEAST_GAIN = 16
_MOST_HALVINGS = 3000


class Aim(Protocol):
    """What the search asks for at the moment."""

    level: fmpq | None
    effort: float

    def slack(self, part: Part, value: fmpq) -> fmpq:
        """Return an error in the objective that does not matter, if its least value is about this."""

    def offer(self, part: Part, point: Point) -> None: ...


class Refinement:
    """Offers the node a leaf from each model that it makes. For an equation, the sign says which half is meant."""

    def __init__(self, node: Node, position: int, sign: int, aim: Aim) -> None:
        self._node, self._key, self._aim = node, (position, sign), aim
        self.is_goal = position == node.part.goal
        self._count = len(node.part.cell.facts[position].inner_axes.intersection(node.part.axes))
        self._first, self._most = degrees_for(self._count)
        self._accuracy = node.accuracies.get(self._key, Accuracy(0, WORD_BITS if self._count > 1 else 2 * WORD_BITS))
        # A rational point at which the fact's left side is exactly zero.
        self.touching: Point | None = None

    @property
    def level(self) -> fmpq | None:
        return self._aim.level if self.is_goal else fmpq(0)

    @property
    def _is_closed(self) -> bool:
        return self._node.is_closed(self._aim.level)

    def _needed(self, forecast: Forecast | None) -> int | None:
        return forecast.degree(self._node.part.sides, self.level) if forecast and self.level is not None else None

    def hopeless(self) -> Forecast | None:
        """Return the forecast, if it shows that the fact would refute the part, but by no affordable model."""
        forecast = self._accuracy.forecast
        is_fresh = forecast and not forecast.is_stale(self._node.part.sides)
        return forecast if is_fresh and (self._needed(forecast) or 0) > self._most else None

    def margin(self, estimate: Estimate) -> fmpq:
        """Guess by how much the fact fails where it comes nearest to holding. A model is better than its error."""
        return (
            fmpq(0)
            if estimate.bound is None or self.level is None
            else estimate.error / 2 - estimate.peak[0] - self.level
        )

    def error_matters(self, estimate: Estimate) -> bool:
        level, error, (peak, _) = self.level, estimate.error, estimate.peak
        if self.is_goal and error <= self._aim.slack(estimate.part, -peak):
            return False
        if level is None or (self.is_goal and peak + level >= 0):
            return True
        return 0 <= peak + level <= error or level - estimate.least.bound <= error

    def run(self) -> Estimate:
        degree, bits, forecast = self._accuracy
        if (needed := self._needed(forecast)) is not None and needed <= self._most:
            degree = needed
        estimate = self._estimate(min(max(degree, self._first), self._most), bits)
        if not estimate.is_smooth:
            if estimate.total and not self._is_closed:
                self._estimate(0, bits)  # The range alone has no rounding in it where it is exact.
            return estimate
        if not self._is_closed and not self._touches(estimate):
            while not self._is_closed and self._is_too_coarse(estimate) and (better := self._raised(estimate)):
                estimate = better
            if not self._is_closed and len(estimate.part.axes) == 1:
                self._bisect(estimate)
        degree, bits = estimate.step.degree, estimate.step.bits
        if not self._is_closed:
            onward = (
                Accuracy(degree * 3 // 4, bits) if self._count < _MANY else Accuracy(0, bits, Forecast.of(estimate))
            )
            self._node.accuracies = {**self._node.accuracies, self._key: onward}
        return estimate

    def _estimate(self, degree: int, bits: int) -> Estimate:
        estimate = Estimate(self._node.part, *self._key, degree, bits)
        self._aim.effort += estimate.effort
        self._node.offer(estimate.leaf())
        return estimate

    def _is_too_coarse(self, estimate: Estimate) -> bool:
        if self.is_goal and self.margin(estimate) <= 0:
            self._aim.offer(estimate.part, estimate.peak[1])
        return self.error_matters(estimate)

    def _raised(self, estimate: Estimate) -> Estimate | None:
        """In many variables the degree is raised only if that should close the node."""
        degree, bits, is_few = estimate.step.degree, estimate.step.bits, self._count < _MANY
        higher = min(degree * 3 // 2 + 1, self._most)
        if not is_few:
            needed = self._needed(Forecast.of(estimate))
            higher = degree if needed is None or max(needed, degree + 1) > self._most else max(needed, degree + 1)
        # Rounding sets a floor under the error. In few variables, that must leave room for the new degree to gain.
        floor = estimate.magnitude / 2 ** (bits - (40 if is_few else 20))
        more_bits = min(2 * bits, _MOST_BITS) if estimate.error < floor else bits
        if (higher, more_bits) == (degree, bits):
            return None
        better = self._estimate(higher, more_bits)
        return better if better.is_smooth and better.error * (_LEAST_GAIN if is_few else 1) < estimate.error else None

    def _touches(self, estimate: Estimate) -> bool:
        """If the fact is zero at a rational point, try its expansion there."""
        is_near = not self.is_goal and abs(self.margin(estimate)) <= estimate.error / 8 + estimate.variation / 64
        if not is_near or (point := touching.touching_point(estimate)) is None:
            return False
        self._aim.offer(estimate.part, point)
        self._aim.effort += 2e-2
        self._node.offer(touching.refutation(estimate, point))
        self.touching = point
        return True

    def _bisect(self, estimate: Estimate) -> None:
        """In one variable, halving the side under one model costs far less than new models do."""
        if self.margin(estimate) <= estimate.error / 2 and (not self.is_goal or self.error_matters(estimate)):
            return None
        bisection = alone.Bisection(-estimate.polynomial, estimate.part.sides)
        for _ in range(_MOST_HALVINGS):
            if self.level is None or bisection.least <= self.level:
                self._aim.offer(estimate.part, bisection.point)
            if (level := self.level) is None or bisection.least <= level:
                return None
            if bisection.lower > level:
                return self._node.offer(estimate.leaf(bisection.leaf((bisection.lower + level) / 2)))
            self._aim.effort += 5e-4
            bisection.advance(level)
        return None
