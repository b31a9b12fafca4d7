"""A proof tree that grows best first, and is a valid proof after every step."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count

from flint import fmpq

from exactcheb import memory
from exactcheb.algebra.cells import Cell
from exactcheb.certificate.steps import Step
from exactcheb.minimum import branching
from exactcheb.minimum.branching import Branch, Leaf
from exactcheb.problem.problems import Problem

# Beyond this many bytes of tensors in open cells, new ones are dropped and made again when they are needed.
_MOST_KEPT_BYTES = 600_000_000


@dataclass(eq=False)
class Node:
    cell: Cell
    parent: "Node | None"
    # The best bound that holds for this cell without its children.
    leaf: Leaf
    branch_steps: list[Step] = field(default_factory=list)
    children: list["Node"] = field(default_factory=list)
    # The levels of squares that have been tried on this cell.
    levels_tried: int = 0

    def path(self) -> list["Node"]:
        """Return the nodes from the root down to this one."""
        nodes = [self]
        while nodes[-1].parent:
            nodes.append(nodes[-1].parent)
        return nodes[::-1]


class Tree:
    def __init__(self, problem: Problem) -> None:
        self.root = Node(Cell.fresh(problem.polynomial, problem.box.sides), None, branching.norm_leaf(problem.series))
        # Among equal bounds the newest comes first, so that the search dives for a point.
        self._serial = count(0, -1)
        self._kept = 0
        # Each tip of the tree, under the best bound that it or any of its ancestors has.
        self._tips = [(self.root.leaf.bound, next(self._serial), self.root, 0)]

    @property
    def _most_kept(self) -> int:
        """Asking the machine takes time, so a small tree does not."""
        return self._room if self._kept > _MOST_KEPT_BYTES // 10 else _MOST_KEPT_BYTES

    @cached_property
    def _room(self) -> int:
        return min(_MOST_KEPT_BYTES, memory.available() // 3)

    @property
    def lower(self) -> fmpq:
        return self._tips[0][0]

    @property
    def weakest(self) -> Node:
        return self._tips[0][2]

    def grow(self, branch: Branch, closed_at: fmpq) -> None:
        """Branch at the weakest tip. A child whose bound reaches `closed_at` is not expected to grow."""
        node = self.weakest
        children = [Node(cell, node, branching.leaf(cell)) for cell in branch.cells]
        floor, _, _, kept = heapq.heappop(self._tips)
        self._kept -= kept
        node.branch_steps, node.children = branch.steps, children
        node.cell.forget_tensor()
        for child in children:
            bound = max(floor, child.leaf.bound)
            kept = child.cell.tensor_bytes
            if bound >= closed_at or self._kept + kept > self._most_kept:
                child.cell.forget_tensor()
                kept = 0
            self._kept += kept
            heapq.heappush(self._tips, (bound, next(self._serial), child, kept))

    def improve(self, node: Node, leaf: Leaf) -> None:
        """Give any node a better bound of its own."""
        if leaf.bound <= node.leaf.bound:
            return
        node.leaf = leaf
        below, pending = set(), [node]
        while pending:
            below.add(current := pending.pop())
            pending += current.children
        self._tips = [
            (max(bound, leaf.bound) if tip in below else bound, serial, tip, kept)
            for bound, serial, tip, kept in self._tips
        ]
        heapq.heapify(self._tips)

    def steps(self, level: fmpq) -> Iterator[Step]:
        """Yield the shortest part of the tree that proves a level up to `lower`, in preorder."""
        pending = [self.root]
        while pending:
            node = pending.pop()
            if node.leaf.bound >= level:
                yield from node.leaf.steps
            else:
                yield from node.branch_steps
                pending += reversed(node.children)
