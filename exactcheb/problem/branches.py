"""Taking `ite`, `abs`, `min` and `max` out of comparisons, so that what is left compares polynomials."""

from collections.abc import Sequence

from exactcheb import limits
from exactcheb.problem.expressions import Choice, Comparison, Condition, Expression, Graph, Node, Operation, nodes_in
from exactcheb.problem.ordering import in_order
from exactcheb.problem.relations import MIRRORED, Relation


def is_branch(node: Node) -> bool:
    return isinstance(node, Choice) or (isinstance(node, Operation) and node.operator in ("abs", "min", "max"))


def has_branch(nodes: Sequence[Node]) -> bool:
    return any(map(is_branch, nodes_in(nodes)))


def _operands_above_branches(node: Expression) -> Sequence[Expression]:
    return node.operands if isinstance(node, Operation) and not is_branch(node) else ()


class Brancher:
    """Rewrites comparisons one branch at a time. Equal comparisons are made once, so their cases are shared."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._made: dict[tuple[Expression, Relation, Expression], Condition] = {}

    def opened(self, comparison: Comparison) -> Condition | None:
        """Return a condition that says the same with one branch fewer, or None if there is no branch."""
        (left, right), relation, graph = comparison.operands, comparison.relation, self._graph
        for side, its_relation, other in ((left, relation, right), (right, MIRRORED[relation], left)):
            if isinstance(side, Operation) and is_branch(side) and relation not in ("==", "!="):
                # A maximum is below a bound if all its operands are, and above if one is.
                needs_all = ("<" in its_relation) == (side.operator != "min")
                parts = [self._compare(each, its_relation, other) for each in self._candidates(side)]
                return graph.join("and" if needs_all else "or", parts)
        outer = in_order([left, right], _operands_above_branches)
        branch = next(filter(is_branch, outer), None)
        if not isinstance(branch, Choice | Operation):
            return None
        test, *values = self._as_choice(branch)
        cases = []
        for guard, value in zip((test, graph.negate(test)), values, strict=True):
            new: dict[Node, Expression] = {branch: value}
            for node in outer:
                if isinstance(node, Operation) and not is_branch(node) and not new.keys().isdisjoint(node.operands):
                    new[node] = graph.apply(node.operator, *(new.get(each, each) for each in node.operands))
            cases.append(
                graph.join("and", [guard, self._compare(new.get(left, left), relation, new.get(right, right))])
            )
        return graph.join("or", cases)

    def _candidates(self, extreme: Operation) -> Sequence[Expression]:
        first = extreme.operands[0]
        return (first, self._graph.apply("-", first)) if extreme.operator == "abs" else extreme.operands

    def _as_choice(self, branch: Choice | Operation) -> tuple[Condition, Expression, Expression]:
        if isinstance(branch, Choice):
            return branch.operands
        first, *others = self._candidates(branch)
        if branch.operator == "abs":
            return self._compare(first, ">=", self._graph.number(0)), first, others[0]
        rest = self._graph.apply(branch.operator, *others)
        return self._compare(first, "<=" if branch.operator == "min" else ">=", rest), first, rest

    def _compare(self, left: Expression, relation: Relation, right: Expression) -> Condition:
        if (left, relation, right) not in self._made:
            limits.BRANCHES.enforce(len(self._made) + 1)
            self._made[left, relation, right] = self._graph.compare(left, relation, right)
        return self._made[left, relation, right]
