"""The densities of the methods `beta` and `jackson`: products of one factor for each axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from math import comb, prod
from operator import mul

import numpy as np
from flint import fmpq, fmpq_mpoly
from numpy.polynomial.chebyshev import chebval
from scipy.special import betaln, xlogy

from exactcheb.algebra import balls, polynomials
from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.kernel import jackson_ball
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import to_fraction
from exactcheb.hierarchies.densities import modes
from exactcheb.hierarchies.densities.measures import Measure, quantiles
from exactcheb.jackson import cosines, densities
from exactcheb.jackson.coefficients import JacksonCoefficient
from exactcheb.jackson.cosines import CosineSum


@dataclass(frozen=True)
class BetaFactor:
    """The density proportional to u^beta (1 - u)^eta, where u = (1 + t) / 2."""

    beta: int
    eta: int

    @property
    def scale(self) -> int:
        return (self.beta + self.eta + 1) * comb(self.beta + self.eta, self.beta)

    def values(self, t: Floats) -> Floats:
        logarithm = xlogy(self.beta, (1 + t) / 2) + xlogy(self.eta, (1 - t) / 2) - betaln(self.beta + 1, self.eta + 1)
        return np.asarray(np.exp(logarithm), np.float64)

    def draw(self, count: int, generator: np.random.Generator) -> Floats:
        return 2 * generator.beta(self.beta + 1, self.eta + 1, count) - 1

    def mode(self) -> fmpq:
        return fmpq(self.beta - self.eta, max(self.beta + self.eta, 1))


@dataclass(frozen=True)
class JacksonFactor:
    """The density h_r of (2.15)."""

    r: int
    centre: fmpq

    @cached_property
    def _series(self) -> Floats:
        with balls.precision(64):
            damping = np.array([float(jackson_ball(self.r, k)) for k in range(self.r + 1)])
        k = np.arange(self.r + 1)
        series: Floats = np.minimum(k + 1, 2) * damping * np.cos(k * np.arccos(float(to_fraction(self.centre))))
        return series

    def values(self, t: Floats) -> Floats:
        return np.maximum(np.asarray(chebval(t, self._series), np.float64), 0)

    def draw(self, count: int, generator: np.random.Generator) -> Floats:
        return quantiles(self._series[:, None], "chebyshev", generator.random(count))

    def mode(self) -> float:
        if not np.abs(self._series[1:]).max(initial=0) > 1e-15:
            return 0.0
        starts = np.array([[-1], [float(to_fraction(self.centre))], [1]])
        return float(modes.highest_point(lambda points: self.values(points[:, 0]), starts)[0])


class _Product:
    """What a product does in floats. Its conditional distributions are its factors."""

    factors: Sequence[BetaFactor | JacksonFactor]

    def on_grid(self, axes: Sequence[int], grid: Floats) -> Floats:
        return reduce(np.multiply.outer, (self.factors[axis].values(grid) for axis in axes))

    def draw(self, count: int, generator: np.random.Generator) -> Floats:
        return np.array([factor.draw(count, generator) for factor in self.factors]).reshape(-1, count).T

    def mode(self) -> list[fmpq | float]:
        return [factor.mode() for factor in self.factors]


@dataclass(frozen=True)
class BetaProduct(_Product):
    factors: Sequence[BetaFactor]
    measure: Measure = "lebesgue"

    def value(self, point: Point) -> fmpq:
        pairs = list(zip(self.factors, point, strict=True))
        polynomials.enforce_size(0, 1, sum((factor.beta + factor.eta) * t.height_bits() for factor, t in pairs))
        return prod((f.scale * ((1 + t) / 2) ** f.beta * ((1 - t) / 2) ** f.eta for f, t in pairs), start=fmpq(1))

    def mean(self, axis: int) -> fmpq:
        factor = self.factors[axis]
        return fmpq(factor.beta - factor.eta, factor.beta + factor.eta + 2)

    def marginal(self, axes: tuple[int, ...]) -> fmpq_mpoly:
        ring = polynomials.ring(len(axes))
        product = ring.constant(1)
        for axis, t in zip(axes, ring.gens(), strict=True):
            factor = self.factors[axis]
            rising, falling = polynomials.power((1 + t) / 2, factor.beta), polynomials.power((1 - t) / 2, factor.eta)
            product = polynomials.multiply(product, polynomials.multiply(rising, falling) * factor.scale)
        return product


@dataclass(frozen=True)
class JacksonProduct(_Product):
    factors: Sequence[JacksonFactor]
    measure: Measure = "chebyshev"

    def value(self, point: Point) -> CosineSum:
        values = (densities.evaluate(self.marginal((axis,)), [t]) for axis, t in enumerate(point))
        return reduce(mul, values, cosines.constant(1))

    def mean(self, axis: int) -> CosineSum:
        factor = self.factors[axis]
        return JacksonCoefficient(factor.r, 1).scaled(factor.centre) if factor.r else cosines.constant(0)

    def marginal(self, axes: tuple[int, ...]) -> densities.AlgebraicSeries:
        kept = [self.factors[axis] for axis in axes]
        return densities.density(tuple(factor.r for factor in kept), [factor.centre for factor in kept])
