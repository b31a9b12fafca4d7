"""Chebyshev approximations of functions, with a certified bound on the error."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpq

from exactcheb import formats, limits
from exactcheb.algebra.rationals import power_of_ten_below, round_up, to_fraction
from exactcheb.api.conversion import ChebyshevPolynomial
from exactcheb.api.inputs import Basis, BoxLike, FloatReading, NumberLike, PolynomialLike, as_natural, unwrapped
from exactcheb.api.proving import decided_under_constraints
from exactcheb.api.results import default_remarks
from exactcheb.api.searching import DEFAULT_TIME_LIMIT
from exactcheb.api.timing import Schedule
from exactcheb.api.verification import Certificate
from exactcheb.errors import InputError, UndecidedError
from exactcheb.problem.domains import ConstrainedClaim
from exactcheb.problem.formula_text import domain_text, node_text
from exactcheb.problem.formulas import Atom, Call, difference, number
from exactcheb.problem.notation import number_text
from exactcheb.problem.problems import Problem

if TYPE_CHECKING:
    from exactcheb.minimum.fitting import Fit


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Approximation(ChebyshevPolynomial):
    """A polynomial that is nowhere further than `error` from a function. The certificate proves the `statement`.

    It is accepted wherever a polynomial is. Arithmetic gives plain polynomials, which know nothing of the error.
    """

    error: Fraction
    statement: str
    certificate: Certificate
    remarks: tuple[str, ...]
    _summary: str

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), self._summary, *self.remarks])

    def _repr_latex_(self) -> None:
        """A notebook must show the error too."""


def approximate(
    f: PolynomialLike,
    *,
    degree: int | None = None,
    tol: NumberLike | None = None,
    box: BoxLike | None = None,
    time_limit: NumberLike | None = DEFAULT_TIME_LIMIT,
    floats: FloatReading = None,
    name: str | None = None,
    basis: Basis = None,
) -> Approximation:
    """Approximate f on the box by a Chebyshev series of a total degree, or of a low degree with an error within `tol`.

    The error is absolute. Raise `UndecidedError` if no bound on it is proved in `time_limit` seconds.

    >>> approximate("exp(x)", degree=2, box=(-1, 1))
    0.2715*T_2(x) + 1.13032*T_1(x) + 1.26607
    Certified: this is within 0.052 of exp(x), for x in [-1, 1].
    >>> float(approximate("sin(x*y)", tol=1e-6).error)
    7.1e-07
    """
    from exactcheb.minimum import fitting

    if (degree is None) == (tol is None):
        raise InputError("approximate needs a degree or a tolerance" + ", but not both" * (tol is not None))
    schedule = Schedule(time_limit, None)
    with schedule.overtime.running():
        (function, domain), outer = formats.read_function(unwrapped(f), formats.Reading(box, floats, name, basis))
        tolerance = None if tol is None else formats.read_tolerance(tol)
        fits = (
            iter([fitting.of_degree(function, outer, as_natural(degree, "the degree", limits.MODEL_DEGREE))])
            if tolerance is None
            else fitting.within(function, outer, tolerance)
        )
    while True:
        with schedule.overtime.running():
            fit = next(fits)
            polynomial = fit.series.polynomial(outer.sides)
        distance = Call("abs", (difference(function, polynomial),))
        for error in _bounds(fit, tolerance):
            claim = ConstrainedClaim(Atom(distance, "<=", number(error, len(outer))), domain)
            verdict = decided_under_constraints(claim, schedule)
            if verdict.certificate is None:
                raise UndecidedError(f"the error bound {number_text(error)} is not proved, as {verdict.reason}")
            if verdict:
                what, where = node_text(function, outer.variables, brief=True), domain_text(domain, brief=True)
                result = Approximation._of(Problem(polynomial, outer))
                vars(result).update(
                    error=to_fraction(error),
                    statement=verdict.statement,
                    certificate=verdict.certificate,
                    remarks=default_remarks(outer.defaulted),
                    _summary=f"Certified: this is within {number_text(error)} of {what}, {where}.",
                )
                return result


def _bounds(fit: "Fit", tolerance: fmpq | None) -> Iterator[fmpq]:
    """Yield short bounds on the error to try, each with more room than the last."""
    room = fmpq(1, 40)
    while True:
        bound = fit.error * (1 + room)
        bound = bound and round_up(bound, power_of_ten_below(bound) / 10)
        yield bound if tolerance is None else min(bound, tolerance)
        if tolerance is not None and bound >= tolerance:
            return
        room *= 3
