"""What a model on one box says of those on smaller ones, so that a dear model is made only where it should succeed.

A model's polynomial is far nearer to the function than its error says. So it shows the margin on a smaller box, and
its highest terms show how the error falls with each side and with the degree.
"""

from collections.abc import Sequence
from math import ceil, log
from typing import NamedTuple

import numpy as np
from flint import fmpq

from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.models import WORD_BITS, Model, Models
from exactcheb.algebra.rationals import binary_exponent
from exactcheb.algebra.rounded_bernstein import RoundedTensor
from exactcheb.algebra.sides import Side
from exactcheb.minimum.constrained.estimates import Estimate

# The error falls more slowly with the degree than the terms do.
_SHARE_OF_DECAY = 0.7
_SAFETY = 1.3


class Forecast:
    def __init__(self, estimate: Estimate, models: Models, model: Model) -> None:
        self._sides, self._axes, self._degree = (
            estimate.part.sides,
            list(estimate.evaluation.axes),
            estimate.step.degree,
        )
        self._central, self._error = estimate.polynomial - estimate.error / 2, estimate.error / 2
        highest = models.layout.powers.sum(axis=1) >= self._degree - 1
        sizes = np.abs(model.coefficients[highest]) + 1
        self._powers, self._sizes = models.layout.powers[highest], (sizes / sizes.max()).astype(float)
        norms = [*model.norms, *[0] * self._degree]
        self._decay = _SHARE_OF_DECAY * min((norms[self._degree - 2] + 1) / (norms[self._degree] + 1), 1e6) ** 0.5

    @classmethod
    def of(cls, estimate: Estimate) -> "Forecast | None":
        models, total = estimate.evaluation.on.models, estimate.total
        is_usable = estimate.is_smooth and estimate.step.degree > 2 and estimate.error
        return cls(estimate, models, total.model) if is_usable and total and isinstance(models, Models) else None

    def _shrunk(self, sides: Sequence[Side]) -> Floats:
        shares = [float((sides[i][1] - sides[i][0]) / (self._sides[i][1] - self._sides[i][0])) for i in self._axes]
        return np.array(self._sizes * (np.array(shares) ** self._powers).prod(axis=1))

    def degree(self, sides: Sequence[Side], level: fmpq) -> int | None:
        """Guess the degree that refutes the fact on this box, or return None if none seems to."""
        tensor = RoundedTensor.of(-self._central, sides)
        if tensor is None or (margin := tensor.least - level) <= 0:
            return None
        share = max(float(self._shrunk(sides).sum() / self._sizes.sum()), 1e-30)
        ratio = (
            _SAFETY
            * share
            * (float(self._error / margin) if abs(binary_exponent(self._error / margin)) < 900 else 1e100)
        )
        return self._degree + ceil(log(ratio) / log(max(self._decay * share ** (-1 / self._degree), 1.5)))

    def errors(self, sides: Sequence[Side]) -> Floats:
        errors = np.zeros(len(sides))
        errors[self._axes] = self._shrunk(sides) @ self._powers
        return errors

    def is_stale(self, sides: Sequence[Side]) -> bool:
        return bool(self._shrunk(sides).sum() < self._sizes.sum() / 200)


class Accuracy(NamedTuple):
    """What a fact's models begin with on the parts below."""

    degree: int = 0
    bits: int = WORD_BITS
    forecast: Forecast | None = None
