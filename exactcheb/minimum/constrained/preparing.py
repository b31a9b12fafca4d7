"""Making a node's part finite and simple, by exact steps, before any relaxation looks at it."""

from collections.abc import Collection

from flint import fmpq

from exactcheb.algebra.models import WORD_BITS
from exactcheb.algebra.series import Series
from exactcheb.errors import InputError
from exactcheb.minimum.constrained import presolve
from exactcheb.minimum.constrained.estimates import Estimate
from exactcheb.minimum.constrained.first_bounds import first_bounds
from exactcheb.minimum.constrained.outcomes import bounding_leaf
from exactcheb.minimum.constrained.parts import Branch, Part, weighted
from exactcheb.minimum.constrained.tree import Node
from exactcheb.problem.domains import Domain
from exactcheb.problem.notation import name_text

_MOST_SIGN_CASES = 6
_MOST_HALVINGS = 10
_MOST_DOUBLINGS = 40


class Preparation:
    """`kept` are the variables inside functions, which no substitution reaches. Only a claim's goal may bound any."""

    def __init__(self, domain: Domain, kept: Collection[int], *, is_claim: bool) -> None:
        self._domain, self._kept, self._is_claim = domain, kept, is_claim

    def prepare(self, node: Node) -> Branch | None:
        """Return a branch if it takes one."""
        ranged_on: object = None
        while not node.is_empty:
            part = node.part
            branch = presolve.simplified(part)
            if branch is None and part.unbounded:
                facts = [k for k in (part.posed if self._is_claim else part.live) if not part.cell.facts[k].calls]
                branch = first_bounds(part, facts)
                if branch is None and ranged_on != (
                    finite := [[end is None for end in side] for side in part.cell.sides]
                ):
                    branch, ranged_on = _by_ranges(part), finite
                if branch is None:
                    return self._towards_bounds(node)
            if branch is None and node.bound is None and part.goal is not None and not part.cell.facts[part.goal].calls:
                bound = Series.of(-part.cell.facts[part.goal].polynomial, part.sides).lower_bound
                steps = [weighted(len(part.faces), [(part.goal, fmpq(1))])]
                node.offer(bounding_leaf(part, bound, steps.copy))
            if branch is None and (branch := presolve.eliminated(part := part.with_outer(), self._kept)) is None:
                node.part = node.start = part
                break
            node.narrow(branch)
        return None

    def _towards_bounds(self, node: Node) -> Branch:
        """Take cases, signs or halves, in the hope that each has bounds. Or refuse the variable that has none."""
        part = node.part
        if part.choices:
            return part.fewest_cases()
        cuts = sum(step.rule == "cut" for each in node.path() for step in each.branch_steps)
        if not self._is_claim and cuts < _MOST_DOUBLINGS and (branch := _by_objective(node)):
            return branch
        signs = [axis for axis in part.axes if axis in part.nonlinear_axes and _spans_zero(*part.cell.sides[axis])]
        if signs and cuts < _MOST_SIGN_CASES:
            return part.halves(signs[0], fmpq(0))
        # A function may have no range only because its operand's is loose.
        for position in part.functional if cuts < _MOST_HALVINGS else ():
            inner = part.cell.facts[position].inner_axes.intersection(part.axes)
            if inner and inner.isdisjoint(part.unbounded) and Estimate(part, position, 1, 0, WORD_BITS).total is None:
                axis = sorted(inner)[cuts % len(inner)]
                return part.halves(axis, sum(part.sides[axis], fmpq(0)) / 2)
        axis = part.unbounded[0]
        name, (lower, upper) = name_text(self._domain.variables[axis]), self._domain.sides[axis]
        missing = "upper bound" if lower else "lower bound" if upper else "bounds"
        raise InputError(
            f"{name} has no {missing}, neither given nor found from the constraints, and the domain must be finite: "
            f"give it a side, such as {name}=0:1"
        )


def _by_objective(node: Node) -> Branch | None:
    """In "minimise t subject to t >= f(x)", nothing bounds t above. But beyond a cut, the objective is no lower."""
    part = node.part
    if part.goal is None or (goal := part.cell.facts[part.goal]).calls:
        return None
    free = [axis for axis in part.unbounded if axis in goal.axes]
    if len(free) != 1 or not (derivative := goal.polynomial.derivative(axis := free[0])).is_constant():
        return None
    slope = -derivative.leading_coefficient()
    if (near := part.cell.sides[axis][slope < 0]) is None:
        return None
    face = part.faces[axis][slope < 0]
    bound = Series.of(-goal.polynomial - abs(slope) * part.cell.facts[face].polynomial, part.sides).lower_bound
    if node.bound is None or node.bound < bound:
        node.offer(
            bounding_leaf(part, bound, [weighted(len(part.faces), [(part.goal, fmpq(1)), (face, abs(slope))])].copy)
        )
        return Branch([], [part])  # It is cut only if it is still the weakest.
    reaches = [max(abs(near), fmpq(1))]
    for fact in (part.cell.facts[position] for position in part.live):
        if (rate := fact.polynomial.derivative(axis)).is_constant() and not rate.is_zero():
            reaches.append(Series.of(fact.polynomial, part.sides).norm / abs(rate.leading_coefficient()))
    return part.halves(axis, near + max(reaches) * (1 if slope > 0 else -1))


def _by_ranges(part: Part) -> Branch | None:
    """Put the range of its functions into each fact that has some, which leaves a polynomial one."""
    steps = []
    for position in part.functional:
        for sign in part.cell.facts[position].signs:
            if (estimate := Estimate(part, position, sign, 0, WORD_BITS)).bound is not None:
                steps.append(estimate.step)
                part = part.modelled(position, estimate.bound)
    return Branch(steps, [part]) if steps else None


def _spans_zero(lower: fmpq | None, upper: fmpq | None) -> bool:
    return (lower is None or lower < 0) and (upper is None or upper > 0)
