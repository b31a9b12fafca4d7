"""Version 2: the cells of a refutation."""

from functools import lru_cache
from typing import Any

from exactcheb.referee.basics import afford
from exactcheb.referee.facts import Fact, Sum, fact_of
from exactcheb.referee.intervals import INF, MINUS_INF, Interval
from exactcheb.referee.nodes import Comparison, Condition, Junction, Nodes
from exactcheb.referee.problems import End, Side
from exactcheb.referee.sparse import Sparse, constant_term, variable

Mark = tuple[int, int, int, int]


def end_fact(axis: int, relation: str, end: End) -> Fact:
    """An infinite end is excluded too, but its fact is not strict: 0 > 0 would refute anything."""
    if end is None:
        return Fact(Sum(Sparse({}), {}), ">=")
    return fact_of(Comparison(variable(axis), relation, constant_term(end)))


class Branch:
    """The current cell of a refutation. It changes in place and can be rewound, so a long chain copies nothing."""

    def __init__(self, nodes: Nodes, sides: list[Side]) -> None:
        """The cell of a box."""
        self.nodes = nodes
        self.box = [Interval(MINUS_INF if a is None else a, INF if b is None else b) for _, a, b, _ in sides]
        self.facts: list[Fact] = []
        self.choices: list[list[Condition]] = []
        self.known: list[Comparison] = []
        self.overwritten: list[tuple[list[Any], int, Any]] = []
        self.fact_of = lru_cache(maxsize=4096)(fact_of)  # many branches assume the same comparison
        for axis, side in enumerate(sides):
            self.facts.append(end_fact(axis, ">" if side.opening == "(" else ">=", side.a))
            self.facts.append(end_fact(axis, "<" if side.closing == ")" else "<=", side.b))

    def assume(self, root: Condition) -> None:
        met, pending = set(), [root]
        while pending:
            condition = pending.pop()
            if condition in met:
                continue
            met.add(condition)
            if not isinstance(condition, Junction):
                self.learn(condition)
            elif condition.connective == "and":
                pending += reversed(condition.parts)
            else:
                self.choices.append(condition.parts)
        afford("a cell", sum(self.mark()))

    def learn(self, comparison: Comparison) -> None:
        self.known.append(comparison)
        if comparison.relation == "!=":
            self.choices.append([Comparison(comparison.left, r, comparison.right) for r in (">", "<")])
        else:
            self.facts.append(self.fact_of(comparison))

    def overwrite(self, entries: list[Any], position: int, new: Any) -> None:
        """Change a side of the box or a fact."""
        self.overwritten.append((entries, position, entries[position]))
        entries[position] = new
        afford("a cell", sum(self.mark()))

    def mark(self) -> Mark:
        return len(self.facts), len(self.choices), len(self.known), len(self.overwritten)

    def rewind(self, mark: Mark) -> None:
        """Become again the ancestor at which the mark was taken."""
        facts, choices, known, overwritten = mark
        while len(self.overwritten) > overwritten:
            entries, position, old = self.overwritten.pop()
            entries[position] = old
        del self.facts[facts:], self.choices[choices:], self.known[known:]
