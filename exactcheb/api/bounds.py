"""Certified upper bounds on the minimum."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from math import comb
from typing import TYPE_CHECKING, ClassVar

from exactcheb import formats, limits, parallel
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import to_fraction
from exactcheb.api.certifying import certify
from exactcheb.api.conversion import ChebyshevPolynomial
from exactcheb.api.inputs import (
    Basis,
    BoxLike,
    FloatReading,
    NumberLike,
    PointLike,
    PolynomialLike,
    as_natural,
    as_problem,
)
from exactcheb.api.results import Enclosure, default_remarks, named_point
from exactcheb.api.timing import seconds_in
from exactcheb.api.verification import Certificate
from exactcheb.certificate.claims import METHODS, BoundClaim, Eigenvector
from exactcheb.clock import Clock
from exactcheb.errors import InputError, shown
from exactcheb.hierarchies.estimates import LOOSEST_TOLERANCE, Estimate
from exactcheb.problem.problems import Problem

if TYPE_CHECKING:
    from exactcheb.api.densities import Density

DEFAULT_TOLERANCE = Fraction(1, 10**8)

# A method and an r.
Entry = tuple[str, int]


@dataclass(frozen=True, repr=False)
class Bound(Enclosure):
    """An enclosure of one upper bound on min f. So min f <= `upper`, and `lower` says nothing about min f.

    `subset` names the variables of the winning block, for the eigenvalue methods. `point` is the best point of
    the grid, or the centre of the Jackson density. Each is None for the other methods.
    """

    method: str
    r: int
    subset: tuple[str, ...] | None
    point: Mapping[str, Fraction] | None
    statement: str
    certificate: Certificate
    _problem: Problem = field(compare=False)
    _brief: str | None = field(default=None, compare=False)

    @property
    def remarks(self) -> tuple[str, ...]:
        """What a reader should know besides the statement."""
        return default_remarks(self._problem.box.defaulted)

    @cached_property
    def density(self) -> "Density":
        """The density against which f integrates to this bound. The grid has a `point` instead."""
        from exactcheb.api.densities import Density

        return Density(self.method, self.r, self.certificate, self._problem)

    def __repr__(self) -> str:
        return "\n".join([self._brief or self.statement, *self.remarks])


def bound(
    f: PolynomialLike,
    r: int,
    *,
    method: str = "schmudgen",
    box: BoxLike | None = None,
    tol: NumberLike = DEFAULT_TOLERANCE,
    at: PointLike | None = None,
    executor: Executor | None = None,
    floats: FloatReading = None,
    name: str | None = None,
    basis: Basis = None,
    time_limit: NumberLike | None = None,
) -> Bound:
    """Enclose the upper bound f^(r) on the minimum of f over the box, with a certificate for both ends.

    `method` chooses another of the paper's bounds, and `at` the centre for "jackson". The blocks run on
    `executor`, or in a thread for each core if they are large. To enclose the minimum itself, use `minimize`.
    After `time_limit` seconds it raises `UndecidedError`.

    >>> result = bound("motzkin", 12)
    >>> float(result.upper), result.subset
    (0.80982309, ('x1',))
    """
    with Clock(seconds_in(time_limit)).running():
        table = BoundTable(f, [r], methods=[method], box=box, tol=tol, at=at, floats=floats, name=name, basis=basis)
        return table._solve(table.entries[0], parallel.placed(executor))


class BoundTable:
    """The bounds of one polynomial for several r and methods. The other arguments are those of `bound`.

    `entries` lists each (method, r) by rows. The grid at r = 0 and Jackson at r < n are left out, unless that is all.

    >>> table = BoundTable("x^2", [0, 2], methods=["beta", "grid"])
    >>> [(each.method, each.r, str(each.upper)) for each in table.solve()]
    [('beta', 0, '1/3'), ('beta', 2, '1/5'), ('grid', 2, '0')]
    """

    METHODS: ClassVar[tuple[str, ...]] = METHODS

    def __init__(
        self,
        f: PolynomialLike,
        orders: Iterable[int],
        *,
        methods: Sequence[str] = ("schmudgen",),
        box: BoxLike | None = None,
        tol: NumberLike = DEFAULT_TOLERANCE,
        at: PointLike | None = None,
        floats: FloatReading = None,
        name: str | None = None,
        basis: Basis = None,
    ) -> None:
        self._problem = as_problem(f, box, floats, name, basis, "minimize")
        self.methods = (methods,) if isinstance(methods, str) else tuple(methods)
        for method in self.methods:
            if method not in METHODS:
                raise InputError(f"method is {method!r}, but must be one of {', '.join(METHODS)}")
        self._tol = min(formats.read_tolerance(tol), LOOSEST_TOLERANCE)
        if at is not None and "jackson" not in self.methods:
            raise InputError("`at` is the centre of the method jackson, and no other method takes one")
        if not isinstance(orders, Iterable):
            raise InputError(f"orders is {shown(orders)}, but must list values of r, as range(2, 9, 2) does")
        asked = [(method, as_natural(r, "r", limits.R)) for r in orders for method in self.methods]
        least = {"grid": 1, "jackson": len(self._problem.box)}
        self.entries: tuple[Entry, ...] = tuple(
            [(method, r) for method, r in asked if r >= least.get(method, 0)] or asked
        )
        self._centre: Point = () if at is None else formats.read_point(at, self._problem.box, floats=floats)
        if at is None and "jackson" in self.methods:
            from exactcheb.minimum.search import near_minimiser

            self._centre = near_minimiser(self._problem)

    @property
    def polynomial(self) -> ChebyshevPolynomial:
        """What was read."""
        return ChebyshevPolynomial._of(self._problem)

    @property
    def is_long(self) -> bool:
        """Whether there seem to be several entries that take seconds, so that a pool of processes would pay."""
        dimension, largest = len(self._problem.box), self.entries[-100:]
        return len(largest) > 1 and sum(comb(dimension + r // 2, dimension) for _, r in largest) > 20_000

    def solve(self, executor: Executor | None = None) -> Iterator[Bound]:
        """Give the bounds in order, each when it is done. An entry that is past a limit is refused before any work.

        One entry shares out its blocks on the executor; several, themselves.
        """
        executor = parallel.placed(executor)
        size = max((self._room(method, r, executor) for method, r in dict(sorted(self.entries)).items()), default=0)
        if len(self.entries) == 1:
            return (self._solve(entry, executor) for entry in self.entries)
        task = partial(self._solve, executor=parallel.SerialExecutor())
        return parallel.results(executor, task, self.entries, size=size)

    def _room(self, method: str, r: int, executor: Executor | None) -> int:
        """Return the bytes that an entry needs."""
        from exactcheb.pencils.candidates import CANDIDATES, terms_on_unit_cube

        if method in CANDIDATES:
            terms_on_unit_cube(self._problem, CANDIDATES[method](len(self._problem.box), r))
        elif method != "jackson":
            from exactcheb.pencils.blocks import Blocks

            return Blocks.of(self._problem, method, r).require_memory(executor)
        return 0

    def _solve(self, entry: Entry, executor: Executor | None) -> Bound:
        (method, r), box = entry, self._problem.box
        lower, upper, evidence, point = self._search(method, r, executor)
        certificate, statement, brief = certify(BoundClaim(self._problem, method, r, lower, upper, evidence), executor)
        subset = tuple(box.variables[axis] for axis in evidence.subset) if isinstance(evidence, Eigenvector) else None
        named = None if point is None else named_point(box.variables, point)
        ends = to_fraction(lower), to_fraction(upper)
        return Bound(*ends, method, r, subset, named, statement, certificate, self._problem, brief)

    def _search(self, method: str, r: int, executor: Executor | None) -> Estimate:
        from exactcheb.hierarchies import means

        if method == "jackson":
            return means.jackson_integral(self._problem, r, self._centre, self._tol)
        if method in ("beta", "grid"):
            return means.best_candidate(self._problem, method, r)
        from exactcheb.hierarchies import eigenvalues

        return eigenvalues.search(self._problem, method, r, self._tol, executor)
