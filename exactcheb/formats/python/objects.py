"""Polynomials as Python objects: NumPy series and dictionaries of coefficients."""

import numbers
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_poly

from exactcheb import limits
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.rationals import to_fmpq
from exactcheb.errors import InputError, shown
from exactcheb.formats.drafts import Draft
from exactcheb.formats.scalars import is_instance, read_number
from exactcheb.problem.expressions import Expression, Graph, Table
from exactcheb.problem.intervals import End, Interval

# The (a, b, c) of each recurrence P_(k+1) = (a t + b) P_k + c P_(k-1), with P_0 = 1.
_Recurrence = Callable[[int], tuple[fmpq | int, fmpq | int, fmpq | int]]
_RECURRENCES: dict[str, _Recurrence] = {
    "Legendre": lambda k: (fmpq(2 * k + 1, k + 1), 0, fmpq(-k, k + 1)),
    "Laguerre": lambda k: (fmpq(-1, k + 1), fmpq(2 * k + 1, k + 1), fmpq(-k, k + 1)),
    "Hermite": lambda k: (2, 0, -2 * k),
    "HermiteE": lambda k: (1, 0, -k),
}

_SHORT = 2**10_000


def series_kind(value: object) -> str | None:
    """Return the class of `numpy.polynomial` of which the value is an instance."""
    kinds = ("Polynomial", "Chebyshev", *_RECURRENCES)
    return next((kind for kind in kinds if is_instance(value, "numpy.polynomial", kind)), None)


def read_series(series: Any, kind: str, floats: str | None) -> Draft:
    """Read a NumPy series, which maps its domain onto its window before it is evaluated."""
    limits.DEGREE.enforce(len(series.coef) - 1)
    coefficients = [read_number(c, f"coefficient {k}", floats=floats) for k, c in enumerate(series.coef)]
    a, b = (read_number(end, "an end of the domain", floats=floats) for end in series.domain)
    c, d = (read_number(end, "an end of the window", floats=floats) for end in series.window)
    if a == b:
        raise InputError("the domain of the series is a single point, so the series is not defined")
    graph, slope = Graph(), (d - c) / (b - a)
    x, line = graph.variable(series.symbol), fmpq_poly([c - slope * a, slope])
    if kind in _RECURRENCES:
        objective = _clenshaw(graph, _RECURRENCES[kind], coefficients, _affine(graph, line[1], x, line[0]))
    else:
        terms: dict[Index, fmpq] = {(k,): value for k, value in enumerate(coefficients)}
        objective = Table("chebyshev" if kind == "Chebyshev" else "monomial", terms, (x,), [line])
    return Draft(graph, objective, [x.name], sides={x.name: Interval(End(min(a, b)), End(max(a, b)))})


def _affine(graph: Graph, slope: fmpq | int, x: Expression, shift: fmpq | int) -> Expression:
    return graph.apply("+", graph.apply("*", graph.number(slope), x), graph.number(shift))


def _clenshaw(graph: Graph, recurrence: _Recurrence, coefficients: Sequence[fmpq], t: Expression) -> Expression:
    """Write a series of orthogonal polynomials by Clenshaw's rule."""
    last: Expression = graph.number(0)
    before_last = last
    for k in reversed(range(len(coefficients))):
        a, b, _ = recurrence(k)
        rest = _affine(graph, recurrence(k + 1)[2], before_last, coefficients[k])
        last, before_last = graph.apply("+", graph.apply("*", _affine(graph, a, t, b), last), rest), last
    return last


def table_draft(terms: Mapping[Index, fmpq], variables: Sequence[str]) -> Draft:
    """Return the draft of a polynomial with these coefficients of its monomials."""
    graph = Graph()
    return Draft(graph, Table("monomial", terms, tuple(map(graph.variable, variables))), list(variables))


def numbered(count: int) -> list[str]:
    return [f"x{i + 1}" for i in range(count)]


def read_dictionary(terms: Mapping[Any, Any], floats: str | None, variable: str = "x") -> Draft:
    """Read {k: coefficient} in one variable, or {(k1, ..., kn): coefficient} in x1, ..., xn."""
    limits.TERMS.enforce(len(terms))
    first = next(iter(terms), ())
    variables = numbered(len(first)) if isinstance(first, tuple) else [variable]
    exact: dict[Index, fmpq] = {}
    for key, value in terms.items():
        index = key if isinstance(key, tuple) else (key,)
        if not all((type(k) is int or _is_integer(k)) and k >= 0 for k in index):
            raise InputError(f"the key {shown(key)} must be an exponent, 0 or more, or a tuple of exponents")
        if len(index) != len(variables) or isinstance(key, tuple) != isinstance(first, tuple):
            raise InputError(f"the keys {shown(first)} and {shown(key)} must have the same number of exponents")
        # Wording a complaint in advance takes longer than all the rest, so the usual case goes without.
        is_usual = type(value) in (int, Fraction) and max(abs(value.numerator), value.denominator) < _SHORT
        coefficient = (
            to_fmpq(value) if is_usual else read_number(value, f"the coefficient of {shown(key)}", floats=floats)
        )
        exact[tuple(map(int, index))] = coefficient
    return table_draft(exact, variables)


def _is_integer(value: object) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)
