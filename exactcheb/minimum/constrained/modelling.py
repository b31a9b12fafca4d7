"""The work on a node with functions: model its facts until one looks like refuting it, and see what is to be done."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rounded_bernstein import RoundedTensor
from exactcheb.minimum.constrained import touching, troubles
from exactcheb.minimum.constrained.estimates import Estimate
from exactcheb.minimum.constrained.outcomes import Outcome
from exactcheb.minimum.constrained.parts import Branch, Part, View
from exactcheb.minimum.constrained.refining import Aim, Refinement
from exactcheb.minimum.constrained.tree import Node
from exactcheb.problem.formulas import Call, Poly, axes_of, nodes_below


class Plan(NamedTuple):
    """How to go on with a node that is still open."""

    outcome: Outcome
    # Whether no one fact is likely to refute the part, but several together may.
    is_joint: bool = False
    # Where a descent on the models should start, if they are accurate and do not rule out a point.
    start: Point | None = None
    # A call that has no value on the part.
    culprit: Call | None = None


class _Modelled(NamedTuple):
    refinement: Refinement
    estimate: Estimate

    @property
    def is_hopeful(self) -> bool:
        """Whether this fact alone seems to refute the part."""
        return self.estimate.is_smooth and self.refinement.margin(self.estimate) > 0

    @property
    def promise(self) -> tuple[int, fmpq]:
        """The lower it is, the likelier dividing is to make this fact refute the part."""
        estimate = self.estimate
        if self.is_hopeful or not estimate.is_smooth:
            return int(not self.is_hopeful), fmpq(0)
        if self.refinement.is_goal:
            return 2, fmpq(-1)
        return 2, (estimate.at_centre - estimate.error / 2) / (estimate.variation + estimate.error or 1)


def survey(node: Node, aim: Aim) -> Branch | Plan | None:
    """Return a branch that the node must take, or a plan; or None if it is closed or has no functions left."""
    models: list[_Modelled] = []
    for position, sign in _in_order(node.part):
        refinement = Refinement(node, position, sign, aim)
        if forecast := refinement.hopeless():
            return Plan(Outcome(None, None, forecast.errors(node.part.sides)))
        modelled = _Modelled(refinement, refinement.run())
        if node.is_closed(aim.level):
            return None
        if modelled.estimate.holds_everywhere:
            node.part = node.part.without(position)
            continue
        models.append(modelled)
        if modelled.is_hopeful:
            break
    if not models:
        return None
    ties = (touching.through(node.part, point) for each in models if (point := each.refinement.touching) is not None)
    return (
        _on_logic(node, [each.estimate for each in models])
        or next(filter(None, ties), None)
        or _plan(node, models, aim)
    )


def _in_order(part: Part) -> list[tuple[int, int]]:
    """The goal comes first, and what only a decision has added comes last. Otherwise the cheapest does."""
    facts = part.cell.facts

    def rank(position: int) -> tuple[bool, bool, int]:
        size = len(nodes_below(call for _, call in facts[position].calls))
        return position != part.goal, position in part.guards, size

    return [(k, sign) for k in sorted(part.with_functions, key=rank) for sign in facts[k].signs]


def _on_logic(node: Node, estimates: list[Estimate]) -> Branch | None:
    """Take the cases, decide a branch or a domain, or replace a fact that has become a polynomial."""
    part = node.part
    if part.choices:
        return part.fewest_cases()
    for estimate in estimates:
        evaluation = estimate.evaluation
        if estimate.is_smooth:
            if branch := _as_polynomial(part, estimate):
                return branch
            continue
        for condition, about in troubles.undecided(evaluation, estimate.relevant, len(part.sides)):
            if about not in part.decided:
                at_zero = (
                    isinstance(about, Call) and about.operator == "abs" and touching.at_zero_of(part, about.operands[0])
                )
                return at_zero or part.deciding(condition, about)
        for call in troubles.culprits(evaluation, estimate.relevant):
            if call not in part.decided and (node.failures > 2 * len(part.axes) or _nears_edge(call, part)):
                return part.deciding(troubles.outside_domain(call, len(part.sides)), call, call)
    return None


def _nears_edge(call: Call, part: Part) -> bool:
    """Decide whether a polynomial operand seems to reach the edge of the domain, and not only its loose range."""
    operand = call.operands[-1] if call.operator == "/" else call.operands[0]
    if not isinstance(operand, Poly) or call.operator not in ("sqrt", "log", "^", "/"):
        return isinstance(operand, Poly)
    tensors = (
        RoundedTensor.of(sign * operand.polynomial, part.sides) for sign in (1, -1)[: 1 + (call.operator == "/")]
    )
    return not any(tensor and tensor.least > 0 for tensor in tensors)


def _as_polynomial(part: Part, estimate: Estimate) -> Branch | None:
    if (degree := touching.piecewise_degree(estimate.relevant)) is None:
        return None
    steps, position, centre = [], estimate.position, tuple(a for a, _ in part.sides)
    for sign in part.cell.facts[position].signs:
        exact = Estimate(part, position, sign, degree, estimate.step.bits, centre)
        if exact.bound is None or exact.error:
            return None
        steps.append(exact.step)
        part = part.modelled(position, exact.bound)
    return Branch(steps, [part.without(position)])


def _plan(node: Node, models: list[_Modelled], aim: Aim) -> Plan:
    part, chosen = node.part, min(models, key=lambda each: each.promise)
    estimate, centre = chosen.estimate, tuple((a + b) / 2 for a, b in node.part.sides)
    culprits = [call for each in models for call in troubles.culprits(each.estimate.evaluation, each.estimate.relevant)]
    node.failures = node.failures + 1 if culprits else 0
    view = _view(part, [each.estimate for each in models])
    point, seen = estimate.peak[1] if estimate.bound else centre, view.part
    is_feasible = all(
        (fact := seen.cell.facts[k]).holds_with(polynomials.evaluate(fact.polynomial, point)) for k in seen.live
    )
    if is_feasible and not chosen.is_hopeful:
        aim.offer(part, point)
    is_accurate = estimate.is_smooth and 8 * estimate.error < estimate.variation
    has_several = len(seen.posed) > 1 or (bool(part.live) and not estimate.is_smooth)
    is_joint = (
        has_several
        and not chosen.is_hopeful
        and (bool(part.live) or (is_accurate and (seen.goal is not None or not is_feasible)))
    )
    node.view = view if is_joint or (is_accurate and len(part.axes) > 1) else None
    start = point if is_accurate and not chosen.is_hopeful and (len(part.axes) > 1 or has_several) else None
    return Plan(Outcome(None, centre, _errors(chosen, culprits)), is_joint, start, next(iter(culprits), None))


def _view(part: Part, estimates: list[Estimate]) -> View:
    steps, seen = [], replace(part, functional=())
    for each in estimates:
        if each.bound is not None:
            steps.append(each.step)
            seen = seen.modelled(each.position, each.bound)
    return View(steps, replace(seen, goal=None) if seen.with_functions else seen)


def _errors(modelled: _Modelled, culprits: list[Call]) -> Floats:
    """Say for each axis how much dividing it would help this fact to refute the part."""
    refinement, estimate = modelled
    if not estimate.is_smooth:
        rough = {
            node for node in estimate.relevant if (value := estimate.evaluation.values.get(node)) and value.is_rough
        }
        errors = np.zeros(len(estimate.part.sides))
        errors[
            sorted(
                axes_of(
                    nodes_below(
                        culprits
                        or [node for node in estimate.relevant if node in rough and rough.isdisjoint(node.operands)]
                    )
                )
            )
        ] = 1
        return errors
    if (
        estimate.error > abs(refinement.margin(estimate) - estimate.error / 2)
        or 8 * estimate.error > estimate.variation
    ):
        return estimate.errors(of_degree=max(estimate.step.degree - 1, 1))
    return estimate.errors(of_degree=2 if modelled.is_hopeful or refinement.is_goal else 1)
