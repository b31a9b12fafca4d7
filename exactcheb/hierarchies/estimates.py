"""What a search for a bound hands to the checker."""

from typing import NamedTuple

from flint import fmpq

from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import power_of_ten_below, round_up
from exactcheb.certificate.claims import Evidence
from exactcheb.problem.problems import Problem

# A looser tolerance saves no time.
LOOSEST_TOLERANCE = fmpq(1, 1000)


class Estimate(NamedTuple):
    lower: fmpq
    upper: fmpq
    evidence: Evidence
    point: Point | None = None


def decimal_ends(problem: Problem, value: fmpq, tol: fmpq) -> tuple[fmpq, fmpq]:
    """Return short decimals that meet the tolerance. The lower end gets most of the room, as it is harder to prove."""
    width = problem.aimed_width(value, tol)
    unit = power_of_ten_below(width / 10)
    upper = next(end for end in (round_up(value, unit * 10**k) for k in (2, 1, 0)) if end - value <= width / 2)
    return round_up(upper - problem.aimed_width(upper, tol), unit), upper
