"""Facts that are exactly zero at a rational point, as sin(x) - x is at 0. Only an expansion refutes those."""

from contextlib import suppress

from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.algebra.models import WORD_BITS
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import simplest_between
from exactcheb.errors import LimitError
from exactcheb.minimum.constrained import alone
from exactcheb.minimum.constrained.estimates import Estimate
from exactcheb.minimum.constrained.outcomes import Leaf
from exactcheb.minimum.constrained.parts import Branch, Part, beyond
from exactcheb.problem.evaluation import at_point
from exactcheb.problem.formulas import Call, Node, Poly, Term, axes_of, nodes_below, number_in

_DEGREES = {1: 12, 2: 6, 3: 4}
_ROUNDS = 60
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


def refutation(estimate: Estimate, centre: Point) -> Leaf | None:
    ((sign, position),), degree = estimate.step.facts, _DEGREES.get(len(estimate.evaluation.axes), 2)
    with suppress(LimitError):
        expansion = Estimate(estimate.part, position, int(sign.p), degree, estimate.step.bits, centre)
        if expansion.bound is not None:
            new, part = len(estimate.part.cell.facts), estimate.part.modelled(position, expansion.bound)
            if step := alone.by_coefficients(part, [new]) or alone.by_bisection(part, new, _ROUNDS):
                return Leaf(None, lambda: [expansion.step, step])
    return None


def at_zero_of(part: Part, operand: Term) -> Branch | None:
    """Divide where a term in one variable is exactly zero. Its range may then have one sign on either side."""
    axes = axes_of(nodes_below([operand])).intersection(part.axes)
    point = tuple(simplest_between(*side) for side in part.sides)
    for axis in axes if len(axes) == 1 else ():
        value = at_point(point, [operand], WORD_BITS).values[operand]
        if value and value.range == (0, 0) and point[axis] not in part.sides[axis]:
            return part.halves(axis, point[axis])
    return None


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
    """Return a degree that expands the nodes without error, if their branches are polynomials."""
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
