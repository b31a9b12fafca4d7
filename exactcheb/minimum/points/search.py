"""Rational points at which a polynomial is small, simple ones by preference."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np
from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import binary_exponent, simplest_between, to_fmpq
from exactcheb.errors import LimitError
from exactcheb.minimum.points.descent import Landscape
from exactcheb.minimum.points.newton import Newton
from exactcheb.problem.problems import Problem

_MOST_TIES = 64
_MOST_POLISHED = 8


class Witness(NamedTuple):
    """A point and the exact value there."""

    value: fmpq
    point: Point

    def rank(self) -> tuple[fmpq, int, int]:
        """Lower values first, then shorter numbers, then fewer minus signs."""
        return self.value, sum(x.height_bits() for x in self.point), sum(x < 0 for x in self.point)


class PointSearch:
    """Keeps the best point seen, for a polynomial that depends on every axis of a box with an interior."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._random = np.random.default_rng(0)
        self.newton = Newton(problem)
        self.radius = problem.series.radius
        # Polishing stops at gains below this. The caller lowers it if it needs more digits.
        self.accuracy = self.radius / 2**100
        self.best = self._witness(tuple(simplest_between(*side) for side in problem.box.sides))
        # The points seen that have the best value.
        self.ties = [self.best.point]
        self._stationary: tuple[Point, bool] | None = None

    @cached_property
    def _landscape(self) -> Landscape:
        return Landscape(self._problem.series)

    @property
    def stationary(self) -> bool:
        """Whether the best point satisfies the first-order conditions exactly."""
        if self._stationary is None or self._stationary[0] is not self.best.point:
            self._stationary = self.best.point, not any(self.newton.free_slopes(self.best.point).values())
        return self._stationary[1]

    def offer(self, point: Point) -> None:
        with suppress(LimitError):
            witness = self._witness(point)
            if witness.value < self.best.value:
                self.ties = [point]
            elif witness.value == self.best.value and point not in self.ties and len(self.ties) < _MOST_TIES:
                self.ties.append(point)
            self.best = min(self.best, witness, key=Witness.rank)

    def polish(self, point: Point) -> None:
        """Offer the point, the local minimiser near it, and simple points near that."""
        self.offer(point)
        with suppress(LimitError):
            polished = self._witness(self.newton.polish(point, self.accuracy))
            if polished.value <= self.best.value + self.radius / 2**30:
                self.offer(self._simplest_below(polished, polished.value).point)

    def explore(self, starts: int) -> None:
        """Descend from random points, half of them the lowest of a larger sample, and polish what is lowest."""
        count = max(starts, min(16 * starts, 1_000_000 // self._landscape.size))
        sample = np.cos(self._random.uniform(0, np.pi, (count, self._landscape.dimension)))
        lowest = sorted(sample[starts // 2 :], key=self._landscape.value)[: starts // 2]
        # A box is often generous, so the others are drawn towards the best point, by ever more.
        best = self.to_floats(self.best.point)
        nearer = [best + (t - best) / 2 ** (k % 8) for k, t in enumerate(sample[: starts // 2])]
        self.descend_from([best, *lowest, *nearer])

    def descend_from(self, starts: list[Floats]) -> None:
        """Start from points in unit coordinates."""
        minima = sorted((self._landscape.descend(start) for start in starts), key=lambda each: each[0])
        distinct: list[Floats] = []
        for value, t in minima:
            is_new = all(np.abs(t - other).max() > 1e-3 for other in distinct)
            if is_new and value <= minima[0][0] + 1e-9 and len(distinct) < _MOST_POLISHED:
                distinct.append(t)
                self.polish(self._problem.box.from_unit([to_fmpq(x) for x in (np.rint(t * 2**40) / 2**40).tolist()]))

    def to_floats(self, point: Point) -> Floats:
        return np.array([float(t) for t in self._problem.box.to_unit(point)])

    def simplest_within(self, slack: fmpq) -> Witness:
        """Return a simple point whose value is at most `slack` above the best, unless that one is exact."""
        simple = self._simplest_below(self.best, self.best.value + slack)
        return self.best if simple.point == self.best.point or self.stationary else simple

    def _simplest_below(self, start: Witness, level: fmpq) -> Witness:
        nearby = map(self._witness, self._simplified(start.point))
        return next((witness for witness in nearby if witness.value <= level), start)

    def _simplified(self, point: Point) -> Iterator[Point]:
        """Yield the simplest points of ever smaller boxes around this one. An end of a side stays."""
        sides = self._problem.box.sides
        longest = max(x.height_bits() + abs(binary_exponent(b - a)) for x, (a, b) in zip(point, sides, strict=True))
        bits, previous = 3, None
        while bits < longest and previous != point:
            simple = tuple(
                x if x in (a, b) else simplest_between(max(a, x - (b - a) / 2**bits), min(b, x + (b - a) / 2**bits))
                for x, (a, b) in zip(point, sides, strict=True)
            )
            if simple != previous:
                yield simple
            bits, previous = bits + max(2, bits // 4), simple

    def _witness(self, point: Point) -> Witness:
        return Witness(polynomials.evaluate(self._problem.polynomial, point), point)
