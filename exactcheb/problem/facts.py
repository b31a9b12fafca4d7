"""A cell of a refutation: a box, with what is known of the points that are sought in it.

A *fact* is g >= 0, g > 0 or g = 0, and a *choice* is some formulas of which one holds. Both lists only grow, so a
position means the same in all the cells below. docs/certificates.md fixes their order.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from flint import fmpq, fmpq_mpoly

from exactcheb import clock, limits
from exactcheb.algebra import polynomials
from exactcheb.problem.budget import Budget, Sized
from exactcheb.problem.domains import Domain
from exactcheb.problem.formulas import Atom, Formula, negation
from exactcheb.problem.intervals import Interval
from exactcheb.problem.relations import HOLDS, Relation

# The ends of a closed side. None is infinite.
Ends = tuple[fmpq | None, fmpq | None]


@dataclass(frozen=True, eq=False)
class Fact:
    """That the polynomial stands in this relation to 0."""

    polynomial: fmpq_mpoly
    relation: Literal[">=", ">", "=="]

    @classmethod
    def that(cls, difference: fmpq_mpoly, relation: Relation) -> "Fact":
        """The relation is not !=."""
        if relation == "==":
            return cls(difference, relation)
        return cls(difference if ">" in relation else -difference, ">=" if "=" in relation else ">")

    @cached_property
    def sized(self) -> Sized:
        return Budget().measured(self.polynomial)

    @cached_property
    def axes(self) -> tuple[int, ...]:
        return polynomials.active_axes(self.polynomial)

    @cached_property
    def degree(self) -> int:
        return polynomials.total_degree(self.polynomial)

    def holds_with(self, value: fmpq) -> bool:
        return bool(HOLDS[self.relation](value, 0))

    def solved_for(self, axis: int) -> fmpq_mpoly | None:
        """If this is c x + q = 0, for a number c and a q that is free of this x, return -q / c."""
        slope = self.polynomial.derivative(axis)
        if self.relation != "==" or slope.is_zero() or not slope.is_constant():
            return None
        return self.polynomial.context().gen(axis) - self.polynomial / slope


@dataclass(frozen=True, eq=False)
class ConstrainedCell:
    sides: tuple[Ends, ...]
    facts: tuple[Fact, ...]
    choices: tuple[tuple[Formula, ...], ...] = ()
    # What the polynomials take that substitution has made. All others stand in the certificate itself.
    made_bytes: int = 0

    @classmethod
    def of(cls, sides: Sequence[Interval]) -> "ConstrainedCell":
        """Return the cell of a box, whose facts 2i and 2i + 1 are the ends of side i."""
        facts = (
            Fact(sign * (x - end.value), ">" if end.open else ">=") if end else Fact(0 * x, ">=")
            for x, side in zip(polynomials.ring(len(sides)).gens(), sides, strict=True)
            for sign, end in zip((1, -1), side, strict=True)
        )
        ends = ((lower.value if lower else None, upper.value if upper else None) for lower, upper in sides)
        return cls(tuple(ends), tuple(facts))

    @classmethod
    def denying(cls, formula: Formula, domain: Domain) -> "ConstrainedCell":
        """Return the cell of the feasible points at which the formula fails."""
        return cls.of(domain.sides).assuming(negation(formula)).assuming(domain.constraint)

    @property
    def bytes(self) -> int:
        """Roughly the memory that the cell holds."""
        return 8 * (len(self.sides) + len(self.facts) + len(self.choices)) + self.made_bytes

    def is_strict(self, positions: Sequence[int]) -> bool:
        """Decide whether the product of these facts is known to be positive."""
        return all(self.facts[position].relation == ">" for position in positions)

    def knowing(self, *facts: Fact) -> "ConstrainedCell":
        return replace(self, facts=(*self.facts, *facts))

    def assuming(self, formula: Formula) -> "ConstrainedCell":
        facts: list[Fact] = []
        choices: list[tuple[Formula, ...]] = []
        pending, met = [formula], set()
        while pending:
            clock.checkpoint()
            if (each := pending.pop()) in met:
                continue
            met.add(each)
            if isinstance(each, Atom) and each.relation == "!=":
                choices.append((replace(each, relation=">"), replace(each, relation="<")))
            elif isinstance(each, Atom):
                facts.append(Fact.that(each.difference, each.relation))
            elif each.connective == "or":
                choices.append(each.parts)
            else:
                pending += reversed(each.parts)
        return replace(self, facts=(*self.facts, *facts), choices=(*self.choices, *choices))

    def cut(self, axis: int, relation: Relation, at: fmpq) -> "ConstrainedCell":
        """Keep the part where x stands in this inequality to `at`, a point of its side."""
        lower, upper = self.sides[axis]
        sides = (*self.sides[:axis], (at, upper) if ">" in relation else (lower, at), *self.sides[axis + 1 :])
        fact = Fact.that(polynomials.ring(len(sides)).gen(axis) - at, relation)
        return replace(self, sides=sides, facts=(*self.facts, fact))

    def substituted(self, equation: int, axis: int, value: fmpq_mpoly) -> "ConstrainedCell":
        """Replace a variable in all facts but the equation that gives its value."""
        facts, made = list(self.facts), self.made_bytes
        for position, fact in enumerate(self.facts):
            if position != equation and axis in fact.axes:
                facts[position] = Fact(polynomials.replaced(fact.polynomial, axis, value), fact.relation)
                limits.WAITING_BYTES.enforce(made := made + facts[position].sized.bytes)
        return replace(self, facts=tuple(facts), made_bytes=made)
