"""Version 2: the problem."""

from fractions import Fraction
from typing import Any, NamedTuple, Optional

from exactcheb.referee.basics import require
from exactcheb.referee.nodes import Condition, Nodes
from exactcheb.referee.syntax import fields, items, rational, read_names

End = Optional[Fraction]  # None if it is infinite


class Side(NamedTuple):
    opening: str
    a: End
    b: End
    closing: str

    def contains(self, x: Fraction) -> bool:
        above = self.a is None or (self.a < x if self.opening == "(" else self.a <= x)
        below = self.b is None or (x < self.b if self.closing == ")" else x <= self.b)
        return above and below


class Problem(NamedTuple):
    names: list[str]
    sides: list[Side]
    nodes: Nodes
    constraint: Condition


def read_end(value: Any, infinity: str) -> End:
    return None if value == infinity else rational(value)


def read_side(value: Any) -> Side:
    opening, a, b, closing = items(value, 4)
    require(opening in ("[", "(") and closing in ("]", ")"), "a side has a wrong bracket")
    a, b = read_end(a, "-inf"), read_end(b, "inf")
    require((a is not None or opening == "(") and (b is not None or closing == ")"), "an infinite end is included")
    require(a is None or b is None or a <= b, "the ends of a side are in the wrong order")
    return Side(opening, a, b, closing)


def read_problem(value: Any) -> Problem:
    names, box, nodes, constraint = fields(value, "variables", "box", "nodes", "constraint")
    names = read_names(names)
    sides, nodes = [read_side(side) for side in items(box, len(names))], Nodes(nodes, len(names))
    return Problem(names, sides, nodes, nodes.condition(constraint))
