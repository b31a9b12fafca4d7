"""Expressions and conditions as one immutable graph, which keeps what was written.

Nothing is simplified, since `x/x` and `log(x)^0` say where they are undefined and 1 does not. Nodes compare by
identity, and a `Graph` makes equal expressions one node. Depth is unbounded, so nothing here recurses.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, TypeVar

from flint import fmpq, fmpq_poly

from exactcheb import limits
from exactcheb.algebra.polynomials import Index
from exactcheb.problem.budget import Budget
from exactcheb.problem.ordering import in_order
from exactcheb.problem.relations import Relation

# The number of operands that each operator takes; None for one or more. "-" negates, and T and U take a degree
# and an argument.
ARITIES: dict[str, int | None] = {
    **dict.fromkeys(["+", "*", "min", "max"], None),
    "pi": 0,
    **dict.fromkeys(["-", "sqrt", "abs", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan"], 1),
    **dict.fromkeys(["sinh", "cosh", "tanh", "asinh"], 1),
    **dict.fromkeys(["/", "^", "atan2", "T", "U"], 2),
}


@dataclass(frozen=True, slots=True, eq=False)
class Number:
    value: fmpq
    operands: ClassVar[tuple[()]] = ()
    is_constant: ClassVar[bool] = True


@dataclass(frozen=True, slots=True, eq=False)
class Variable:
    name: str
    operands: ClassVar[tuple[()]] = ()
    is_constant: ClassVar[bool] = False


@dataclass(frozen=True, slots=True, eq=False)
class Operation:
    operator: str
    operands: tuple["Expression", ...]
    # That no variable stands in it.
    is_constant: bool


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    """A polynomial given by its coefficients: of t^alpha or of T_alpha(t), where t_i is lines[i] at operands[i]."""

    basis: Literal["monomial", "chebyshev"]
    terms: Mapping[Index, fmpq]
    operands: tuple[Variable, ...]
    lines: Sequence[fmpq_poly] | None = None  # None for t_i = x_i
    is_constant: ClassVar[bool] = False


@dataclass(frozen=True, slots=True, eq=False)
class Choice:
    """If the first operand holds, the second; else the third."""

    operands: tuple["Condition", "Expression", "Expression"]
    is_constant: ClassVar[bool] = False


@dataclass(frozen=True, slots=True, eq=False)
class Comparison:
    relation: Relation
    operands: tuple["Expression", "Expression"]


@dataclass(frozen=True, slots=True, eq=False)
class Junction:
    """Without operands, "and" is true and "or" is false. "not" has one."""

    connective: Literal["and", "or", "not"]
    operands: tuple["Condition", ...]


Expression = Number | Variable | Operation | Table | Choice
Condition = Comparison | Junction
Node = Expression | Condition

Made = TypeVar("Made", bound=Node)


class Graph:
    """Makes the nodes of one input, and remembers the offset at which each was first written."""

    def __init__(self) -> None:
        self.places: dict[Node, int] = {}
        self._numbers: dict[object, Number] = {}
        self._variables: dict[str, Variable] = {}
        self._operations: dict[object, Operation] = {}
        self._budget = Budget()

    def placed(self, node: Made, at: int | None) -> Made:
        if at is not None:
            self.places.setdefault(node, at)
        return node

    def number(self, value: fmpq | int) -> Number:
        value = self._budget.rational(fmpq(value))
        return self._numbers.setdefault((value.p, value.q), Number(value))

    def variable(self, name: str) -> Variable:
        if name not in self._variables:
            limits.NAME_LENGTH.enforce(len(name))
            limits.VARIABLES.enforce(len(self._variables) + 1)
            self._variables[name] = Variable(name)
        return self._variables[name]

    def apply(self, operator: str, *operands: Expression, at: int | None = None) -> Expression:
        """The caller has checked the number of operands."""
        if len(operands) == 1 and ARITIES[operator] is None:
            return operands[0]
        key = operator, operands
        if (node := self._operations.get(key)) is None:
            node = self._operations[key] = Operation(operator, operands, all(each.is_constant for each in operands))
        return self.placed(node, at)

    def subtract(self, left: Expression, right: Expression) -> Expression:
        return self.apply("+", left, self.apply("-", right))

    def compare(self, left: Expression, relation: Relation, right: Expression, at: int | None = None) -> Condition:
        return self.placed(Comparison(relation, (left, right)), at)

    def join(self, connective: Literal["and", "or"], parts: Sequence[Condition], at: int | None = None) -> Condition:
        return parts[0] if len(parts) == 1 else self.placed(Junction(connective, tuple(parts)), at)

    def negate(self, condition: Condition) -> Condition:
        return self.placed(Junction("not", (condition,)), self.places.get(condition))

    def imply(self, parts: Sequence[Condition], at: int | None = None) -> Condition:
        """Return a => b => c, which groups to the right."""
        return self.join("or", [*map(self.negate, parts[:-1]), parts[-1]], at)


def nodes_in(roots: Iterable[Node]) -> list[Node]:
    return in_order(roots, lambda node: node.operands)


def variables_in(roots: Iterable[Node]) -> list[str]:
    return list(dict.fromkeys(node.name for node in nodes_in(roots) if isinstance(node, Variable)))
