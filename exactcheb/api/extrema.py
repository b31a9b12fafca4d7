"""Certified enclosures of the minimum and the maximum themselves, and proofs of inequalities."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Literal

from flint import fmpq

from exactcheb import formats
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
from exactcheb.api.timing import Schedule
from exactcheb.api.verification import Certificate
from exactcheb.certificate.claims import ExtremumClaim, ProvedClaim, RefutedClaim
from exactcheb.certificate.steps import Squares, Step
from exactcheb.errors import UndecidedError
from exactcheb.problem.problems import Claim, Problem

if TYPE_CHECKING:
    from exactcheb.minimum.deciding import Goal
    from exactcheb.minimum.enclosing import Found

Progress = Callable[[Fraction, Fraction], bool | None]
Kind = Literal["minimum", "maximum"]

DEFAULT_TOLERANCE = Fraction(1, 10**6)
DEFAULT_TIME_LIMIT = 60

_STOPPED = "the search was stopped; more time may help"
_UNCHECKED = "checking what the search found would have passed the time limit; more time may help"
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
    read = partial(as_problem, f, box, floats, name, basis, "minimize")
    return _extremum("minimum", read, tol, hint, time_limit, progress, floats)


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
    read = partial(as_problem, f, box, floats, name, basis, "maximize")
    return _extremum("maximum", read, tol, hint, time_limit, progress, floats)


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
    goals: list[Goal] = []

    def ends() -> tuple[fmpq, fmpq]:
        search = next((goal for goal in goals if not goal.proved), goals[0]).search
        return search.lower, search.upper

    schedule = Schedule(time_limit, _poll(progress, ends))
    with schedule.overtime.running():
        read = formats.read_claim(unwrapped(claim), formats.Reading(box, floats, name, basis), within=within)
    from exactcheb.minimum import deciding

    with schedule.setting_up():
        goals += (deciding.Goal(inequality, read.box, schedule.search) for inequality in read.inequalities)
    with schedule.end.running():
        deciding.decide(goals, schedule.search)
        return _verdict(read, goals, schedule)


def _extremum(
    kind: Kind,
    read: Callable[[], Problem],
    tol: NumberLike,
    hint: PointLike | None,
    time_limit: NumberLike | None,
    progress: Progress | None,
    floats: FloatReading,
) -> Extremum:
    schedule = Schedule(time_limit, _poll(progress, lambda: _oriented(kind, search.lower, search.upper)))
    with schedule.overtime.running():
        problem, tolerance = read(), formats.read_tolerance(tol)
        start = None if hint is None else formats.read_point(hint, problem.box, floats=floats)
    from exactcheb.minimum.enclosing import enclose
    from exactcheb.minimum.search import Search

    with schedule.setting_up():
        search = Search(problem if kind == "minimum" else Problem(-problem.polynomial, problem.box))
    with schedule.end.running():
        if start is not None:
            search.take_hint(start, schedule.search)
        best = enclose(search, tolerance, schedule.search)
        found, (certificate, statement, brief) = _certified(kind, problem, search.problem, best, schedule)
    lower, upper = _oriented(kind, found.lower, found.upper)
    converged = upper - lower <= search.problem.allowed_width(upper, tolerance)
    point = named_point(problem.box, found.point)
    remarks = list(box_remarks(problem.box))
    if not converged:
        reason = _UNCHECKED if found is not best else _STOPPED if search.can_advance else _TOO_LARGE
        remarks.append(f"The tolerance is not met, as {reason}.")
    return Extremum(
        to_fraction(lower), to_fraction(upper), point, converged, statement, certificate, tuple(remarks), brief
    )


def _oriented(kind: Kind, lower: fmpq, upper: fmpq) -> tuple[fmpq, fmpq]:
    """A search minimises, so a maximum is searched for as the minimum of -f."""
    return (lower, upper) if kind == "minimum" else (-upper, -lower)


def _certified(
    kind: Kind, problem: Problem, searched: Problem, best: "Found", schedule: Schedule
) -> tuple["Found", Certified]:
    from exactcheb.minimum.enclosing import unsearched

    def certified(found: "Found") -> tuple["Found", Certified]:
        ends = _oriented(kind, found.lower, found.upper)
        return found, certify(ExtremumClaim(problem, kind, *ends, found.point, found.proof))

    if best.proof == (quickest := unsearched(searched, best)).proof:
        return certified(best)
    return schedule.checked(partial(certified, best), partial(certified, quickest))


def _verdict(claim: Claim, goals: list["Goal"], schedule: Schedule) -> Verdict:
    from exactcheb.minimum.enclosing import so_far, unsearched

    remarks = box_remarks(claim.box)

    def proved(proofs: list[list[Step]]) -> Verdict:
        certificate, statement, brief = certify(ProvedClaim(claim, proofs))
        return Verdict("proved", None, None, None, statement, certificate, remarks, brief)

    def undecided(goal: "Goal") -> Verdict:
        search = goal.search
        best = so_far(search, *[(search.upper - search.lower) / 1000] * 2)
        offered = unsearched(search.problem, best) if goal.proved else best
        found, (certificate, statement, brief) = _certified(
            "minimum", search.problem, search.problem, offered, schedule
        )
        slack = Enclosure(to_fraction(found.lower), to_fraction(found.upper))
        reason = _why_undecided(goal) if found is best else _UNCHECKED
        return Verdict("undecided", None, slack, reason, statement, certificate, remarks, brief)

    for goal in goals:
        if goal.counterexample is not None:
            certificate, statement, brief = certify(RefutedClaim(claim, goal.counterexample))
            point = named_point(claim.box, goal.counterexample)
            return Verdict("refuted", point, None, None, statement, certificate, remarks, brief)
    for goal in goals:
        if not goal.proved:
            return undecided(goal)

    def without_search() -> Verdict:
        for goal in goals:
            if not goal.inequality.holds_with(goal.search.problem.series.lower_bound):
                return undecided(goal)
        return proved([[Squares()] for _ in goals])

    return schedule.checked(lambda: proved([goal.proof() for goal in goals]), without_search)


def _why_undecided(goal: "Goal") -> str:
    if goal.is_open:
        return _STOPPED
    if goal.search.upper == 0 and goal.inequality.strict:
        return "the sides are equal on an excluded end of the box, and proofs are for the closed box"
    if goal.search.can_advance:
        return "the sides seem to touch, and neither an exact proof nor a rational counterexample was found"
    return _TOO_LARGE


def _poll(progress: Progress | None, ends: Callable[[], tuple[fmpq, fmpq]]) -> Callable[[], bool] | None:
    return None if progress is None else lambda: bool(progress(*map(to_fraction, ends())))
