"""Where a part is divided: on a choice that its relaxation's point does not satisfy, or else along an axis."""

from collections.abc import Iterable
from math import sqrt

import numpy as np
from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.algebra.models import WORD_BITS
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import binary_exponent, round_down
from exactcheb.minimum.constrained.outcomes import Outcome
from exactcheb.minimum.constrained.parts import Branch, Part
from exactcheb.problem.evaluation import at_point
from exactcheb.problem.facts import ConstrainedCell
from exactcheb.problem.formulas import Atom, Call, Formula, Poly, Term, subformulas

# A side is not divided once it has shrunk by this many bits: what is open then is a tie, which no division settles.
_MOST_BITS = 400


def margins(formulas: Iterable[Formula], point: Point) -> dict[Formula, fmpq]:
    """Return for each part of the formulas by how much it holds at the point. It is negative where that fails."""
    found: dict[Formula, fmpq] = {}
    listed = subformulas(formulas)
    calls = [side for each in listed for side in each.operands if isinstance(side, Call)]
    values = at_point(point, calls, WORD_BITS).values if calls else {}

    def value_of(term: Term) -> fmpq:
        if isinstance(term, Poly):
            return polynomials.evaluate(term.polynomial, point)
        return value.range.lo if (value := values[term]) and value.range.is_finite else fmpq(0)

    for each in listed:
        if isinstance(each, Atom):
            value = value_of(each.left) - value_of(each.right)
            found[each] = {">": value, "<": -value, "=": -abs(value), "!": abs(value)}[each.relation[0]]
        elif each.connective == "and":
            found[each] = min((found[part] for part in each.parts), default=fmpq(1))
        else:
            found[each] = max((found[part] for part in each.parts), default=fmpq(-1))
    return found


def resolved(part: Part, point: Point) -> tuple[ConstrainedCell, tuple[Formula, ...]]:
    """Take from each open choice the case that holds best at the point. Returns the user's facts, and the cases."""
    cell, pending, taken = part.origin, list(part.choices), dict[Formula, None]()
    while pending:
        cases = cell.choices[pending.pop()]
        if cases and (case := max(cases, key=margins(cases, point).__getitem__)) not in taken:
            count, cell, taken[case] = len(cell.choices), cell.assuming(case), None
            pending += range(count, len(cell.choices))
    return cell, tuple(taken)


def divided(part: Part, outcome: Outcome) -> Branch | None:
    point = outcome.point or tuple((a + b) / 2 for a, b in part.sides)
    choices = {choice: part.cell.choices[choice] for choice in part.choices}
    found = margins((case for cases in choices.values() for case in cases), part.lifted(point))
    held = {choice: max(found[case] for case in cases) for choice, cases in choices.items()}
    is_exact = outcome.errors is None or not outcome.errors.max(initial=0) > 1e-9
    if held and (is_exact or min(held.values()) <= 0):
        return part.cases(min(held, key=lambda choice: (held[choice] > 0, len(choices[choice]), held[choice])))
    axes = [axis for axis in ranked_axes(part, outcome) if _shrunk_bits(part, axis) < _MOST_BITS]
    if not axes:
        return part.cases(part.choices[0]) if part.choices else None
    lower, upper = part.sides[axes[0]]
    width = upper - lower
    at = min(max((point[axes[0]] + (lower + upper) / 2) / 2, lower + width / 4), upper - width / 4)
    return part.halves(axes[0], round_down(at, fmpq(2) ** (binary_exponent(width) - 6)))


def merged(of_models: Outcome, of_relaxation: Outcome) -> Outcome:
    """Weigh alike the errors of the models and those of a relaxation of them."""
    if of_models.errors is None or of_relaxation.errors is None:
        return of_models if of_relaxation.point is None else of_relaxation
    errors = sum(each / max(each.max(initial=0), 1e-300) for each in (of_models.errors, of_relaxation.errors))
    return of_models._replace(errors=np.array(errors))


def is_tiny(part: Part, outcome: Outcome) -> bool:
    return all(_shrunk_bits(part, axis) > 12 for axis in ranked_axes(part, outcome)[:1])


def ranked_axes(part: Part, outcome: Outcome) -> list[int]:
    """Put first the axes with the largest errors. Width counts too, so that no side stays wide for ever."""
    errors = [0.0] * len(part.faces) if outcome.errors is None else outcome.errors.tolist()
    floor = 1e-3 * max(errors, default=0.0) + 1e-12
    nonlinear = part.nonlinear_axes

    def score(axis: int) -> float:
        (lower, upper), (a, b) = part.sides[axis], part.outer_sides[axis]
        share = float((upper - lower) / (b - a)) if _shrunk_bits(part, axis) < 900 else 0.0
        return float(errors[axis] + floor * (1 if axis in nonlinear else 1e-3)) * sqrt(share)

    return sorted(part.axes, key=score, reverse=True)


def _shrunk_bits(part: Part, axis: int) -> int:
    (lower, upper), (a, b) = part.sides[axis], part.outer_sides[axis]
    return binary_exponent((b - a) / (upper - lower))
