"""The search for a minimum: one `Component` for each group of variables that interact, joined by sum steps."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from flint import fmpq, fmpq_mpoly

from exactcheb import parallel
from exactcheb.algebra import polynomials
from exactcheb.algebra.cells import Cell
from exactcheb.algebra.polynomials import Index, Point
from exactcheb.algebra.rationals import simplest_between
from exactcheb.certificate.steps import Bernstein, Step, Sum
from exactcheb.minimum.clock import Clock, Stopped
from exactcheb.minimum.component import SMALL_EFFORT, Component
from exactcheb.minimum.interaction import Group, components
from exactcheb.minimum.points import Witness
from exactcheb.problem.boxes import Box
from exactcheb.problem.problems import Problem


class Search:
    """At any time, `steps` proves `lower`, and the polynomial takes the value `upper` at `witness().point`."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem = problem
        polynomial = Cell.fresh(problem.polynomial, problem.box.sides).polynomial
        groups = components(polynomial)
        # A lone summand keeps the constant: a minimum of 0 is easier to recognise than any other.
        self._constant = polynomials.constant_term(polynomial) if len(groups) != 1 else fmpq(0)
        shared: dict[tuple[Any, ...], Component] = {}
        self._summands: list[tuple[Group, Component]] = []
        for group, terms in zip(groups, _split(polynomial - self._constant, groups), strict=True):
            sides = tuple(problem.box.sides[axis] for axis in group)
            key = sides, frozenset(terms.items())
            if key not in shared:
                box = Box(tuple(problem.box.variables[axis] for axis in group), sides)
                summand = Problem(polynomials.from_terms(len(group), terms), box)
                # If the summand is the whole problem, the two share one conversion to the Chebyshev basis.
                shared[key] = Component(problem if summand == problem else summand, clock)
            self._summands.append((group, shared[key]))
        self._copies = Counter(component for _, component in self._summands)

    @property
    def lower(self) -> fmpq:
        return sum((copies * each.lower for each, copies in self._copies.items()), self._constant)

    @property
    def upper(self) -> fmpq:
        return sum((copies * each.points.best.value for each, copies in self._copies.items()), self._constant)

    @property
    def can_advance(self) -> bool:
        return any(component.can_advance for component in self._copies)

    def advance(self, allowed: fmpq) -> None:
        """Take one step towards upper - lower <= allowed, on the summand with the widest gap."""
        widest = max((each for each in self._copies if each.can_advance), key=lambda each: each.gap)
        widest.advance(min(allowed / len(self._summands), widest.gap / 2))

    def explore(self) -> None:
        """Look for good points only."""
        for component in self._copies:
            component.points.explore(24)

    def finish_exactly(self, most_effort: float = SMALL_EFFORT) -> None:
        for component in self._copies:
            component.finish_exactly(most_effort)

    def take_hint(self, point: Point) -> None:
        restricted = [(component, tuple(point[axis] for axis in group)) for group, component in self._summands]
        for component, coordinates in restricted:
            component.points.offer(coordinates)
        with suppress(Stopped):
            for component, coordinates in restricted:
                component.points.descend_from([component.points.to_floats(coordinates)])

    def witness(self, slack: fmpq) -> Witness:
        """Return a simple point whose value is at most `slack` above `upper`."""
        found = {each: each.points.simplest_within(slack / len(self._summands)) for each in self._copies}
        point = [simplest_between(*side) for side in self.problem.box.sides]
        for group, component in self._summands:
            for axis, x in zip(group, found[component].point, strict=True):
                point[axis] = x
        return Witness(polynomials.evaluate(self.problem.polynomial, point), tuple(point))

    def steps(self, level: fmpq) -> Iterator[Step]:
        """Yield a proof of a level up to `lower`."""
        dimension = len(self.problem.box)
        spare = (self.lower - level) / max(len(self._summands), 1)
        for group, component in self._summands:
            if len(self._summands) > 1:
                yield Sum(component.problem.polynomial).embedded(group, dimension)
            for step in component.steps(component.lower - spare):
                yield step if len(group) == dimension else step.embedded(group, dimension)
        if len(self._summands) != 1:
            yield Bernstein()  # What is left is the constant.


def near_minimiser(problem: Problem) -> Point:
    """Return a simple point at which local search finds the polynomial least. Nothing is proved about it."""
    search = Search(problem, Clock())
    with parallel.serial_blas:
        search.explore()
    return search.witness(problem.series.norm / 10**12).point


def _split(polynomial: fmpq_mpoly, groups: Sequence[Group]) -> list[dict[Index, fmpq]]:
    """Return each group's terms, in its own variables. A constant goes to the first."""
    owner = {axis: number for number, group in enumerate(groups) for axis in group}
    parts: list[dict[Index, fmpq]] = [{} for _ in groups]
    for index, coefficient in polynomials.terms(polynomial):
        number = next((owner[axis] for axis, k in enumerate(index) if k), 0)
        parts[number][tuple(index[axis] for axis in groups[number])] = coefficient
    return parts
