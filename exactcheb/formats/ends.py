"""The ends of a side, which may be irrational, as pi/4 is. Such an end becomes a constraint."""

from exactcheb.algebra.rationals import power_of_ten_below, round_down, round_up
from exactcheb.errors import InputError
from exactcheb.problem.conditions import IrrationalEnd
from exactcheb.problem.excerpts import excerpt
from exactcheb.problem.expressions import Expression
from exactcheb.problem.folding import polynomial_nodes
from exactcheb.problem.intervals import End, Interval

_BITS = 128


def irrational_end(expression: Expression, end: int, *, is_open: bool) -> IrrationalEnd | None:
    """Return the lower (0) or upper (1) end, or None if the expression is rational or has a variable."""
    if not expression.is_constant or expression in polynomial_nodes([expression]):
        return None
    from exactcheb.problem.evaluation import at_point  # It loads NumPy.
    from exactcheb.problem.terms import converted

    (term,) = converted([expression], [])
    if not (value := at_point([], [term], _BITS).values[term]) or not value.range.is_finite:
        raise InputError(f"{excerpt(expression)} is not defined, or too large")
    found = IrrationalEnd(value.range[end], is_open)
    found.exact = expression
    return found


def rounded_outwards(side: Interval) -> Interval:
    """Replace each irrational end of a finite side by a decimal just outside it."""
    lower, upper = side
    if not (lower and upper and lower.value < upper.value):
        return side
    unit = power_of_ten_below((upper.value - lower.value) / 10**9)
    return Interval(
        End(round_down(lower.value, unit), False) if isinstance(lower, IrrationalEnd) else lower,
        End(round_up(upper.value, unit), False) if isinstance(upper, IrrationalEnd) else upper,
    )
