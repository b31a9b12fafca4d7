"""Taking a condition apart: its conjuncts, the bounds on single variables among them, and its inequalities."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from exactcheb.algebra import polynomials
from exactcheb.problem.expansion import expand
from exactcheb.problem.expressions import Comparison, Condition, Expression, Graph, Operation, variables_in
from exactcheb.problem.folding import degree_as_written, polynomial_nodes
from exactcheb.problem.intervals import End, Interval
from exactcheb.problem.relations import HOLDS, MIRRORED, NEGATED, Relation


class IrrationalEnd(End):
    """Its `value` is just outside the `exact` one. Two with one value may differ, so each equals only itself."""

    exact: Expression

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other

    __hash__ = End.__hash__


def expression_of(graph: Graph, end: End) -> Expression:
    return end.exact if isinstance(end, IrrationalEnd) else graph.number(end.value)


class Restriction(NamedTuple):
    """That a variable lies in an interval."""

    variable: str
    interval: Interval


def conjuncts(graph: Graph, conditions: Sequence[Condition]) -> list[Condition]:
    """Return comparisons and disjunctions that together say the same as the conditions, in their order."""
    found: list[Condition] = []
    seen = set()
    stack = [(condition, True) for condition in reversed(conditions)]
    while stack:
        condition, holds = entry = stack.pop()
        if entry in seen:
            continue
        seen.add(entry)
        if isinstance(condition, Comparison):
            left, right = condition.operands
            relation = condition.relation if holds else NEGATED[condition.relation]
            found.append(graph.compare(left, relation, right, graph.places.get(condition)))
        elif condition.connective == "not":
            stack.append((condition.operands[0], not holds))
        elif (condition.connective == "and") == holds:
            stack += [(part, holds) for part in reversed(condition.operands)]
        else:
            found.append(condition if holds else graph.negate(condition))
    return found


def restrictions(graph: Graph, conditions: Iterable[Condition]) -> list[Restriction | None]:
    """Return for each condition the restriction that it is, if it is linear in one variable."""
    return [_restriction(graph, each) if isinstance(each, Comparison) else None for each in conditions]


def _restriction(graph: Graph, comparison: Comparison) -> Restriction | None:
    difference = graph.subtract(*comparison.operands)
    if comparison.relation == "!=" or degree_as_written(difference) != 1:
        return None
    variables = variables_in([difference])
    (line,) = expand([difference], variables)
    axes = polynomials.active_axes(line)
    if len(axes) != 1:
        return None
    slope = line.leading_coefficient()
    relation = comparison.relation if slope > 0 else MIRRORED[comparison.relation]
    return Restriction(variables[axes[0]], Interval.where(relation, -polynomials.constant_term(line) / slope))


def bounds(graph: Graph, restriction: Restriction) -> list[Condition]:
    """Return the comparisons that say the same as a restriction."""
    x, (lower, upper) = graph.variable(restriction.variable), restriction.interval
    below = [graph.compare(x, ">" if lower.open else ">=", expression_of(graph, lower))] if lower else []
    return below + ([graph.compare(x, "<" if upper.open else "<=", expression_of(graph, upper))] if upper else [])


def is_trivial(graph: Graph, condition: Condition) -> bool:
    """Decide whether this is a true comparison of numbers, or of lines that differ by one."""
    if not isinstance(condition, Comparison):
        return False
    difference = graph.subtract(*condition.operands)
    if degree_as_written(difference) not in (0, 1):
        return False
    (line,) = expand([difference], variables_in([difference]))
    return line.is_constant() and HOLDS[condition.relation](polynomials.constant_term(line), 0)


def inequalities(graph: Graph, claim: Condition) -> list[tuple[Expression, Relation, Expression]] | None:
    """Return inequalities of polynomials that together say the same as the claim, if there are such."""
    found: list[tuple[Expression, Relation, Expression]] = []
    for part in conjuncts(graph, [claim]):
        if not isinstance(part, Comparison) or part.relation == "!=":
            return None
        left, right = part.operands
        if part.relation == "==":
            found += [(left, "<=", right), (left, ">=", right)]
            continue
        relation, lesser, greater = (
            (part.relation, left, right) if "<" in part.relation else (MIRRORED[part.relation], right, left)
        )
        if isinstance(lesser, Operation) and lesser.operator == "abs":
            (inner,) = lesser.operands
            found += [(graph.apply("-", greater), relation, inner), (inner, relation, greater)]
        else:
            found.append((left, part.relation, right))
    sides = [side for left, _, right in found for side in (left, right)]
    return found if found and polynomial_nodes(sides).issuperset(sides) else None
