"""The work on a node with functions: model each fact, as accurately as matters, and see what is to be done next."""

from contextlib import suppress
from dataclasses import replace
from typing import Protocol

import numpy as np
from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import binary_exponent
from exactcheb.algebra.rounded_bernstein import RoundedTensor
from exactcheb.errors import LimitError
from exactcheb.minimum import branching
from exactcheb.minimum.constrained import touching, troubles
from exactcheb.minimum.constrained.estimates import Estimate, degrees_for
from exactcheb.minimum.constrained.forecasts import Accuracy, Forecast
from exactcheb.minimum.constrained.outcomes import Outcome
from exactcheb.minimum.constrained.parts import Branch, Part, View
from exactcheb.minimum.constrained.tree import Node
from exactcheb.minimum.search import Search
from exactcheb.problem.boxes import Box
from exactcheb.problem.facts import Fact
from exactcheb.problem.formulas import Call, Poly, axes_of, nodes_below
from exactcheb.problem.problems import Problem

_MOST_BITS = 2**12
# More degree or more bits must shrink the error by this factor, or dividing the part is the better way.
_LEAST_GAIN = 16
_MANY = 3
_MOST_ROUNDS = 3000


class Aim(Protocol):
    """What the search asks for at the moment."""

    level: fmpq | None

    def slack(self, part: Part, value: fmpq) -> fmpq:
        """Return an error in the objective that does not matter, if its least value is about this."""

    def offer(self, part: Part, point: Point) -> None: ...


