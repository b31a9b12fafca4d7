"""The course of the search: which node is worked on, and with what."""

from collections.abc import Callable
from functools import partial
from math import prod

from flint import fmpq

from exactcheb import clock
from exactcheb.algebra.polynomials import Point
from exactcheb.certificate.refutations import Move
from exactcheb.errors import LimitError
from exactcheb.minimum.constrained import choosing, methods, modelling, troubles
from exactcheb.minimum.constrained.judging import Found
from exactcheb.minimum.constrained.lifting import Lifting
from exactcheb.minimum.constrained.linear import LinearRelaxation
from exactcheb.minimum.constrained.methods import Method
from exactcheb.minimum.constrained.modelling import Plan
from exactcheb.minimum.constrained.moments import MomentRelaxation
from exactcheb.minimum.constrained.outcomes import Outcome
from exactcheb.minimum.constrained.parts import Branch, Part, View
from exactcheb.minimum.constrained.preparing import Preparation
from exactcheb.minimum.constrained.tree import Node, Tree
from exactcheb.minimum.constrained.witnesses import WitnessSearch
from exactcheb.minimum.credit import Credit
from exactcheb.minimum.floats import given_up_if_floats_fail
from exactcheb.problem.domains import ConstrainedClaim, ConstrainedProblem, Domain
from exactcheb.problem.facts import ConstrainedCell
from exactcheb.problem.formulas import Atom, Call, Formula, Poly, axes_of, nodes_below, number

# Writing and checking the steps takes about these shares of the time that finding them does.
_CHECKER_SHARE = 0.5
_CHECKER_SHARE_OF_SQUARES = 0.15
_SHARE_OF_POINTS = 0.15
_FIRST_CREDIT = 0.05
_FIRST_STARTS = 5
_MOST_STARTS = 20
_LEAST_GAIN = fmpq(1, 5)
_MOST_ROUNDS = 8

Width = Callable[[Part, fmpq], fmpq]


