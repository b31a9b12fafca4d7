"""Version 2: the problem."""

from fractions import Fraction
from typing import Any, NamedTuple, Optional

from exactcheb.referee.basics import afford, require
from exactcheb.referee.conditions import Condition, read_conditions
from exactcheb.referee.sparse import Sparse, read_sparse
from exactcheb.referee.syntax import fields, items, natural, rational, read_names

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
    polynomials: list[Sparse]
    conditions: list[Condition]
    negations: list[Condition]
    constraint: Condition
    violation: Condition  # the negation of the constraint


def read_end(value: Any, infinity: str) -> End:
    return None if value == infinity else rational(value)


def read_side(value: Any) -> Side:
    opening, a, b, closing = items(value, 4)
    require(opening in ("[", "(") and closing in ("]", ")"), "a side has a wrong bracket")
    a, b = read_end(a, "-inf"), read_end(b, "inf")
    require((a is not None or opening == "(") and (b is not None or closing == ")"), "an infinite end is included")
    require(a is None or b is None or a <= b, "the ends of a side are in the wrong order")
    return Side(opening, a, b, closing)


def read_polynomials(value: Any, n: int) -> list[Sparse]:
    polynomials, size = [], 0
    for terms in items(value):
        polynomials.append(read_sparse(terms, n))
        size += polynomials[-1].size
        afford("the polynomials", size)
    return polynomials


def read_problem(value: Any) -> Problem:
    keys = "variables", "box", "polynomials", "conditions", "constraint"
    names, box, polynomials, conditions, constraint = fields(value, *keys)
    names = read_names(names)
    sides = [read_side(side) for side in items(box, len(names))]
    polynomials = read_polynomials(polynomials, len(names))
    conditions, negations = read_conditions(conditions, polynomials)
    k = natural(constraint, len(conditions))
    return Problem(names, sides, polynomials, conditions, negations, conditions[k], negations[k])