class Survey:
    """Closes the node, or leaves a `branch` that it must take, or else a `view` and an `outcome` to divide it by."""

    def __init__(self, node: Node, aim: Aim) -> None:
        self._node, self._aim = node, aim
        self.effort = 0.0
        self.branch: Branch | None = None
        self.outcome = Outcome(None)
        # Whether no one fact is likely to refute the part, but several together may.
        self.is_joint = False
        self.is_accurate = self.is_hopeful = False
        self.start: Point = ()
        self.culprit: Call | None = None
        self._estimates: list[Estimate] = []
        self._touching: Point | None = None
        self._run()

    def _run(self) -> None:
        node, facts = self._node, self._node.part.cell.facts
        positions = sorted(node.part.with_functions, key=lambda k: (k != node.part.goal, _size(facts[k])))
        for position, sign in ((k, sign) for k in positions for sign in (1, -1)[: 1 + (facts[k].relation == "==")]):
            estimate = self._refined(position, sign)
            if estimate is None or node.is_closed(self._aim.level):
                return
            if estimate.holds_everywhere:
                node.part = node.part.without(position)
                continue
            self._estimates.append(estimate)
            if self._is_hopeful(estimate) and estimate.is_smooth:
                break
        if not self._estimates:
            return
        self.branch = self._on_logic() or (self._touching and touching.through(node.part, self._touching)) or None
        if self.branch is None:
            self._plan()

    def _estimate(self, position: int, sign: int, degree: int, bits: int, centre: Point | None = None) -> Estimate:
        estimate = Estimate(self._node.part, position, sign, degree, bits, centre)
        self.effort += estimate.effort
        self._node.offer(estimate.leaf())
        return estimate

    def _level(self, estimate: Estimate) -> fmpq | None:
        return self._aim.level if estimate.position == estimate.part.goal else fmpq(0)

    def _slack(self, estimate: Estimate) -> fmpq:
        return self._aim.slack(estimate.part, -estimate.peak[0])

    def _margin(self, estimate: Estimate) -> fmpq | None:
        """Guess by how much the fact fails where it comes nearest to holding. A model is far better than its error says."""
        level = self._level(estimate)
        return None if estimate.bound is None or level is None else estimate.error / 2 - estimate.peak[0] - level

    def _is_hopeful(self, estimate: Estimate) -> bool:
        """Decide whether the fact alone seems to refute the part."""
        return (self._margin(estimate) or 0) > 0

    def _error_matters(self, estimate: Estimate) -> bool:
        level, error, is_goal = self._level(estimate), estimate.error, estimate.position == estimate.part.goal
        if is_goal and error <= self._slack(estimate):
            return False
        if level is None or (is_goal and estimate.peak[0] + level >= 0):
            return True
        return 0 <= estimate.peak[0] + level <= error or level - estimate.least.bound <= error

    def _refined(self, position: int, sign: int) -> Estimate | None:
        """Raise the degree and the precision, while the error is in the way and that shrinks it.

        Returns None, and leaves an outcome, if a model from above shows that none would be enough here.
        """
        node, level = self._node, self._aim.level if position == self._node.part.goal else fmpq(0)
        count = len(set(node.part.cell.facts[position].inner_axes).intersection(node.part.axes))
        (first, most), (degree, bits, forecast) = degrees_for(count), node.accuracies.get((position, sign), Accuracy())
        if forecast and level is not None and (needed := forecast.degree(node.part.sides, level)) is not None:
            if needed > most and not forecast.is_stale(node.part.sides):
                self.outcome, self.is_hopeful = Outcome(None, None, forecast.errors(node.part.sides)), True
                return None
            degree = needed if needed <= most else first
        estimate = self._estimate(position, sign, degree := min(max(degree, first), most), bits)
        if not estimate.is_smooth and estimate.total and not node.is_closed(self._aim.level):
            self._estimate(position, sign, 0, bits)  # The range alone has no rounding in it where it is exact.
        is_open = estimate.is_smooth and not node.is_closed(self._aim.level) and not self._touches(estimate)
        while is_open and not node.is_closed(self._aim.level) and self._error_matters(estimate):
            if position == node.part.goal and not self._is_hopeful(estimate):
                self._aim.offer(node.part, estimate.peak[1])
                if not self._error_matters(estimate):
                    break
            # In few variables a degree costs little. In many, it is raised only if that should close the node.
            higher = min(degree * 3 // 2, most)
            if count >= _MANY:
                forecast = Forecast.of(estimate)
                needed = forecast.degree(node.part.sides, level) if forecast and level is not None else None
                higher = degree if needed is None else max(needed, degree + 1)
            is_rounding = estimate.error < _magnitude(estimate) / 2 ** (bits - 24) and bits < _MOST_BITS
            options = [(degree, 2 * bits)] * is_rounding + [(higher, bits)] * (degree < higher <= most)
            trials = (self._estimate(position, sign, *option) for option in options)
            gain = _LEAST_GAIN if count < _MANY else 1
            if not (better := next((each for each in trials if each.is_smooth and each.error * gain < estimate.error), None)):
                break
            estimate, degree, bits = better, better.step.degree, better.step.bits
        if not node.is_closed(self._aim.level):
            onward = Accuracy(degree * 3 // 4, bits) if count < _MANY else Accuracy(0, bits, Forecast.of(estimate))
            node.accuracies = {**node.accuracies, (position, sign): onward}
            if is_open and len(node.part.axes) == 1:
                self._on_polynomial(estimate)
        return estimate

    def _touches(self, estimate: Estimate) -> bool:
        """If the fact is zero at a rational point, try its expansion there."""
        is_clear = abs(self._margin(estimate) or 0) > estimate.error / 8 + _variation(estimate) / 64
        if is_clear or estimate.position == estimate.part.goal or (point := touching.touching_point(estimate)) is None:
            return False
        self._aim.offer(estimate.part, point)
        self._touching, self.effort = point, self.effort + 1e-2
        with suppress(LimitError):
            self._node.offer(touching.refutation(touching.expanded(estimate, point)))
        return True

    def _on_polynomial(self, estimate: Estimate) -> None:
        """In one variable, dividing the side under one model costs far less than new models do."""
        is_goal = estimate.position == estimate.part.goal
        if not ((self._margin(estimate) or 0) > estimate.error / 2 or (is_goal and estimate.error <= self._slack(estimate))):
            return
        part = estimate.part
        search = Search(
            Problem(-estimate.polynomial, Box(tuple(f"x{axis}" for axis in range(len(part.sides))), part.sides))
        )
        offered = None
        for _ in range(_MOST_ROUNDS):
            level = self._level(estimate)
            if (level is None or search.upper <= level) and search.upper != offered:
                offered = search.upper
                self._aim.offer(part, search.witness(self._slack(estimate) / 4).point)
                level = self._level(estimate)
            if level is None or search.upper <= level or search.lower > level or not search.can_advance:
                break
            self.effort += 1e-3
            search.advance(search.upper - level)
        if level is not None and search.lower > level:
            reached = (search.lower + level) / 2
            self._node.offer(estimate.leaf(branching.Leaf(reached, list(search.steps(reached)))))

    def _on_logic(self) -> Branch | None:
        """Take the cases, decide a branch or a domain, or replace a fact that has become a polynomial."""
        node, part = self._node, self._node.part
        if part.choices:
            return part.cases(min(part.choices, key=lambda choice: len(part.cell.choices[choice])))
        for estimate in self._estimates:
            evaluation, roots = estimate.evaluation, [call for _, call in estimate.fact.calls]
            if estimate.is_smooth:
                if branch := self._as_polynomial(estimate):
                    return branch
                continue
            nodes = troubles.relevant(evaluation, roots)
            for condition, about in troubles.undecided(evaluation, nodes, len(part.sides)):
                if about not in part.decided:
                    return part.deciding(condition, about)
            for call in troubles.culprits(evaluation, nodes):
                self.culprit = self.culprit or call
                if call not in part.decided and (node.failures > 2 * len(part.axes) or _nears_edge(call, part)):
                    return part.deciding(troubles.outside_domain(call, len(part.sides)), call, call)
        return None

    def _as_polynomial(self, estimate: Estimate) -> Branch | None:
        part, position = self._node.part, estimate.position
        nodes = troubles.relevant(estimate.evaluation, [call for _, call in estimate.fact.calls])
        if (degree := touching.piecewise_degree(nodes)) is None:
            return None
        steps, centre = [], tuple(a for a, _ in part.sides)
        for sign in (1, -1)[: 1 + (part.cell.facts[position].relation == "==")]:
            exact = Estimate(part, position, sign, degree, estimate.step.bits, centre)
            if exact.bound is None or exact.error:
                return None
            steps.append(exact.step)
            part = part.modelled(position, exact.bound)
        return Branch(steps, [part.without(position)])

    def _plan(self) -> None:
        node, part = self._node, self._node.part
        bounded = [each for each in self._estimates if each.bound is not None]
        node.failures = node.failures + 1 if self.culprit else 0
        seen = replace(part, functional=())
        for each in bounded:
            seen = seen.modelled(each.position, each.bound) if each.bound else seen
        if seen.goal is not None and seen.cell.facts[seen.goal].calls:
            seen = replace(seen, goal=None)
        node.view = View([each.step for each in bounded], seen)
        chosen = min(self._estimates, key=self._promise)
        point = chosen.peak[1] if chosen.bound else tuple((a + b) / 2 for a, b in part.sides)
        self.start, self.is_hopeful = point, self._is_hopeful(chosen)
        self.is_accurate = all(
            each.is_smooth and 8 * each.error < _variation(each)
            for each in self._estimates
            if each.position == chosen.position
        )
        is_feasible = all(
            seen.cell.facts[k].holds_with(polynomials.evaluate(seen.cell.facts[k].polynomial, point)) for k in seen.live
        )
        if is_feasible and not self._is_hopeful(chosen) and self._may_be_witness(chosen):
            self._aim.offer(part, point)
        has_several = len(seen.posed) > 1 or (bool(part.live) and not chosen.is_smooth)
        self.is_joint = (
            has_several
            and not self._is_hopeful(chosen)
            and (self.is_accurate or bool(part.live))
            and not (is_feasible and seen.goal is None and not part.live)
        )
        self.outcome = Outcome(None, tuple((a + b) / 2 for a, b in part.sides), self._errors(chosen))

    def _may_be_witness(self, estimate: Estimate) -> bool:
        """A rough bound says little, so then a point is tried only now and then."""
        level = self._level(estimate)
        if estimate.bound is None or level is None or estimate.position == estimate.part.goal:
            return True
        return estimate.peak[0] > estimate.error / 2 or not estimate.is_smooth

    def _promise(self, estimate: Estimate) -> tuple[int, fmpq]:
        """Order the estimates by how likely dividing is to make each refute the part."""
        if not estimate.is_smooth:
            return 1, fmpq(0)
        if self._is_hopeful(estimate):
            return 0, fmpq(0)
        if estimate.position == estimate.part.goal:
            return 2, fmpq(-1)
        centre = polynomials.evaluate(estimate.polynomial, [(a + b) / 2 for a, b in estimate.part.sides])
        return 2, (centre - estimate.error / 2) / (_variation(estimate) + estimate.error or 1)

    def _errors(self, estimate: Estimate) -> Floats:
        part = self._node.part
        if not estimate.is_smooth:
            values = estimate.evaluation.values
            rough = (
                [self.culprit]
                if self.culprit
                else [
                    node
                    for node, value in values.items()
                    if value
                    and value.is_rough
                    and not any((v := values.get(each)) and v.is_rough for each in node.operands)
                ]
            )
            errors = np.zeros(len(part.sides))
            errors[sorted(axes_of(nodes_below(rough)))] = 1
            return errors
        if (self._error_matters(estimate) and 8 * estimate.error > _variation(estimate)) or estimate.error > abs(
            estimate.peak[0] + (self._level(estimate) or 0)
        ):
            return estimate.errors(of_degree=max(estimate.step.degree - 1, 1))
        return estimate.errors(of_degree=2 if self._is_hopeful(estimate) or estimate.position == part.goal else 1)


def _size(fact: Fact) -> int:
    return len(nodes_below(call for _, call in fact.calls))


def _magnitude(estimate: Estimate) -> fmpq:
    """Return the size of the largest number that the model was made from."""
    ranges = (value.range for value in estimate.evaluation.values.values() if value and value.range.is_finite)
    return max((max(-each.lo, each.hi) for each in ranges), default=fmpq(0))


def _variation(estimate: Estimate) -> fmpq:
    centre = polynomials.evaluate(estimate.polynomial, [(a + b) / 2 for a, b in estimate.part.sides])
    return -estimate.least.bound - centre


def _nears_edge(call: Call, part: Part) -> bool:
    """Decide whether a polynomial operand seems to reach the edge of the domain, and not only its loose range."""
    operand = call.operands[-1] if call.operator == "/" else call.operands[0]
    if not isinstance(operand, Poly):
        return False
    if call.operator not in ("sqrt", "log", "^", "/"):
        return True
    signs = (1, -1) if call.operator == "/" else (1,)
    tensors = (RoundedTensor.of(sign * operand.polynomial, part.sides) for sign in signs)
    return not any(tensor and tensor.least > 0 for tensor in tensors)
