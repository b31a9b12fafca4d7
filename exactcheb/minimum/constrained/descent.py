"""Local minima under constraints, in floats."""

import warnings
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, cast

import numpy as np
from flint import fmpq_mpoly
from scipy.linalg import qr

from exactcheb import clock
from exactcheb.algebra.arrays import Floats, Positions
from exactcheb.algebra.sides import Side
from exactcheb.minimum.constrained.frames import Frame
from exactcheb.problem.facts import Fact


class System:
    """An objective and facts in the frame of a box. Of its values and slopes, the objective's come last.

    The facts are polynomial, and stand for the `originals`, which may have functions.
    """

    def __init__(
        self, objective: fmpq_mpoly, facts: Sequence[Fact], originals: Sequence[Fact], sides: Sequence[Side]
    ) -> None:
        self.originals = originals
        self.facts, self.sides, self.frame = facts, sides, Frame.around(sides)
        self._lower, self._upper = (self.frame.coordinates([side[end] for side in sides]) for end in (0, 1))
        self.objective = self.frame.rounded(objective, by_variation=True)
        listed = [*(self.frame.rounded(fact.polynomial) for fact in facts), self.objective]
        self.exponents = [each.exponent for each in listed]
        self.are_equations = np.array([fact.relation == "==" for fact in facts], bool)
        self._are_ends = np.array(
            [fact.degree <= 1 and len(fact.axes) <= 1 and not fact.calls for fact in originals], bool
        )
        self._owners = np.repeat(np.arange(len(listed)), [len(each.powers) for each in listed])
        self._coefficients = np.array([value for each in listed for value in each.values])
        terms = [powers for each in listed for powers in each.powers]
        most = max(1, *map(len, terms))
        padded = np.array([powers + ((0, 0),) * (most - len(powers)) for powers in terms], np.intp)
        self._axes, self._powers = padded.transpose(2, 1, 0).copy()
        self._exponents = np.arange(self._powers.max() + 1)
        # Rough seconds spent, by a count of evaluations.
        self.effort = 2e-5 * len(terms)

    def _factors(self, t: Floats, powers: Positions) -> Floats:
        clock.checkpoint()
        self.effort += 5e-5 + 5e-9 * self._axes.size
        factors: Floats = (np.append(t, 0)[:, None] ** self._exponents)[self._axes, powers]
        return factors

    def values(self, t: Floats) -> Floats:
        return np.bincount(self._owners, self._coefficients * self._factors(t, self._powers).prod(axis=0)).astype(float)

    def slopes(self, t: Floats) -> Floats:
        factors, lowered = self._factors(t, self._powers), self._factors(t, np.maximum(self._powers - 1, 0))
        others = np.array([np.delete(factors, slot, axis=0).prod(axis=0) for slot in range(len(factors))])
        shape = len(self.facts) + 1, len(t) + 1
        terms = self._coefficients * self._powers * lowered * others
        total = np.bincount((self._owners * shape[1] + self._axes).ravel(), terms.ravel(), shape[0] * shape[1])
        return total.reshape(shape)[:, :-1].astype(float)

    def _violations(self, t: Floats) -> Floats:
        values = self.values(t)[:-1]
        return np.where(self.are_equations, values, np.minimum(values, 0))

    def is_nearly_feasible(self, t: Floats) -> bool:
        return bool(np.abs(self._violations(t)).max(initial=0) < 1e-5)

    def descend(self, start: Floats) -> Floats:
        """Return a local minimiser, or else a point that is not feasible."""
        start = start.clip(self._lower, self._upper)
        if not (self._lower < self._upper).any():
            return start
        if self.is_nearly_feasible(end := self._by_quadratic_programs(start)):
            return end
        # That method often fails from afar. Least squares on the violations is slower, and steadier.
        if not self.is_nearly_feasible(restored := self._restored(start)):
            return restored
        return end if self.is_nearly_feasible(end := self._by_quadratic_programs(restored)) else restored

    def _restored(self, start: Floats) -> Floats:
        from scipy.optimize import least_squares

        def slopes(t: Floats) -> Floats:
            self.effort += 2e-4
            return np.where((self.are_equations | (self._violations(t) < 0))[:, None], self.slopes(t)[:-1], 0)

        # A fixed axis has no effect in the frame, and the method wants it to have room.
        bounds = self._lower, self._upper + (self._lower == self._upper)
        return np.array(cast(Any, least_squares)(self._violations, start, slopes, bounds, max_nfev=60, gtol=1e-14).x)

    def _by_quadratic_programs(self, start: Floats) -> Floats:
        from scipy.optimize import Bounds, minimize  # It takes long to load, and many claims need no point.

        # The solver needs independent equations, and does best with slopes of like size.
        slopes = self.slopes(start + np.random.default_rng(0).uniform(-0.05, 0.05, len(start)))
        scales = 1 / np.maximum(np.abs(slopes).max(axis=1), 1e-6)
        equations = np.flatnonzero(self.are_equations)
        equations = equations[independent_rows((slopes * scales[:, None])[equations])]
        values, slopes_at = (
            _remembered(lambda t: self.values(t) * scales),
            _remembered(lambda t: self.slopes(t) * scales[:, None]),
        )
        constraints: list[Any] = [
            {"type": kind, "fun": lambda t, rows=rows: values(t)[rows], "jac": lambda t, rows=rows: slopes_at(t)[rows]}
            for kind, rows in (("eq", equations), ("ineq", np.flatnonzero(~self.are_equations & ~self._are_ends)))
            if len(rows)
        ]
        with warnings.catch_warnings(action="ignore"):
            found = cast(Any, minimize)(
                lambda t: float(values(t)[-1]),
                start,
                jac=lambda t: slopes_at(t)[-1].copy(),
                method="SLSQP",
                bounds=Bounds(self._lower, self._upper),
                constraints=constraints,
                options={"ftol": 1e-13, "maxiter": 60 + 4 * len(start)},
            )
        self.effort += 4e-9 * found.get("nit", 0) * len(start) ** 2 * len(self.facts)
        return np.array(found.x).clip(self._lower, self._upper)


def independent_rows(matrix: Floats) -> Positions:
    """Return as many rows as the matrix has rank, the best conditioned first."""
    if not matrix.size:
        return np.zeros(0, np.intp)
    triangle, order = qr(matrix.T, mode="r", pivoting=True)
    return order[: int((np.abs(np.diag(triangle)) > 1e-8).sum())].astype(np.intp)


def _remembered(function: Callable[[Floats], Floats]) -> Callable[[Floats], Floats]:
    """The solver asks for the objective and for each kind of constraint at the same point in turn."""
    cached = lru_cache(maxsize=1)(lambda data: function(np.frombuffer(data)))
    return lambda t: cached(t.tobytes())
