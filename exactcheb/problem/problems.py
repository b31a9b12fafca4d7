"""What the searches and the checker work on: a polynomial, or inequalities between polynomials, on a box."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_mpoly

from exactcheb.algebra import polynomials, sparse
from exactcheb.algebra.polynomials import Index, Point
from exactcheb.algebra.series import Series
from exactcheb.problem.boxes import Box
from exactcheb.problem.relations import Relation


@dataclass(frozen=True, eq=False)
class Problem:
    """A polynomial, in the monomials of the user's variables, on a box."""

    polynomial: fmpq_mpoly
    box: Box

    @cached_property
    def series(self) -> Series:
        return Series.of(self.polynomial, self.box.sides)

    @cached_property
    def terms(self) -> list[tuple[sparse.Powers, fmpq]]:
        return list(sparse.terms(self.polynomial))

    def allowed_width(self, upper: fmpq, tol: fmpq) -> fmpq:
        """Return the widest enclosure with this upper end that meets the tolerance."""
        return tol * max(abs(upper), min(fmpq(1), self.series.norm))

    def aimed_width(self, upper: fmpq, tol: fmpq) -> fmpq:
        """Return the width that a search aims for. A large constant term must not hide the rest of f."""
        return min(self.allowed_width(upper, tol), tol * self.series.radius)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self.box == other.box and self.polynomial == other.polynomial

    def __hash__(self) -> int:
        return hash((self.box, len(self.polynomial)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle_problem, (dict(polynomials.terms(self.polynomial)), self.box)


def _unpickle_problem(terms: dict[Index, fmpq], box: Box) -> Problem:
    return Problem(polynomials.from_terms(len(box), terms), box)


@dataclass(frozen=True)
class Inequality:
    """Its relation is one of `RELATIONS`."""

    left: fmpq_mpoly
    relation: Relation
    right: fmpq_mpoly

    @property
    def strict(self) -> bool:
        return self.relation in (">", "<")

    @property
    def slack(self) -> fmpq_mpoly:
        """The side that should be greater, minus the other."""
        difference = polynomials.add(self.left, -self.right)
        return difference if self.relation in (">=", ">") else -difference

    def holds_with(self, slack: fmpq) -> bool:
        return slack > 0 if self.strict else slack >= 0


@dataclass(frozen=True)
class Claim:
    """That every one of the inequalities holds at every point of the box."""

    inequalities: tuple[Inequality, ...]
    box: Box

    def truths_at(self, point: Point) -> list[bool]:
        return [each.holds_with(polynomials.evaluate(each.slack, point)) for each in self.inequalities]

    def __reduce__(self) -> tuple[Any, ...]:
        parts = [
            (Problem(each.left, self.box), each.relation, Problem(each.right, self.box)) for each in self.inequalities
        ]
        return _unpickle_claim, (parts, self.box)


def _unpickle_claim(parts: list[tuple[Problem, Relation, Problem]], box: Box) -> Claim:
    return Claim(tuple(Inequality(left.polynomial, relation, right.polynomial) for left, relation, right in parts), box)
