"""Version 2: claims. Each function returns what has been proved."""

from typing import Any

from exactcheb.referee.cells import Branch
from exactcheb.referee.facts import fact_of
from exactcheb.referee.nodes import Comparison, Condition, Junction
from exactcheb.referee.problems import Problem, Side, read_end, read_problem
from exactcheb.referee.refutations import refute
from exactcheb.referee.sparse import constant_term
from exactcheb.referee.statements import Piece, show_sides, statement
from exactcheb.referee.syntax import choice, fields, rational
from exactcheb.referee.witnesses import check_point, check_region

EVERYWHERE, PERHAPS_NOWHERE = " at every feasible point", " (there may be none)"


def refute_feasible(problem: Problem, cell: Branch, refutation: Any) -> None:
    cell.assume(problem.constraint)
    refute(cell, refutation)


def check_witness(problem: Problem, goal: Condition, negated_goal: Condition, witness: Any) -> str:
    """Return where the goal is met, in words."""
    if type(witness) is dict and "point" in witness:
        return f"({', '.join(map(str, check_point(problem, goal, witness)))}) is a feasible point"
    region = [Side("[", a, b, "]") for a, b in check_region(problem, negated_goal, witness)]
    return f"the region {show_sides(problem, region)} holds a feasible point"


def check_optimum(problem: Problem, claim: Any, evidence: Any) -> list[Piece]:
    """The least or greatest value need not be attained, so the statement does not speak of one."""
    kind, objective, lower, upper = fields(claim, "kind", "objective", "lower", "upper")
    f = problem.nodes.expression(objective)
    if kind == "minimum":
        bounding, outer, reaching, inner = ">=", rational(lower), "<=", read_end(upper, "inf")
    else:
        bounding, outer, reaching, inner = "<=", rational(upper), ">=", read_end(lower, "-inf")
    fields(evidence, "refutation", *([] if inner is None else ["witness"]))
    bound = Comparison(f, bounding, constant_term(outer))
    cell = Branch(problem.nodes, problem.sides)
    cell.facts.append(fact_of(bound.negation()))
    refute_feasible(problem, cell, evidence["refutation"])
    if inner is None:
        return [bound, EVERYWHERE, PERHAPS_NOWHERE]
    goal = Comparison(f, reaching, constant_term(inner))
    where = check_witness(problem, goal, goal.negation(), evidence["witness"])
    return [bound, EVERYWHERE, f", and {where} at which ", goal]


def read_claimed(problem: Problem, claim: Any) -> tuple[Condition, Condition]:
    """The condition that a claim is about, and its negation."""
    condition = problem.nodes.condition(fields(claim, "kind", "condition")[1])
    return condition, problem.nodes.negations[condition]


def check_holds(problem: Problem, claim: Any, evidence: Any) -> list[Piece]:
    condition, negation = read_claimed(problem, claim)
    cell = Branch(problem.nodes, problem.sides)
    cell.assume(negation)
    refute_feasible(problem, cell, fields(evidence, "refutation")[0])
    if isinstance(condition, Junction) and condition.connective == "or" and not condition.parts:
        return ["no point is feasible"]
    return [condition, EVERYWHERE, PERHAPS_NOWHERE]


def check_fails(problem: Problem, claim: Any, evidence: Any) -> list[Piece]:
    condition, negation = read_claimed(problem, claim)
    where = check_witness(problem, negation, condition, fields(evidence, "witness")[0])
    return [f"{where} at which it is FALSE that ", condition]


KINDS = {"minimum": check_optimum, "maximum": check_optimum, "holds": check_holds, "fails": check_fails}


def check_constrained(document: Any) -> str:
    _, _, problem, claim, evidence = fields(document, "format", "version", "problem", "claim", "evidence")
    problem = read_problem(problem)
    return statement(problem, KINDS[choice(claim, "kind", KINDS)](problem, claim, evidence))
