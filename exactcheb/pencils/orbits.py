"""What permutations of the axes reach, used again and again."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TypeVar

Item = TypeVar("Item")


def orbit(starts: Iterable[Item], moves: Sequence[Callable[[Item], Item]], most: int | None = None) -> list[Item]:
    """List what the moves reach from the starts, stopping as soon as that is more than `most` items."""
    reached = list(starts)
    seen = set(reached)
    for item in reached:
        for move in moves:
            if (image := move(item)) not in seen:
                seen.add(image)
                reached.append(image)
        if most is not None and len(reached) > most:
            break
    return reached


def subset_orbit(subset: tuple[int, ...], permutations: Sequence[Sequence[int]]) -> set[tuple[int, ...]]:
    """Return the images of a sorted subset of the axes, each sorted."""
    return set(orbit([subset], [partial(subset_image, permutation) for permutation in permutations]))


def subset_image(permutation: Sequence[int], subset: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(sorted(permutation[axis] for axis in subset))
