"""The relations between two numbers."""

import operator
from typing import Literal

Relation = Literal[">=", ">", "<=", "<", "==", "!="]
# Those that make an inequality.
RELATIONS: tuple[Relation, ...] = (">=", ">", "<=", "<")

# b MIRRORED[R] a says the same as a R b, and a NEGATED[R] b the opposite.
MIRRORED: dict[Relation, Relation] = {">=": "<=", ">": "<", "<=": ">=", "<": ">", "==": "==", "!=": "!="}
NEGATED: dict[Relation, Relation] = {">=": "<", ">": "<=", "<=": ">", "<": ">=", "==": "!=", "!=": "=="}
HOLDS = {">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt, "==": operator.eq, "!=": operator.ne}
