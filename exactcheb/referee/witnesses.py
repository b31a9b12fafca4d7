"""Version 2: witnesses, which show that some feasible point satisfies a goal."""

from fractions import Fraction
from typing import Any

from exactcheb.referee.basics import Box, paired, require
from exactcheb.referee.cells import Branch
from exactcheb.referee.conditions import Condition, Fact, true_at
from exactcheb.referee.problems import Problem, Side
from exactcheb.referee.proofs import with_side
from exactcheb.referee.refutations import refute, sparse_proof_value
from exactcheb.referee.sparse import Sparse, negative, read_sparse
from exactcheb.referee.syntax import fields, items, rational, read_subset


def check_point(problem: Problem, goal: Condition, witness: Any) -> list[Fraction]:
    point = [rational(x) for x in items(fields(witness, "point")[0], len(problem.sides))]
    require(all(side.contains(x) for side, x in paired(problem.sides, point)), "the point is outside the box")
    require(true_at(problem.constraint, point), "the point does not satisfy the constraint")
    require(true_at(goal, point), "the point does not show what is claimed")
    return point


def read_region(value: Any, sides: list[Side]) -> Box:
    region = [(rational(a), rational(b)) for a, b in (items(pair, 2) for pair in items(value, len(sides)))]
    require(all(a <= b for a, b in region), "a side of the region is empty")
    inside = all(side.contains(a) and side.contains(b) for side, (a, b) in paired(sides, region))
    require(inside, "the region is not inside the box")
    return region


def check_signs(e: Sparse, region: Box, axis: int, proofs: Any) -> None:
    (a, b), (first, second) = region[axis], items(proofs, 2)
    on_lower = sparse_proof_value(negative(e), with_side(region, axis, a, a), first)
    require(on_lower >= 0, f"the equation of axis {axis} is not shown to be <= 0 on the lower face")
    on_upper = sparse_proof_value(e, with_side(region, axis, b, b), second)
    require(on_upper >= 0, f"the equation of axis {axis} is not shown to be >= 0 on the upper face")


def refute_at_zeros(region: Box, equations: list[Sparse], condition: Condition, refutation: Any) -> None:
    cell = Branch([Side("[", a, b, "]") for a, b in region])
    cell.facts += [Fact(e, "==") for e in equations]
    cell.assume(condition)
    refute(cell, refutation)


def check_region(problem: Problem, negated_goal: Condition, witness: Any) -> Box:
    region, axes, equations, signs, refutations = fields(witness, "region", "axes", "equations", "signs", "refutations")
    region, axes = read_region(region, problem.sides), read_subset(axes, len(problem.sides))
    equations = [read_sparse(e, len(region)) for e in items(equations, len(axes))]
    for e, axis, proofs in paired(equations, axes, items(signs, len(axes))):
        check_signs(e, region, axis, proofs)
    for condition, refutation in paired([problem.violation, negated_goal], items(refutations, 2)):
        refute_at_zeros(region, equations, condition, refutation)
    return list(region)
