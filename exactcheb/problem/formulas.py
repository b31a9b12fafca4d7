"""Formulas: comparisons of polynomials, joined by `and` and `or`. Parts may be shared, and compare by identity."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal

from flint import fmpq_mpoly

from exactcheb.algebra import polynomials
from exactcheb.algebra.polynomials import Point
from exactcheb.problem.ordering import in_order
from exactcheb.problem.relations import HOLDS, NEGATED, Relation

Connective = Literal["and", "or"]
CONNECTIVES: tuple[Connective, Connective] = ("and", "or")


@dataclass(frozen=True, eq=False)
class Atom:
    left: fmpq_mpoly
    relation: Relation
    right: fmpq_mpoly
    parts: ClassVar[tuple[()]] = ()

    @cached_property
    def difference(self) -> fmpq_mpoly:
        return polynomials.add(self.left, -self.right)


@dataclass(frozen=True, eq=False, repr=False)
class Compound:
    connective: Connective
    parts: tuple["Formula", ...]


Formula = Atom | Compound

TRUE, FALSE = Compound("and", ()), Compound("or", ())


def is_false(formula: Formula) -> bool:
    """Decide whether this is the `or` of nothing."""
    return isinstance(formula, Compound) and formula.connective == "or" and not formula.parts


def subformulas(roots: Iterable[Formula]) -> list[Formula]:
    """List each part once, after its own parts."""
    return in_order(roots, lambda formula: formula.parts)


def negation(formula: Formula) -> Formula:
    negated: dict[Formula, Formula] = {}
    for each in subformulas([formula]):
        if isinstance(each, Atom):
            negated[each] = Atom(each.left, NEGATED[each.relation], each.right)
        else:
            other: Connective = "or" if each.connective == "and" else "and"
            negated[each] = Compound(other, tuple(negated[part] for part in each.parts))
    return negated[formula]


def holds_at(formula: Formula, point: Point) -> bool:
    truths: dict[Formula, bool] = {}
    for each in subformulas([formula]):
        if isinstance(each, Atom):
            truths[each] = HOLDS[each.relation](polynomials.evaluate(each.difference, point), 0)
        else:
            truths[each] = (all if each.connective == "and" else any)(truths[part] for part in each.parts)
    return truths[formula]
