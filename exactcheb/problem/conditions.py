"""Taking a condition apart: its conjuncts, the bounds on single variables among them, and its inequalities."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.problem.expansion import expand
from exactcheb.problem.expressions import Comparison, Condition, Expression, Graph, Operation, variables_in
from exactcheb.problem.folding import Unsupported, degree_as_written
from exactcheb.problem.relations import MIRRORED, NEGATED, Relation


class End(NamedTuple):
    value: fmpq
    open: bool = False


class Interval(NamedTuple):
    """An end that is None is infinite."""

    lower: End | None = None
    upper: End | None = None

    @classmethod
    def where(cls, relation: Relation, value: fmpq) -> "Interval":
        """Return the x for which `x relation value` holds. The relation is not !=."""
        end = End(value, "=" not in relation)
        return cls(None if "<" in relation else end, None if ">" in relation else end)

    def meet(self, other: "Interval") -> "Interval":
        lowers = [end for end in (self.lower, other.lower) if end]
        uppers = [end for end in (self.upper, other.upper) if end]
        return Interval(max(lowers, default=None), min(uppers, key=lambda end: (end.value, not end.open), default=None))

    @property
    def is_empty(self) -> bool:
        if self.lower is None or self.upper is None:
            return False
        excluded = self.lower.open or self.upper.open
        return self.lower.value > self.upper.value or (self.lower.value == self.upper.value and excluded)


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


def inequalities(graph: Graph, claim: Condition) -> list[tuple[Expression, Relation, Expression]]:
    """Return inequalities that together say the same as the claim, or raise `Unsupported`."""
    found: list[tuple[Expression, Relation, Expression]] = []
    for part in conjuncts(graph, [claim]):
        if not isinstance(part, Comparison) or part.relation == "!=":
            raise Unsupported(part, "only the inequalities <=, <, >= and >, and a conjunction of them, can be proved")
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
    if not found:
        raise Unsupported(claim, "the claim holds no inequality")
    return found
