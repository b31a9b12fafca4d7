"""Version 2: the values of expressions and the truths of conditions on a cell."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction

from exactcheb.referee.functions import NoValue, needs
from exactcheb.referee.intervals import INF, MINUS_INF, Interval, hull
from exactcheb.referee.nodes import ALLOWS, MIRRORED, Call, Comparison, Expression, Junction, Node, as_number
from exactcheb.referee.operators import FORMULAS, whole_power
from exactcheb.referee.sparse import Sparse, difference
from exactcheb.referee.values import Arithmetic, Value


def knowing(u: Value, relation: str, c: Fraction) -> Value:
    allowed = ALLOWS[relation]
    u = u.clamped(MINUS_INF if "<" in allowed else c, INF if ">" in allowed else c)
    return u._replace(not_zero=True) if c == 0 and "=" not in allowed else u


class Evaluation:
    """A node without a value or a truth is missing from `values` and `truths`."""

    def __init__(self, on: Arithmetic, nodes: list[Node], known: Iterable[Comparison] = ()) -> None:
        """Each of the nodes comes after its parts."""
        self.on = on
        self.values: dict[Node, Value] = {}
        self.truths: dict[Node, str] = {}
        self.known: dict[Node, list[tuple[str, Expression]]] = defaultdict(list)
        for comparison in known:
            self.known[comparison.left].append((comparison.relation, comparison.right))
            self.known[comparison.right].append((MIRRORED[comparison.relation], comparison.left))
        for node in nodes:
            with suppress(NoValue):
                if isinstance(node, Comparison):
                    self.truths[node] = self.comparison_truth(node)
                elif isinstance(node, Junction):
                    self.truths[node] = self.junction_truth(node)
                else:
                    self.values[node] = self.node_value(node)

    def value(self, node: Node) -> Value:
        needs(node in self.values)
        return self.values[node]

    def node_value(self, node: Expression) -> Value:
        u = self.on.polynomial(node) if isinstance(node, Sparse) else self.call_value(node)
        for relation, other in self.known[node]:
            c = as_number(other)
            if c is not None:
                u = knowing(u, relation, c)
        return u

    def call_value(self, call: Call) -> Value:
        if call.operator == "ite":
            return self.ite_value(*call.parts)
        operands = [self.value(part) for part in call.parts]
        k = as_number(call.parts[1]) if call.operator == "^" else None
        if k is not None and k.denominator == 1:
            result = whole_power(self.on, operands[0], k.numerator)
        elif call.operator in ("min", "max"):
            result = self.extreme_value(call.operator, *call.parts)
        else:
            result = FORMULAS[call.operator](self.on, *operands)
        return result._replace(jumps=result.jumps or any(u.jumps for u in operands))

    def extreme_value(self, operator: str, left: Expression, right: Expression) -> Value:
        u, v, order = self.value(left), self.value(right), self.order(left, right)
        if ">" not in order:
            return u if operator == "min" else v
        if "<" not in order:
            return v if operator == "min" else u
        pick = min if operator == "min" else max
        return self.on.finish(Interval(pick(u.range.lo, v.range.lo), pick(u.range.hi, v.range.hi)))

    def ite_value(self, condition: Node, then: Node, otherwise: Node) -> Value:
        needs(condition in self.truths)
        if self.truths[condition] != "open":
            return self.value(then if self.truths[condition] == "true" else otherwise)
        return self.on.finish(hull(*self.value(then).range, *self.value(otherwise).range))._replace(jumps=True)

    def order(self, left: Expression, right: Expression) -> set[str]:
        u, v = self.value(left), self.value(right)
        if isinstance(left, Sparse) and isinstance(right, Sparse):
            lo, hi = self.on.polynomial(difference(left, right)).range
        else:
            lo, hi = self.on.subtract(u, v).range
        kept = {sign for sign, keep in (("<", lo < 0), (">", hi > 0), ("=", lo <= 0 <= hi)) if keep}
        return kept.intersection(*(ALLOWS[relation] for relation, other in self.known[left] if other is right))

    def comparison_truth(self, comparison: Comparison) -> str:
        order, allowed = self.order(comparison.left, comparison.right), ALLOWS[comparison.relation]
        return "true" if order <= allowed else "open" if order & allowed else "false"

    def junction_truth(self, junction: Junction) -> str:
        decisive, neutral = ("false", "true") if junction.connective == "and" else ("true", "false")
        truths = {self.truths.get(part) for part in junction.parts}
        if decisive in truths:
            return decisive
        needs(None not in truths)
        return "open" if "open" in truths else neutral
