"""Whether a candidate is a witness, and of what value. The precision rises until the ranges tell."""

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import power_of_ten_below, round_up
from exactcheb.algebra.series import Series
from exactcheb.certificate.refutations import Exact, Witness
from exactcheb.errors import InputError
from exactcheb.minimum.constrained import troubles
from exactcheb.minimum.constrained.regions import region_witness
from exactcheb.minimum.constrained.rounding import Zero
from exactcheb.problem.domains import Domain
from exactcheb.problem.evaluation import Evaluation, Truth, at_point
from exactcheb.problem.facts import ConstrainedCell, Fact
from exactcheb.problem.formulas import Call, Compound, Formula

PRECISIONS = (64, 256, 1024, 4096)


class Found(NamedTuple):
    """A witness, at whose point the objective is at most the value, and the candidate that it was made from."""

    value: fmpq
    witness: Witness
    candidate: Point | Zero


def upper_value(goal: Fact, candidate: Point | Zero, slack: Callable[[fmpq], fmpq]) -> tuple[fmpq, int] | None:
    """Return a short number that is at least the goal's negative, and the precision that shows it."""
    sides = candidate.sides if isinstance(candidate, Zero) else [(x, x) for x in candidate]
    if isinstance(candidate, Zero):
        series = Series.of(-goal.polynomial, sides)
        own, width = series.mean + series.radius, series.radius
    else:
        own, width = -polynomials.evaluate(goal.polynomial, candidate), fmpq(0)
    for bits in PRECISIONS:
        evaluation = Evaluation(ConstrainedCell(tuple(sides), ()), [call for _, call in goal.calls], 0, bits)
        if (total := evaluation.total(goal.calls)) and total.range.is_finite:
            value, spread = own - total.range.lo, width + total.range.hi - total.range.lo
            if not spread:
                return value, bits
            if spread * 16 <= slack(value) or bits == PRECISIONS[-1] or (bits > 64 and isinstance(candidate, Zero)):
                unit = power_of_ten_below(max(16 * spread, slack(value) / 2**20))
                return round_up(value + unit, unit), bits
    return None


def witness_of(
    candidate: Point | Zero, domain: Domain, wanted: Formula, least_bits: int, suspect: Call | None
) -> Witness | None:
    """Raise `InputError` if the problem is undefined there. A zero may have been sought to show that of `suspect`."""
    if isinstance(candidate, Zero):
        bits = max(least_bits, 64 + 2 * max(end.height_bits() for side in candidate.sides for end in side))
        box = ConstrainedCell(tuple(candidate.sides), ())
        is_outside = suspect and region_witness(
            candidate, domain, troubles.outside_domain(suspect, len(box.sides)), bits
        )
        if suspect and is_outside and Evaluation(box, [wanted], 0, bits).truths[wanted] is None:
            call, point = troubles.near(suspect, tuple(a for a, _ in candidate.sides), domain.variables)
            raise InputError(f"{call} is undefined near {point}")
        return region_witness(candidate, domain, wanted, bits)
    if not domain.is_in_sides(candidate):
        return None
    both = Compound("and", (domain.constraint, wanted))
    for bits in (each for each in PRECISIONS if each >= least_bits):
        evaluation = at_point(candidate, [both], bits)
        if (truth := evaluation.truths[both]) is None:
            troubles.refuse_if_undefined(evaluation, both, candidate, domain.variables)
        if truth in (Truth.TRUE, Truth.FALSE):
            return Exact(candidate, bits) if truth is Truth.TRUE else None
    return None
