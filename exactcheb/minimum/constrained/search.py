"""The course of the search: which node is worked on, and with what."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import prod

from flint import fmpq

from exactcheb import clock
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.series import Series
from exactcheb.certificate.refutations import Empty, Move, Substitute
from exactcheb.errors import InputError, LimitError
from exactcheb.minimum.constrained import choosing, methods, presolve
from exactcheb.minimum.constrained.first_bounds import first_bounds
from exactcheb.minimum.constrained.lifting import Lifting
from exactcheb.minimum.constrained.linear import LinearRelaxation
from exactcheb.minimum.constrained.methods import Method
from exactcheb.minimum.constrained.moments import MomentRelaxation
from exactcheb.minimum.constrained.outcomes import Outcome, bounding_leaf
from exactcheb.minimum.constrained.parts import Branch, Part, weighted
from exactcheb.minimum.constrained.tree import Node, Tree
from exactcheb.minimum.constrained.witnesses import Found, WitnessSearch
from exactcheb.minimum.credit import Credit
from exactcheb.minimum.floats import given_up_if_floats_fail
from exactcheb.problem.domains import ConstrainedClaim, ConstrainedProblem, Domain
from exactcheb.problem.facts import ConstrainedCell
from exactcheb.problem.formulas import Atom, Formula, negation
from exactcheb.problem.notation import name_text

# Writing and checking the steps takes about this share of the time that finding them does.
_CHECKER_SHARE = 0.5
_CHECKER_SHARE_OF_SQUARES = 0.15
_SHARE_OF_POINTS = 0.15
_FIRST_CREDIT = 0.05
_FIRST_STARTS = 5
_MOST_STARTS = 20
_LEAST_GAIN = fmpq(1, 5)
_MOST_ROUNDS = 8
_MOST_SIGN_CASES = 6


class ConstrainedSearch:
    """Shows that no feasible point has a value below a *level*, and looks for points meanwhile.

    For a claim the level is 0. For a minimum it is a little under the best value found, and None until there is one.
    """

    def __init__(
        self,
        formula: Formula,
        domain: Domain,
        wanted: Callable[[fmpq], Formula],
        width: Callable[[Part, fmpq], fmpq] | None,
    ) -> None:
        """`formula` is denied. `width` says how far below a value the level may be, and is None for a claim."""
        has_goal = isinstance(formula, Atom) and formula.relation not in ("==", "!=")
        self._domain, self._width = domain, width
        self._tree = Tree(Part.root(ConstrainedCell.denying(formula, domain), has_goal=has_goal))
        self._points = WitnessSearch(domain, wanted, width and (lambda part, value: width(part, value) / 20))
        self.level: fmpq | None = None if width else fmpq(0)
        # The highest level that takes no relaxation to refute, once every part is bounded.
        self._first_bounds: list[fmpq] = []
        self._credit = Credit()
        self._credit.earn([self._tree.root], _FIRST_CREDIT)
        self._ladders: dict[Node, list[Method]] = {}
        self._hints: list[Point] = []
        self.effort = 0.0
        self.is_stuck = False

    @classmethod
    def deciding(cls, claim: ConstrainedClaim) -> "ConstrainedSearch":
        denial = negation(claim.formula)
        return cls(claim.formula, claim.domain, lambda _: denial, None)

    @classmethod
    def minimising(cls, problem: ConstrainedProblem, width: Callable[[Part, fmpq], fmpq]) -> "ConstrainedSearch":
        f, constant = problem.objective, problem.objective.context().constant
        return cls(Atom(f, ">=", constant(0)), problem.domain, lambda value: Atom(f, "<=", constant(value)), width)

    @property
    def found(self) -> Found | None:
        return self._points.best

    @property
    def is_closed(self) -> bool:
        """Whether the level is refuted. If that is None, no point is feasible."""
        weakest = self._tree.weakest
        return weakest is None or self._is_closed(weakest)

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
        """A level that is refuted with few steps."""
        return None if self.lower is None else min([self.lower, *self._first_bounds])

    def refutation(self, level: fmpq | None) -> list[Move]:
        return list(self._tree.steps(level))

    def infeasibility(self) -> list[Move]:
        """Return the refutation of a minimum without a level, for the same cell without the goal."""
        goal = 2 * len(self._domain.variables)
        return [_renumbered(step, lambda position: position - (position > goal)) for step in self._tree.steps(None)]

    def take_hint(self, point: Point) -> None:
        self._points.offer(self._tree.root.part, point)
        self._hints.append(point)

    def begin(self) -> None:
        """Take the exact steps that give a first lower bound."""
        while (node := self._tree.weakest) and node.bound is None and node.part.goal is not None:
            clock.checkpoint()
            self._tree.settle(self._prepare(node))

    def advance(self) -> None:
        """Work on the weakest tip, or on a node above it that has earned a costlier method."""
        clock.checkpoint()
        if (node := self._tree.weakest) is None:
            return
        try:
            if not self._climb(node.path()):
                self._tree.settle(self._work_on(node))
        except LimitError:
            self.is_stuck = True

    def _is_closed(self, node: Node) -> bool:
        return node.is_closed(self.level)

    def _work_on(self, node: Node) -> Branch | None:
        """Return the node's branch, or None if it is closed."""
        if (branch := self._prepare(node)) or self._is_closed(node):
            return branch
        outcome, before = Outcome(None), self.effort
        with given_up_if_floats_fail():
            outcome = self._relax(node)
        self._credit.earn(node.path(), self.effort - before)
        if self._is_closed(node):
            return None
        if (branch := choosing.divided(node.part, outcome)) is None:
            self._last_resort(node)
        return branch

    def _prepare(self, node: Node) -> Branch | None:
        """Take the exact steps that make the part finite and simple. Return a branch if that takes one."""
        self.effort += 1e-3
        while not node.is_empty:
            part = node.part
            branch = presolve.simplified(part)
            if branch is None and part.unbounded:
                with clock.checker_repeats(_CHECKER_SHARE):
                    branch = first_bounds(part, part.live if self._width else part.posed)
                if branch is None:
                    return self._towards_bounds(node)
            if branch is None and node.bound is None and part.goal is not None:
                bound = Series.of(-part.cell.facts[part.goal].polynomial, part.sides).lower_bound
                self._first_bounds.append(bound)
                node.offer(bounding_leaf(part, bound, partial(weighted, len(part.faces), [(part.goal, fmpq(1))])))
            if branch is None and (branch := presolve.eliminated(part := part.with_outer())) is None:
                node.part = node.start = part
                break
            node.narrow(branch)
        return None

    def _towards_bounds(self, node: Node) -> Branch:
        """Take cases, or signs, in the hope that each has bounds. Otherwise refuse the variable that has none."""
        part = node.part
        if part.choices:
            return part.cases(min(part.choices, key=lambda choice: len(part.cell.choices[choice])))
        signs = [
            axis for axis in sorted(part.nonlinear_axes) if axis in part.axes and _spans_zero(*part.cell.sides[axis])
        ]
        if signs and sum(step.rule == "cut" for each in node.path() for step in each.branch_steps) < _MOST_SIGN_CASES:
            return part.halves(signs[0], fmpq(0))
        axis = part.unbounded[0]
        root = self._tree.root.part.cell.sides[axis]
        name = name_text(self._domain.variables[axis])
        missing = "bounds" if root == (None, None) else "lower bound" if root[0] is None else "upper bound"
        raise InputError(
            f"{name} has no {missing}, neither given nor found from the constraints, and the domain must be finite: "
            f"give it a side, such as {name}=0:1"
        )

    def _relax(self, node: Node) -> Outcome:
        """Bound the node and narrow it by turns, while that pays."""
        for _ in range(_MOST_ROUNDS):
            with clock.checker_repeats(_CHECKER_SHARE):
                part, level = node.part, self.level
                relaxation = LinearRelaxation(Lifting(part), level)
                outcome = relaxation.bound()
            node.offer(outcome.leaf)
            if not self._is_closed(node):
                self._look_for_points(part, outcome.point or tuple(a for a, _ in part.sides))
            if self._is_closed(node) or not self.is_open or outcome.point is None:
                self.effort += relaxation.effort
                return outcome
            if level != self.level:
                continue
            with clock.checker_repeats(_CHECKER_SHARE):
                axes = [axis for axis in choosing.ranked_axes(part, outcome) if axis in part.nonlinear_axes]
                branch = relaxation.narrowed(axes, 4 * relaxation.effort + 0.01)
            self.effort += relaxation.effort
            node.narrow(branch)
            if node.is_empty or _shrinking(part, node.part) > 0.7:
                break
        if node.shape and not self._is_closed(node):
            self.effort += MomentRelaxation(node.part, node.shape).effort
            finer = self._apply(node, partial(methods.semidefinite, node.part, node.shape))
            outcome = finer if finer.point is not None else outcome
        return outcome

    def _look_for_points(self, part: Part, start: Point) -> None:
        """Points get a share of the effort, and a larger one while a minimum has none."""
        points, is_first = self._points, not self._points.effort
        allowance = self.effort * (_SHARE_OF_POINTS if self.found or not self._width else 1)
        while self._hints:
            points.descend_from(part, self._hints.pop())
        if is_first or points.effort <= allowance:
            points.descend_from(part, start)
        for count in range(_MOST_STARTS):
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
        with given_up_if_floats_fail(), clock.checker_repeats(_CHECKER_SHARE_OF_SQUARES):
            outcome = run()
        if outcome.point is not None and not (outcome.leaf and outcome.leaf.reaches(self.level)):
            self._points.descend_from(node.part, outcome.point)
            self._lower_level(node.part)
        node.offer(outcome.leaf)
        return outcome

    def _ladder(self, node: Node) -> list[Method]:
        if node not in self._ladders:
            part = node.part
            # An exact step for a minimum could only show that nothing is feasible.
            exact = part.posed if self._width is None else None if self.found else part.live
            found = [] if part.unbounded else methods.ladder(part, node.start or part, exact, self._points.touching)
            done = MomentRelaxation(part, node.shape).effort if node.shape and found else 0.0
            self._ladders[node] = [each for each in found if not each.shape or each.effort > done]
        ladder = self._ladders[node]
        while ladder and self._width and self.found and not ladder[-1].shape:
            ladder.pop()
        return ladder

    def _climb(self, path: list[Node]) -> bool:
        """Try the next method of the highest node that can afford it, and return whether there was one."""
        for node in path[:-1]:
            if self._credit.of(node) < 1e-3:
                continue
            ladder = self._ladder(node)
            if ladder and ladder[-1].effort <= self._credit.of(node):
                self._credit.spend(node, (method := ladder.pop()).effort)
                self.effort += method.effort
                before, weakest, outcome = node.bound, path[-1].bound, self._apply(node, method.run)
                # If this beats all the branching below the node, which cost as much, it is the better way on.
                is_better = method.shape and self._is_gain(weakest, node.bound)
                branch = choosing.divided(node.part, outcome) if is_better and not self._is_closed(node) else None
                node.shape = method.shape if branch else node.shape
                if method.shape and method.shape.order > 2 and not self._is_gain(before, node.bound):
                    ladder[:] = (each for each in ladder if not each.shape or each.shape.joined != method.shape.joined)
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
        while ladder and not self._is_closed(node):
            self._apply(node, ladder.pop().run)
        self.is_stuck = not self._is_closed(node)


def _renumbered(step: Move, new: Callable[[int], int]) -> Move:
    if isinstance(step, Empty):
        products = [each._replace(facts=[*map(new, each.facts)]) for each in step.products]
        return Empty(products, [each._replace(fact=new(each.fact)) for each in step.multiples], step.proof)
    return replace(step, fact=new(step.fact)) if isinstance(step, Substitute) else step


def _spans_zero(lower: fmpq | None, upper: fmpq | None) -> bool:
    return (lower is None or lower < 0) and (upper is None or upper > 0)


def _shrinking(before: Part, after: Part) -> float:
    """Return the geometric mean of the shares that are left of the sides that matter."""
    axes = [axis for axis in before.axes if axis in before.nonlinear_axes]
    shares = (float((after.sides[i][1] - after.sides[i][0]) / (before.sides[i][1] - before.sides[i][0])) for i in axes)
    return float(prod(shares) ** (1 / len(axes))) if axes else 1.0
