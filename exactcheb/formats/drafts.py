"""What every reader hands on: a graph, and whatever the input says of its domain."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from exactcheb.errors import InputError
from exactcheb.formats.source import Source
from exactcheb.problem.conditions import Restriction, bounds
from exactcheb.problem.expressions import Condition, Graph, Node
from exactcheb.problem.folding import Unsupported
from exactcheb.problem.intervals import Interval

Direction = Literal["minimize", "maximize"]


@dataclass
class Draft:
    """The `goal` is the objective or the claim. `variables` are those that it mentions or takes as parameters."""

    graph: Graph
    goal: Node
    variables: list[str]
    source: Source = field(default_factory=Source)
    sides: dict[str, Interval] = field(default_factory=dict)
    # The conditions on the domain that are no sides.
    constraints: list[Condition] = field(default_factory=list)
    # The variables whose sides are written as constraints. Beside others, the caller's box only narrows them.
    firm: set[str] = field(default_factory=set)
    # The variables that stand for truth values, and take no side from the caller.
    truths: set[str] = field(default_factory=set)
    direction: Direction | None = None
    # Whether the input itself says that its claim holds.
    status: bool | None = None
    # FPCore, SMT-LIB, `for all x` and `=>` say what a variable without bounds means, and it is not [-1, 1].
    has_default_box: bool = True
    # The variables of built-in problems, whose own side is [-1, 1].
    rescaled: set[str] = field(default_factory=set)
    # The variables whose side in `sides` is a default, from an earlier reading.
    defaulted: set[str] = field(default_factory=set)
    # The names that the input defines, which cannot be variables too.
    defined: set[str] = field(default_factory=set)
    # The error for each name that passes for a variable only if it is given a side by name.
    doubts: dict[str, InputError] = field(default_factory=dict)

    def error(self, node: Node, message: str) -> InputError:
        return self.source.error(self.graph.places.get(node), message)

    def bounds_of(self, name: str) -> list[Condition]:
        return bounds(self.graph, Restriction(name, self.sides[name]))

    def restrict(self, conditions: Sequence[Condition], found: Sequence[Restriction | None]) -> None:
        """Make sides of the conditions that restrict one variable without emptying it, and constraints of others."""
        self.constraints += narrow(self.sides, conditions, found)
        self.firm |= self.sides.keys()


def narrow(
    sides: dict[str, Interval], conditions: Sequence[Condition], found: Sequence[Restriction | None]
) -> list[Condition]:
    """Narrow the sides by the restrictions, and return the conditions that they do not express."""
    others = []
    for condition, restriction in zip(conditions, found, strict=True):
        side = restriction and sides.get(restriction.variable, Interval()).meet(restriction.interval)
        if restriction and side is not None and not side.is_empty:
            sides[restriction.variable] = side
        else:
            others.append(condition)
    return others


@contextmanager
def located(source: Source, graph: Graph) -> Iterator[None]:
    """Give a complaint about a node the place where that node was written."""
    try:
        yield
    except Unsupported as error:
        raise source.error(graph.places.get(error.node), str(error)) from None
