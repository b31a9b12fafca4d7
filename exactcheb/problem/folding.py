"""The cheap half of expanding an expression: numbers and monomials are computed, and the rest is only planned.

So what is no polynomial, or has too high a degree, is refused before any long work starts.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from flint import fmpq

from exactcheb import limits
from exactcheb.algebra.rationals import rational_power
from exactcheb.errors import InputError
from exactcheb.problem.budget import Budget, pairwise
from exactcheb.problem.excerpts import excerpt
from exactcheb.problem.expressions import Condition, Expression, Node, Number, Operation, Table, Variable, nodes_in

_ONE = fmpq(1)
_ELSEWHERE = "; 'minimize', 'maximize' and 'prove' take functions, and 'approximate' turns one into a polynomial"


class Unsupported(InputError):
    """A part of the input cannot be made a polynomial, or an inequality of them."""

    def __init__(self, node: Node, cause: str) -> None:
        super().__init__(node, cause)
        self.node = node

    def __str__(self) -> str:
        return f"in {excerpt(self.node)}: {self.args[1]}"


@dataclass(slots=True, eq=False)
class Plan:
    """Work that waits: the sum or product of the operands, or a function of the one operand, or a table.

    The functions are the power ("^") and U of the `order`, and the sum of c T_k ("T") with some `coefficients`.
    """

    kind: Literal["+", "*", "^", "T", "U", "table"]
    operands: Sequence["Term"]
    order: int = 0
    coefficients: Mapping[int, fmpq] | None = None
    table: Table | None = None


@dataclass(slots=True, eq=False)
class Term:
    """coefficient * powers of variables * the result of a plan, if there is one. The degree is as written."""

    coefficient: fmpq
    powers: Mapping[str, int]
    degree: int
    plan: Plan | None = None


def fold(roots: Sequence[Expression], budget: Budget) -> list[Term]:
    terms: dict[Node, Term] = {}
    for node in nodes_in(roots):
        terms[node] = _folded(node, [terms[operand] for operand in node.operands], budget)
    return [terms[root] for root in roots]


def polynomial_nodes(roots: Sequence[Node]) -> set[Node]:
    """Return the nodes below the roots that are polynomials."""
    budget, terms = Budget(), dict[Node, Term]()
    for node in nodes_in(roots):
        if all(operand in terms for operand in node.operands) and not isinstance(node, Condition):
            with suppress(Unsupported):
                terms[node] = _folded(node, [terms[operand] for operand in node.operands], budget)
    return set(terms)


def degree_as_written(expression: Expression) -> int | None:
    """Return the degree, counting terms that would cancel, or None if this is no polynomial."""
    try:
        return fold([expression], Budget())[0].degree
    except Unsupported:
        return None


def rational_value(expression: Expression) -> fmpq | None:
    """Return the value of an expression of degree 0, and None for another polynomial."""
    (term,) = fold([expression], Budget())
    return None if term.degree else term.coefficient


def _constant(value: fmpq) -> Term:
    return Term(value, {}, 0)


def _planned(plan: Plan, degree: int) -> Term:
    limits.DEGREE.enforce(degree)
    return Term(_ONE, {}, degree, plan)


def _folded(node: Node, operands: Sequence[Term], budget: Budget) -> Term:
    if isinstance(node, Number):
        return _constant(node.value)
    if isinstance(node, Variable):
        return Term(_ONE, {node.name: 1}, 1)
    if isinstance(node, Table):
        degree = max(map(sum, node.terms), default=0)
        return (
            _planned(Plan("table", (), table=node), degree) if degree else _constant(sum(node.terms.values(), fmpq(0)))
        )
    if not isinstance(node, Operation):
        raise Unsupported(node, f"a branch on a condition is not a polynomial operation{_ELSEWHERE}")
    match node.operator:
        case "+":
            return _sum(operands, budget)
        case "*":
            return _product(operands, budget)
        case "-":
            return _product([_constant(-_ONE), *operands], budget)
        case "/":
            return _product([operands[0], _reciprocal(node, operands[1])], budget)
        case "^":
            return _power(node, operands[0], operands[1], budget)
        case "T" | "U":
            return _chebyshev(node, operands[0], operands[1], budget)
        case "pi":
            raise Unsupported(node, f"pi is irrational{_ELSEWHERE}")
    raise Unsupported(node, f"{node.operator} is not a polynomial function{_ELSEWHERE}")


def _sum(summands: Sequence[Term], budget: Budget) -> Term:
    monomials, others = [], []
    series: defaultdict[Term, defaultdict[int, list[fmpq]]] = defaultdict(lambda: defaultdict(list))
    for term in summands:
        if term.plan is None:
            monomials.append(term)
        elif term.plan.kind == "T" and not term.powers and term.plan.coefficients is None and len(summands) > 2:
            # All c T_k of one argument become one plan: term by term, a series takes cubic time.
            series[term.plan.operands[0]][term.plan.order].append(term.coefficient)
        else:
            others.append(term)
    for argument, scales in series.items():
        coefficients = {k: budget.rational_sum(each) for k, each in scales.items()}
        others.append(_planned(Plan("T", [argument], max(scales), coefficients), max(scales) * argument.degree))
    degree = max((term.degree for term in monomials), default=0)
    if len(monomials) == 1:
        others += monomials
    elif degree:
        others.append(_planned(Plan("+", monomials), degree))
    elif monomials:
        others.append(_constant(budget.rational_sum([term.coefficient for term in monomials])))
    return pairwise(lambda a, b: _planned(Plan("+", (a, b)), max(a.degree, b.degree)), others)


def _product(factors: Sequence[Term], budget: Budget) -> Term:
    coefficient, degree, planned = _ONE, 0, []
    powers: dict[str, int] = {}
    for factor in factors:
        degree += factor.degree
        if factor.coefficient is not _ONE:
            coefficient = budget.rational(coefficient * factor.coefficient)
        for name, k in factor.powers.items():
            powers[name] = powers.get(name, 0) + k
        if factor.plan:
            planned.append(Term(_ONE, {}, factor.degree - sum(factor.powers.values()), factor.plan))
    limits.DEGREE.enforce(degree)
    budget.handle_powers(len(powers))
    plan = pairwise(lambda a, b: _planned(Plan("*", (a, b)), a.degree + b.degree), planned).plan if planned else None
    return Term(coefficient, powers, degree, plan)


def _reciprocal(node: Operation, divisor: Term) -> Term:
    if divisor.degree:
        raise Unsupported(node, f"division by a variable does not give a polynomial{_ELSEWHERE}")
    if divisor.coefficient == 0:
        raise Unsupported(node, "division by zero")
    return _constant(1 / divisor.coefficient)


def _power(node: Operation, base: Term, exponent: Term, budget: Budget) -> Term:
    if exponent.degree:
        raise Unsupported(node, f"a variable in an exponent does not give a polynomial{_ELSEWHERE}")
    if exponent.coefficient.q != 1:
        cause = "does not give a polynomial" if base.degree else "need not give a rational number"
        raise Unsupported(node, f"a fractional exponent {cause}{_ELSEWHERE}")
    k = int(exponent.coefficient.p)
    if k < 0 and base.degree:
        raise Unsupported(node, f"a negative exponent on a variable does not give a polynomial{_ELSEWHERE}")
    if k < 0:
        base, k = _reciprocal(node, base), -k
    if k <= 1:
        return base if k else _constant(_ONE)
    if base.plan:
        return _planned(Plan("^", [base], k), base.degree * k)
    limits.DEGREE.enforce(base.degree * k)
    budget.handle_powers(len(base.powers))
    coefficient = _ONE if base.coefficient is _ONE else budget.rational(rational_power(base.coefficient, k))
    return Term(coefficient, {name: j * k for name, j in base.powers.items()}, base.degree * k)


def _chebyshev(node: Operation, order: Term, argument: Term, budget: Budget) -> Term:
    if order.degree or order.coefficient.q != 1 or order.coefficient < 0:
        raise Unsupported(node, f"the degree of {node.operator} must be a whole number, 0 or more")
    k = int(order.coefficient.p)
    limits.DEGREE.enforce(k)
    if k and argument.degree:
        return _planned(Plan("T" if node.operator == "T" else "U", [argument], k), k * argument.degree)
    x = argument.coefficient
    limits.enforce_bits(k * (x.height_bits() + 1))
    # (x + sqrt(x^2 - 1))^j is T_j + U_(j-1) sqrt(x^2 - 1), so square and multiply.
    t, u = fmpq(1), fmpq(0)
    for bit in bin(k + (node.operator == "U"))[2:]:
        t, u = budget.rational(2 * t * t - 1), budget.rational(2 * t * u)
        if bit == "1":
            t, u = t * x + u * (x * x - 1), t + u * x
    return _constant(budget.rational(t if node.operator == "T" else u))
