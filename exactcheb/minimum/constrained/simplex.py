"""Linear programs. Only this file knows the solver, HiGHS. Its answers are hints, and its failures cost only time."""

from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array

from exactcheb import clock
from exactcheb.algebra.arrays import Flags, Floats

_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
}
_PRIMAL, _DUAL = 4, 1


class Solution(NamedTuple):
    """A point, and a multiplier for each row. If there is no point, the multipliers may show that."""

    point: Floats | None
    multipliers: Floats


class Program:
    """The y with matrix y + constants >= 0, or = 0 in the rows that `are_equations`, and |y| <= reach.

    It is solved for one objective after another, each time from the last basis.
    """

    def __init__(self, matrix: csr_array, constants: Floats, are_equations: Flags, reach: Floats) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._columns = np.arange(matrix.shape[1], dtype=np.int32)
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._highs.setOptionValue("simplex_iteration_limit", 2000 + 10 * sum(matrix.shape))
        self._highs.addVars(len(reach), -reach, reach)
        self._step_effort, self._is_warm = 4e-6, False
        # Rough seconds spent, by a count of the solver's steps, so that the same input takes the same course.
        self.effort = 0.0
        self.add(matrix, constants, are_equations)

    def add(self, matrix: csr_array, constants: Floats, are_equations: Flags) -> None:
        upper = np.where(are_equations, -constants, np.inf)
        starts, columns = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
        self._highs.addRows(len(constants), -constants, upper, matrix.nnz, starts, columns, matrix.data)
        self._step_effort += 4e-9 * matrix.nnz + 4e-8 * len(constants)
        self._is_warm = False

    def least(self, objective: Floats) -> Solution | None:
        """Return None if the program is unbounded, or the solver fails."""
        clock.checkpoint()
        highs = self._highs
        highs.changeColsCost(len(self._columns), self._columns, objective)
        highs.setOptionValue("time_limit", highs.getRunTime() + max(clock.current().left, 0.01))
        # A new objective leaves the last point feasible, which only the primal method can use.
        for strategy in (_PRIMAL, _DUAL) if self._is_warm else (_DUAL,):
            highs.setOptionValue("simplex_strategy", strategy)
            highs.run()
            self.effort += 1e-4 + self._step_effort * (10 + highs.getInfo().simplex_iteration_count)
            self._is_warm = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            if self._is_warm:
                solution = highs.getSolution()
                return Solution(np.array(solution.col_value), np.array(solution.row_dual))
        clock.checkpoint()
        if highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible:
            return None
        _, has_ray, ray = highs.getDualRay()
        return Solution(None, np.array(ray)) if has_ray else None
