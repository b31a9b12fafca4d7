"""The values of terms and the truth of formulas on a cell, as docs/models.md defines them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import Any
from weakref import WeakKeyDictionary

from flint import fmpq, fmpq_mpoly

from exactcheb import clock, limits
from exactcheb.algebra import operators, polynomials
from exactcheb.algebra.expansions import Expansions
from exactcheb.algebra.models import Models
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.ranges import INFINITY, ZERO, Range
from exactcheb.algebra.values import Arithmetic, Maybe, Value, Values
from exactcheb.problem.facts import ConstrainedCell, Weighted
from exactcheb.problem.formulas import Atom, Call, Compound, Node, Poly, Term, nodes_below, number_in, varying_axes
from exactcheb.problem.relations import HOLDS, MIRRORED, Relation


class Truth(Enum):
    """A formula that may be undefined has none of these."""

    TRUE = auto()
    FALSE = auto()
    OPEN = auto()


class Evaluation:
    """Evaluates all that the roots name. With a centre its models are expansions. In the degree 0 it has none."""

    def __init__(
        self, cell: ConstrainedCell, roots: Iterable[Node], degree: int, bits: int, centre: Point | None = None
    ) -> None:
        limits.MODEL_DEGREE.enforce(degree)
        limits.MODEL_BITS.enforce(bits)
        self.nodes, self._ring = nodes_below(roots), polynomials.ring(len(cell.sides))
        box = [Range(-INFINITY if a is None else a, INFINITY if b is None else b) for a, b in cell.sides]
        sides = [(side.lo, side.hi) if side.is_finite else (ZERO, ZERO) for side in box]
        self.axes = tuple(varying_axes(self.nodes, sides))
        models: Arithmetic | None = None
        if degree:
            models = (
                Models(sides, self.axes, degree, bits)
                if centre is None
                else Expansions(sides, self.axes, degree, centre)
            )
        self.on = Values(box, models, degree, bits)
        self._known: defaultdict[Node, list[tuple[Relation, Term]]] = defaultdict(list)
        for atom in cell.known:
            self._known[atom.left].append((atom.relation, atom.right))
            self._known[atom.right].append((MIRRORED[atom.relation], atom.left))
        constants = _constants(self.axes, degree, bits) if centre is None else WeakKeyDictionary()
        self._settled: set[Node] = set()  # The terms without variables, of which and below which nothing is known.
        self.values: dict[Node, Maybe] = {}
        self.truths: dict[Node, Truth | None] = {}
        for node in self.nodes:
            clock.checkpoint()
            if isinstance(node, Atom | Compound):
                self.truths[node] = self._comparison(node) if isinstance(node, Atom) else self._junction(node)
            else:
                self.values[node] = self._value(node, constants)

    def total(self, calls: Weighted) -> Maybe:
        total: Maybe = self.on.number(ZERO)
        for weight, call in calls:
            total = self.on.add(total, self.on.scaled(weight, self.values[call]))
        return total

    def upper_bound(self, total: Maybe, keep: int | None = None) -> fmpq_mpoly | None:
        """`keep` is the degree above which a rounded model's terms go into its error."""
        if total and total.model and (models := self.on.models):
            return models.top(
                models.lowered(total.model, keep) if isinstance(models, Models) and keep is not None else total.model
            )
        return self._ring.constant(total.range.hi) if total and total.range.hi < INFINITY else None

    def _value(self, node: Term, constants: "_Constants") -> Maybe:
        is_constant = (
            number_in(node) is not None
            if isinstance(node, Poly)
            else node.operator not in ("min", "max") and self._settled.issuperset(node.operands)
        )
        is_constant &= not any(number_in(other) is not None for _, other in self._known.get(node, ()))
        if is_constant:
            self._settled.add(node)
            if node in constants:
                return constants[node]
        value = self.on.polynomial(node.polynomial) if isinstance(node, Poly) else self._call(node)
        if is_constant:
            constants[node] = value
        return value and self._with_known(node, value)

    def _with_known(self, node: Term, value: Value) -> Value:
        """A known comparison is true or undefined, and the node is defined."""
        for relation, other in self._known.get(node, ()):
            if (bound := number_in(other)) is not None:
                if relation != "!=":
                    value = value.within(
                        -INFINITY if "<" in relation else bound, INFINITY if ">" in relation else bound
                    )
                if bound == 0 and not HOLDS[relation](0, 0):
                    value = value._replace(is_known_nonzero=True)
        return value

    def _call(self, call: Call) -> Maybe:
        if call.operator == "ite":
            return self._branch(*call.operands)
        operands: list[Any] = [self.values[operand] for operand in call.operands]
        if not all(operands):
            return None
        if call.operator in ("min", "max"):
            return self._extreme(call, *operands)
        if call.operator == "^" and (exponent := number_in(call.operands[1])) is not None and exponent.q == 1:
            return operators.whole_power(self.on, operands[0], int(exponent.p))
        return operators.OPERATORS[call.operator](self.on, *operands)

    def _extreme(self, call: Call, u: Value, v: Value) -> Value:
        signs, is_min = self.order(*call.operands), call.operator == "min"
        if 1 not in signs or -1 not in signs:
            return (u if (1 not in signs) == is_min else v)._replace(jumps=u.jumps or v.jumps)
        pick = min if is_min else max
        return self.on.finished(Range(pick(u.range.lo, v.range.lo), pick(u.range.hi, v.range.hi)), None, u, v)

    def _branch(self, test: Node, then: Term, otherwise: Term) -> Maybe:
        truth, u, v = self.truths[test], self.values[then], self.values[otherwise]
        if truth is Truth.OPEN and u and v:
            return self.on.finished(u.range.hull(v.range), None)._replace(jumps=True)
        return u if truth is Truth.TRUE else v if truth is Truth.FALSE else None

    def order(self, left: Term, right: Term) -> list[int]:
        """Return the signs that left - right may have. Both have values."""
        if isinstance(left, Poly) and isinstance(right, Poly):
            difference: Maybe = self.on.polynomial(_difference(left, right))
        else:
            difference = self.on.subtract(self.values[left], self.values[right])
        lo, hi = difference.range if difference else (-INFINITY, INFINITY)
        signs = [sign for sign, may_be in ((-1, lo < 0), (0, lo <= 0 <= hi), (1, hi > 0)) if may_be]
        relations = [relation for relation, other in self._known.get(left, ()) if other is right]
        return [sign for sign in signs if all(HOLDS[relation](sign, 0) for relation in relations)]

    def _comparison(self, atom: Atom) -> Truth | None:
        if not (self.values[atom.left] and self.values[atom.right]):
            return None
        allowed = [HOLDS[atom.relation](sign, 0) for sign in self.order(atom.left, atom.right)]
        return Truth.TRUE if all(allowed) else Truth.OPEN if any(allowed) else Truth.FALSE

    def _junction(self, junction: Compound) -> Truth | None:
        found = {self.truths[part] for part in junction.parts}
        decisive, neutral = (Truth.FALSE, Truth.TRUE) if junction.connective == "and" else (Truth.TRUE, Truth.FALSE)
        return next((truth for truth in (decisive, None, Truth.OPEN) if truth in found), neutral)


_Constants = WeakKeyDictionary[Node, Maybe]


@lru_cache(maxsize=32)
def _constants(axes: tuple[int, ...], degree: int, bits: int) -> _Constants:
    """The values of the terms without variables, which are the same on every cell that knows nothing of them."""
    return WeakKeyDictionary()


@lru_cache(maxsize=256)
def _difference(left: Poly, right: Poly) -> fmpq_mpoly:
    return polynomials.add(left.polynomial, -right.polynomial)


def at_point(point: Sequence[fmpq], roots: Iterable[Node], bits: int) -> Evaluation:
    return Evaluation(ConstrainedCell(tuple((x, x) for x in point), ()), roots, 0, bits)
