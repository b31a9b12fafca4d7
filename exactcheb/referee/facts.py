"""Version 2: facts, and the sums that they compare with 0."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exactcheb.referee.basics import ONE, ZERO, afford
from exactcheb.referee.nodes import MIRRORED, Call, Comparison, Expression, as_number
from exactcheb.referee.sparse import Sparse, sum_of_products


class Sum(NamedTuple):
    p: Sparse
    calls: dict[Call, Fraction]  # in order. A weight of 0 stays, since its call may be undefined


class Fact(NamedTuple):
    g: Sum
    sign: str  # how g compares with 0: ">=", ">" or "=="


def combination(sums: Sequence[tuple[Fraction, Sum]]) -> Sum:
    afford("a combination", sum(len(g.calls) for _, g in sums))
    calls: dict[Call, Fraction] = {}
    for factor, g in sums:
        for call, weight in g.calls.items():
            calls[call] = calls.get(call, ZERO) + factor * weight
    return Sum(sum_of_products([(factor, [g.p]) for factor, g in sums]), calls)


def summand(node: Expression) -> Sum:
    if isinstance(node, Sparse):
        return Sum(node, {})
    weight = as_number(node.parts[0]) if node.operator == "*" and isinstance(node.parts[1], Call) else None
    return Sum(Sparse({}), {node: ONE} if weight is None else {node.parts[1]: weight})


def summands(factor: Fraction, node: Expression) -> list[tuple[Fraction, Sum]]:
    parts = node.parts if isinstance(node, Call) and node.operator == "+" else [node]
    return [(factor, summand(part)) for part in parts]


def fact_of(comparison: Comparison) -> Fact:
    """What a comparison says, unless its relation is `!=`."""
    relation = comparison.relation
    factor, sign = (-ONE, MIRRORED[relation]) if relation in ("<=", "<") else (ONE, relation)
    return Fact(combination(summands(factor, comparison.left) + summands(-factor, comparison.right)), sign)
