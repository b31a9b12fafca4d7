"""Facts with functions that are exactly zero at a rational point, as sin(x) - x is at 0. Only an expansion refutes those."""

from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import simplest_between
from exactcheb.minimum.constrained import alone
from exactcheb.minimum.constrained.estimates import Estimate
from exactcheb.minimum.constrained.outcomes import Leaf
from exactcheb.minimum.constrained.parts import Branch, Part, beyond
from exactcheb.problem.evaluation import at_point
from exactcheb.problem.formulas import Call, Node, Poly, number_in

_DEGREES = {1: 12, 2: 6, 3: 4}
_ROUNDS = 40
_MOST_PIECEWISE_DEGREE = 200


def touching_point(estimate: Estimate) -> Point | None:
    """Look for it at the simplest points of the part, and of the peak's surroundings."""
    sides, fact, (_, peak) = estimate.part.sides, estimate.fact, estimate.peak
    for share in (fmpq(1, 64), fmpq(1)):
        nearby = (
            (max(a, x - share * (b - a)), min(b, x + share * (b - a))) for x, (a, b) in zip(peak, sides, strict=True)
        )
        point = tuple(simplest_between(*side) for side in nearby)
        total = at_point(point, [call for _, call in fact.calls], estimate.step.bits).total(fact.calls)
        if total and total.range.hi + polynomials.evaluate(fact.polynomial, point) == 0:
            return point
    return None


def expanded(estimate: Estimate, centre: Point) -> Estimate:
    ((sign, position),), degree = estimate.step.facts, _DEGREES.get(len(estimate.evaluation.axes), 2)
    return Estimate(estimate.part, position, int(sign.p), degree, estimate.step.bits, centre)


def refutation(expansion: Estimate) -> Leaf | None:
    if expansion.bound is None:
        return None
    position, part = len(expansion.part.cell.facts), expansion.part.modelled(expansion.position, expansion.bound)
    step = alone.by_coefficients(part, [position]) or alone.by_search(part, position, _ROUNDS)
    return step and Leaf(None, lambda: [expansion.step, step])


def through(part: Part, point: Point) -> Branch | None:
    """Divide a side at the point, or else part its end there from the rest, where strictness then does the work."""
    for axis in part.axes:
        if part.sides[axis][0] < point[axis] < part.sides[axis][1]:
            return part.halves(axis, point[axis])
    for axis in part.axes:
        end = part.sides[axis].index(point[axis])
        if not part.cell.is_strict([part.faces[axis][end]]):
            return part.halves(axis, point[axis], beyond(end, inclusive=True))
    return None


def piecewise_degree(nodes: list[Node]) -> int | None:
    """Return a degree that expands the nodes without error once their branches are decided, if they are polynomials then."""
    degrees: dict[Node, int] = {}
    for node in nodes:
        below = [degrees.get(operand, 0) for operand in node.operands]
        if isinstance(node, Poly):
            degrees[node] = max(polynomials.degrees(node.polynomial), default=0)
        elif not isinstance(node, Call) or node.operator in ("+", "abs", "min", "max", "ite"):
            degrees[node] = max(below, default=0)
        elif node.operator == "*":
            degrees[node] = sum(below)
        elif node.operator == "^" and (k := number_in(node.operands[1])) is not None and k.q == 1 and k >= 0:
            degrees[node] = below[0] * int(k.p)
        else:
            return None
        if degrees[node] > _MOST_PIECEWISE_DEGREE:
            return None
    return max(1, *degrees.values())
