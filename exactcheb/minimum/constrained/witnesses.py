"""The search for witnesses: any point at which a claim fails, or feasible points with ever lower values."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_mpoly

from exactcheb.algebra import polynomials
from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import power_of_ten_below, round_up, to_fmpq
from exactcheb.algebra.series import Series
from exactcheb.certificate.refutations import Exact, Witness
from exactcheb.minimum.constrained import rounding
from exactcheb.minimum.constrained.choosing import resolved
from exactcheb.minimum.constrained.descent import System
from exactcheb.minimum.constrained.parts import Part
from exactcheb.minimum.constrained.regions import region_witness
from exactcheb.minimum.constrained.rounding import Zero
from exactcheb.minimum.floats import given_up_if_floats_fail
from exactcheb.problem.domains import Domain
from exactcheb.problem.facts import Fact
from exactcheb.problem.formulas import Formula, holds_at

# What a local solution may be off by, relative to the sizes in its frame.
_ACCURACY = fmpq(1, 10**7)
_ZOOM = 2**10
_MOST_ZOOMS = 40
_SIMPLE_RADII = (2.0**-4, 2.0**-8, 2.0**-13, 2.0**-20, 2.0**-27)


class Found(NamedTuple):
    """A witness, at whose point the objective is at most the value."""

    value: fmpq
    witness: Witness


class WitnessSearch:
    """The objective is the goal's negative. `wanted(value)` is what the witness of that value has to show.

    Without `slack`, which says how much of a value may be given up, any point will do that shows what is wanted.
    """

    def __init__(
        self, domain: Domain, wanted: Callable[[fmpq], Formula], slack: Callable[[Part, fmpq], fmpq] | None
    ) -> None:
        self._domain, self._wanted, self._slack = domain, wanted, slack
        self.best: Found | None = None
        # Simple points at which the goal is zero, and which are feasible or on the edge of it.
        self.touching: list[Point] = []
        # Rough seconds spent.
        self.effort = 0.0
        self._random = np.random.default_rng(0)
        self._last: tuple[object, System] | None = None
        self._tried: set[Point] = set()

    def offer(self, part: Part, candidate: Point | Zero, most: fmpq | None = None) -> bool:
        """Keep a candidate if it is the best so far. Return whether it is a witness, with a value up to `most`."""
        objective = _objective(part)
        value = (
            _upper_bound(objective, candidate)
            if isinstance(candidate, Zero)
            else polynomials.evaluate(objective, candidate)
        )
        if most is not None and value > most:
            return False
        witness: Witness | None
        if isinstance(candidate, Zero):
            self.effort += 2e-3 * len(part.origin.facts)
            witness = region_witness(candidate, self._domain, self._wanted(value))
        else:
            is_witness = self._domain.contains(candidate) and holds_at(self._wanted(value), candidate)
            witness = Exact(candidate) if is_witness else None
        if witness and (self.best is None or value < self.best.value):
            self.best = Found(value, witness)
        return witness is not None

    def explore(self, part: Part) -> None:
        """Descend from a random point."""
        shares = map(to_fmpq, self._random.uniform(size=len(part.sides)).tolist())
        self.descend_from(part, tuple(a + share * (b - a) for share, (a, b) in zip(shares, part.sides, strict=True)))

    @given_up_if_floats_fail()
    def descend_from(self, part: Part, start: Point) -> None:
        """Where the floats are too coarse, go on in a smaller box round the point that they found."""
        system, start = self._system(part, start := part.lifted(start)), start
        for _ in range(_MOST_ZOOMS):
            before = system.effort
            t = system.descend(system.frame.coordinates(start))
            self.effort += 2e-3 + system.effort - before
            if not system.is_nearly_feasible(t) or not self._needs_zoom_after_rounding(part, system, t):
                return
            start = system.frame.point(t)
            nearby = zip(start, system.frame.scales, part.outer_sides, strict=True)
            sides = [(max(a, min(x, b) - s / _ZOOM), min(b, max(x, a) + s / _ZOOM)) for x, s, (a, b) in nearby]
            system = System(_objective(part), system.facts, sides)

    def _system(self, part: Part, start: Point) -> System:
        cell, cases = resolved(part, start)
        key = part.origin, cases, part.outer_sides
        if self._last is None or self._last[0] != key:
            facts = [fact for k, fact in enumerate(cell.facts) if k != part.goal and not _is_true(fact)]
            self._last = key, System(_objective(part), facts, part.outer_sides)
            self.effort += self._last[1].effort
        return self._last[1]

    def _needs_zoom_after_rounding(self, part: Part, system: System, t: Floats) -> bool:
        unit = fmpq(2) ** system.objective.exponent * bool(system.objective.radius)
        value, error = system.objective.constant + unit * to_fmpq(float(system.values(t)[-1])), unit * _ACCURACY
        if self._slack is None:
            if value > error or self._round(part, system, t, None, [2.0**-k for k in (4, 10, 18, 26)]):
                return False
            return value >= -error and error > 0 and not self.touching
        slack = self._slack(part, value)
        if self.best and value - (error if error > slack else -slack / 4) >= self.best.value:
            return False
        step = float(min(slack / unit, fmpq(1))) / 8 if unit else 1.0
        steps = sorted({max(min(step, 2.0**-k), 2.0**-40) / 2**j for k, j in ((6, 0), (20, 5))}, reverse=True)
        self._round(part, system, t, value + max(slack, error), steps)
        return error > slack > 0

    def _round(self, part: Part, system: System, t: Floats, most: fmpq | None, steps: Sequence[float]) -> bool:
        """Offer the points near t until one is a witness, and then the zeros."""
        simple = list(dict.fromkeys(rounding.simple_point(system, t, radius) for radius in _SIMPLE_RADII))
        if (mark := rounding.simple_point(system, t, 2.0**-16)) + tuple(system.frame.scales) in self._tried:
            return False
        self._tried.add(mark + tuple(system.frame.scales))
        self.effort += 1e-2
        for point in simple:
            if self.offer(part, point, most):
                return True
            if self._slack is None and point not in self.touching and _touches(part, system.facts, point):
                self.touching.append(point)
        zeros = []
        for candidate in rounding.candidates(system, t, steps):
            if isinstance(candidate, Zero):
                zeros.append(candidate)
            elif self.offer(part, candidate, most):
                return True
        return any(self.offer(part, zero, most) for zero in zeros)


def _objective(part: Part) -> fmpq_mpoly:
    return (
        polynomials.ring(len(part.faces)).constant(0) if part.goal is None else -part.origin.facts[part.goal].polynomial
    )


def _is_true(fact: Fact) -> bool:
    return fact.degree == 0 and fact.holds_with(polynomials.constant_term(fact.polynomial))


def _touches(part: Part, facts: Sequence[Fact], point: Point) -> bool:
    values = ((fact, polynomials.evaluate(fact.polynomial, point)) for fact in facts)
    return polynomials.evaluate(_objective(part), point) <= 0 and all(
        not value or fact.holds_with(value) for fact, value in values
    )


def _upper_bound(objective: fmpq_mpoly, zero: Zero) -> fmpq:
    series = Series.of(objective, zero.sides)
    return round_up(series.mean + series.radius, power_of_ten_below(series.radius)) if series.radius else series.mean
