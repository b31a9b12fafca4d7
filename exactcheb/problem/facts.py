"""A cell of a refutation: a box, with what is known of the points that are sought in it.

A *fact* is g >= 0, g > 0 or g = 0, and a *choice* is some formulas of which one holds. The lists only grow, so a
position means the same in all the cells below. docs/certificates-2.md fixes their order.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from flint import fmpq, fmpq_mpoly

from exactcheb import clock, limits
from exactcheb.algebra import polynomials
from exactcheb.algebra.sides import Side
from exactcheb.problem.budget import Budget, Sized
from exactcheb.problem.domains import Domain
from exactcheb.problem.formulas import Atom, Call, Formula, Poly, Term, axes_of, negation, nodes_below, number_in
from exactcheb.problem.intervals import End, Interval
from exactcheb.problem.relations import HOLDS, NEGATED, Relation

# The ends of a closed side. None is infinite.
Ends = tuple[fmpq | None, fmpq | None]
Weighted = tuple[tuple[fmpq, Call], ...]


@dataclass(frozen=True, eq=False)
class Fact:
    """That the polynomial plus the weighted calls stands in this relation to 0, unless a call is undefined."""

    polynomial: fmpq_mpoly
    relation: Literal[">=", ">", "=="]
    calls: Weighted = ()

    @classmethod
    def of(cls, atom: Atom, dimension: int) -> "Fact":
        """The relation is not !=."""
        sign = fmpq(-1 if "<" in atom.relation else 1)
        sides = [(sign, _summands(atom.left, dimension)), (-sign, _summands(atom.right, dimension))]
        return combination(dimension, sides, "==" if atom.relation == "==" else ">=" if "=" in atom.relation else ">")

    @cached_property
    def sized(self) -> Sized:
        return Budget().measured(self.polynomial)

    @cached_property
    def axes(self) -> tuple[int, ...]:
        return tuple(sorted(self.inner_axes.union(polynomials.active_axes(self.polynomial))))

    @cached_property
    def inner_axes(self) -> set[int]:
        """The variables inside the calls."""
        return axes_of(nodes_below(call for _, call in self.calls)) if self.calls else set()

    @cached_property
    def degree(self) -> int:
        return polynomials.total_degree(self.polynomial)

    @property
    def signs(self) -> tuple[int, ...]:
        """The factors by which the fact may be multiplied."""
        return (1, -1) if self.relation == "==" else (1,)

    def holds_with(self, value: fmpq) -> bool:
        return bool(HOLDS[self.relation](value, 0))

    def solved_for(self, axis: int) -> fmpq_mpoly | None:
        """If this is c x + q = 0, for a number c and a q that is free of this x, return -q / c."""
        slope = self.polynomial.derivative(axis)
        if self.relation != "==" or self.calls or slope.is_zero() or not slope.is_constant():
            return None
        return self.polynomial.context().gen(axis) - self.polynomial / slope


def combination(dimension: int, weighted: Sequence[tuple[fmpq, Fact]], relation: Literal[">=", ">", "=="]) -> Fact:
    """Add up the left sides. A call stays even if its weight is 0, since it still has to be defined."""
    weights: dict[Call, fmpq] = {}
    for factor, fact in weighted:
        for weight, call in fact.calls:
            weights[call] = weights.get(call, 0) + factor * weight
    polynomial = polynomials.add_all(dimension, (factor * fact.polynomial for factor, fact in weighted))
    return Fact(polynomial, relation, tuple((weight, call) for call, weight in weights.items()))


def _summands(term: Term, dimension: int) -> Fact:
    """Return the fact that the term is 0."""
    listed = term.operands if isinstance(term, Call) and term.operator == "+" else [term]
    polynomial = polynomials.add_all(dimension, (each.polynomial for each in listed if isinstance(each, Poly)))
    return Fact(polynomial, "==", tuple(_weighted(each) for each in listed if isinstance(each, Call)))


def _weighted(call: Call) -> tuple[fmpq, Call]:
    if (
        call.operator == "*"
        and (weight := number_in(call.operands[0])) is not None
        and isinstance(call.operands[1], Call)
    ):
        return weight, call.operands[1]
    return fmpq(1), call


@dataclass(frozen=True, eq=False)
class ConstrainedCell:
    sides: tuple[Ends, ...]
    facts: tuple[Fact, ...]
    choices: tuple[tuple[Formula, ...], ...] = ()
    # The comparisons that have been assumed.
    known: tuple[Atom, ...] = ()
    # What the polynomials take that steps have made. All others stand in the certificate itself.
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
    def closed(cls, sides: Sequence[Side]) -> "ConstrainedCell":
        return cls.of([Interval(End(lower), End(upper)) for lower, upper in sides])

    @classmethod
    def denying(cls, formula: Formula, domain: Domain) -> "ConstrainedCell":
        """Return the cell of the feasible points at which the formula fails."""
        return cls.of(domain.sides).assuming(negation(formula)).assuming(domain.constraint)

    @classmethod
    def beyond(cls, bound: Atom, domain: Domain) -> "ConstrainedCell":
        """The same for a bound on an objective. It is not made known, so that no model depends on the bound."""
        return (
            cls.of(domain.sides)
            .knowing(Fact.of(replace(bound, relation=NEGATED[bound.relation]), len(domain.sides)))
            .assuming(domain.constraint)
        )

    @property
    def bytes(self) -> int:
        """Roughly the memory that the cell holds."""
        return 8 * (len(self.sides) + len(self.facts) + len(self.choices) + len(self.known)) + self.made_bytes

    def is_strict(self, positions: Sequence[int]) -> bool:
        """Decide whether the product of these facts is known to be positive."""
        return all(self.facts[position].relation == ">" for position in positions)

    def bounding(self, weights: Sequence[tuple[fmpq, int]]) -> Fact:
        """Return the combination of the facts at these positions. A weight is negative only for an equation."""
        is_strict = any(weight > 0 and self.is_strict([position]) for weight, position in weights)
        weighted = [(weight, self.facts[position]) for weight, position in weights]
        return combination(len(self.sides), weighted, ">" if is_strict else ">=")

    def knowing(self, *facts: Fact) -> "ConstrainedCell":
        made = sum(fact.sized.bytes for fact in facts)
        return replace(self, facts=(*self.facts, *facts), made_bytes=self.made_bytes + made)

    def assuming(self, formula: Formula) -> "ConstrainedCell":
        facts: list[Fact] = []
        choices: list[tuple[Formula, ...]] = []
        pending, met, known = [formula], set(), []
        while pending:
            clock.checkpoint()
            if (each := pending.pop()) in met:
                continue
            met.add(each)
            known += [each] if isinstance(each, Atom) else []
            if isinstance(each, Atom) and each.relation == "!=":
                choices.append((replace(each, relation=">"), replace(each, relation="<")))
            elif isinstance(each, Atom):
                facts.append(Fact.of(each, len(self.sides)))
            elif each.connective == "or":
                choices.append(each.parts)
            else:
                pending += reversed(each.parts)
        return replace(
            self, facts=(*self.facts, *facts), choices=(*self.choices, *choices), known=(*self.known, *known)
        )

    def cut(self, axis: int, relation: Relation, at: fmpq) -> "ConstrainedCell":
        """Keep the part where x stands in this inequality to `at`, a point of its side."""
        lower, upper = self.sides[axis]
        sides = (*self.sides[:axis], (at, upper) if ">" in relation else (lower, at), *self.sides[axis + 1 :])
        fact = Fact(
            (polynomials.ring(len(sides)).gen(axis) - at) * (1 if ">" in relation else -1),
            ">=" if "=" in relation else ">",
        )
        return replace(self, sides=sides, facts=(*self.facts, fact))

    def substituted(self, equation: int, axis: int, value: fmpq_mpoly) -> "ConstrainedCell":
        """Replace a variable in all facts but the equation that gives its value."""
        facts, made = list(self.facts), self.made_bytes
        for position, fact in enumerate(self.facts):
            if position != equation and axis in fact.axes:
                facts[position] = replace(fact, polynomial=polynomials.replaced(fact.polynomial, axis, value))
                limits.WAITING_BYTES.enforce(made := made + facts[position].sized.bytes)
        return replace(self, facts=tuple(facts), made_bytes=made)
