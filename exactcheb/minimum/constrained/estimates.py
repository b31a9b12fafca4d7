"""One fact with functions, bounded by a polynomial on one part, and what that bound suggests."""

from functools import cached_property
from math import comb

import numpy as np
from flint import fmpq, fmpq_mpoly

from exactcheb.algebra import polynomials, sparse
from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.cells import Cell
from exactcheb.algebra.models import WORD_BITS, Models
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.ranges import dyadic
from exactcheb.algebra.rationals import to_fmpq
from exactcheb.algebra.rounded_bernstein import RoundedTensor
from exactcheb.algebra.series import Series
from exactcheb.certificate.refutations import Empty, Expand, Model, Move, Product
from exactcheb.certificate.steps import Bernstein
from exactcheb.minimum import branching
from exactcheb.minimum.constrained import troubles
from exactcheb.minimum.constrained.outcomes import Leaf, bounding_leaf
from exactcheb.minimum.constrained.parts import Part
from exactcheb.minimum.floats import scaled_floats
from exactcheb.problem.evaluation import Evaluation
from exactcheb.problem.facts import Fact
from exactcheb.problem.formulas import Node

# By the number of variables, the degree to begin with, and the highest that is worth its cost.
_DEGREES = {0: (1, 1), 1: (10, 200), 2: (6, 32), 3: (5, 14), 4: (4, 10), 5: (4, 9), 6: (4, 8), 7: (3, 6), 8: (3, 5)}
_MOST_KEPT = 4


def degrees_for(count: int) -> tuple[int, int]:
    return _DEGREES.get(count, (2, 3) if count <= 12 else (2, 2) if count <= 60 else (1, 1))


