"""The ends of a side, which may be irrational, as pi/4 is. Such an end becomes a constraint."""

from exactcheb.errors import InputError
from exactcheb.problem.conditions import IrrationalEnd
from exactcheb.problem.excerpts import excerpt
from exactcheb.problem.expressions import Expression
from exactcheb.problem.folding import polynomial_nodes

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
