"""Version 2: conditions. There is one object for each position and one for its negation, known by identity."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from operator import eq, ge, gt, le, lt, ne
from typing import Any, NamedTuple, Union

from exactcheb.referee.basics import ZERO
from exactcheb.referee.polynomials import evaluate
from exactcheb.referee.sparse import Sparse, dense, difference
from exactcheb.referee.syntax import choice, fields, items, natural

RELATIONS = {">=": ge, ">": gt, "<=": le, "<": lt, "==": eq, "!=": ne}
OPPOSITE = {">=": "<", "<": ">=", ">": "<=", "<=": ">", "==": "!=", "!=": "==", "and": "or", "or": "and"}


class Fact(NamedTuple):
    g: Sparse
    sign: str  # how g compares with 0: ">=", ">" or "=="


class Comparison:
    def __init__(self, left: Sparse, relation: str, right: Sparse) -> None:
        self.left, self.relation, self.right = left, relation, right

    def negation(self) -> "Comparison":
        return Comparison(self.left, OPPOSITE[self.relation], self.right)

    @cached_property
    def fact(self) -> Fact:
        """What it says, unless the relation is `!=`."""
        sign = {">=": ">=", ">": ">", "==": "==", "<=": ">=", "<": ">"}[self.relation]
        sides = (self.left, self.right) if sign == self.relation else (self.right, self.left)
        return Fact(difference(*sides), sign)


class Junction:
    def __init__(self, connective: str, parts: "list[Condition]") -> None:
        self.connective, self.parts = connective, parts


Condition = Union[Comparison, Junction]


def read_comparison(value: Any, polynomials: list[Sparse]) -> Comparison:
    left, right, _ = fields(value, "left", "right", "relation")
    left, right = (polynomials[natural(k, len(polynomials))] for k in (left, right))
    return Comparison(left, choice(value, "relation", RELATIONS), right)


def read_conditions(value: Any, polynomials: list[Sparse]) -> tuple[list[Condition], list[Condition]]:
    """The conditions, and their negations."""
    conditions: list[Condition] = []
    negations: list[Condition] = []
    for position, entry in enumerate(items(value)):
        if type(entry) is dict and "connective" in entry:
            parts = [natural(k, position) for k in items(fields(entry, "connective", "parts")[1])]
            connective = choice(entry, "connective", ["and", "or"])
            conditions.append(Junction(connective, [conditions[k] for k in parts]))
            negations.append(Junction(OPPOSITE[connective], [negations[k] for k in parts]))
        else:
            comparison = read_comparison(entry, polynomials)
            conditions.append(comparison)
            negations.append(comparison.negation())
    return conditions, negations


def parts_first(*roots: Condition) -> list[Condition]:
    """All that the roots are made of, once each, and every junction after its parts."""
    order, met, pending = [], set(), [(root, False) for root in reversed(roots)]
    while pending:
        condition, finished = pending.pop()
        if finished:
            order.append(condition)
        elif condition not in met:
            met.add(condition)
            pending.append((condition, True))
            if isinstance(condition, Junction):
                pending += [(part, False) for part in reversed(condition.parts)]
    return order


def true_at(root: Condition, point: Sequence[Fraction]) -> bool:
    truth: dict[Condition, bool] = {}
    for condition in parts_first(root):
        if isinstance(condition, Junction):
            truth[condition] = (all if condition.connective == "and" else any)(truth[p] for p in condition.parts)
        else:
            value = evaluate(dense(difference(condition.left, condition.right), len(point)), point)
            truth[condition] = RELATIONS[condition.relation](value, ZERO)
    return truth[root]