class Estimate:
    """`bound` is the fact that the step appends, if it is valid. For an equation, the sign says which half is meant."""

    def __init__(
        self, part: Part, position: int, sign: int, degree: int, bits: int, centre: Point | None = None
    ) -> None:
        self.part, self.position, weights = part, position, [(fmpq(sign), position)]
        self.fact = part.cell.bounding(weights)
        self.evaluation = Evaluation(part.cell, [call for _, call in self.fact.calls], degree, bits, centre)
        self.total = self.evaluation.total(self.fact.calls)
        self.step: Model | Expand = (
            Model(weights, degree, bits, self._keep(degree))
            if centre is None
            else Expand(weights, degree, bits, centre)
        )

    def _keep(self, degree: int) -> int:
        """In many variables terms are dear, so those go that are small beside the error."""
        model = self.total and self.total.model
        if not model or len(self.evaluation.axes) < 3:
            return degree
        most = min(degree, _MOST_KEPT if len(self.evaluation.axes) > 3 else degree)
        return next((k for k in range(2, most) if 2 * sum(model.norms[k + 1 :]) <= model.error), most)

    @cached_property
    def bound(self) -> Fact | None:
        top = self.evaluation.upper_bound(self.total, self.step.keep if isinstance(self.step, Model) else None)
        return None if top is None else Fact(self.fact.polynomial + top, self.fact.relation)

    @property
    def effort(self) -> float:
        """Rough seconds."""
        degree, bits = self.step.degree, self.step.bits
        each_pair = 3e-9 if bits <= WORD_BITS else 3e-8 + 1e-10 * bits
        pairs = comb(2 * len(self.evaluation.axes) + degree, degree)
        return 1e-3 + (len(self.evaluation.nodes) + 2 * degree) * (2e-4 + each_pair * pairs)

    @cached_property
    def relevant(self) -> list[Node]:
        return troubles.relevant(self.evaluation, [call for _, call in self.fact.calls])

    @property
    def is_smooth(self) -> bool:
        return bool(self.total and self.total.model and not self.total.is_rough)

    @cached_property
    def error(self) -> fmpq:
        """How far the bound may be above the fact's own left side. There is a bound."""
        models, total = self.evaluation.on.models, self.total
        if models and total and total.model:
            if isinstance(models, Models) and isinstance(self.step, Model):
                return 2 * models.error(models.lowered(total.model, self.step.keep))
            return 2 * models.error(total.model)
        return total.range.hi - total.range.lo if total and total.range.is_finite else fmpq(2) ** 1000

    @property
    def polynomial(self) -> fmpq_mpoly:
        if self.bound is None:
            raise ValueError("the fact has no bound")
        return self.bound.polynomial

    @cached_property
    def _tensor(self) -> RoundedTensor | None:
        return RoundedTensor.of(-self.polynomial, self.part.sides) if len(self.part.axes) > 1 else None

    @cached_property
    def _cell(self) -> Cell:
        return Cell.fresh(-self.polynomial, self.part.sides)

    @cached_property
    def _series(self) -> Series:
        return self._cell.series()

    @cached_property
    def least(self) -> branching.Leaf:
        """A lower bound of the negated bound, with its proof."""
        tensor = self._tensor
        if tensor and max(tensor.integers.shape) <= 7:
            return branching.Leaf(tensor.least, [Bernstein()])
        # At a high degree, the coefficients overshoot far more than the norm of the series does.
        by_norm = branching.norm_leaf(self._series)
        other = (
            branching.Leaf(tensor.least, [Bernstein()])
            if tensor
            else branching.leaf(self._cell)
            if self._cell.size <= 1000
            else by_norm
        )
        return max(by_norm, other, key=lambda each: each.bound)

    def leaf(self, least: branching.Leaf | None = None) -> Leaf | None:
        if self.bound is None:
            return None
        bound, proof = least or self.least
        steps: list[Move] = [self.step, Empty([Product(fmpq(1), [len(self.part.cell.facts)])], [], proof)]
        if self.position == self.part.goal:
            return bounding_leaf(self.part, bound, lambda: steps)
        return None if self.bound.holds_with(-bound) else Leaf(None, lambda: steps)

    @cached_property
    def peak(self) -> tuple[fmpq, Point]:
        """A point at which the bound is high, and its value there."""
        sides, tensor = self.part.sides, self._tensor
        shares = dict.fromkeys(range(len(sides)), fmpq(1, 2))
        if tensor:
            place = np.unravel_index(tensor.integers.argmin(), tensor.integers.shape)
            shares |= {
                axis: fmpq(int(k), size - 1)
                for axis, k, size in zip(tensor.axes, place, tensor.integers.shape, strict=True)
            }
        elif len(axes := self._series.active_axes) == 1:
            series = self._series
            coefficients, _ = scaled_floats(
                [series[polynomials.scattered([k], axes, len(sides))] for k in range(1, series.total_degree + 1)]
            )
            t = np.cos(np.linspace(0, np.pi, 16 * len(coefficients) + 1))
            lowest = t[np.polynomial.chebyshev.chebval(t, np.append(0, coefficients)).argmin()]
            shares[axes[0]] = to_fmpq(round(float(lowest + 1) * 2**19) / 2**20)
        else:
            slopes = {powers[0][0]: c for powers, c in self._series.sparse_terms() if sparse.degree(powers) == 1}
            shares |= {axis: fmpq(int(slope < 0)) for axis, slope in slopes.items()}
        point = tuple(a + shares[axis] * (b - a) for axis, (a, b) in enumerate(sides))
        return polynomials.evaluate(self.polynomial, point), point

    @cached_property
    def variation(self) -> fmpq:
        """About how far the bound rises above its value at the centre."""
        return -self.least.bound - self.at_centre

    @cached_property
    def at_centre(self) -> fmpq:
        return polynomials.evaluate(self.polynomial, [(a + b) / 2 for a, b in self.part.sides])

    @property
    def magnitude(self) -> fmpq:
        """The size of the largest number that the model was made from."""
        ranges = (value.range for value in self.evaluation.values.values() if value and value.range.is_finite)
        return max((max(-each.lo, each.hi) for each in ranges), default=fmpq(0))

    @property
    def holds_everywhere(self) -> bool:
        """Whether the fact is defined and true all over the part, so that it says nothing more."""
        if not self.total or self.part.cell.facts[self.position].relation == "==" or self.position == self.part.goal:
            return False
        tensor = self._tensor if self.bound and self.is_smooth else None
        if tensor:
            return -(tensor.constant + dyadic(int(tensor.integers.max()), tensor.exponent)) > 2 * self.error
        return bool(self.bound) and -(self._series.mean + self._series.radius) > self.error

    def errors(self, *, of_degree: int) -> Floats:
        """Return for each axis the size of the model's terms with it, from this degree up."""
        sizes, models = np.zeros(len(self.part.faces)), self.evaluation.on.models
        if isinstance(models, Models) and self.total and (model := self.total.model) and model.size:
            powers = models.layout.powers
            chosen = powers.sum(axis=1) >= of_degree
            largest = max(np.abs(model.coefficients[chosen]).max(initial=0), 1)
            sizes[list(self.evaluation.axes)] = (np.abs(model.coefficients[chosen]) / largest).astype(float) @ powers[
                chosen
            ]
        return sizes
