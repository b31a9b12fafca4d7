"""A refutation that grows best first. After every step, it refutes each level up to `lower`."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from flint import fmpq

from exactcheb.certificate.refutations import Move
from exactcheb.minimum.constrained.forecasts import Accuracy
from exactcheb.minimum.constrained.moments import Shape
from exactcheb.minimum.constrained.outcomes import Leaf
from exactcheb.minimum.constrained.parts import Branch, Part, View


@dataclass(eq=False)
class Node:
    """`stages` are the steps that have narrowed the part, and between them the leaves at which one could stop."""

    part: Part
    parent: "Node | None"
    # The part before any relaxation narrowed it. On a tiny box, floats could not see an identity's higher terms.
    start: Part | None = None
    # The best bound of a leaf here or above, if there is one.
    bound: fmpq | None = None
    # The semidefinite relaxation that has proved worth its cost, here or above.
    shape: Shape | None = None
    accuracies: Mapping[tuple[int, int], Accuracy] = field(default_factory=dict)
    # The number of nodes in a row, up to here, on which some function had no model.
    failures: int = 0
    view: View | None = None
    stages: list[Sequence[Move] | Leaf] = field(default_factory=list)
    branch_steps: Sequence[Move] = ()
    children: list["Node"] = field(default_factory=list)
    is_empty: bool = False

    def path(self) -> list["Node"]:
        """Return the nodes from the root down to this one."""
        nodes = [self]
        while nodes[-1].parent:
            nodes.append(nodes[-1].parent)
        return nodes[::-1]

    def is_closed(self, level: fmpq | None) -> bool:
        return self.is_empty or (level is not None and self.bound is not None and self.bound >= level)

    def offer(self, leaf: Leaf | None) -> None:
        if leaf and not self.is_empty and (leaf.bound is None or self.bound is None or leaf.bound > self.bound):
            self.stages.append(leaf)
            self.bound, self.is_empty = (self.bound, True) if leaf.bound is None else (leaf.bound, False)

    def narrow(self, branch: Branch) -> None:
        """Take a branch that has one child, or none."""
        self.stages.append(branch.steps)
        self.part, self.is_empty = (branch.parts[0], False) if branch.parts else (self.part, True)

    def narrow_view(self, branch: Branch) -> None:
        """Do the same with a branch of the view. The bounds of the functions have then served."""
        own, steps = self.part, self.view.steps if self.view else []
        self.narrow(Branch([*steps, *branch.steps], branch.parts))
        self.view = View([], self.part)
        self.part = replace(self.part, goal=own.goal, live=own.live, functional=own.functional)


class Tree:
    def __init__(self, part: Part) -> None:
        self.root = Node(part, None)
        self._serial = count()
        # The tips that are not empty, the weakest first, and among equals the oldest.
        self._tips: list[tuple[bool, fmpq, int, Node]] = []
        self._push(self.root)

    def _push(self, node: Node) -> None:
        if not node.is_empty:
            heapq.heappush(self._tips, (node.bound is not None, node.bound or fmpq(0), next(self._serial), node))

    @property
    def weakest(self) -> Node | None:
        return self._tips[0][-1] if self._tips else None

    @property
    def lower(self) -> fmpq | None:
        """The least bound of a tip, or None if there is no tip or one has no bound."""
        return self._tips[0][1] if self._tips and self._tips[0][0] else None

    def settle(self, branch: Branch | None) -> None:
        """Give the weakest tip its children, or else its new place."""
        node = heapq.heappop(self._tips)[-1]
        if branch is None:
            self._push(node)
        else:
            self._grow(node, branch)

    def _grow(self, node: Node, branch: Branch) -> None:
        node.branch_steps, node.children = (
            branch.steps,
            [Node(part, node, None, node.bound, node.shape, node.accuracies, node.failures) for part in branch.parts],
        )
        for child in node.children:
            self._push(child)

    def update_below(self, node: Node, branch: Branch | None = None) -> None:
        """Hand a node's better bound down to its tips, or replace all below it by a new branch."""
        below, pending = set(), [node]
        while pending:
            below.add(current := pending.pop())
            pending += current.children
        tips, self._tips = [tip[-1] for tip in sorted(self._tips)], []
        for tip in tips:
            if tip in below and node.bound is not None:
                tip.bound = node.bound if tip.bound is None else max(tip.bound, node.bound)
            if tip not in below or not (branch or node.is_empty):
                self._push(tip)
        if branch:
            self._grow(node, branch)

    def steps(self, level: fmpq | None) -> Iterator[Move]:
        """Yield the shortest part of the tree that refutes a level, in preorder. None is for an infinite one."""
        pending = [self.root]
        while pending:
            node = pending.pop()
            for stage in node.stages:
                if not isinstance(stage, Leaf):
                    yield from stage
                elif stage.reaches(level):
                    yield from stage.steps()
                    break
            else:
                yield from node.branch_steps
                pending += reversed(node.children)
