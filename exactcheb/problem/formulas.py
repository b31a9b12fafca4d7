"""Terms, which are polynomials under functions, and formulas, which compare them. Nodes compare by identity.

This is what an expression or a condition becomes once its polynomial parts are expanded, and what a certificate states.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, ClassVar, Literal

from flint import fmpq, fmpq_mpoly

from exactcheb.algebra import polynomials, sparse
from exactcheb.algebra.sides import Side
from exactcheb.problem.ordering import in_order
from exactcheb.problem.relations import NEGATED, Relation

Connective = Literal["and", "or"]
CONNECTIVES: tuple[Connective, Connective] = ("and", "or")
# The number of operands of each operator. A sum may have more.
OPERANDS = {
    "pi": 0,
    **dict.fromkeys(["sqrt", "abs", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan"], 1),
    **dict.fromkeys(["sinh", "cosh", "tanh", "asinh"], 1),
    **dict.fromkeys(["+", "*", "/", "^", "min", "max", "atan2"], 2),
    "ite": 3,
}


@dataclass(frozen=True, eq=False)
class Poly:
    polynomial: fmpq_mpoly
    operands: ClassVar[tuple[()]] = ()

    @cached_property
    def terms(self) -> list[tuple[sparse.Powers, fmpq]]:
        return list(sparse.terms(self.polynomial))

    @cached_property
    def axes(self) -> tuple[int, ...]:
        return polynomials.active_axes(self.polynomial)

    @cached_property
    def number(self) -> fmpq | None:
        return polynomials.constant_term(self.polynomial) if self.polynomial.is_constant() else None


@dataclass(frozen=True, eq=False, repr=False)
class Call:
    """The operands are terms, but the first of "ite" is a formula."""

    operator: str
    operands: tuple[Any, ...]


@dataclass(frozen=True, eq=False)
class Atom:
    left: "Term"
    relation: Relation
    right: "Term"
    parts: ClassVar[tuple[()]] = ()

    @property
    def operands(self) -> tuple["Term", "Term"]:
        return self.left, self.right


@dataclass(frozen=True, eq=False, repr=False)
class Compound:
    connective: Connective
    parts: tuple["Formula", ...]

    @property
    def operands(self) -> tuple["Formula", ...]:
        return self.parts


Term = Poly | Call
Formula = Atom | Compound
Node = Term | Formula

TRUE, FALSE = Compound("and", ()), Compound("or", ())


def number(value: fmpq | int, dimension: int) -> Poly:
    return Poly(polynomials.ring(dimension).constant(value))


def number_in(node: Node) -> fmpq | None:
    return node.number if isinstance(node, Poly) else None


def difference(term: Term, polynomial: fmpq_mpoly) -> Term:
    """Subtract a polynomial. It joins a sum's own, so that what cancels does so exactly."""
    summands = term.operands if isinstance(term, Call) and term.operator == "+" else (term,)
    rest = sum((each.polynomial for each in summands if isinstance(each, Poly)), -polynomial)
    calls = [each for each in summands if isinstance(each, Call)]
    return Call("+", (*calls, Poly(rest))) if calls else Poly(rest)


def is_false(formula: Formula) -> bool:
    """Decide whether this is the `or` of nothing."""
    return isinstance(formula, Compound) and formula.connective == "or" and not formula.parts


def subformulas(roots: Iterable[Formula]) -> list[Formula]:
    """List each part once, after its own parts."""
    return in_order(roots, lambda formula: formula.parts)


def nodes_below(roots: Iterable[Node]) -> list[Node]:
    """The same, with the terms and all that they name."""
    return _nodes_below(tuple(roots))


@lru_cache(maxsize=64)
def _nodes_below(roots: tuple[Node, ...]) -> list[Node]:
    return in_order(roots, lambda node: node.operands)


def axes_of(nodes: Iterable[Node]) -> set[int]:
    """Return the variables of the polynomials among these nodes."""
    return {axis for node in nodes if isinstance(node, Poly) for axis in node.axes}


def varying_axes(nodes: Iterable[Node], sides: Sequence[Side]) -> list[int]:
    """Return in order those of their variables whose side is more than a point."""
    return [axis for axis in sorted(axes_of(nodes)) if sides[axis][0] < sides[axis][1]]


def negation(formula: Formula) -> Formula:
    negated: dict[Formula, Formula] = {}
    for each in subformulas([formula]):
        if isinstance(each, Atom):
            negated[each] = Atom(each.left, NEGATED[each.relation], each.right)
        else:
            other: Connective = "or" if each.connective == "and" else "and"
            negated[each] = Compound(other, tuple(negated[part] for part in each.parts))
    return negated[formula]
