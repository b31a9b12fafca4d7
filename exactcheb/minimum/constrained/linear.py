"""The linear relaxation of a part: a bound on the objective, and narrower sides for the points below a level."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.rationals import binary_exponent, round_down, to_fmpq
from exactcheb.certificate.refutations import Cut, Move
from exactcheb.minimum.constrained.lifting import Forms, Lifting
from exactcheb.minimum.constrained.outcomes import Outcome, leaf_of, outcome_at
from exactcheb.minimum.constrained.parts import Branch, beyond
from exactcheb.minimum.constrained.rows import linear_rows
from exactcheb.minimum.constrained.simplex import Program

# A side is narrowed only by at least this share, as each step costs the checker time.
_LEAST_GAIN = 0.15
_LEAST_WIDTH = 2.0**-14


class LinearRelaxation:
    def __init__(self, lifting: Lifting, level: fmpq | None) -> None:
        self._lifting, part, objective = lifting, lifting.part, lifting.objective
        rows = linear_rows(lifting)
        # The last row says that the objective is below the level. It joins the program only to narrow sides.
        self._has_cutoff = False
        if level is not None and part.goal is not None:
            room = (level - objective.constant) / fmpq(2) ** objective.exponent
            if abs(room) < to_fmpq(objective.radius):
                values = [float(room), *(-value for value in objective.values[1:])]
                rows.append((lifting.add_fact(part.goal, objective._replace(values=values)),))
                self._has_cutoff = True
        self._forms = forms = Forms(lifting, rows)
        self._constants, count = forms.matrix[:, [0]].toarray().ravel(), len(rows) - self._has_cutoff
        reach = np.ones(len(forms.objective) - 1)
        self._program = Program(forms.matrix[:count, 1:], self._constants[:count], forms.are_equations[:count], reach)
        self._extremes = np.array([np.ones(len(reach) + 1), -np.ones(len(reach) + 1)])

    @property
    def effort(self) -> float:
        return 2e-3 + 4e-7 * self._forms.matrix.nnz + self._program.effort

    def _least(self, target: Floats) -> tuple[Floats | None, Floats]:
        """Return the values of the monomials, if the solver has any, and the multipliers."""
        solution, multipliers = self._program.least(target[1:]), np.zeros(len(self._forms.rows))
        if solution is None:
            return None, multipliers
        multipliers[: len(solution.multipliers)] = solution.multipliers
        moments = None if solution.point is None else np.concatenate([[1.0], solution.point])
        if moments is not None:
            self._extremes = np.array([np.minimum(self._extremes[0], moments), np.maximum(self._extremes[1], moments)])
        return moments, self._forms.cleaned(multipliers)

    def bound(self) -> Outcome:
        moments, weights = self._least(self._forms.objective)
        leaf = leaf_of(self._forms, weights)
        return Outcome(leaf) if moments is None else outcome_at(self._forms, leaf, moments, weights)

    def narrowed(self, axes: Sequence[int], most_effort: float) -> Branch:
        """Minimise and maximise each of these variables, until the effort is spent. `bound` has been called."""
        forms, part = self._forms, self._lifting.part
        if self._has_cutoff:
            self._program.add(forms.matrix[-1:, 1:], self._constants[-1:], forms.are_equations[-1:])
        steps: list[Move] = []
        frame, stop = self._lifting.frame, self._program.effort + most_effort
        for axis, column in zip(axes, forms.columns([((axis, 1),) for axis in axes]), strict=True):
            for end, sign in enumerate((1, -1)):
                # In this direction, the side runs from `near` to `far`.
                near, far = sorted(
                    sign * float((x - frame.centre[axis]) / frame.scales[axis]) for x in part.sides[axis]
                )
                if (
                    sign * self._extremes[end, column] < near + _LEAST_GAIN * (far - near)
                    or self._program.effort > stop
                ):
                    continue
                target = np.zeros(len(forms.objective))
                target[column] = sign
                moments, weights = self._least(target)
                if moments is None and forms.bound(0 * target, weights) > 0:
                    return Branch([*steps, forms.step(weights)], [])
                reached = min(forms.bound(target, weights), far - _LEAST_WIDTH)
                if reached > near + _LEAST_GAIN * (far - near):
                    scale = frame.scales[axis]
                    grid = fmpq(2) ** (binary_exponent(to_fmpq(far - reached) * scale) - 8)
                    at = sign * round_down(sign * frame.centre[axis] + scale * to_fmpq(reached), grid)
                    more, (part,) = part.narrowed(Cut(axis, beyond(end), at), 1 / scale, forms.step(weights))
                    steps += more
        return Branch(steps, [part])