class ConstrainedSearch:
    """Shows that no feasible point has a value below a *level*, and looks for points meanwhile.

    For a claim the level is 0. For a minimum it is a little under the best value found, and None until there is one.
    """

    def __init__(self, cell: ConstrainedCell, denied: Formula, domain: Domain, width: Width | None = None) -> None:
        """`width` says how far below a value of the objective the level may be. A claim has none."""
        is_inequality = isinstance(denied, Atom) and denied.relation not in ("==", "!=")
        has_goal = width is not None or (is_inequality and all(isinstance(side, Poly) for side in denied.operands))
        self._domain, self._width = domain, width
        self.root = Part.root(cell, has_goal=has_goal)
        self._tree = Tree(self.root)
        calls = (node for node in nodes_below([denied, domain.constraint]) if isinstance(node, Call))
        self._preparation = Preparation(domain, axes_of(nodes_below(calls)), is_claim=width is None)
        slack = None if width is None else lambda part, value: width(part, value) / 20
        self.points = WitnessSearch(domain, denied, slack, has_goal=has_goal)
        self.level: fmpq | None = None if width else fmpq(0)
        # The first level that was refuted, which takes the fewest steps.
        self._first_lower: fmpq | None = None
        self._credit = Credit()
        self._credit.earn([self._tree.root], _FIRST_CREDIT)
        self._ladders: dict[Node, list[Method]] = {}
        self._hints: list[Point] = []
        self.effort = 0.0
        self.is_stuck = False
        # What to tell the user, if a function's domain is in the way.
        self.trouble: str | None = None

    @classmethod
    def deciding(cls, claim: ConstrainedClaim) -> "ConstrainedSearch":
        return cls(ConstrainedCell.denying(*claim), *claim)

    @classmethod
    def bounding(cls, problem: ConstrainedProblem, bound: fmpq, sign: int) -> "ConstrainedSearch":
        """Decide whether the objective times a sign is at least the bound, in the cell of an extremum."""
        denied = Atom(problem.objective, ">=" if sign > 0 else "<=", number(sign * bound, len(problem.domain.sides)))
        return cls(ConstrainedCell.beyond(denied, problem.domain), denied, problem.domain)

    @classmethod
    def minimising(cls, problem: ConstrainedProblem, width: Width, sign: int) -> "ConstrainedSearch":
        """Minimise the objective times a sign."""
        objective, domain = problem
        denied = Atom(objective, ">=" if sign > 0 else "<=", number(0, len(domain.sides)))
        return cls(ConstrainedCell.beyond(denied, domain), denied, domain, width)

    @property
    def found(self) -> Found | None:
        return self.points.best

    @property
    def is_closed(self) -> bool:
        """Whether the level is refuted. If that is None, no point is feasible."""
        weakest = self._tree.weakest
        return weakest is None or weakest.is_closed(self.level)

    @property
    def is_open(self) -> bool:
        return not (self.is_closed or self.is_stuck or (self._width is None and self.found))

    @property
    def lower(self) -> fmpq | None:
        """The highest level that is refuted, if any is."""
        if self.is_closed:
            return self.level
        lower = self._tree.lower
        return lower if lower is None or self.level is None else min(lower, self.level)

    @property
    def first_lower(self) -> fmpq | None:
        return self.lower if self.lower is None or self._first_lower is None else min(self.lower, self._first_lower)

    def refutation(self, level: fmpq | None) -> list[Move]:
        return list(self._tree.steps(level))

    def take_hint(self, point: Point) -> None:
        self.points.offer(self.root, point)
        self._hints.append(point)

    def offer(self, part: Part, point: Point) -> None:
        self.points.offer(part, part.lifted(point))
        self._lower_level(part)

    def slack(self, part: Part, value: fmpq) -> fmpq:
        return self._width(part, self.found.value if self.found else value) / 4 if self._width else fmpq(0)

    def begin(self) -> None:
        """Take the exact steps that give a first lower bound, as far as they go."""
        while (node := self._tree.weakest) and node.bound is None and node.start is None:
            clock.checkpoint()
            self._tree.settle(self._preparation.prepare(node))
        self._first_lower = self._tree.lower

    def advance(self) -> None:
        """Work on the weakest tip, or on a node above it that has earned a costlier method."""
        clock.checkpoint()
        if (node := self._tree.weakest) is None:
            return
        try:
            if not self._climb(node.path()):
                before = self.effort
                with clock.checker_repeats(_CHECKER_SHARE):
                    branch = self._work_on(node)
                self._credit.earn(node.path(), self.effort - before)
                self._tree.settle(branch)
        except LimitError:
            self.is_stuck = True
        self._first_lower = self._tree.lower if self._first_lower is None else self._first_lower

    def _work_on(self, node: Node) -> Branch | None:
        """Return the node's branch, or None if it is closed."""
        self.effort += 1e-3
        if (branch := self._preparation.prepare(node)) or node.is_closed(self.level):
            return branch
        node.view = None
        plan = modelling.survey(node, self) if node.part.with_functions else None
        if node.is_closed(self.level) or isinstance(plan, Branch):
            return plan if isinstance(plan, Branch) else None
        if plan is None:
            node.view, plan = View([], node.part), Plan(Outcome(None), is_joint=True)
        outcome, is_joint, start, culprit = plan
        if culprit and choosing.is_tiny(node.part, outcome):
            call, point = troubles.near(culprit, outcome.point or (), self._domain.variables)
            self.trouble = f"{call} may be undefined" + f" near {point}" * bool(point)
        if start is not None and not is_joint:
            self._look_for_points(node.part, start)
        with given_up_if_floats_fail():
            finer = self._relax(node) if is_joint else Outcome(None)
            if node.shape and node.view and not node.is_closed(self.level):
                self.effort += MomentRelaxation(node.view.part, node.shape).effort
                finest = self._apply(node, partial(methods.semidefinite, node.view.part, node.shape))
                finer = finest if finest.point is not None else finer
            outcome = choosing.merged(outcome, finer)
        if node.is_closed(self.level):
            return None
        if (branch := choosing.divided(node.part, outcome)) is None:
            self._last_resort(node)
        return branch

    def _relax(self, node: Node) -> Outcome:
        """Bound the node and narrow it by turns, while that pays."""
        outcome = Outcome(None)
        for _ in range(_MOST_ROUNDS):
            if node.view is None:
                break
            (steps, part), level = node.view, self.level
            relaxation = LinearRelaxation(Lifting(part), level)
            outcome = relaxation.bound()
            node.offer(outcome.leaf and outcome.leaf.after(steps))
            if not node.is_closed(self.level):
                self._look_for_points(node.part, outcome.point or tuple(a for a, _ in part.sides))
            if node.is_closed(self.level) or not self.is_open or outcome.point is None:
                self.effort += relaxation.effort
                break
            if level != self.level:
                continue
            axes = [axis for axis in choosing.ranked_axes(part, outcome) if axis in node.part.nonlinear_axes]
            branch = relaxation.narrowed(axes, 4 * relaxation.effort + 0.01)
            self.effort += relaxation.effort
            if not branch.steps:
                break
            node.narrow_view(branch)
            if node.is_empty or steps or _shrinking(part, node.part) > 0.7:
                break
        return outcome

    def _look_for_points(self, part: Part, start: Point, *, is_promising: bool = False) -> None:
        """Points get a share of the effort, and a larger one while a minimum has none."""
        points, is_first = self.points, not self.points.descents
        allowance = self.effort * (_SHARE_OF_POINTS if (self.found or not self._width) and not part.suspect else 1)
        while self._hints:
            points.descend_from(part, self._hints.pop())
        if is_first or is_promising or points.effort <= allowance:
            points.descend_from(part, start)
        for count in range(0 if any(fact.calls for fact in part.origin.facts) else _MOST_STARTS):
            if (self._width or not self.found) and (
                (is_first and count < _FIRST_STARTS) or points.effort <= allowance / 2
            ):
                points.explore(part)
        self._lower_level(part)

    def _lower_level(self, part: Part) -> None:
        if self._width and self.found:
            level = self.found.value - self._width(part, self.found.value)
            self.level = level if self.level is None else min(level, self.level)

    def _apply(self, node: Node, run: Callable[[], Outcome]) -> Outcome:
        outcome = Outcome(None)
        with given_up_if_floats_fail():
            outcome = run()
        if outcome.point is not None and not (outcome.leaf and outcome.leaf.reaches(self.level)):
            self._look_for_points(node.part, outcome.point, is_promising=not node.part.with_functions)
        node.offer(outcome.leaf and outcome.leaf.after(node.view.steps if node.view else []))
        return outcome

    def _ladder(self, node: Node) -> list[Method]:
        if node.view is None:
            return []
        if node not in self._ladders:
            part, has_functions = node.view.part, bool(node.part.with_functions)
            # An exact step for a minimum could only show that nothing is feasible. A model has no ties.
            exact = (
                None
                if self._width and self.found
                else [
                    k
                    for k in (node.part.live if self._width or has_functions else part.posed)
                    if node.start and k < len(node.start.cell.facts)
                ]
            )
            found = methods.ladder(part, node.start or part, exact or None, self.points.touching)
            done = MomentRelaxation(part, node.shape).effort if node.shape and found else 0.0
            self._ladders[node] = [each for each in found if not each.shape or each.effort > done]
        ladder = self._ladders[node]
        while ladder and self._width and self.found and not ladder[-1].shape:
            ladder.pop()
        return ladder

    def _climb(self, path: list[Node]) -> bool:
        """Try the next method of the highest node that can afford it, and return whether there was one."""
        for node in path[:-1]:
            ladder = self._ladder(node) if self._credit.of(node) >= 1e-3 else []
            if ladder and ladder[-1].effort <= self._credit.of(node):
                self._credit.spend(node, (method := ladder.pop()).effort)
                self.effort += method.effort
                with clock.checker_repeats(_CHECKER_SHARE_OF_SQUARES):
                    before, weakest, outcome = node.bound, path[-1].bound, self._apply(node, method.run)
                # If this beats all the branching below the node, which cost as much, it is the better way on.
                is_better = method.shape and self._is_gain(weakest, node.bound) and not node.is_closed(self.level)
                branch = choosing.divided(node.part, outcome) if is_better else None
                node.shape = method.shape if branch else node.shape
                if method.shape and method.shape.order > 2 and not self._is_gain(before, node.bound):
                    ladder[:] = (each for each in ladder if not each.shape or each.shape.joined != method.shape.joined)
                if node.is_empty or node.bound != before or branch:
                    self._tree.update_below(node, branch)
                return True
        return False

    def _is_gain(self, old: fmpq | None, new: fmpq | None) -> bool:
        """Decide whether a bound has come a good part of the way to the level."""
        return (
            old is not None
            and new is not None
            and new - old > _LEAST_GAIN * (0 if self.level is None else self.level - old)
        )

    def _last_resort(self, node: Node) -> None:
        """The node cannot be divided."""
        ladder = self._ladder(node)
        while ladder and not node.is_closed(self.level):
            self._apply(node, ladder.pop().run)
        self.is_stuck = not node.is_closed(self.level)


def _shrinking(before: Part, after: Part) -> float:
    """Return the geometric mean of the shares that are left of the sides that matter."""
    axes = [axis for axis in before.axes if axis in before.nonlinear_axes]
    shares = (float((after.sides[i][1] - after.sides[i][0]) / (before.sides[i][1] - before.sides[i][0])) for i in axes)
    return float(prod(shares) ** (1 / len(axes))) if axes else 1.0
