"""From expressions and conditions as they were written to terms and formulas.

Polynomial parts are expanded, sums are flattened with their numbers collected, and `not` moves into the comparisons.
No call is ever dropped, not even with the weight 0: it says where the whole is defined.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import reduce
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly

from exactcheb import clock, limits
from exactcheb.algebra import polynomials
from exactcheb.problem.expansion import expand
from exactcheb.problem.expressions import Choice, Comparison, Condition, Junction, Node, Operation, nodes_in
from exactcheb.problem.folding import Unsupported, polynomial_nodes
from exactcheb.problem.formulas import Atom, Call, Compound, Connective, Formula, Poly, Term, number_in
from exactcheb.problem.relations import NEGATED

_ONE = fmpq(1)
_MOST_CHEBYSHEV_DEGREE = 1000


class _Sum(NamedTuple):
    """A polynomial plus weighted calls. `place` is how many of these were written before the polynomial."""

    polynomial: fmpq_mpoly
    calls: dict[Term, fmpq]
    place: int = 0


def converted(roots: Sequence[Node], variables: Sequence[str], nonnegative: Collection[str] = ()) -> list[Any]:
    """Return a term or a formula for each root. The sides keep some variables `nonnegative`."""
    return _Converter(roots, variables, nonnegative).results


class _Converter:
    def __init__(self, roots: Sequence[Node], variables: Sequence[str], nonnegative: Collection[str]) -> None:
        self._nonnegative = nonnegative
        nodes, plain = nodes_in(roots), polynomial_nodes(roots)
        others = [node for node in nodes if node not in plain]
        self._uses = Counter([*roots, *(operand for node in others for operand in node.operands)])
        leaves: list[Any] = [node for node in self._uses if node in plain]
        self._zero = polynomials.ring(len(variables)).constant(0)
        self._sums = {leaf: _Sum(each, {}) for leaf, each in zip(leaves, expand(leaves, variables), strict=True)}
        self._made: dict[object, Term] = {}
        self._terms: dict[Node, Term] = {}
        # Each condition as it is, and negated.
        self._formulas: dict[Node, tuple[Formula, Formula]] = {}
        for node in others:
            clock.checkpoint()
            if isinstance(node, Condition):
                self._formulas[node] = self._formula(node)
            else:
                self._sums[node] = self._sum(node)
        self.results = [self._formulas[root][0] if isinstance(root, Condition) else self._term(root) for root in roots]

    def _formula(self, node: Condition) -> tuple[Formula, Formula]:
        if isinstance(node, Comparison):
            left, right = map(self._term, node.operands)
            return Atom(left, node.relation, right), Atom(left, NEGATED[node.relation], right)
        if node.connective == "not":
            return self._formulas[node.operands[0]][::-1]
        return self._joined(node, node.connective, 0), self._joined(
            node, "or" if node.connective == "and" else "and", 1
        )

    def _joined(self, node: Junction, connective: Connective, negated: int) -> Formula:
        """An `and` that stands only in an `and` is merged into it, and likewise an `or`."""
        parts: list[Formula] = []
        for operand in node.operands:
            part = self._formulas[operand][negated]
            is_alike = isinstance(part, Compound) and part.connective == connective and len(part.parts) < 1000
            parts += part.parts if is_alike and self._uses[operand] == 1 else [part]
        return Compound(connective, tuple(dict.fromkeys(parts)))

    def _sum(self, node: Any) -> _Sum:
        if isinstance(node, Choice):
            return self._single(
                self._call("ite", self._formulas[node.operands[0]][0], *map(self._term, node.operands[1:]))
            )
        if node.operator == "+":
            return self._added([self._own(operand) for operand in node.operands])
        if node.operator == "-":
            return _scaled(-_ONE, self._own(node.operands[0]))
        if node.operator == "*":
            return self._product([self._own(operand) for operand in node.operands])
        if node.operator in ("T", "U"):
            return self._chebyshev(node)
        operands = [*map(self._term, node.operands)]
        if (
            node.operator == "^"
            and (exponent := number_in(operands[1])) is not None
            and exponent.q == 1
            and exponent >= 0
        ):
            base = node.operands[0]
            if isinstance(operands[0], Poly):
                return _Sum(polynomials.power(operands[0].polynomial, int(exponent.p)), {})
            # Distances come so, from their squares. The side says where the root is defined, so nothing is lost.
            if (
                getattr(base, "operator", None) == "sqrt"
                and getattr(base.operands[0], "name", None) in self._nonnegative
                and exponent.p % 2 == 0
            ):
                return _Sum(polynomials.power(self._sums[base.operands[0]].polynomial, int(exponent.p) // 2), {})
        if node.operator == "/" and (divisor := number_in(operands[1])):
            return _scaled(1 / divisor, self._own(node.operands[0]))
        if node.operator in ("min", "max"):
            return self._single(reduce(lambda a, b: self._call(node.operator, a, b), operands))
        return self._single(self._call(node.operator, *operands))

    def _own(self, node: Node) -> _Sum:
        """A long sum that is shared is computed once, and not flattened into each of its users."""
        total = self._sums[node]
        return self._single(self._term(node)) if self._uses[node] > 1 and len(total.calls) > 1 else total

    def _single(self, call: Term) -> _Sum:
        return _Sum(self._zero, {call: _ONE})

    def _added(self, summands: Sequence[_Sum]) -> _Sum:
        calls: dict[Term, fmpq] = {}
        places = []
        for each in summands:
            places += [] if each.polynomial.is_zero() else [len(calls) + each.place]
            calls |= {call: calls.get(call, 0) + weight for call, weight in each.calls.items()}
        polynomial = polynomials.add_all(self._zero.context().nvars(), (each.polynomial for each in summands))
        return _Sum(polynomial, calls, min(places, default=0))

    def _product(self, factors: Sequence[_Sum]) -> _Sum:
        polynomial = reduce(
            polynomials.multiply, (each.polynomial for each in factors if not each.calls), self._zero + 1
        )
        weight, others = _ONE, [each for each in factors if each.calls]
        if not others:
            return _Sum(polynomial, {})
        if polynomial.is_constant():
            weight = polynomials.constant_term(polynomial)
            if len(others) == 1:
                return _scaled(weight, others[0])
        terms: list[Term] = [] if polynomial.is_constant() else [self._poly(polynomial)]
        for each in others:
            if each.polynomial.is_zero() and len(each.calls) == 1:
                weight *= next(iter(each.calls.values()))
                terms += each.calls
            else:
                terms.append(self._written(each))
        return _scaled(weight, self._single(reduce(self._times, terms)))

    def _times(self, a: Term, b: Term) -> Term:
        """A square has a better range than a product."""
        return self._call("^", a, self._poly(self._zero + 2)) if a is b else self._call("*", a, b)

    def _chebyshev(self, node: Operation) -> _Sum:
        """T_k and U_k of what is no polynomial, by their recurrence."""
        order, argument = number_in(self._term(node.operands[0])), self._single(self._term(node.operands[1]))
        if order is None or order.q != 1 or not 0 <= order <= _MOST_CHEBYSHEV_DEGREE:
            raise Unsupported(
                node, f"the degree of {node.operator} must be a whole number from 0 to {_MOST_CHEBYSHEV_DEGREE}"
            )
        last, current = (
            _scaled(fmpq(int(node.operator == "T")), argument),
            _scaled(fmpq(0), argument)._replace(polynomial=self._zero + 1),
        )
        for _ in range(int(order.p)):
            doubled = _scaled(fmpq(2), self._product([argument, current]))
            last, current = current, self._single(self._written(self._added([doubled, _scaled(-_ONE, last)])))
        return current

    def _term(self, node: Node) -> Term:
        if node not in self._terms:
            self._terms[node] = self._written(self._sums[node])
        return self._terms[node]

    def _written(self, total: _Sum) -> Term:
        summands = [
            call if w == 1 else self._call("*", self._poly(self._zero + w), call) for call, w in total.calls.items()
        ]
        if not (summands and total.polynomial.is_zero()):
            summands.insert(total.place, self._poly(total.polynomial))
        return summands[0] if len(summands) == 1 else self._call("+", *summands)

    def _poly(self, polynomial: fmpq_mpoly) -> Term:
        """Equal terms become one node, so that what is known of one is known of all."""
        return self._made.setdefault(str(polynomial), Poly(polynomial))

    def _call(self, operator: str, *operands: object) -> Term:
        return self._made.setdefault((operator, operands), Call(operator, operands))


def _scaled(factor: fmpq, total: _Sum) -> _Sum:
    limits.enforce_bits(
        factor.height_bits() + max((weight.height_bits() for weight in total.calls.values()), default=0)
    )
    return _Sum(total.polynomial * factor, {call: weight * factor for call, weight in total.calls.items()}, total.place)
