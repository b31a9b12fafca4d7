"""Sums of squares for the cells of one problem, at rising levels: each *level* adds two to their degree."""

from math import inf

from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.algebra.cells import Cell
from exactcheb.algebra.polynomials import Index, Point
from exactcheb.algebra.series import Series, Square
from exactcheb.minimum.clock import Clock
from exactcheb.minimum.squares.bounding import Attempt, bound_by_squares
from exactcheb.minimum.squares.relaxation import Relaxation
from exactcheb.minimum.squares.touching import exact_squares
from exactcheb.problem.problems import Problem

_MOST_LEVELS = 4


class SquareSearch:
    """An *effort* is an estimate of seconds. It is infinite where a program would be too large."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self._problem, self._clock = problem, clock
        self._relaxations: dict[tuple[Index, int], Relaxation | None] = {}

    def effort(self, cell: Cell, level: int) -> float:
        relaxation = self._relaxation(cell.degrees, level)
        return relaxation.effort if relaxation else inf

    def bound(self, cell: Cell, level: int, target: fmpq, slack: fmpq) -> Attempt | None:
        """Bound a cell from below, trying for `target`, which is thought to be `slack` under its minimum."""
        relaxation = self._relaxation(cell.degrees, level)
        return bound_by_squares(cell.series(), relaxation, target, slack, self._clock) if relaxation else None

    def exact_effort(self, level: int) -> float:
        relaxation = self._relaxation(polynomials.degrees(self._problem.polynomial), level)
        return relaxation.exact_effort if relaxation else inf

    def exact(self, level: int, minimum: fmpq, minimisers: list[Point]) -> list[Square[Series]] | None:
        """Write the whole polynomial minus its supposed minimum as a sum of squares, with no remainder."""
        polynomial, box = self._problem.polynomial, self._problem.box
        relaxation = self._relaxation(polynomials.degrees(polynomial), level)
        if relaxation is None:
            return None
        return exact_squares(Problem(polynomial - minimum, box), relaxation, minimisers, self._clock)

    def _relaxation(self, degrees: Index, level: int) -> Relaxation | None:
        """Cells with the same free axes share one, made from the terms that the whole polynomial has in them."""
        if level >= _MOST_LEVELS or not any(degrees):
            return None
        if (degrees, level) not in self._relaxations:
            support = {
                tuple(k if degree else 0 for k, degree in zip(index, degrees, strict=True)): fmpq(1)
                for index, _ in polynomials.terms(self._problem.polynomial)
            }
            self._relaxations[degrees, level] = Relaxation.of(polynomials.from_terms(len(degrees), support), level)
        return self._relaxations[degrees, level]
