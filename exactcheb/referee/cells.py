"""Version 2: the cells of a refutation."""

from typing import Any

from exactcheb.referee.basics import afford
from exactcheb.referee.conditions import Comparison, Condition, Fact, Junction
from exactcheb.referee.problems import End, Side
from exactcheb.referee.sparse import Sparse, constant_term, variable

Mark = tuple[int, int, int]


def end_fact(axis: int, relation: str, end: End) -> Fact:
    """An infinite end is excluded too, but its fact is not strict: 0 > 0 would refute anything."""
    return Fact(Sparse({}), ">=") if end is None else Comparison(variable(axis), relation, constant_term(end)).fact


class Branch:
    """The current cell of a refutation. It changes in place and can be rewound, so a long chain copies nothing."""

    def __init__(self, sides: list[Side]) -> None:
        """The cell of a box."""
        self.box = [(side.a, side.b) for side in sides]
        self.facts: list[Fact] = []
        self.choices: list[list[Condition]] = []
        self.overwritten: list[tuple[list[Any], int, Any]] = []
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
            if isinstance(condition, Junction) and condition.connective == "and":
                pending += reversed(condition.parts)
            elif isinstance(condition, Junction):
                self.choices.append(condition.parts)
            elif condition.relation == "!=":
                self.choices.append([Comparison(condition.left, r, condition.right) for r in (">", "<")])
            else:
                self.facts.append(condition.fact)
        afford("a cell", sum(self.mark()))

    def overwrite(self, entries: list[Any], position: int, new: Any) -> None:
        """Change a side of the box or a fact."""
        self.overwritten.append((entries, position, entries[position]))
        entries[position] = new
        afford("a cell", sum(self.mark()))

    def mark(self) -> Mark:
        return len(self.facts), len(self.choices), len(self.overwritten)

    def rewind(self, mark: Mark) -> None:
        """Become again the ancestor at which the mark was taken."""
        facts, choices, overwritten = mark
        while len(self.overwritten) > overwritten:
            entries, position, old = self.overwritten.pop()
            entries[position] = old
        del self.facts[facts:], self.choices[choices:]
