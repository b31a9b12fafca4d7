"""Refusing work that cannot fit in memory, before it starts."""

from collections.abc import Sequence
from typing import NamedTuple

from exactcheb.errors import LimitError

_ALWAYS_FITS = 2**27


class Worker(NamedTuple):
    """A process elsewhere, with the bytes that its threads share."""

    address: str
    threads: int
    free: int


def available() -> int:
    """Return the bytes that this process can still take."""
    from exactcheb import machine

    return machine.free_memory()


def require(size: int, what: str, workers: Sequence[Worker] = ()) -> None:
    """Raise `LimitError` unless `size` bytes are available: on each of the workers, or else here."""
    if size <= _ALWAYS_FITS:
        return
    free, where = min(((each.free, f" on {each.address}") for each in workers), default=None) or (available(), "")
    if size > free:
        needed = f"{what} would need about {size / 1e9:,.1f} GB of memory"
        raise LimitError(f"{needed}, and {free / 1e9:,.1f} GB is free{where}")


def how_many_fit(size: int, workers: Sequence[Worker] = ()) -> int | None:
    """Return how many tasks of this size may run at once, or None if that is no concern."""
    if size <= _ALWAYS_FITS:
        return None
    # A scheduler may give all the tasks to one worker, as far as it has threads.
    rooms = [each.free for each in workers if each.free < size * each.threads] if workers else [available()]
    return max(1, min(rooms) // size) if rooms else None
