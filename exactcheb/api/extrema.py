"""Certified enclosures of the minimum and the maximum themselves, and proofs of inequalities."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from flint import fmpq

from exactcheb import formats, parallel
from exactcheb.algebra.rationals import to_fraction
from exactcheb.api.certifying import Certified, certify
from exactcheb.api.inputs import (
    Basis,
    BoxLike,
    ClaimLike,
    FloatReading,
    NumberLike,
    PointLike,
    PolynomialLike,
    SideLike,
    as_problem,
    unwrapped,
)
from exactcheb.api.results import Enclosure, box_remarks, named_point
from exactcheb.api.verification import Certificate
from exactcheb.certificate.claims import ExtremumClaim, ProvedClaim, RefutedClaim
from exactcheb.errors import InputError, UndecidedError
from exactcheb.minimum.clock import Clock
from exactcheb.problem.problems import Claim, Problem

if TYPE_CHECKING:
    from exactcheb.minimum.deciding import Goal
    from exactcheb.minimum.enclosing import Found

Progress = Callable[[Fraction, Fraction], bool | None]
Kind = Literal["minimum", "maximum"]

DEFAULT_TOLERANCE = Fraction(1, 10**6)
DEFAULT_TIME_LIMIT = 60

_STOPPED = "the search was stopped; more time may help"
_TOO_LARGE = "the search met a limit on size"


@dataclass(frozen=True, repr=False)
class Extremum(Enclosure):
    """An enclosure of a minimum or maximum. f takes the inner end's value at `point`.

    It is valid whether or not it has `converged` to the tolerance.
    """

    point: Mapping[str, Fraction]
    converged: bool
    statement: str
    certificate: Certificate
    _remarks: tuple[str, ...] = field(compare=False)
    _brief: str | None = field(default=None, compare=False)

    @property
    def remarks(self) -> tuple[str, ...]:
        """What a reader should know besides the statement."""
        return self._remarks

    def __repr__(self) -> str:
        return "\n".join([self._brief or self.statement, *self.remarks])


@dataclass(frozen=True, repr=False)
class Verdict:
    """The outcome of `prove`: true if proved, false if refuted, and an error to test if undecided.

    The certificate proves the `statement`. If the claim is undecided, that is `slack`: an enclosure of the
    least value of the greater side minus the lesser, for the first inequality that is open, and `reason` says why.
    """

    status: Literal["proved", "refuted", "undecided"]
    counterexample: Mapping[str, Fraction] | None
    slack: Enclosure | None
    reason: str | None
    statement: str
    certificate: Certificate
    remarks: tuple[str, ...] = field(default=(), compare=False)
    _brief: str | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        if self.status == "undecided":
            raise UndecidedError("the claim is undecided, so it is neither true nor false; look at `status`")
        return self.status == "proved"

    def __repr__(self) -> str:
        said = "\n".join([self._brief or self.statement, *self.remarks])
        if self.status == "undecided":
            proved = "This much is proved about the greater side minus the lesser."
            return f"Undecided, as {self.reason}.\n{proved}\n{said}"
        return f"{self.status.capitalize()}. {said}"


def minimize(
    f: PolynomialLike,
    *,
    box: BoxLike | None = None,
    tol: NumberLike = DEFAULT_TOLERANCE,
    hint: PointLike | None = None,
    time_limit: NumberLike | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
    floats: FloatReading = None,
    name: str | None = None,
    basis: Basis = None,
) -> Extremum:
    """Enclose the minimum of f over the box, with a point that attains `upper` and a certificate.

    `hint` is a point of your own to start from. After `time_limit` seconds (None for no limit) the enclosure
    reached is returned, with `converged` false. `progress(lower, upper)` is called now and then with ends not
    yet checked, and stops the search in the same way by returning True.

    >>> result = minimize("100*(y - x^2)^2 + (1 - x)^2", box=(-2, 2))
    >>> result.lower, result.upper, result.point
    (Fraction(0, 1), Fraction(0, 1), {'x': Fraction(1, 1), 'y': Fraction(1, 1)})
    """
    problem = as_problem(f, box, floats, name, basis, "minimize")
    return _extremum("minimum", problem, tol, hint, time_limit, progress, floats)


def maximize(
    f: PolynomialLike,
    *,
    box: BoxLike | None = None,
    tol: NumberLike = DEFAULT_TOLERANCE,
    hint: PointLike | None = None,
    time_limit: NumberLike | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
    floats: FloatReading = None,
    name: str | None = None,
    basis: Basis = None,
) -> Extremum:
    """Enclose the maximum of f over the box, with a point that attains `lower`. See `minimize`.

    >>> maximize("x*(1 - x)").upper
    Fraction(1, 4)
    """
    problem = as_problem(f, box, floats, name, basis, "maximize")
    return _extremum("maximum", problem, tol, hint, time_limit, progress, floats)


def prove(
    claim: ClaimLike | PolynomialLike,
    *,
    within: SideLike | None = None,
    box: BoxLike | None = None,
    time_limit: NumberLike | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
    floats: FloatReading = None,
    name: str | None = None,
    basis: Basis = None,
) -> Verdict:
    """Prove an inequality, a chain or a list of them, on the box; or refute it at a rational point; or say neither.

    With `within`, the first argument is a polynomial, and the claim is that its values lie in that interval.
    `time_limit` and `progress` are as for `minimize`; the ends are those of the first open slack.

    >>> prove("(x - y)^2 >= 0").status
    'proved'
    >>> prove("x^2 > 0").counterexample
    {'x': Fraction(0, 1)}
    >>> prove([0, 0.5, 0.5], basis="chebyshev", within=(-1, 1)).status
    'proved'
    """
    read = formats.read_claim(unwrapped(claim), formats.Reading(box, floats, name, basis), within=within)
    goals: list[Goal] = []

    def ends() -> tuple[fmpq, fmpq]:
        search = next((goal for goal in goals if not goal.proved), goals[0]).search
        return search.lower, search.upper

    clock = _clock(time_limit, progress, ends)
    from exactcheb.minimum import deciding

    with parallel.serial_blas:
        goals += (deciding.Goal(inequality, read.box, clock) for inequality in read.inequalities)
        deciding.decide(goals)
    return _verdict(read, goals)


def _extremum(
    kind: Kind,
    problem: Problem,
    tol: NumberLike,
    hint: PointLike | None,
    time_limit: NumberLike | None,
    progress: Progress | None,
    floats: FloatReading,
) -> Extremum:
    tolerance = formats.read_tolerance(tol)
    start = None if hint is None else formats.read_point(hint, problem.box, floats=floats)
    clock = _clock(time_limit, progress, lambda: _oriented(kind, search.lower, search.upper))
    from exactcheb.minimum.enclosing import enclose
    from exactcheb.minimum.search import Search

    search = Search(problem if kind == "minimum" else Problem(-problem.polynomial, problem.box), clock)
    with parallel.serial_blas:
        if start is not None:
            search.take_hint(start)
        found = enclose(search, tolerance)
    lower, upper = _oriented(kind, found.lower, found.upper)
    certificate, statement, brief = _certify_extremum(kind, problem, found)
    converged = upper - lower <= problem.allowed_width(upper, tolerance)
    point = named_point(problem.box, found.point)
    remarks = list(box_remarks(problem.box))
    if problem.box.excludes(found.point):
        remarks.append("That point is on an excluded end: the enclosure is for the closed box.")
    if not converged:
        remarks.append(f"The tolerance is not met, as {_STOPPED if search.can_advance else _TOO_LARGE}.")
    return Extremum(
        to_fraction(lower), to_fraction(upper), point, converged, statement, certificate, tuple(remarks), brief
    )


def _oriented(kind: Kind, lower: fmpq, upper: fmpq) -> tuple[fmpq, fmpq]:
    """A search minimises, so a maximum is searched for as the minimum of -f."""
    return (lower, upper) if kind == "minimum" else (-upper, -lower)


def _certify_extremum(kind: Kind, problem: Problem, found: "Found") -> Certified:
    return certify(ExtremumClaim(problem, kind, *_oriented(kind, found.lower, found.upper), found.point, found.proof))


def _verdict(claim: Claim, goals: list["Goal"]) -> Verdict:
    from exactcheb.minimum.enclosing import so_far

    status: Literal["proved", "refuted", "undecided"]
    counterexample = slack = reason = None
    refuting = [goal.counterexample for goal in goals if goal.counterexample is not None]
    unproved = [goal for goal in goals if not goal.proved]
    if refuting:
        status, certified = "refuted", certify(RefutedClaim(claim, refuting[0]))
        counterexample = named_point(claim.box, refuting[0])
    elif unproved:
        search = unproved[0].search
        found = so_far(search, *[(search.upper - search.lower) / 1000] * 2)
        status, certified = "undecided", _certify_extremum("minimum", search.problem, found)
        slack, reason = Enclosure(to_fraction(found.lower), to_fraction(found.upper)), _why_undecided(unproved[0])
    else:
        status, certified = "proved", certify(ProvedClaim(claim, [goal.proof() for goal in goals]))
    certificate, statement, brief = certified
    return Verdict(status, counterexample, slack, reason, statement, certificate, box_remarks(claim.box), brief)


def _why_undecided(goal: "Goal") -> str:
    if goal.is_open:
        return _STOPPED
    if goal.search.upper == 0 and goal.inequality.strict:
        return "the sides are equal on an excluded end of the box, and proofs are for the closed box"
    if goal.search.can_advance:
        return "the sides seem to touch, and neither an exact proof nor a rational counterexample was found"
    return _TOO_LARGE


def _clock(time_limit: NumberLike | None, progress: Progress | None, ends: Callable[[], tuple[fmpq, fmpq]]) -> Clock:
    seconds = float("inf")
    if time_limit not in (None, seconds):
        exact = formats.read_number(time_limit, "the time limit", floats="exact")
        if exact < 0:
            raise InputError(f"the time limit is {exact}, but must be a number of seconds, 0 or more")
        seconds = float(min(exact, fmpq(10**12)))
    if progress is None:
        return Clock(seconds)
    return Clock(seconds, lambda: bool(progress(*map(to_fraction, ends()))))
