"""The paper's constants and error bounds."""

from dataclasses import dataclass, field
from fractions import Fraction

from flint import arb, fmpq

from exactcheb import limits
from exactcheb.algebra.rationals import decimal_text, rational_text, to_fraction
from exactcheb.api.algebraic import DEFAULT_DIGITS
from exactcheb.api.inputs import (
    Basis,
    BoxLike,
    FloatReading,
    NumberLike,
    PolynomialLike,
    as_natural,
    as_problem,
)
from exactcheb.api.results import Enclosure
from exactcheb.errors import InputError
from exactcheb.formats import read_number
from exactcheb.jackson import constants, sharp
from exactcheb.jackson.constants import Theorem
from exactcheb.jackson.cosines import enclose_nonzero


@dataclass(frozen=True, repr=False)
class PiSquaredMultiple(Enclosure):
    """The number `coefficient` * pi^2, which lies between `lower` and `upper`."""

    coefficient: Fraction

    def __repr__(self) -> str:
        lower, upper = decimal_text(self.lower, 12, "down"), decimal_text(self.upper, 12, "up")
        return f"{rational_text(self.coefficient)} * pi^2 in [{lower}, {upper}]"


@dataclass(frozen=True)
class ErrorBound:
    """Two upper bounds on f^(r) - min f. Each is enclosed, so its `upper` is the number to rely on.

    `error_bound` is that of the paper's `theorem`. It is None where the theorem's condition on r fails, and
    `reason` then says so. `sharp_error_bound` holds for every r; `split` gives its degree for each variable.
    """

    r: int
    theorem: str
    C_f: PiSquaredMultiple
    error_bound: PiSquaredMultiple | None
    reason: str | None
    sharp_error_bound: Enclosure
    variables: tuple[str, ...]
    split: tuple[int, ...]


@dataclass(frozen=True)
class LeastR:
    """The least r at which the paper's theorem, and the sharper bound, give f^(r) - min f <= error."""

    error: Fraction = field(repr=False)  # It may be too long for Python to print.
    theorem: str
    r: int
    sharp_r: int


def psi(d: int) -> int:
    """Return the m for which x^(d-2m) has the largest coefficient in T_d (Lemma 2.1).

    >>> [psi(d) for d in (4, 5, 11, 12)]
    [0, 1, 1, 2]
    """
    if isinstance(d, int) and d > limits.DEGREE.most:  # No polynomial is built, so only the digits count.
        limits.enforce_bits(d.bit_length())
        return constants.psi(d)
    return constants.psi(as_natural(d, "d", limits.DEGREE))


def c_d(d: int) -> int:
    """Return the largest absolute coefficient of T_d (Lemma 2.1).

    >>> [c_d(d) for d in range(1, 7)]
    [1, 2, 4, 8, 20, 48]
    """
    return constants.largest_coefficient(as_natural(d, "d", limits.DEGREE))


def C_d(d: int) -> int:
    """Return d^2 (1 + 2 c_d), the constant of Lemma 2.2.

    >>> [C_d(d) for d in range(1, 7)]
    [3, 20, 81, 272, 1025, 3492]
    """
    return constants.damping_constant(as_natural(d, "d", limits.DEGREE))


def C_f(
    f: PolynomialLike,
    *,
    form: str | None = None,
    box: BoxLike | None = None,
    floats: FloatReading = None,
    name: str | None = None,
    basis: Basis = None,
) -> PiSquaredMultiple:
    """Return (sum |f_alpha|) C_d pi^2 / 2, where d is the total degree.

    The form "univariate" (Theorem 3.3) leaves f_0 out of the sum, and "multivariate" (Theorem 3.6) keeps
    it. By default the number of variables decides.

    >>> C_f("motzkin").coefficient, C_f("x + 5").coefficient, C_f("x + 5", form="multivariate").coefficient
    (Fraction(141426, 1), Fraction(3, 2), Fraction(9, 1))
    """
    if form not in (None, "univariate", "multivariate"):
        raise InputError(f"form is {form!r}, but must be 'univariate' or 'multivariate'")
    series = as_problem(f, box, floats, name, basis).series
    if form is None:
        return _times_pi_squared(Theorem.about(series).constant)
    return _times_pi_squared(constants.error_constant(series, with_constant_term=form == "multivariate"))


def error_bound(
    f: PolynomialLike,
    r: int,
    *,
    box: BoxLike | None = None,
    floats: FloatReading = None,
    name: str | None = None,
    basis: Basis = None,
) -> ErrorBound:
    """Bound f^(r) - min f by Theorem 3.3 (one variable) or 3.6 (more), and by the sharper bound.

    >>> bounds = error_bound("booth", 48)
    >>> round(float(bounds.error_bound.upper)), round(float(bounds.sharp_error_bound.upper), 4), bounds.split
    (853, 31.4977, (24, 24))
    >>> error_bound("booth", 6).reason
    'Theorem 3.6 needs r >= n(d + 2), which is 8'
    """
    r = as_natural(r, "r", limits.R)
    problem = as_problem(f, box, floats, name, basis)
    theorem = Theorem.about(problem.series)
    bound = theorem.bound(r)
    unmet = f"Theorem {theorem.number} needs {theorem.condition}, which is {theorem.first_r}"
    weights = sharp.axis_weights(problem.series)
    split = sharp.best_split(weights, r)
    return ErrorBound(
        r=r,
        theorem=theorem.number,
        C_f=_times_pi_squared(theorem.constant),
        error_bound=None if bound is None else _times_pi_squared(bound),
        reason=unmet if bound is None else None,
        sharp_error_bound=Enclosure(*map(to_fraction, sharp.enclose_bound(weights, split, DEFAULT_DIGITS))),
        variables=problem.box.variables,
        split=split,
    )


def least_r(
    f: PolynomialLike,
    error: NumberLike,
    *,
    box: BoxLike | None = None,
    floats: FloatReading = None,
    name: str | None = None,
    basis: Basis = None,
) -> LeastR:
    """Return the least r at which each bound of `error_bound` is at most the absolute `error`.

    f^(r) itself may come that close to min f sooner.

    >>> least_r("booth", "0.1")
    LeastR(theorem='3.6', r=4525, sharp_r=920)
    """
    target = read_number(error, "error", floats=floats or "decimal")
    if target <= 0:
        raise InputError(f"error is {rational_text(target)}, but must be positive")
    series = as_problem(f, box, floats, name, basis).series
    theorem = Theorem.about(series)
    ratio = (theorem.constant * theorem.factor / target).ceil()
    limits.R_DIGITS.enforce(limits.digits_in(ratio.bit_length() // 2))
    sharp_r = sharp.least_r(sharp.axis_weights(series), target)
    return LeastR(to_fraction(target), theorem.number, theorem.least_r(target), sharp_r)


def _times_pi_squared(coefficient: fmpq) -> PiSquaredMultiple:
    lower = upper = coefficient
    if coefficient:
        lower, upper = enclose_nonzero(lambda: coefficient * arb.pi() ** 2, DEFAULT_DIGITS)
    return PiSquaredMultiple(to_fraction(lower), to_fraction(upper), to_fraction(coefficient))
