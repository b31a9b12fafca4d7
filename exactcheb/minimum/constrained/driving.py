"""Driving a constrained search until a minimum is enclosed, or a claim is decided."""

from math import inf

from flint import fmpq

from exactcheb.algebra.rationals import power_of_ten_below, round_down
from exactcheb.certificate.refutations import Exact, Move
from exactcheb.minimum.constrained.parts import Part
from exactcheb.minimum.constrained.search import ConstrainedSearch
from exactcheb.problem.boxes import Box
from exactcheb.problem.domains import ConstrainedClaim, ConstrainedProblem
from exactcheb.problem.formulas import Atom
from exactcheb.problem.problems import Problem

# The effort that an exact answer is worth when the tolerance does not ask for one.
_EXACT_EFFORT = 0.15
_SIMPLE_BITS = 24


def advance(search: ConstrainedSearch, most_effort: float = inf) -> None:
    while search.is_open and search.effort < most_effort:
        search.advance()


class Enclosing:
    """The search for a minimum, to a tolerance."""

    def __init__(self, problem: ConstrainedProblem, tol: fmpq) -> None:
        self._problem, self._tol = problem, tol
        # The objective on the first finite box that is met, which sets the scale of the tolerance.
        self._scale: Problem | None = None
        self.search = ConstrainedSearch.minimising(problem, self._width)
        self._exact: ConstrainedSearch | None = None

    def _width(self, part: Part, value: fmpq) -> fmpq:
        if self._scale is None:
            self._scale = Problem(self._problem.objective, Box(self._problem.domain.variables, tuple(part.outer_sides)))
        # Dividing by 1 + tol makes the width do for either end. The rest that is kept back pays for a shorter end.
        return self._scale.aimed_width(value / (1 + self._tol), self._tol) * fmpq(9, 10)

    def meets_tolerance(self, lower: fmpq, upper: fmpq) -> bool:
        """Both ends may have been negated."""
        return lower == upper or (
            self._scale is not None and upper - lower <= self._scale.allowed_width(upper, self._tol)
        )

    def run(self) -> None:
        search, (objective, domain) = self.search, self._problem
        advance(search)
        found = search.found
        is_simple = found and isinstance(found.witness, Exact) and found.value.height_bits() <= _SIMPLE_BITS
        if (
            found
            and is_simple
            and search.is_closed
            and search.lower != found.value
            and search.effort < 10 * _EXACT_EFFORT
        ):
            claim = ConstrainedClaim(Atom(objective, ">=", objective.context().constant(found.value)), domain)
            self._exact = ConstrainedSearch.deciding(claim)
            advance(self._exact, _EXACT_EFFORT)

    def proved(self, *, quickest: bool = False) -> tuple[fmpq, list[Move]] | None:
        """Return a lower end and its refutation, if there is one."""
        search = self.search
        if self._exact and self._exact.is_closed and search.found and not quickest:
            return search.found.value, self._exact.refutation(fmpq(0))
        lower = search.first_lower if quickest else search.lower
        if lower is None:
            return None
        if gap := search.found.value - lower if search.found else abs(lower) / 1000:
            lower = round_down(lower, power_of_ten_below(gap / 100))
        return lower, search.refutation(lower)
