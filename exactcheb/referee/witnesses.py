"""Version 2: witnesses, which show that a goal is true at some feasible point."""

from fractions import Fraction
from typing import Any

from exactcheb.referee.basics import MAX_STEPS, Box, Invalid, afford, height, paired, require
from exactcheb.referee.bounds import read_bits
from exactcheb.referee.cells import Branch
from exactcheb.referee.evaluation import Evaluation
from exactcheb.referee.facts import Fact, Sum, combination, fact_of
from exactcheb.referee.intervals import Interval
from exactcheb.referee.nodes import Comparison, Condition, Node, parts_first
from exactcheb.referee.problems import Problem, Side
from exactcheb.referee.proofs import with_side
from exactcheb.referee.refutations import refute
from exactcheb.referee.syntax import fields, items, rational, read_subset
from exactcheb.referee.values import Arithmetic


def in_degree_zero(box: Box, bits: Any, *roots: Node) -> Evaluation:
    return Evaluation(Arithmetic([Interval(a, b) for a, b in box], read_bits(bits)), parts_first(*roots))


def check_point(problem: Problem, goal: Condition, witness: Any) -> list[Fraction]:
    point, bits = fields(witness, "point", "bits")
    point = [rational(x) for x in items(point, len(problem.sides))]
    require(all(side.contains(x) for side, x in paired(problem.sides, point)), "the point is outside the box")
    truths = in_degree_zero([(x, x) for x in point], bits, problem.constraint, goal).truths
    require(truths.get(problem.constraint) == "true", "the point does not evidently satisfy the constraint")
    require(truths.get(goal) == "true", "the point does not show what is claimed")
    return list(point)


def read_region(value: Any, sides: list[Side]) -> Box:
    region = [(rational(a), rational(b)) for a, b in (items(pair, 2) for pair in items(value, len(sides)))]
    require(all(a <= b for a, b in region), "a side of the region is empty")
    inside = all(side.contains(a) and side.contains(b) for side, (a, b) in paired(sides, region))
    require(inside, "the region is not inside the box")
    return region


def read_continuous(problem: Problem, region: Box, positions: list[Any], bits: Any) -> list[Comparison]:
    conditions = [problem.nodes.condition(k) for k in positions]
    equations = [c for c in conditions if isinstance(c, Comparison) and c.relation == "=="]
    require(len(equations) == len(conditions), "an equation is not a comparison with ==")
    sides = [side for equation in equations for side in equation.parts]
    values = in_degree_zero(region, bits, *sides).values
    require(all(side in values for side in sides), "a side of an equation has no value on the region")
    require(not any(values[side].jumps for side in sides), "a side of an equation jumps on the region")
    return equations


def read_regular(value: Any, m: int) -> list[list[Fraction]]:
    rest = matrix = [[rational(x) for x in items(row, m)] for row in items(value, m)]
    while rest:
        afford("the matrix", m**3, MAX_STEPS // 10, max(height(*row) for row in rest))
        pivot, *others = sorted(rest, key=lambda row: row[0] == 0)
        require(pivot[0], "the matrix is singular")
        rest = [[x - row[0] / pivot[0] * y for x, y in paired(row[1:], pivot[1:])] for row in others]
    return matrix


def closed_cell(problem: Problem, box: Box) -> Branch:
    return Branch(problem.nodes, [Side("[", a, b, "]") for a, b in box])


def check_signs(problem: Problem, region: Box, axis: int, e: list[tuple[Fraction, Sum]], refutations: Any) -> None:
    for end, sign, name, refutation in paired(region[axis], (1, -1), ("lower", "upper"), items(refutations, 2)):
        cell = closed_cell(problem, with_side(region, axis, end, end))
        cell.facts.append(Fact(combination([(sign * weight, g) for weight, g in e]), ">"))
        try:
            refute(cell, refutation)
        except Invalid as error:
            raise Invalid(f"on the {name} face of axis {axis}: {error}") from None


def check_region(problem: Problem, negated_goal: Condition, witness: Any) -> Box:
    keys = "region", "axes", "equations", "matrix", "bits", "signs", "refutations"
    region, axes, equations, matrix, bits, signs, refutations = fields(witness, *keys)
    region, axes = read_region(region, problem.sides), read_subset(axes, len(problem.sides))
    equations = read_continuous(problem, region, items(equations, len(axes)), bits)
    sums = [fact_of(equation).g for equation in equations]
    for axis, row, pair in paired(axes, read_regular(matrix, len(axes)), items(signs, len(axes))):
        check_signs(problem, region, axis, list(paired(row, sums)), pair)
    negations = [problem.nodes.negations[problem.constraint], negated_goal]
    for negation, refutation in paired(negations, items(refutations, 2)):
        cell = closed_cell(problem, region)
        for condition in [*equations, negation]:
            cell.assume(condition)
        refute(cell, refutation)
    return list(region)
