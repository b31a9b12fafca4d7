"""Listing a graph with shared nodes, however deep it is."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def in_order(roots: Iterable[Item], operands_of: Callable[[Item], Sequence[Item]]) -> list[Item]:
    """List all that the roots reach, each once and after its operands."""
    order: list[Item] = []
    seen: set[Item] = set()
    stack = [(root, False) for root in roots][::-1]
    while stack:
        item, is_ready = stack.pop()
        if is_ready:
            order.append(item)
        elif item not in seen:
            seen.add(item)
            stack.append((item, True))
            stack += [(operand, False) for operand in reversed(operands_of(item)) if operand not in seen]
    return order
