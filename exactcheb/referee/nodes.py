"""Version 2: nodes, known by identity. There is one object for each position, and one for each negation."""

from fractions import Fraction
from typing import Any, Union, cast

from exactcheb.referee.basics import afford, require
from exactcheb.referee.sparse import Sparse, read_sparse
from exactcheb.referee.syntax import choice, fields, items, natural

ALLOWS = {">=": {">", "="}, ">": {">"}, "<=": {"<", "="}, "<": {"<"}, "==": {"="}, "!=": {"<", ">"}}
MIRRORED = {">=": "<=", ">": "<", "<=": ">=", "<": ">", "==": "==", "!=": "!="}
OPPOSITE = {">=": "<", "<": ">=", ">": "<=", "<=": ">", "==": "!=", "!=": "==", "and": "or", "or": "and"}
OPERAND_COUNTS = {
    "pi": 0,
    **dict.fromkeys(["exp", "sin", "cos", "atan", "sinh", "cosh", "tanh", "asinh", "abs"], 1),
    **dict.fromkeys(["sqrt", "log", "tan", "asin", "acos"], 1),
    **dict.fromkeys(["*", "min", "max", "/", "^", "atan2", "+"], 2),  # `+` may have more
    "ite": 3,
}


class Call:
    def __init__(self, operator: str, parts: "list[Any]") -> None:
        self.operator, self.parts = operator, parts


class Comparison:
    def __init__(self, left: "Expression", relation: str, right: "Expression") -> None:
        self.left, self.relation, self.right, self.parts = left, relation, right, [left, right]

    def negation(self) -> "Comparison":
        return Comparison(self.left, OPPOSITE[self.relation], self.right)


class Junction:
    def __init__(self, connective: str, parts: "list[Condition]") -> None:
        self.connective, self.parts = connective, parts


Expression = Union[Sparse, Call]
Condition = Union[Comparison, Junction]
Node = Union[Expression, Condition]


def as_number(node: Node) -> "Fraction | None":
    return Fraction(node.terms.get((), 0), node.scale) if isinstance(node, Sparse) and not node.axes else None


class Nodes:
    """The nodes of a problem. While they are read, a position can name only an earlier one."""

    def __init__(self, value: Any, n: int) -> None:
        self.listed: list[Node] = []
        self.negations: dict[Condition, Condition] = {}
        size = 0
        for entry in items(value):
            node = self.read_compound(entry) if type(entry) is dict else read_sparse(entry, n)
            self.listed.append(node)
            size += node.size if isinstance(node, Sparse) else len(node.parts)
            afford("the nodes", size)

    def expression(self, position: Any) -> Expression:
        node = self.listed[natural(position, len(self.listed))]
        require(isinstance(node, (Sparse, Call)), f"node {position} is not an expression")
        return cast(Expression, node)

    def condition(self, position: Any) -> Condition:
        node = self.listed[natural(position, len(self.listed))]
        require(isinstance(node, (Comparison, Junction)), f"node {position} is not a condition")
        return cast(Condition, node)

    def read_compound(self, entry: Any) -> Node:
        if "operator" in entry:
            return self.read_call(entry)
        return self.read_junction(entry) if "connective" in entry else self.read_comparison(entry)

    def read_call(self, entry: Any) -> Call:
        operator, operands = choice(entry, "operator", OPERAND_COUNTS), items(fields(entry, "operator", "operands")[1])
        extra = len(operands) - OPERAND_COUNTS[operator]
        require(extra >= 0 if operator == "+" else extra == 0, f"{operator} has the wrong number of operands")
        if operator == "ite":
            return Call(operator, [self.condition(operands[0]), *map(self.expression, operands[1:])])
        return Call(operator, [self.expression(k) for k in operands])

    def read_comparison(self, entry: Any) -> Comparison:
        left, right, _ = fields(entry, "left", "right", "relation")
        comparison = Comparison(self.expression(left), choice(entry, "relation", ALLOWS), self.expression(right))
        self.negations[comparison] = comparison.negation()
        return comparison

    def read_junction(self, entry: Any) -> Junction:
        parts = [self.condition(k) for k in items(fields(entry, "connective", "parts")[1])]
        junction = Junction(choice(entry, "connective", ["and", "or"]), parts)
        self.negations[junction] = Junction(OPPOSITE[junction.connective], [self.negations[part] for part in parts])
        return junction


def parts_first(*roots: Node) -> list[Node]:
    """All that the roots are made of, once each, and every node after its parts."""
    order, met, pending = [], set(), [(root, False) for root in reversed(roots)]
    while pending:
        node, finished = pending.pop()
        if finished:
            order.append(node)
        elif node not in met:
            met.add(node)
            pending.append((node, True))
            if not isinstance(node, Sparse):
                pending += [(part, False) for part in reversed(node.parts)]
    return order
