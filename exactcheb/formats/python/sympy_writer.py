"""Polynomials as SymPy expressions. SymPy is imported only when it is used."""

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq_mpoly

from exactcheb.algebra import polynomials
from exactcheb.algebra.series import Series
from exactcheb.algebra.sides import unit_coordinates
from exactcheb.problem.boxes import Box
from exactcheb.problem.notation import Terms


def polynomial_sympy(polynomial: fmpq_mpoly, variables: Sequence[str]) -> Any:
    import sympy

    symbols = [sympy.Symbol(name) for name in variables]
    return _sum(polynomials.terms(polynomial), lambda axis, k: symbols[axis] ** k)


def series_sympy(series: Series, box: Box) -> Any:
    """Return a Chebyshev series on the box in the user's variables, with each `chebyshevt` unevaluated."""
    import sympy

    arguments = [polynomial_sympy(t, box.variables) for t in unit_coordinates(box.sides)]
    return _sum(series.terms(), lambda axis, k: sympy.chebyshevt(k, arguments[axis], evaluate=False))


def _sum(terms: Terms, factor: Callable[[int, int], Any]) -> Any:
    import sympy

    return sympy.Add(
        *(
            sympy.Mul(sympy.Rational(int(c.p), int(c.q)), *(factor(axis, k) for axis, k in enumerate(index) if k))
            for index, c in terms
        )
    )
